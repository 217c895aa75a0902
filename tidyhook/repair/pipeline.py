"""The way from a text that has a fault to its errors and their repairs."""

from functools import lru_cache
from itertools import islice

from tidyhook.engine.deadline import Deadline
from tidyhook.languages.base import Language
from tidyhook.ranking.storing import model_of
from tidyhook.repair.candidates.proposing import propose_remedies
from tidyhook.repair.hopeless import reason_not_to_search
from tidyhook.repair.loop import errors_in
from tidyhook.repair.options import Options
from tidyhook.repair.suggestions import PendingError, Suggestion, suggestions
from tidyhook.repair.unrepaired import unrepaired
from tidyhook.repair.verification import verified
from tidyhook.repair.working import WorkingText
from tidyhook.results import Edit, Error
from tidyhook.text.history import PatchHistory
from tidyhook.text.lexing.parsed import ParsedText
from tidyhook.text.newlines import Newlines
from tidyhook.text.splices import Splice
from tidyhook.text.verdict.fault import LAST_CHECKED, OUT_OF_TIME, Fault
from tidyhook.text.verdict.flaws import Flaw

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
    working = _working_text(language, parsed, options)
    if working.is_valid:  # only its lack of a last line end, or the kind of them, is at fault
        return (unrepaired(text, fault, "the fault is in how its lines end"),)
    found = list(errors_in(working, options, deadline))
    chosen = verified(found, working, options.top, deadline)
    errors = (_error(newlines, *pair) for pair in zip(found, chosen, strict=True))
    return tuple(sorted(errors, key=lambda error: (error.line, error.column)))


def ranked_remedies(
    text: str, language: Language, flaw: Flaw, options: Options, deadline: Deadline
) -> list[Suggestion]:
    """A flaw's remedies, compared, ranked and judged as any other candidates are."""
    newlines = Newlines(text)
    working = _with_flaws(language, newlines.plain, options.committed, options.sides)
    working.parsed.limit(deadline)
    context = working.flaw_context(flaw._replace(offset=newlines.unsaved(flaw.offset)))
    offered = {tuple(map(newlines.unspliced, remedy.splices)): remedy for remedy in flaw.remedies}
    readings = (remedy._replace(splices=patch) for patch, remedy in offered.items())
    ranked = (
        each._replace(splices=tuple(map(newlines.splice, each.splices)))
        for found in propose_remedies(context, readings)
        for each in suggestions(found, 0, PatchHistory())
        if each.splices in offered or working.mends_flaw(each.splices)
    )
    return [*islice(ranked, max(options.top, len(offered)))]


@lru_cache(1)
def _with_flaws(
    language: Language, text: str, committed: str | None, sides: tuple[str, ...]
) -> WorkingText:
    """A text may have many flaws."""
    return WorkingText(language, model_of(language), language.parse(text), committed, sides)


def _working_text(language: Language, parsed: ParsedText, options: Options) -> WorkingText:
    known = language, model_of(language), parsed, options.committed, options.sides
    if language.is_from_package:
        from tidyhook.repair.judged import JudgedText

        return JudgedText(*known)
    return WorkingText(*known)


def _error(newlines: Newlines, found: PendingError, chosen: list[Suggestion]) -> Error:
    repairs = tuple(each.as_repair([_edit(newlines, s) for s in each.splices]) for each in chosen)
    line, column = newlines.position(found.offset)
    message = (chosen and chosen[0].cause) or found.message
    return Error(line, column, message, found.complete, repairs, found.reason)


def _edit(newlines: Newlines, splice: Splice) -> Edit:
    return Edit(*newlines.splice(splice), *newlines.position(splice.start))
