"""A parser's complaint, and the verdict that the text is in some other format."""

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from tidyhook.text.lexing.lexed import Lexed

OUT_OF_TIME = "the time budget ran out"
NO_SEARCH = "tidyhook's compiled search cannot be loaded"
NO_MEMORY = "there is too little memory for the search"
LAST_CHECKED = "; the rest was not checked"
"""Added to the reason of the last error reported, when a limit stopped the search there."""


class Fault:
    """Where a text is rejected.

    `reason` is set if no repair of the syntax could help, and `is_new` if a repair brought it in.
    """

    __slots__ = ("is_new", "lexed", "message", "offset", "reason")

    def __init__(
        self,
        offset: int,
        message: str,
        reason: str | None = None,
        *,
        is_new: bool = False,
        lexed: "Lexed | None" = None,
    ) -> None:
        self.offset, self.message, self.reason, self.is_new = offset, message, reason, is_new
        self.lexed = lexed


class Dialect(NamedTuple):
    """What a text is, when it is not meant to be plain text of its language."""

    reason: str
    """As in "it is typed with Flow"."""
    fault: Fault | None = None
    """What is wrong with it even so. Such a text is reported, and any other is skipped."""
    is_doubtful: bool = False
    """Whether it may just as well be a slip. Its repairs are then shown, and not written."""
    sign: str = ""
    """A file that ends the doubt if the project has it, such as `.flowconfig`."""
    is_certain: bool = False
    """Whether no slip can have made the text so, as when it says `// @flow`."""
