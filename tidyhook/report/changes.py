"""Turns splices into the whole lines that they remove and add, in time linear in the text."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from tidyhook.text.splices import Splice, spliced

Span = tuple[int, int]


class Line(NamedTuple):
    """A line with its line end, and the parts of it that a splice touches."""

    text: str
    marks: tuple[Span, ...] = ()


class Change(NamedTuple):
    """Lines that replace others, from the line with the index `first`."""

    first: int
    old: list[Line]
    new: list[Line]


class Lines:
    """A text, cut where the pattern `line_end` matches."""

    def __init__(self, text: str, line_end: str) -> None:
        self._text, self._line_end = text, line_end
        self._starts = [0, *(found.end() for found in re.finditer(line_end, text))]

    def between(self, first: int, stop: int) -> list[str]:
        """Return the lines from the index `first` up to `stop`, as far as there are any."""
        return [line.text for line in self._cut(self._text[self._at(first) : self._at(stop)], [])]

    def locate(self, offset: int) -> tuple[int, str]:
        """Return the index of an offset's line, and the text before the offset on that line."""
        index = self._index(offset)
        return index, self._text[self._at(index) : offset]

    def character(self, line: int, column: int) -> Span:
        """Return the span of the character at a place counted from 1. A line end's is empty."""
        start = min(self._at(line - 1) + column - 1, len(self._text))
        return start, start + len(self._text[start : start + 1].strip("\r\n"))

    def changes(self, splices: Iterable[Splice]) -> Iterator[Change]:
        """Yield one change for each run of splices that share lines."""
        group: list[Splice] = []
        for splice in sorted(splices, key=lambda splice: splice[:2]):
            if group and self._index(splice.start) > self._index(group[-1].end):
                yield self._change(group)
                group = []
            group.append(splice)
        if group:
            yield self._change(group)

    def _change(self, splices: list[Splice]) -> Change:
        first = self._index(splices[0].start)
        base, stop = self._at(first), self._at(self._index(splices[-1].end) + 1)
        removed, added, shift = [], [], -base
        for start, end, text in splices:
            removed.append((start - base, end - base))
            added.append((start + shift, start + shift + len(text)))
            shift += len(text) - (end - start)
        old = self._cut(self._text[base:stop], removed)
        new = self._cut(spliced(self._text, splices, base, stop), added)
        while old and new and old[-1].text == new[-1].text:
            del old[-1], new[-1]
        while old and new and old[0].text == new[0].text:
            del old[0], new[0]
            first += 1
        return Change(first, old, new)

    def _cut(self, text: str, spans: list[Span]) -> list[Line]:
        cuts = [0, *(found.end() for found in re.finditer(self._line_end, text)), len(text)]
        lines = []
        for low, high in pairwise(cuts):
            clipped = [(max(start, low) - low, min(end, high) - low) for start, end in spans]
            if low < high:
                lines.append(Line(text[low:high], tuple((a, b) for a, b in clipped if a < b)))
        return lines

    def _index(self, offset: int) -> int:
        return bisect_right(self._starts, offset) - 1

    def _at(self, index: int) -> int:
        return self._starts[index] if index < len(self._starts) else len(self._text)
