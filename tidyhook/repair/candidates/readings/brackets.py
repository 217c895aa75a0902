"""A pair of brackets in the wrong shape is one mistake, though it takes two edits."""

from collections.abc import Iterator

from tidyhook.text.reading import Reading, Slip
from tidyhook.text.splices import Splice
from tidyhook.text.tokens import Tokens

_LONGEST = 9
"""A longer pair would crowd the lattice, so it is parsed whole, and only where it is likely."""


def readings(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    lexer, partners = tokens.lexer, tokens.nesting.partners
    for opener in sorted(
        {error_token, int(tokens.nesting.parents[error_token]), int(partners[error_token - 1])}
    ):
        closer = int(partners[opener])
        is_long = closer > opener + _LONGEST
        if 0 <= opener < closer and (not is_long or _is_first_item(tokens, opener, error_token)):
            old = tokens.spelling(opener) + tokens.spelling(closer)
            for pair in lexer.closers.items():
                new = "".join(map(lexer.spell, pair))
                if new[0] != old[0] and new[1] != old[1]:
                    starts = int(tokens.starts[opener]), int(tokens.starts[closer])
                    splices = tuple(
                        Splice(at, at + 1, b) for at, b in zip(starts, new, strict=True)
                    )
                    yield Reading(Slip.BRACKET_PAIR, splices, f"replace {old} with {new}", is_long)


def _is_first_item(tokens: Tokens, opener: int, error_token: int) -> bool:
    """Whether the error comes as soon as it would in a wrong bracket: `{"a", "b"}`, `["a": 1]`."""
    is_inside = tokens.nesting.parents[error_token] == opener
    at_separator = tokens.spelling(error_token) in (",", ":", "=")
    return bool(is_inside and at_separator and not tokens.nesting.items[error_token])
