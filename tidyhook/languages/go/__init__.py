"""Go."""

from __future__ import annotations

from tidyhook.languages.base import Language

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from tidyhook.text.verdict.flaws import Flaw, Strict


class Go(Language):
    def flaws(self, text: str, strict: Strict | None = None) -> Sequence[Flaw]:
        """tree-sitter asks for a line end after the last declaration."""
        return super().flaws(text if text.endswith(("\n", "\r")) or not text else text + "\n")
