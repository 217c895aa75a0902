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

from tidyhook.engine.arrays import CLOSES, ENDS, OPENS, STRAY_CLOSER
from tidyhook.languages.draft import Draft
from tidyhook.languages.nesting import roles
from tidyhook.languages.tokens import OPTIONAL, Tokens

_CLUSTER = 4
"""The most breaks that are taken for signs of one error."""
_CONTEXT = 3
"""Tokens kept beside those that may be edited, for the n-grams."""
_MAX_SUSPECTS = 10


class Reach(NamedTuple):
    """How many tokens before and after the error may be edited."""

    before: int
    after: int


_NARROW, _WIDE = Reach(36, 24), Reach(110, 60)


class Slice(NamedTuple):
    indices: list[int]
    editable: list[bool]
    breaks: list[int]
    """The breaks that a repair must mend."""
    horizon: int
    """The token that a repair must get the parser to. From there on, anything may follow."""
    breaks_left: int
    """How many breaks lie past the horizon on the error's own line."""


def slices(draft: Draft, culprit: int) -> Iterator[Slice]:
    """The slices to try, the likeliest first."""
    tokens = draft.tokens
    breaks = _breaks(draft, culprit)
    joined = 1
    while joined < len(breaks) and _related(tokens, breaks[joined - 1], breaks[joined]):
        joined += 1
    stops = [*breaks, len(tokens)]
    plans = [(stops[joined], _NARROW)] if joined <= _CLUSTER else []
    plans += (stops[1], _NARROW), (stops[1], _WIDE)
    for horizon, reach in dict.fromkeys(plans):
        yield _slice(draft, breaks, horizon, reach)


def short_slice(draft: Draft, culprit: int) -> Slice:
    """A slice that ends with the next line, for when a later error shows in no break."""
    breaks = _breaks(draft, culprit)
    limit = min(culprit + _NARROW.after, [*breaks, len(draft.tokens)][1])
    horizon = min(culprit + 4, limit)
    while horizon < limit and not draft.tokens.leaders[horizon - 1]:
        horizon += 1
    return _slice(draft, breaks, horizon, _NARROW)


def _breaks(draft: Draft, culprit: int) -> list[int]:
    return sorted({culprit, *islice(draft.breaks(), 2 * _CLUSTER)})


def _slice(draft: Draft, breaks: list[int], horizon: int, reach: Reach) -> Slice:
    lines, mended = draft.tokens.lines, [place for place in breaks if place < horizon]
    editable = _editable(draft.tokens, mended, reach)[:horizon]
    indices = _without_loops(draft, editable)
    left = sum(lines[place] == lines[breaks[0]] for place in breaks[len(mended) :])
    return Slice(indices, editable[indices].tolist(), mended, horizon, int(left))


def _related(tokens: Tokens, first: int, second: int) -> bool:
    """Whether a break is on the line of the last, or closes a nearby bracket of another shape."""
    if tokens.lines[first] == tokens.lines[second]:
        return True
    wanted, opener = (
        tokens.lexer.openers.get(int(tokens.kinds[second])),
        tokens.nesting.partners[second],
    )
    unmatched = wanted is not None and (opener < 0 or tokens.kinds[opener] != wanted)
    return unmatched and second - first <= 2 * _NARROW.after


def _editable(tokens: Tokens, breaks: list[int], reach: Reach) -> np.ndarray:
    culprit = breaks[0]
    editable = np.zeros(len(tokens), np.bool_)

    def allow(place: int, before: int, after: int) -> None:
        if place >= 0:
            editable[max(place - before, 0) : place + after + 1] = True

    allow(culprit, *reach)
    for place in breaks[1:]:
        allow(place, 6, 6)
    parents, partners = tokens.nesting.parents, tokens.nesting.partners
    lexer, kinds, opener = tokens.lexer, tokens.kinds, parents[culprit]
    for _ in range(2 if reach is _NARROW else 4):
        if opener >= 0:
            rest_of_line = int(np.argmax(np.append(tokens.leaders[opener + 1 : opener + 16], True)))
            unclosed = (
                partners[opener] < 0 or lexer.closers[kinds[opener]] != kinds[partners[opener]]
            )
            allow(opener, 1, rest_of_line if unclosed else 2)
            allow(partners[opener], 0, 1)
            opener = parents[opener]
    for place in _suspects(tokens, culprit):
        allow(place, *((3, 2) if reach is _NARROW else (10, 4)))
    if tokens.lexer.indent >= 0:
        for place in _block_ends(tokens, culprit):
            allow(place, 1, 1)
    return editable


