"""The way from a text that has a fault to its errors and their repairs."""

import time
from collections.abc import Callable, Sequence

from tidyhook.engine.deadline import Deadline
from tidyhook.languages.base import Fault, Language
from tidyhook.languages.draft import Draft
from tidyhook.languages.newlines import Newlines
from tidyhook.languages.splices import Splice, spliced
from tidyhook.ranking.model import model_of
from tidyhook.repair.limits import reason_not_to_search
from tidyhook.repair.mending import Finding, Mender, Suggestion
from tidyhook.repair.search import Limits
from tidyhook.repair.unrepaired import OUT_OF_TIME, unrepaired
from tidyhook.repair.verification import verified
from tidyhook.results import Edit, Error, Repair

_LEXING_SECONDS_PER_MEGABYTE = 3
"""Reading the text is outside the budget, up to this."""


def repair_text(
    text: str,
    language: Language,
    fault: Fault,
    *,
    top: int,
    max_edits: int,
    budget: float,
    jobs: int,
    committed: str | None,
    cancelled: Callable[[], bool] | None,
) -> tuple[Error, ...]:
    if fault.reason and text.startswith("\r", fault.offset):  # the search would not see it
        return (unrepaired(text, fault, fault.reason),)
    newlines = Newlines(text)
    allowance = budget + _LEXING_SECONDS_PER_MEGABYTE * len(text) / 1e6
    try:
        draft = Draft.of(
            language, newlines.plain, Deadline(time.monotonic() + allowance, cancelled)
        )
    except TimeoutError:
        return (unrepaired(text, fault, OUT_OF_TIME),)
    limits = Limits(max_edits, Deadline(time.monotonic() + budget, cancelled), jobs)
    if reason := reason_not_to_search(draft):
        return (unrepaired(text, fault, reason),)
    mender = Mender(model_of(language), draft, committed)
    if mender.done:  # only its lack of a last line end, or the kind of them, is at fault
        return (unrepaired(text, fault, "the fault is in how its lines end"),)
    findings = list(mender.findings(limits))
    if mender.done:
        accepts = _acceptance(mender, draft)
        suggestions = verified(findings, mender.ledger.applied, accepts, top, limits.deadline)
    else:
        suggestions = [[next(f.suggestions)] if not f.reason else [] for f in findings]
    errors = [_error(newlines, *pair) for pair in zip(findings, suggestions, strict=True)]
    return tuple(sorted(errors, key=lambda error: (error.line, error.column)))


def _acceptance(mender: Mender, draft: Draft) -> Callable[[Sequence[Splice]], bool]:
    """Whether the original text is valid with these splices."""
    if judge := mender.judge:
        return lambda splices: judge(spliced(draft.text, splices)) is None
    return lambda splices: draft.patched(splices).parses


def _error(newlines: Newlines, finding: Finding, suggestions: list[Suggestion]) -> Error:
    repairs = tuple(
        Repair(
            suggestion.title,
            round(suggestion.confidence, 4),
            suggestion.distance,
            suggestion.applicable,
            tuple(_edit(newlines, splice) for splice in suggestion.splices),
        )
        for suggestion in suggestions
    )
    line, column = newlines.position(finding.offset)
    return Error(line, column, finding.message, finding.complete, repairs, finding.reason)


def _edit(newlines: Newlines, splice: Splice) -> Edit:
    return Edit(*newlines.splice(splice), *newlines.position(splice.start))
