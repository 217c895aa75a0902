"""What a compiler makes of a piece of code."""

from enum import IntEnum


class Fitness(IntEnum):
    """How far a piece of code gets. `return 1` outside a function parses, but does not compile."""

    UNKNOWN = -1
    REJECTED = 0
    PARSES = 1
    COMPILES = 2
