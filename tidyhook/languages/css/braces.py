"""A brace too many, which shows only at the end of the block that it closed too early."""

from collections.abc import Iterator

import numpy as np

from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice


def readings(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    if closer := early_closer(tokens, error_token):
        start = len(tokens.text[: tokens.starts[closer]].rstrip(" \t"))
        splice = Splice(start, int(tokens.ends[closer]), "")
        yield Reading((splice,), "delete '}'", reflows=True)


def early_closer(tokens: Tokens, error_token: int) -> int | None:
    """If the error is a stray `}`, the one above it after which rules are indented for no block.

    `@media print {⏎  a { top: 0 }}⏎  b { top: 0 }⏎}` gives the last brace of its second line.
    """
    if tokens.spelling(error_token) != "}" or tokens.nesting.parents[error_token] >= 0:
        return None
    is_outside = tokens.nesting.parents[:error_token] < 0
    at_margin = np.flatnonzero(is_outside & (tokens.margins[:error_token] == 0))
    opener = int(at_margin[-1]) if at_margin.size else -1
    if opener < 0 or tokens.spelling(opener) != "{":
        return None
    closer = int(tokens.nesting.partners[opener])
    return closer if closer + 1 < error_token and not tokens.leaders[closer] else None
