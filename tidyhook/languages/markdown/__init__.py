"""Markdown, of which only the front matter is checked: YAML between `---`, or TOML in `+++`."""

from __future__ import annotations

from tidyhook.languages.base import Encodings, Language

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from tidyhook.text.verdict.flaws import Flaw, Strict
    from tidyhook.text.verdict.regions import Region


class Markdown(Language):
    is_data = True
    encodings = Encodings.WIDE | Encodings.ANY

    @property
    def outer(self) -> None:
        return None

    def regions(self, text: str, strict: Strict | None = None) -> Sequence[Region]:
        if not text.startswith(("---", "+++")):
            return ()
        from tidyhook.languages.markdown.front_matter import front_matter

        region = front_matter(text)
        return [region] if region else []

    def flaws(self, text: str, strict: Strict | None = None) -> Sequence[Flaw]:
        """Under `--strict`, an empty key is a flaw of YAML itself."""
        if not text.startswith(("---", "+++")):
            return ()
        from tidyhook.languages.markdown.front_matter import empty_key, never_closed

        flaw = never_closed(text) or (None if strict else empty_key(text))
        return [flaw] if flaw else []
