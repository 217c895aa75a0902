"""Go's line ends stand for semicolons."""

import numpy as np

from tidyhook.text.lexing.tokens import Layout, Tokens, line_ends

_ENDINGS = frozenset(
    {"NAME", "NUMBER", "STRING", "BAD_NUMBER", "BAD_STRING", "OPEN_STRING"}
    | {"break", "continue", "fallthrough", "return", "++", "--", ")", "]", "}"}
)
"""The terminals after which a line end is a semicolon."""


def layout(tokens: Tokens) -> Layout:
    places, kinds, firmness = map(np.asarray, line_ends(tokens))
    endings = tokens.among({tokens.lexer.kinds[name] for name in _ENDINGS})
    kept = endings[places.astype(np.int32) - 1]
    return Layout(places[kept], kinds[kept], firmness[kept])


def continues(last: str) -> bool:
    return last not in _ENDINGS
