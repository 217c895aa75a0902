"""How a pair fared, and those outcomes grouped for a table or a plot."""

import heapq
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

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


def likeliest_choices(errors: Sequence[Mapping[str, Any]]) -> list[tuple[float, list[Any]]]:
    """The ten likeliest ways to pick a repair for each error, as (chance, repairs)."""
    choices: list[tuple[float, list[Any]]] = [(1.0, [])] if errors else []
    for error in errors:
        longer = (
            (p * r["confidence"], [*rest, r]) for p, rest in choices for r in error["repairs"]
        )
        choices = heapq.nlargest(10, longer, key=lambda choice: choice[0])
    return choices


def calibration_error(answered: Sequence[tuple[float, bool]]) -> float:
    """The mean gap between confidence and the share that was right, over five bins."""
    gaps = [sum(c - right for c, right in answered if min(int(c * 5), 4) == n) for n in range(5)]
    return sum(map(abs, gaps)) / max(len(answered), 1)
