"""How pairs such as `( )` and `do … end` nest, and where the indentation says otherwise."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tidyhook.engine.arrays import CLOSES, ENDS, OPENS, SEPARATES, Bytes, Ints
from tidyhook.grammar.network import END
from tidyhook.text.lexing.lexer import Lexer
from tidyhook.text.lexing.roles import CLOSERS, DIVIDERS, OPENERS, Role


class Nesting(NamedTuple):
    """An entry for each token. Brackets pair up whatever their shapes; -1 is no token."""

    parents: Ints
    """The bracket that is open before the token."""
    partners: Ints
    items: Ints
    """How many separators lie between the open bracket and the token."""
    misfits: Ints
    """STRAY_CLOSER for a closer that leads its line and is not under its opener's. TOO_SHALLOW
    and UNEVEN for the first line in a bracket that is not indented, or not like the first."""
    flagged: Ints
    """For an opener, the misfits directly inside it."""
    anchors: Ints
    """The indentation of the line on which the token's phrase began."""
    inner: Ints
    """For an opener, the indentation of the first line inside it."""


@cache
def role_table(lexer: Lexer, roles: tuple[Role, ...]) -> NDArray[np.bool_]:
    """Whether each terminal has one of these roles."""
    return np.isin(lexer.roles, roles)


@cache
def _steps(lexer: Lexer, with_indents: bool) -> Bytes:
    """What each terminal does to the nesting."""
    table = np.zeros(len(lexer.names), np.uint8)
    table[role_table(lexer, OPENERS + (Role.INDENT,) * with_indents)] = OPENS
    table[role_table(lexer, CLOSERS + (Role.DEDENT,) * with_indents)] = CLOSES
    table[role_table(lexer, DIVIDERS)] = SEPARATES
    table[END] = ENDS
    return table


def nesting(
    lexer: Lexer,
    kinds: Ints,
    margins: Ints | None = None,
    leaders: NDArray[np.bool_] | None = None,
    *,
    with_indents: bool = False,
) -> Nesting:
    """`margins` and `leaders` are as in `Tokens`. Without them, no misfit is found."""
    from tidyhook.engine import kernels

    if margins is None or leaders is None:
        margins, leaders = np.zeros_like(kinds), np.zeros(len(kinds), np.bool_)
    # An `else` or `case` may stand under its block's opener, and is then no misfit.
    judged = leaders & ~role_table(lexer, (Role.CLAUSE,))[kinds]
    table = np.empty((len(Nesting._fields), len(kinds)), np.int32)
    kernels.nest(_steps(lexer, with_indents)[kinds], margins, judged.view(np.uint8), table)
    return Nesting(*table)
