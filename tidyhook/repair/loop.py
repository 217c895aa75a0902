"""The loop over a text's errors, from the top, each with those above it already repaired."""

from collections.abc import Iterator
from contextlib import suppress

from tidyhook.compare.missing import missing_text
from tidyhook.context.error import ErrorContext
from tidyhook.engine.deadline import Deadline
from tidyhook.identify.formats import other_format
from tidyhook.repair.candidates.proposing import CandidateSet, propose, propose_quickly
from tidyhook.repair.masking import mask
from tidyhook.repair.options import Options
from tidyhook.repair.patching.messages import explained
from tidyhook.repair.suggestions import PendingError, Suggestion, cut_short, suggestions
from tidyhook.repair.working import WorkingText
from tidyhook.text.history import PatchHistory
from tidyhook.text.lines import renumbered
from tidyhook.text.verdict.fault import LAST_CHECKED, OUT_OF_TIME
from tidyhook.text.verdict.flaws import twin_line

_RESERVE = 0.1
"""The share of the budget that is kept for quick searches, should the thorough ones not end."""
_MAX_TRIED = 40
"""Candidates tried for the first repair of an error, from one slice."""
_CLOSE_SHARE = 0.1
"""A close rival has at least this part of a candidate's share of the belief."""
_HABIT, _CLEAR_SHARE = 2, 0.9
"""A repair that was made so often is sought on a quick slice first, and holds if this clear."""
_MAX_UNREPAIRED = 10
"""After so many errors without a repair, the text is likely not in this language at all."""


def errors_in(working: WorkingText, options: Options, deadline: Deadline) -> Iterator[PendingError]:
    """Each error in turn. The working text gets its first repair, or else has it masked."""
    try:
        yield from _errors_in_time(working, options, deadline)
    except TimeoutError:
        assert working.fault
        offset = working.history.offset(working.fault.offset)
        yield PendingError(offset, working.fault.message, reason=OUT_OF_TIME, complete=False)


def _errors_in_time(
    working: WorkingText, options: Options, deadline: Deadline
) -> Iterator[PendingError]:
    unrepaired, hurry = 0, deadline.sooner(_RESERVE * options.budget)
    while not working.is_valid:
        context = working.next_error()
        error = PendingError(working.history.offset(context.shown_at), explained(context))
        if working.history.applied and (other := _other_format(working)):
            error.reason = f"from here on, {other}"
            yield error
            return
        if context.fault.reason and not twin_line(context.fault.message):
            error.reason = context.fault.reason
        elif repairs := _repair(working, context, options, hurry):
            error.complete = not hurry.passed
            error.suggestions = repairs if error.complete else map(cut_short, repairs)
        elif hurry.passed and (repairs := _repair_quickly(working, context, options, deadline)):
            error.suggestions, error.complete = map(cut_short, repairs), False
        elif hurry.passed:
            error.reason, error.complete = OUT_OF_TIME, False
        elif cause := context.fault.reason or missing_text(context):
            error.reason = cause
        else:
            edits = options.max_edits
            error.reason = f"nothing within {edits} edit{'s' * (edits != 1)} parses"
        unrepaired += bool(error.reason)
        if error.reason and (unrepaired == _MAX_UNREPAIRED or not mask(working, context, deadline)):
            if error.complete and error.reason and _has_more(context):
                error.reason += LAST_CHECKED
            yield error
            return
        yield error


def _other_format(working: WorkingText) -> str | None:
    """A slip near the top can hide that a text is a template, or typed with Flow."""
    assert working.fault
    dialect = other_format(working.parsed.text, working.language, working.fault)
    return dialect.reason if dialect and not dialect.is_doubtful else None


def _has_more(context: ErrorContext) -> bool:
    """Whether there are lines below the error."""
    return "\n" in context.parsed.text[context.shown_at :].rstrip()


def _repair(
    working: WorkingText,
    context: ErrorContext,
    options: Options,
    deadline: Deadline,
) -> Iterator[Suggestion] | None:
    """Apply the best candidate that holds, and return the suggestions from that one on."""
    kind = context.tokens.kinds[context.error_token]
    habits = {
        shape for shape, times in context.earlier.items() if shape[0] == kind and times >= _HABIT
    }
    with suppress(TimeoutError):
        for found in propose_quickly(context, options, deadline) if habits else ():
            first, share = found.ranked[0]
            is_habit = share >= _CLEAR_SHARE and context.shape(found.patches[first]) in habits
            if is_habit and (repairs := _adopted(working, found, deadline, tries=1)):
                return repairs
        for found in propose(context, options, deadline):
            if repairs := _adopted(working, found, deadline):
                return repairs
    return None


def _repair_quickly(
    working: WorkingText, context: ErrorContext, options: Options, deadline: Deadline
) -> Iterator[Suggestion] | None:
    with suppress(TimeoutError):
        for found in propose_quickly(context, options, deadline):
            return _adopted(working, found, deadline)
    return None


def _adopted(
    working: WorkingText, found: CandidateSet, deadline: Deadline, tries: int = _MAX_TRIED
) -> Iterator[Suggestion] | None:
    history = working.history
    for place, (number, _) in enumerate(found.ranked[:tries]):
        if working.adopt(found.context, found.patches[number], found.goal):
            if working.has_only_flaws:
                place = _flawless_rival(working, found, place, history) or place
            texts = found.context.tokens.text, working.original.text
            return (
                each._replace(cause=renumbered(each.cause, *texts, history.offset))
                for each in suggestions(found, place, history)
            )
        deadline.check()
    return None


def _flawless_rival(
    working: WorkingText, found: CandidateSet, place: int, history: PatchHistory
) -> int | None:
    """Adopt a close rival with which the text has no flaw left, and return its place.

    A `}` that comes too early leaves a `return` outside its function, and a later one does not.
    """
    least = found.ranked[place][1] * _CLOSE_SHARE
    with suppress(TimeoutError):
        for later, (number, share) in enumerate(found.ranked[place + 1 :], place + 1):
            if share < least or found.context.tokens.deadline.passed:
                break
            if working.adopt_instead(found.context, found.patches[number], history):
                return later
    return None
