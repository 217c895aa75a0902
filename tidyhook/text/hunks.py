"""Where a text differs from an earlier one, by whole lines."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

_MAX_DEPTH = 3


@dataclass(frozen=True)
class Hunk:
    """`text[start:end]`, which is `new`, stands where the earlier text had `old`."""

    start: int
    end: int
    old: str
    new: str

    @cached_property
    def difference(self) -> tuple[int, int]:
        """Its span, without the characters at either end that are as they were."""
        head = _common(self.old, self.new)
        tail = _common(self.old[head:][::-1], self.new[head:][::-1])
        return self.start + head, self.end - tail

    @cached_property
    def imbalance(self) -> int:
        """How many more brackets it leaves open than the earlier text did."""
        return bracket_balance(self.new) - bracket_balance(self.old)

    def distance(self, offset: int) -> int:
        """In characters; 0 inside."""
        return max(self.start - offset, offset - self.end, 0)


def _common(first: str, second: str) -> int:
    """The length of their common beginning."""
    differing = (at for at, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(differing, min(len(first), len(second)))


def bracket_balance(text: str) -> int:
    """Openers less closers, in code or not."""
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))


def brackets_opened(text: str, splices: Iterable[tuple[int, int, str]]) -> int:
    """How many more brackets are open once these splices are applied."""
    return sum(bracket_balance(new) - bracket_balance(text[a:b]) for a, b, new in splices)


def hunks(earlier: str, text: str) -> list[Hunk]:
    """In order. Both texts end in a line end. This is a patience diff, so it is never quadratic."""
    old, new = earlier.split("\n")[:-1], text.split("\n")[:-1]
    starts = [0, *accumulate(len(line) + 1 for line in new)]
    return [
        Hunk(
            starts[added.start],
            starts[added.stop],
            "".join(f"{line}\n" for line in old[removed.start : removed.stop]),
            text[starts[added.start] : starts[added.stop]],
        )
        for removed, added in _differences(old, new, range(len(old)), range(len(new)), 0)
    ]


def _differences(
    old: list[str], new: list[str], removed: range, added: range, depth: int
) -> Iterator[tuple[range, range]]:
    while removed and added and old[removed[0]] == new[added[0]]:
        removed, added = removed[1:], added[1:]
    while removed and added and old[removed[-1]] == new[added[-1]]:
        removed, added = removed[:-1], added[:-1]
    anchors = _anchors(old, new, removed, added) if depth < _MAX_DEPTH else []
    if not anchors:
        if removed or added:
            yield removed, added
        return
    posts = [(removed.start - 1, added.start - 1), *anchors, (removed.stop, added.stop)]
    for (a, b), (c, d) in pairwise(posts):
        if c > a + 1 or d > b + 1:
            yield from _differences(old, new, range(a + 1, c), range(b + 1, d), depth + 1)


def _anchors(old: list[str], new: list[str], removed: range, added: range) -> list[tuple[int, int]]:
    """The most lines that stand once on each side, and in the same order."""
    in_old, in_new = Counter(old[n] for n in removed), Counter(new[n] for n in added)
    places = {old[n]: n for n in removed if in_old[old[n]] == 1 == in_new[old[n]]}
    tails: list[int] = []
    links: dict[int, tuple[int, int]] = {}  # by old line: its new line, and the anchor before it
    for number in added:
        if (place := places.get(new[number])) is not None:
            length = bisect_left(tails, place)
            tails[length : length + 1] = [place]
            links[place] = number, tails[length - 1] if length else -1
    found, place = [], tails[-1] if tails else -1
    while place >= 0:
        found.append((place, links[place][0]))
        place = links[place][1]
    return found[::-1]
