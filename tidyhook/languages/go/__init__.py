"""Go."""

from __future__ import annotations

from tidyhook.languages.base import Language

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from tidyhook.text.flaws import Flaw, Strict
    from tidyhook.text.splices import Patch
    from tidyhook.text.tokens import Tokens


class Go(Language):
    def flaws(self, text: str, strict: Strict | None = None) -> Sequence[Flaw]:
        """tree-sitter asks for a line end after the last declaration."""
        return super().flaws(text if text.endswith(("\n", "\r")) or not text else text + "\n")

    def objection(
        self, tokens: Tokens, error_token: int, patch: Patch, committed: str | None
    ) -> str | None:
        """In `a.⏎b := 1`, the `:=` is refused only because the line above is unfinished."""
        name = error_token - 1
        if name < 1 or tokens.spelling(error_token) != ":=" or not tokens.leaders[name]:
            return None
        is_below = any(splice.end > tokens.starts[name] for splice in patch)
        is_unfinished = tokens.spelling(name - 1) in (".", ",")
        return "the line above is unfinished" if is_below and is_unfinished else None
