"""The loop over a text's errors, from the top, each with those above it already repaired."""

from collections.abc import Iterator
from contextlib import suppress

from tidyhook.engine.deadline import Deadline
from tidyhook.ranking.context import ErrorContext
from tidyhook.repair.candidates.proposing import propose
from tidyhook.repair.care.causes import deeper_cause
from tidyhook.repair.masking import mask
from tidyhook.repair.options import Options
from tidyhook.repair.patching.messages import explained
from tidyhook.repair.suggestions import PendingError, Suggestion, suggestions
from tidyhook.repair.working import WorkingText
from tidyhook.text.fault import LAST_CHECKED, OUT_OF_TIME

_MAX_TRIED = 40
"""Candidates tried for the first repair of an error, from one slice."""
_MAX_UNREPAIRED = 10
"""After so many errors without a repair, the text is likely not in this language at all."""


def errors_in(working: WorkingText, options: Options, deadline: Deadline) -> Iterator[PendingError]:
    """Each error in turn. The working text gets its first repair, or else has it masked."""
    unrepaired = 0
    while not working.is_valid:
        context = working.next_error()
        error = PendingError(working.history.offset(context.shown_at), explained(context))
        if context.fault.reason:
            error.reason = context.fault.reason
        elif repairs := _repair(working, context, options, deadline):
            error.suggestions, error.complete = repairs, not deadline.passed
        elif deadline.passed:
            error.reason, error.complete = OUT_OF_TIME, False
        elif cause := deeper_cause(context):
            error.reason, error.spoils_file = cause, True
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


def _has_more(context: ErrorContext) -> bool:
    """Whether there are lines below the error."""
    return "\n" in context.parsed.text[context.shown_at :].rstrip()


def _repair(
    working: WorkingText, context: ErrorContext, options: Options, deadline: Deadline
) -> Iterator[Suggestion] | None:
    """Apply the best candidate that holds, and return the suggestions from that one on."""
    history = working.history
    with suppress(TimeoutError):
        for found in propose(context, options, deadline):
            for place, (number, _) in enumerate(found.ranked[:_MAX_TRIED]):
                if working.adopt(context, found.patches[number], found.goal):
                    return suggestions(found, place, history)
                if deadline.passed:
                    return None
    return None
