"""What a parser or a compiler says of a text."""

from enum import IntEnum


class Fault:
    """Where a text is rejected. `reason` is set if no repair of the syntax could help."""

    __slots__ = ("message", "offset", "reason")

    def __init__(self, offset: int, message: str, reason: str | None = None) -> None:
        self.offset, self.message, self.reason = offset, message, reason


class Fitness(IntEnum):
    """How far a piece of code gets. `return 1` outside a function parses, but does not compile."""

    UNKNOWN = -1
    REJECTED = 0
    PARSES = 1
    COMPILES = 2
