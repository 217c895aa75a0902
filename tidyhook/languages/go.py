"""Go, whose line ends stand for semicolons."""

from __future__ import annotations

from tidyhook.languages.base import Language

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tidyhook.languages.tokens import Layout, Tokens

_ENDINGS = frozenset(
    {"NAME", "NUMBER", "STRING", "BAD_NUMBER", "BAD_STRING", "OPEN_STRING"}
    | {"break", "continue", "fallthrough", "return", "++", "--", ")", "]", "}"}
)
"""The terminals after which a line end is a semicolon."""


class Go(Language):
    def layout(self, tokens: Tokens) -> Layout:
        import numpy as np

        from tidyhook.languages.tokens import Layout, line_ends

        places, kinds, doubts = map(np.asarray, line_ends(tokens))
        endings = tokens.among({tokens.lexer.kinds[name] for name in _ENDINGS})
        kept = endings[places.astype(np.int32) - 1]
        return Layout(places[kept], kinds[kept], doubts[kept])

    def continues(self, last: str, depth: int) -> bool:
        return last not in _ENDINGS
