"""Changes to text."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias


class Splice(NamedTuple):
    """Replace `text[start:end]`."""

    start: int
    end: int
    text: str


Patch: TypeAlias = tuple[Splice, ...]
"""The splices of one repair, in order."""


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


def tidied(text: str, splices: Iterable[Splice]) -> Patch:
    """In order, with those that touch as one and none that does nothing. Empty if two overlap."""
    merged: list[Splice] = []
    for splice in sorted(splices, key=lambda splice: splice[:2]):
        if merged and splice.start < merged[-1].end:
            return ()
        if merged and splice.start == merged[-1].end:
            earlier = merged.pop()
            splice = Splice(earlier.start, splice.end, earlier.text + splice.text)
        merged.append(splice)
    return tuple(s for s in merged if s.text != text[s.start : s.end])
