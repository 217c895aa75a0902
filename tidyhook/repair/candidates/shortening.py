"""Leaving out the tokens that no repair needs to see."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tidyhook.engine.arrays import Ints
from tidyhook.text.lexing.nesting import nesting
from tidyhook.text.lexing.parsed import ParsedText
from tidyhook.text.lexing.roles import CLOSERS, OPENERS, Role
from tidyhook.text.lexing.tokens import OPTIONAL, Tokens

_CONTEXT = 3
"""Tokens kept beside those that may be edited, for the n-grams."""
_TOLERATED = 40
"""With more tokens than these kept just for the parser, a bolder way is tried."""


def kept_tokens(parsed: ParsedText, editable: NDArray[np.bool_]) -> list[int]:
    """The editable tokens, their neighbours, and as few others as the parser needs."""
    size = len(editable)
    needed = np.convolve(editable, np.ones(2 * _CONTEXT + 1, np.bool_))[_CONTEXT : _CONTEXT + size]
    needed[-1] = True
    for place in np.flatnonzero(editable[:-1] & ~editable[1:]).tolist():
        if place >= parsed.stop:  # broken text may have led the parser astray, so it starts afresh
            parsed.restart(
                place, place + 1 + int(np.argmax(np.append(editable[place + 1 :], True)))
            )
            needed[_outward_closers(parsed.tokens, place, size)] = True
    stacks = parsed.trail[:size]
    kept = _with_optional_tokens(parsed.tokens, _without_loops([stacks], needed))
    if len(kept) <= needed.sum() + _TOLERATED:
        return kept
    markings = stacks, _sibling_places(parsed.tokens, size), _hollow_places(parsed.tokens, size)
    fewer = _with_optional_tokens(parsed.tokens, _without_loops(markings, needed))
    return fewer if parsed.stops_among(fewer) == parsed.stops_among(kept) else kept


def _outward_closers(tokens: Tokens, first: int, past: int) -> NDArray[np.intp]:
    """The closers of what was opened before `first`.

    A parser that started afresh does not know how deep it is, so `] ] ]` would look like a loop.
    """
    steps = tokens.have(*OPENERS, Role.INDENT).astype(np.int32) - tokens.have(*CLOSERS, Role.DEDENT)
    lowest = np.minimum.accumulate(np.cumsum(steps[first:past]))
    return first + 1 + np.flatnonzero(np.diff(lowest))


def _sibling_places(tokens: Tokens, size: int) -> Ints:
    """A number for each token, shared by the lines of one block that begin alike.

    The stack after `if (a) {…}` allows for an `else`, so it is new each time, and a row of such
    statements shows no loop. Going from one `if` to the last is nearly always as good.
    """
    lexer, kinds = tokens.lexer, tokens.kinds[:size]
    lines = tokens.margins[:size], tokens.leaders[:size]
    blocks = nesting(lexer, kinds, *lines, with_indents=True).parents
    leaders = np.flatnonzero(tokens.leaders[:size])
    keys = blocks[leaders].astype(np.int64) << 24 | kinds[leaders] << 12 | kinds[leaders - 1]
    _, firsts, groups = np.unique(keys, return_index=True, return_inverse=True)
    places = np.arange(size, dtype=np.int32)
    places[leaders] = leaders[firsts[groups]]
    return places


def _hollow_places(tokens: Tokens, size: int) -> Ints:
    """A number for each token, shared by the two ends of a block's or a call's contents."""
    partners = tokens.nesting.partners
    is_block = tokens.have(Role.BLOCK_OPENER) & np.roll(tokens.leaders, -1)
    is_call = tokens.have(Role.GROUP_OPENER) & np.roll(tokens.have(Role.NAME), 1)
    openers = np.flatnonzero((is_block | is_call) & (partners >= 0) & (partners < size))
    places = np.arange(size, dtype=np.int32)
    places[partners[openers]] = openers + 1
    return places


def _without_loops(markings: Sequence[Ints], needed: NDArray[np.bool_]) -> list[int]:
    """Between needed tokens, skip to the last place that has the same mark, in any marking.

    The stack is the same after each comma of `[1, 2, 3, 4`, so `[1, 4` will do.
    """
    indices: list[int] = []
    tables = [(marks, np.zeros(int(marks.max()) + 2, np.int64)) for marks in markings]
    position = 0
    for target in np.flatnonzero(needed).tolist():
        for marks, last_seen in tables if position < target else ():
            last_seen[marks[position : target + 1]] = np.arange(position, target + 1)
        while position < target:
            further = max(int(last_seen[marks[position]]) for marks, last_seen in tables)
            if further == position:
                indices.append(position)
            position = max(further, position + 1)
        indices.append(target)
        position = target + 1
    return indices


def _with_optional_tokens(tokens: Tokens, indices: list[int]) -> list[int]:
    """A line end that the parser passed by, as in `a⏎(b)`, may count once the text is repaired."""
    above = np.array(indices) - 1
    return sorted({*indices, *above[tokens.firmness[above] == OPTIONAL].tolist()})
