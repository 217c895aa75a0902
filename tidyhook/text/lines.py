"""Lines of a text."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import islice

ANY_LINE_END = r"\r\n?|\n"  # as errors and editors count lines; git knows only "\n"
_QUOTED_OR_LINE = r"""(?<!\w)(['"])(?:\\.|(?!\1).)*+\1|\blines? (?P<lines>\d+(?:-\d+)?)"""


def line_start(text: str, offset: int) -> int:
    return text.rfind("\n", 0, offset) + 1


def line_end(text: str, offset: int) -> int:
    """The offset of the line's `\\n`, or the end of the text."""
    end = text.find("\n", offset)
    return len(text) if end < 0 else end


def joined_line_end(text: str, offset: int) -> int:
    """The end of a line, and of those that a last backslash joins to it, if they have words."""
    end = line_end(text, offset)
    while text[end - 1 : end] == "\\" and not _is_bare(text, end + 1):
        end = line_end(text, end + 1)
    return end


def _is_bare(text: str, start: int) -> bool:
    return not any(map(str.isalnum, text[start : line_end(text, start)]))


def indentation(text: str, offset: int) -> str:
    """The white space that begins the line of this offset."""
    start = end = line_start(text, offset)
    while text[end : end + 1] in (" ", "\t", "\f"):
        end += 1
    return text[start:end]


def position(text: str, offset: int) -> tuple[int, int]:
    """The line and column, from 1, whatever the line ends are."""
    ends = text.count("\n", 0, offset) + text.count("\r", 0, offset) - text.count("\r\n", 0, offset)
    return ends + 1, offset - max(text.rfind("\n", 0, offset), text.rfind("\r", 0, offset))


def offset_of(text: str, line: int, column: int) -> int:
    """The offset of a line and column that count from 1, whatever the line ends."""
    above = (
        next(islice(re.finditer(ANY_LINE_END, text), line - 2, None), None) if line > 1 else None
    )
    if line > 1 and not above:
        return len(text)
    return min((above.end() if above else 0) + max(column, 1) - 1, len(text))


def likeness(first: str, second: str) -> float:
    """The share of their text that is in lines which both have."""
    shared = Counter(first.splitlines()) & Counter(second.splitlines())
    size = sum(map(len, first.splitlines())) + sum(map(len, second.splitlines()))
    return 2 * sum(len(line) * count for line, count in shared.items()) / max(size, 1)


def renumbered(message: str, old: str, new: str, move_offset: Callable[[int], int]) -> str:
    """A message such as "it is also on line 4" about the text `old`, with the lines of `new`."""

    def moved(found: re.Match[str]) -> str:
        if not found["lines"]:
            return found[0]
        offsets = (move_offset(offset_of(old, int(n), 1)) for n in found["lines"].split("-"))
        return f"{found[0].split()[0]} {'-'.join(str(position(new, at)[0]) for at in offsets)}"

    return re.sub(_QUOTED_OR_LINE, moved, message)
