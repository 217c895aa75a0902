"""Nothing is suggested unless the whole text parses with it and the other errors' first repairs."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from tidyhook.engine.deadline import Deadline
from tidyhook.languages.splices import Splice
from tidyhook.repair.ledger import clash
from tidyhook.repair.mending import Finding, Suggestion

_SPARE = 30
"""Candidates tried for each error, beyond the number that is wanted."""
_NEAR = 300
"""Within so many characters, a user may well pick later suggestions for two errors."""


def verified(
    findings: Sequence[Finding],
    applied: Sequence[Splice],
    accepts: Callable[[Sequence[Splice]], bool],
    top: int,
    deadline: Deadline,
) -> list[list[Suggestion]]:
    """Each error's suggestions. `applied` holds the first ones and the masks, and is accepted.

    Errors take turns, so that all get a second suggestion before any gets a third.
    """
    chosen = [list(islice(finding.suggestions, 1)) for finding in findings]
    pending = [islice(finding.suggestions, top + _SPARE) for finding in findings]
    taken = list(applied)
    for rank in range(1, top):
        for finding, own, rest in zip(findings, chosen, pending, strict=True):
            if len(own) < rank:
                continue
            mine = {splice for suggestion in own for splice in suggestion.splices}
            others = [splice for splice in applied if splice not in own[0].splices]
            for suggestion in rest:
                if deadline.passed:
                    finding.complete = False
                    break
                if any(clash(a, b) for b in taken if b not in mine for a in suggestion.splices):
                    continue
                rivals = [near for near in chosen if near is not own and _near(near, suggestion)]
                if all(map(accepts, _combinations(others, suggestion, rivals))):
                    own.append(suggestion)
                    taken += suggestion.splices
                    break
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
