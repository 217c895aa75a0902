"""Go, whose line ends stand for semicolons."""

from __future__ import annotations

from tidyhook.languages.base import Language

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from tidyhook.text.flaws import Flaw, Strict
    from tidyhook.text.reading import Reading
    from tidyhook.text.splices import Patch
    from tidyhook.text.tokens import Layout, Tokens

_ENDINGS = frozenset(
    {"NAME", "NUMBER", "STRING", "BAD_NUMBER", "BAD_STRING", "OPEN_STRING"}
    | {"break", "continue", "fallthrough", "return", "++", "--", ")", "]", "}"}
)
"""The terminals after which a line end is a semicolon."""


class Go(Language):
    def flaws(self, text: str, strict: Strict | None = None) -> Sequence[Flaw]:
        """tree-sitter asks for a line end after the last declaration."""
        return super().flaws(text if text.endswith(("\n", "\r")) or not text else text + "\n")

    def layout(self, tokens: Tokens) -> Layout:
        import numpy as np

        from tidyhook.text.tokens import Layout, line_ends

        places, kinds, firmness = map(np.asarray, line_ends(tokens))
        endings = tokens.among({tokens.lexer.kinds[name] for name in _ENDINGS})
        kept = endings[places.astype(np.int32) - 1]
        return Layout(places[kept], kinds[kept], firmness[kept])

    def readings(self, tokens: Tokens, index: int) -> Iterator[Reading]:
        """`for name in names` means the items, which `range` gives second.

        Outside a function, `a := 1` is written `var a = 1`.
        """
        from tidyhook.text.reading import Reading
        from tidyhook.text.splices import Splice

        if tokens.spelling(index) == "in" and index > 1 and tokens.spelling(index - 2) == "for":
            name, start = int(tokens.starts[index - 1]), int(tokens.starts[index])
            splices = Splice(name, name, "_, "), Splice(start, start + 2, ":= range")
            yield Reading(splices, "loop with 'range'")
        elif tokens.spelling(index) == ":=" and index and tokens.nesting.parents[index] < 0:
            name, start = int(tokens.starts[index - 1]), int(tokens.starts[index])
            if tokens.leaders[index - 1] and not tokens.margins[index]:
                splices = Splice(name, name, "var "), Splice(start, start + 2, "=")
                yield Reading(splices, "declare it with 'var'")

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

    def continues(self, last: str, depth: int) -> bool:
        return last not in _ENDINGS
