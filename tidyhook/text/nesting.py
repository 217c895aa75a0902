"""How brackets nest, and where the indentation says otherwise."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tidyhook.engine.arrays import CLOSES, ENDS, OPENS, SEPARATES, Bytes, Ints
from tidyhook.grammar.network import END
from tidyhook.text.lexer import Lexer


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
def roles(lexer: Lexer) -> Bytes:
    """The role of each terminal."""
    table = np.zeros(len(lexer.names), np.uint8)
    table[list(lexer.closers)] = OPENS
    table[list(lexer.openers)] = CLOSES
    table[[lexer.literals[mark] for mark in ",;" if mark in lexer.literals]] = SEPARATES
    table[END] = ENDS
    return table


def nesting(token_roles: Bytes, margins: Ints, leaders: NDArray[np.bool_]) -> Nesting:
    from tidyhook.engine import kernels

    table = np.empty((len(Nesting._fields), len(token_roles)), np.int32)
    kernels.nest(token_roles, margins, leaders.view(np.uint8), table)
    return Nesting(*table)
