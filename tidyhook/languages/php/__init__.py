"""PHP, with the HTML around it."""

from __future__ import annotations

from tidyhook.languages.base import Encodings, Language

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from tidyhook.text.verdict.flaws import Flaw, Strict


class Php(Language):
    encodings = Encodings.ANY

    def flaws(self, text: str, strict: Strict | None = None) -> Sequence[Flaw]:
        from tidyhook.languages.php.flaws.names import late_tag

        return late_tag(text) or super().flaws(text)
