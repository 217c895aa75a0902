"""How a pair fared, and those outcomes grouped for a table or a plot."""

from collections.abc import Sequence
from typing import NamedTuple

LENGTHS = ("under 20", "20 to 39", "40 to 59", "60 or more")


class Outcome(NamedTuple):
    distance: int
    length: int
    """An index into `LENGTHS`."""
    rank: float
    """Where the author's fix is among the suggestions, from 1; infinite if it is not."""
    confidence: float | None
    unsound: int
    complete: bool
    seconds: float


def within(results: Sequence[Outcome], rank: int) -> float:
    return sum(result.rank <= rank for result in results) / max(len(results), 1)


def cells(results: Sequence[Outcome]) -> dict[int, list[list[Outcome]]]:
    """By edit distance, then by length."""
    return {
        distance: [
            [r for r in results if (r.distance, r.length) == (distance, length)]
            for length in range(len(LENGTHS))
        ]
        for distance in sorted({result.distance for result in results})
    }
