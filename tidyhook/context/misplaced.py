"""Where a bracket may be missing or astray, going by the indentation."""

import numpy as np

from tidyhook.engine.arrays import STRAY_CLOSER, TOO_SHALLOW
from tidyhook.text.lexing.nesting import Nesting
from tidyhook.text.lexing.roles import CLOSERS, Role
from tidyhook.text.lexing.tokens import Tokens

_MAX_PLACES = 10
_MAX_MISFITS = 2000
_MAX_DEPTH = 100


def misplaced_brackets(tokens: Tokens, error_token: int) -> list[int]:
    """The misfits above the error that may have caused it: the nearest and the farthest."""
    if not _may_be_about_brackets(tokens, error_token):
        return []
    nesting, found = tokens.nesting, list[int]()
    for place in np.flatnonzero(nesting.misfits[: error_token + 1])[::-1][:_MAX_MISFITS].tolist():
        if len(found) < 4 * _MAX_PLACES and _bears_on(nesting, nesting.parents[place], error_token):
            found.append(place)
            if _closes_too_early(tokens, place):
                found.append(_end_of_header(tokens, place))
            elif nesting.misfits[place] == TOO_SHALLOW and _is_word(tokens, nesting.parents[place]):
                found.append(int(nesting.parents[place]))
    half = _MAX_PLACES // 2
    return found if len(found) <= _MAX_PLACES else found[:half] + found[-half:]


def _is_word(tokens: Tokens, opener: int) -> bool:
    """One that has no block under it may be a slip itself, as in `x = if a ? b : c`."""
    return tokens.spelling(opener).isalpha()


def _may_be_about_brackets(tokens: Tokens, error_token: int) -> bool:
    """Not in `f(a b)`, where all brackets have partners and the error is at none of them."""
    return bool(tokens.imbalance) or tokens.role(error_token) in (*CLOSERS, Role.END)


def _bears_on(nesting: Nesting, opener: int, error_token: int) -> bool:
    """Whether a bracket is open at the error, or is closed out of line inside one that bears on it.

    With the `}` of an `if` lost, the `if` takes its method's, and the method takes its class's.
    An odd line in some other method, which is closed in line, is only untidy.
    """
    for _ in range(_MAX_DEPTH):
        if opener < 0 or not 0 <= nesting.partners[opener] < error_token:
            return True
        if not nesting.flagged[opener] & STRAY_CLOSER:
            break
        opener = nesting.parents[opener]
    return False


def _closes_too_early(tokens: Tokens, place: int) -> bool:
    """Whether a closer is deeper than the bracket that it takes, as when `if (x)` has no `{`."""
    nesting = tokens.nesting
    is_deeper = tokens.margins[place] > nesting.anchors[nesting.parents[place]]
    return bool(nesting.misfits[place] == STRAY_CLOSER and is_deeper)


def _end_of_header(tokens: Tokens, closer: int) -> int:
    """The end of the last line above a closer that is no deeper, where its opener belongs."""
    level = tokens.margins[tokens.nesting.parents[closer] : closer] <= tokens.margins[closer]
    return closer - int(np.argmax(level[::-1]))
