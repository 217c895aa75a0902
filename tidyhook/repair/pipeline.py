"""The way from a text that has a fault to its errors and their repairs."""

from itertools import compress

from tidyhook.languages.base import Language
from tidyhook.objections.whole import all_or_none, judged_together
from tidyhook.objections.withholding import with_way_out
from tidyhook.ranking.storing import model_of
from tidyhook.repair.hopeless import reason_not_to_search
from tidyhook.repair.loop import errors_in
from tidyhook.repair.options import Options
from tidyhook.repair.suggestions import PendingError, Suggestion
from tidyhook.repair.unrepaired import unrepaired
from tidyhook.repair.verification import verified
from tidyhook.repair.working import WorkingText
from tidyhook.results import Edit, Error, Repair
from tidyhook.text.fault import LAST_CHECKED, OUT_OF_TIME, Fault
from tidyhook.text.newlines import Newlines
from tidyhook.text.parsed import ParsedText
from tidyhook.text.splices import Splice

_LEXING_SECONDS_PER_MEGABYTE = 3
"""Reading the text is outside the budget, up to this."""
_GRACE_SECONDS = 0.25
"""The search stops with the budget. Ranking and judging what it has found may take this longer."""


def repair_text(text: str, language: Language, fault: Fault, options: Options) -> tuple[Error, ...]:
    if fault.reason and text.startswith("\r", fault.offset):  # the search would not see it
        return (unrepaired(text, fault, fault.reason),)
    newlines = Newlines(text)
    lexing = _LEXING_SECONDS_PER_MEGABYTE * len(text) / 1e6
    try:
        parsed = language.parse_broken(newlines.plain, fault, options.deadline(lexing))
        deadline = options.deadline()
        parsed.limit(options.deadline(_GRACE_SECONDS))
        if reason := reason_not_to_search(language, parsed):
            return (unrepaired(text, fault, reason + LAST_CHECKED),)
    except TimeoutError:
        return (unrepaired(text, fault, OUT_OF_TIME),)
    working = _working_text(language, parsed, options.committed)
    if working.is_valid:  # only its lack of a last line end, or the kind of them, is at fault
        return (unrepaired(text, fault, "the fault is in how its lines end"),)
    found = list(errors_in(working, options, deadline))
    suggestions = verified(found, working, options.top, deadline)

    def judged(*, waives: bool) -> list[Error]:
        errors = [_error(newlines, *pair, waives) for pair in zip(found, suggestions, strict=True)]
        spoilers = compress(errors, map(_spoils_file, found, suggestions))
        in_order = sorted(errors, key=lambda error: (error.line, error.column))
        together = judged_together(text, in_order, next(spoilers, None))
        return all_or_none(together) if language.is_from_package and not waives else together

    unsafe = judged(waives=True)
    return tuple(
        unsafe if options.unsafe_fixes else map(with_way_out, judged(waives=False), unsafe)
    )


def _working_text(language: Language, parsed: ParsedText, committed: str | None) -> WorkingText:
    if language.is_from_package:
        from tidyhook.repair.judged import JudgedText

        return JudgedText(language, model_of(language), parsed, committed)
    return WorkingText(language, model_of(language), parsed, committed)


def _spoils_file(found: PendingError, suggestions: list[Suggestion]) -> bool:
    objection = suggestions[0].objection if suggestions else None
    return objection.spoils_file if objection else found.spoils_file


def _error(
    newlines: Newlines, found: PendingError, suggestions: list[Suggestion], waives: bool
) -> Error:
    repairs = tuple(_repair(newlines, suggestion, waives) for suggestion in suggestions)
    line, column = newlines.position(found.offset)
    message = (suggestions and suggestions[0].cause) or found.message
    return Error(line, column, message, found.complete, repairs, found.reason)


def _repair(newlines: Newlines, suggestion: Suggestion, waives: bool) -> Repair:
    splices, title, confidence, distance, objection, _ = suggestion
    reason = objection.reason if objection and not (waives and objection.can_be_waived) else None
    edits = tuple(_edit(newlines, splice) for splice in splices)
    return Repair(title, round(confidence, 4), distance, reason is None, edits, reason)


def _edit(newlines: Newlines, splice: Splice) -> Edit:
    return Edit(*newlines.splice(splice), *newlines.position(splice.start))
