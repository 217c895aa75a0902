"""A parser's complaint."""

OUT_OF_TIME = "the time budget ran out"
LAST_CHECKED = "; the rest was not checked"
"""It ends the reason of an error past which a limit keeps the search from going."""


class Fault:
    """Where a text is rejected.

    `reason` is set if no repair of the syntax could help, and `is_new` if a repair brought it in.
    """

    __slots__ = ("is_new", "message", "offset", "reason")

    def __init__(
        self, offset: int, message: str, reason: str | None = None, *, is_new: bool = False
    ) -> None:
        self.offset, self.message, self.reason, self.is_new = offset, message, reason, is_new