def _block_ends(tokens: Tokens, culprit: int) -> Iterator[int]:
    """Where the blocks around the error begin and end, and its own line's block ends."""
    lexer = tokens.lexer
    depths = np.cumsum(
        (tokens.kinds == lexer.indent).astype(np.int32) - (tokens.kinds == lexer.dedent)
    )
    for depth in {int(depths[culprit]), int(depths[culprit]) + 1}:
        inside = np.flatnonzero(depths[culprit : culprit + _NARROW.after] >= depth)
        if depth and inside.size:
            yield culprit + int(inside[0] + np.argmax(depths[culprit + inside[0] :] < depth))


def _suspects(tokens: Tokens, culprit: int) -> list[int]:
    """Where a bracket may be missing or astray, going by the indentation.

    One such mistake pairs every bracket around it wrongly. So a misfit counts only if its bracket
    is still open at the error, or is closed out of line inside a bracket that counts.
    """
    token_roles = roles(tokens.lexer)[tokens.kinds]
    counts = np.bincount(token_roles, minlength=ENDS + 1)
    if counts[OPENS] == counts[CLOSES] and token_roles[culprit] not in (CLOSES, ENDS):
        return []
    parents, partners, _, misfits, flagged, anchors, _ = tokens.nesting

    def counts_against(opener: int) -> bool:
        for _ in range(100):
            if opener < 0 or not 0 <= partners[opener] < culprit:
                return True
            if not flagged[opener] & STRAY_CLOSER:
                break
            opener = parents[opener]
        return False

    found: list[int] = []
    for place in np.flatnonzero(misfits[: culprit + 1])[::-1][:2000].tolist():
        if len(found) < 4 * _MAX_SUSPECTS and counts_against(parents[place]):
            found.append(place)
            if misfits[place] == STRAY_CLOSER and tokens.margins[place] > anchors[parents[place]]:
                # Its own opener may be missing, at the end of the last line that is no deeper.
                level = tokens.margins[parents[place] : place] <= tokens.margins[place]
                found.append(place - int(np.argmax(level[::-1])))
    half = _MAX_SUSPECTS // 2
    return found if len(found) <= _MAX_SUSPECTS else found[:half] + found[-half:]


def _without_loops(draft: Draft, editable: np.ndarray) -> list[int]:
    tokens, lexer, size = draft.tokens, draft.tokens.lexer, len(editable)
    steps = tokens.among({*lexer.closers, lexer.indent}).astype(np.int32)
    steps -= tokens.among({*lexer.openers, lexer.dedent})
    kept = np.convolve(editable, np.ones(2 * _CONTEXT + 1, np.bool_))[_CONTEXT : _CONTEXT + size]
    # Past the error the parser starts afresh, as broken text may have led it astray. It does not
    # know what encloses it there, so one closer looks like the next.
    for place in np.flatnonzero(editable[:-1] & ~editable[1:]).tolist():
        if place >= draft.stop:
            draft.restart(place, place + 1 + int(np.argmax(np.append(editable[place + 1 :], True))))
            lowest = np.minimum.accumulate(np.cumsum(steps[place:size]))
            kept[place + 1 + np.flatnonzero(np.diff(lowest))] = True
    kept[-1] = True
    indices: list[int] = []
    last_seen = np.zeros(int(draft.trail[:size].max()) + 1, np.int64)
    position = 0
    for end in np.flatnonzero(kept).tolist():
        if position < end:
            last_seen[draft.trail[position : end + 1]] = np.arange(position, end + 1)
            while (position := int(last_seen[draft.trail[position]])) < end:
                indices.append(position)
                position += 1
        indices.append(end)
        position = end + 1
    # The parser may have passed an optional token by, which the true context needs.
    above = np.array(indices) - 1
    return sorted({*indices, *above[tokens.doubts[above] == OPTIONAL].tolist()})
