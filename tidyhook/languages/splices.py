"""Changes to text."""

from collections.abc import Iterable
from typing import NamedTuple


class Splice(NamedTuple):
    """Replace `text[start:end]`."""

    start: int
    end: int
    text: str


class Reading(NamedTuple):
    """What the author may have meant by a stretch of text, as the splices that would say it."""

    label: str
    """The kind of mistake: a key of `ranking.mistakes.READINGS`."""
    splices: tuple[Splice, ...]
    title: str = ""
    """What to call the repair, if a list of its splices would not do."""
    reflows: bool = False
    """Whether it can change how later lines are lexed or laid out."""


def spliced(text: str, splices: Iterable[Splice], start: int = 0, end: int | None = None) -> str:
    """`text[start:end]` with splices applied, which must be in order and within it."""
    pieces: list[str] = []
    for splice in splices:
        pieces += text[start : splice.start], splice.text
        start = splice.end
    return "".join(pieces) + text[start:end]


def moved(offset: int, splices: Iterable[Splice]) -> int:
    """Where the character at this offset is after the splices; if it is gone, what follows it."""
    shift = 0
    for start, end, text in splices:
        if start > offset:
            break
        shift += len(text) - (min(end, offset) - start)
    return offset + shift


def line_start(text: str, offset: int) -> int:
    return text.rfind("\n", 0, offset) + 1


def line_end(text: str, offset: int) -> int:
    """The offset of the line's `\\n`, or the end of the text."""
    end = text.find("\n", offset)
    return len(text) if end < 0 else end


def indentation(text: str, offset: int) -> str:
    """The white space that begins the line of this offset."""
    start = end = line_start(text, offset)
    while text[end : end + 1] in (" ", "\t", "\f"):
        end += 1
    return text[start:end]
