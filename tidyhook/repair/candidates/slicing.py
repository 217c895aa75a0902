"""Cutting a file down to the tokens that bear on one error.

Edits are allowed near the error, at the brackets around it, and wherever the indentation
disagrees with the brackets. Elsewhere, a run of tokens that leaves the parser's stack as it found
it is left out: whole statements, members and arguments, in any grammar. What remains is a short
text that has the same repairs as the file.
"""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from tidyhook.repair.candidates.misplaced import misplaced_brackets
from tidyhook.repair.candidates.shortening import kept_tokens
from tidyhook.text.parsed import ParsedText
from tidyhook.text.tokens import Tokens

_CLUSTER = 4
"""The most stops that are taken for signs of one error."""


class Reach(NamedTuple):
    """How many tokens before and after the error may be edited."""

    before: int
    after: int


_NARROW, _WIDE = Reach(36, 24), Reach(110, 60)


class Slice(NamedTuple):
    indices: list[int]
    editable: list[bool]
    stops: list[int]
    """The stops that a repair must mend."""
    past: int
    """The token that a repair must get the parser to. From there on, anything may follow."""
    stops_left: int
    """How many stops lie beyond it on the error's own line."""


def slices(parsed: ParsedText, error_token: int) -> Iterator[Slice]:
    """The slices to try, the likeliest first."""
    tokens = parsed.tokens
    stops = _stops(parsed, error_token)
    joined = 1
    while joined < len(stops) and _related(tokens, stops[joined - 1], stops[joined]):
        joined += 1
    ends = [*stops, len(tokens)]
    plans = [(ends[joined], _NARROW)] if joined <= _CLUSTER else []
    plans += (ends[1], _NARROW), (ends[1], _WIDE)
    for past, reach in dict.fromkeys(plans):
        yield _slice(parsed, stops, past, reach)


def short_slice(parsed: ParsedText, error_token: int) -> Slice:
    """A slice that ends with the next line, for when a later error shows in no stop."""
    stops = _stops(parsed, error_token)
    limit = min(error_token + _NARROW.after, [*stops, len(parsed.tokens)][1])
    past = min(error_token + 4, limit)
    while past < limit and not parsed.tokens.leaders[past - 1]:
        past += 1
    return _slice(parsed, stops, past, _NARROW)


def _stops(parsed: ParsedText, error_token: int) -> list[int]:
    return sorted({error_token, *islice(parsed.stops(), 2 * _CLUSTER)})


def _slice(parsed: ParsedText, stops: list[int], past: int, reach: Reach) -> Slice:
    lines, mended = parsed.tokens.lines, [place for place in stops if place < past]
    editable = _editable(parsed.tokens, mended, reach)[:past]
    indices = kept_tokens(parsed, editable)
    left = sum(lines[place] == lines[stops[0]] for place in stops[len(mended) :])
    return Slice(indices, editable[indices].tolist(), mended, past, int(left))


def _related(tokens: Tokens, first: int, second: int) -> bool:
    """Whether a stop is on the line of the last, or closes a nearby bracket of another shape."""
    if tokens.lines[first] == tokens.lines[second]:
        return True
    wanted, opener = (
        tokens.lexer.openers.get(int(tokens.kinds[second])),
        tokens.nesting.partners[second],
    )
    unmatched = wanted is not None and (opener < 0 or tokens.kinds[opener] != wanted)
    return unmatched and second - first <= 2 * _NARROW.after


def _editable(tokens: Tokens, stops: list[int], reach: Reach) -> np.ndarray:
    error_token = stops[0]
    editable = np.zeros(len(tokens), np.bool_)

    def allow(place: int, before: int, after: int) -> None:
        if place >= 0:
            editable[max(place - before, 0) : place + after + 1] = True

    allow(error_token, *reach)
    for place in stops[1:]:
        allow(place, 6, 6)
    parents, partners = tokens.nesting.parents, tokens.nesting.partners
    lexer, kinds, opener = tokens.lexer, tokens.kinds, parents[error_token]
    for _ in range(2 if reach is _NARROW else 4):
        if opener >= 0:
            rest_of_line = int(np.argmax(np.append(tokens.leaders[opener + 1 : opener + 16], True)))
            unclosed = (
                partners[opener] < 0 or lexer.closers[kinds[opener]] != kinds[partners[opener]]
            )
            allow(opener, 1, rest_of_line if unclosed else 2)
            allow(partners[opener], 0, 1)
            opener = parents[opener]
    for place in misplaced_brackets(tokens, error_token):
        allow(place, *((3, 2) if reach is _NARROW else (10, 4)))
    if tokens.lexer.indent >= 0:
        for place in _block_ends(tokens, error_token):
            allow(place, 1, 1)
    return editable


def _block_ends(tokens: Tokens, error_token: int) -> Iterator[int]:
    """Where the blocks around the error begin and end, and its own line's block ends."""
    lexer = tokens.lexer
    depths = np.cumsum(
        (tokens.kinds == lexer.indent).astype(np.int32) - (tokens.kinds == lexer.dedent)
    )
    for depth in {int(depths[error_token]), int(depths[error_token]) + 1}:
        inside = np.flatnonzero(depths[error_token : error_token + _NARROW.after] >= depth)
        if depth and inside.size:
            yield error_token + int(
                inside[0] + np.argmax(depths[error_token + inside[0] :] < depth)
            )
