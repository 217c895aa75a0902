"""Leaving out the tokens that no repair needs to see."""

import numpy as np
from numpy.typing import NDArray

from tidyhook.text.parsed import ParsedText
from tidyhook.text.tokens import OPTIONAL, Tokens

_CONTEXT = 3
"""Tokens kept beside those that may be edited, for the n-grams."""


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
    return _with_optional_tokens(parsed.tokens, _without_loops(parsed, needed))


def _outward_closers(tokens: Tokens, first: int, past: int) -> NDArray[np.intp]:
    """The closers of what was opened before `first`.

    A parser that started afresh does not know how deep it is, so `] ] ]` would look like a loop.
    """
    lexer = tokens.lexer
    steps = tokens.among({*lexer.closers, lexer.indent}).astype(np.int32)
    steps -= tokens.among({*lexer.openers, lexer.dedent})
    lowest = np.minimum.accumulate(np.cumsum(steps[first:past]))
    return first + 1 + np.flatnonzero(np.diff(lowest))


def _without_loops(parsed: ParsedText, needed: NDArray[np.bool_]) -> list[int]:
    """Between needed tokens, skip to the last place that has the same stack.

    The stack is the same after each comma of `[1, 2, 3, 4`, so `[1, 4` will do.
    """
    indices: list[int] = []
    last_seen = np.zeros(int(parsed.trail[: len(needed)].max()) + 1, np.int64)
    position = 0
    for target in np.flatnonzero(needed).tolist():
        if position < target:
            last_seen[parsed.trail[position : target + 1]] = np.arange(position, target + 1)
            while (position := int(last_seen[parsed.trail[position]])) < target:
                indices.append(position)
                position += 1
        indices.append(target)
        position = target + 1
    return indices


def _with_optional_tokens(tokens: Tokens, indices: list[int]) -> list[int]:
    """A line end that the parser passed by, as in `a⏎(b)`, may count once the text is repaired."""
    above = np.array(indices) - 1
    return sorted({*indices, *above[tokens.firmness[above] == OPTIONAL].tolist()})
