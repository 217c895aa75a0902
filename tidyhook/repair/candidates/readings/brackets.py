"""A pair of brackets in the wrong shape is one mistake, though it takes two edits."""

from collections.abc import Iterator

from tidyhook.text.reading import Reading, Slip
from tidyhook.text.splices import Splice
from tidyhook.text.tokens import Tokens

_LONGEST = 9
"""Longer pairs are left to single edits, as their readings would crowd the lattice."""


def readings(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    lexer, partners = tokens.lexer, tokens.nesting.partners
    for opener in sorted(
        {error_token, int(tokens.nesting.parents[error_token]), int(partners[error_token - 1])}
    ):
        closer = int(partners[opener])
        if 0 <= opener < closer <= opener + _LONGEST:
            old = tokens.spelling(opener) + tokens.spelling(closer)
            for pair in lexer.closers.items():
                new = "".join(map(lexer.spell, pair))
                if new[0] != old[0] and new[1] != old[1]:
                    starts = int(tokens.starts[opener]), int(tokens.starts[closer])
                    splices = tuple(
                        Splice(at, at + 1, b) for at, b in zip(starts, new, strict=True)
                    )
                    yield Reading(Slip.BRACKET_PAIR, splices, f"replace {old} with {new}")
