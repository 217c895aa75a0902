"""Nothing is suggested unless the whole text parses with it and the other errors' first repairs."""

from collections.abc import Iterator, Sequence
from itertools import islice

from tidyhook.engine.deadline import Deadline
from tidyhook.repair.suggestions import CUT_SHORT, PendingError, Suggestion
from tidyhook.repair.working import WorkingText
from tidyhook.text.history import clash
from tidyhook.text.splices import Splice

_SPARE = 30
"""Candidates tried for each error, beyond the number that is wanted."""
_NEAR = 300
"""Within so many characters, a user may well pick later suggestions for two errors."""


def verified(
    errors: Sequence[PendingError], working: WorkingText, top: int, deadline: Deadline
) -> list[list[Suggestion]]:
    """Each error's suggestions.

    Errors take turns, so that all get a second suggestion before any gets a third.
    """
    chosen = [list(islice(error.suggestions, 1)) for error in errors]
    for error, first in zip(errors, chosen, strict=True):
        error.complete &= all(suggestion.objection != CUT_SHORT for suggestion in first)
    if not working.is_valid:
        return chosen
    applied = working.history.applied
    pending = [islice(error.suggestions, top + _SPARE) for error in errors]
    taken = list(applied)

    def next_valid(kept: list[Suggestion], rest: Iterator[Suggestion]) -> Suggestion | None:
        mine = {splice for suggestion in kept for splice in suggestion.splices}
        others = [splice for splice in applied if splice not in kept[0].splices]
        deadline.check()
        for suggestion in rest:
            deadline.check()
            if any(clash(a, b) for b in taken if b not in mine for a in suggestion.splices):
                continue
            rivals = [near for near in chosen if near is not kept and _near(near, suggestion)]
            if all(map(working.accepts, _combinations(others, suggestion, rivals))):
                return suggestion
        return None

    for rank in range(1, top):
        for error, kept, rest in zip(errors, chosen, pending, strict=True):
            try:
                if len(kept) == rank and (suggestion := next_valid(kept, rest)):
                    kept.append(suggestion)
                    taken += suggestion.splices
            except TimeoutError:
                error.complete = False
    return chosen


def _near(suggestions: Sequence[Suggestion], other: Suggestion) -> bool:
    start, end = other.splices[0].start - _NEAR, other.splices[-1].end + _NEAR
    return any(s.splices[0].start < end and start < s.splices[-1].end for s in suggestions[1:])


def _combinations(
    others: Sequence[Splice], suggestion: Suggestion, rivals: Sequence[Sequence[Suggestion]]
) -> Iterator[list[Splice]]:
    """The suggestion with all first repairs, then with each later one of the errors nearby."""
    yield sorted([*others, *suggestion.splices])
    for first, *later in rivals:
        rest = [splice for splice in others if splice not in first.splices]
        for rival in later:
            yield sorted([*rest, *rival.splices, *suggestion.splices])
