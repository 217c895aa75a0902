"""How often people make each edit, as the cost of undoing it."""

from typing import NamedTuple

from tidyhook.engine.arrays import Bytes

PER_NAT = 4
"""Units of an arc's cost in one nat."""
MAX_COST = 14 * PER_NAT
SCALE = 5
"""Units of score for a unit of cost, where a unit of n-gram cost is one. This gives the n-grams
0.4 of the weight that theory would, which is what a fit to real repairs asks for."""


def reading_cost(words_hidden: int) -> int:
    """It only has to get a reading among the candidates, as the trees learn what that is worth.

    Words that leave the code are paid for, or the n-grams would favour the shortest text.
    """
    return (4 + (3 + min(words_hidden, 8)) * bool(words_hidden)) * PER_NAT


class Mistakes(NamedTuple):
    """Costs by terminal. The last index is always the terminal that a repair adds or drops."""

    insert: Bytes
    insert_after: Bytes
    insert_before: Bytes
    delete_after: Bytes
    replace: Bytes
    """By the terminal that is replaced."""
