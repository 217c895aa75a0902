"""A parser's complaint."""


class Fault:
    """Where a text is rejected. `reason` is set if no repair of the syntax could help."""

    __slots__ = ("message", "offset", "reason")

    def __init__(self, offset: int, message: str, reason: str | None = None) -> None:
        self.offset, self.message, self.reason = offset, message, reason
