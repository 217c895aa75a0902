"""Adds the flaws, such as a duplicate key, to a text's errors. Each brings its own remedies."""

from collections.abc import Iterator, Sequence

from tidyhook.engine.deadline import Deadline
from tidyhook.languages.base import Language
from tidyhook.objections.whole import as_wholes
from tidyhook.objections.withholding import with_way_out, withheld
from tidyhook.repair.options import Options
from tidyhook.results import Error, Repair
from tidyhook.text.fault import LAST_CHECKED, OUT_OF_TIME
from tidyhook.text.flaws import MAX_FLAWS, Flaw, Strict
from tidyhook.text.history import PatchHistory
from tidyhook.text.lines import position, renumbered
from tidyhook.text.moving import edits_of, splices_of
from tidyhook.text.splices import spliced

_NO_REMEDY = "only the author can tell what is meant"
_TOO_MANY = f"the limit is {MAX_FLAWS} such errors{LAST_CHECKED}"
_STAYS_BROKEN = "the file would still not load"


def with_flaws(
    text: str, language: Language, errors: Sequence[Error], options: Options, deadline: Deadline
) -> tuple[Error, ...]:
    """The syntax errors of a text, and the flaws that it has once these are repaired.

    A flaw that stays may be a repair's own doing, as when an early `}` leaves a `return` outside
    its function. So the repairs are then held back.
    """
    if not all(error.repairs for error in errors):
        return tuple(errors)
    history = PatchHistory().extended(tuple(s for e in errors for s in splices_of(e.repairs[0])))
    found, mended = _flaws(text, language, history, options.strict, deadline)
    merged = sorted([*errors, *found], key=lambda error: (error.line, error.column))
    if not errors or not found:
        return tuple(merged)
    wholes = as_wholes(text, merged)
    if options.unsafe_fixes or not language.flaws(mended):
        return tuple(wholes)
    return tuple(with_way_out(withheld(error, _STAYS_BROKEN), error) for error in wholes)


def _flaws(
    text: str, language: Language, history: PatchHistory, strict: Strict | None, deadline: Deadline
) -> tuple[list[Error], str]:
    """The flaws, and the text with the remedies that `--fix` would write.

    That text is checked again after each round of remedies, as a compiler names one flaw at a time.
    """
    found: dict[tuple[int, str], Error] = {}
    while True:
        before, is_late = history, bool(found) and deadline.passed
        current = spliced(text, before.applied)
        for flaw in language.flaws(current, strict)[: MAX_FLAWS - len(found)]:
            message = flaw.message
            if before.applied:
                message = renumbered(message, current, text, before.offset)
            place = before.offset(flaw.offset), message
            repairs = tuple(_repairs(text, flaw, before))
            first = splices_of(repairs[0]) if repairs and repairs[0].applicable else ()
            if len(found) == MAX_FLAWS - 1:
                found[place] = Error(*position(text, place[0]), message, True, (), _TOO_MANY)
            elif is_late and first and place not in found:
                found[place] = Error(*position(text, place[0]), message, False, (), OUT_OF_TIME)
            # Two `await`s of one function share their remedy, and are one error.
            if place not in found and not (first and set(first) <= set(history.applied)):
                found[place] = _error(text, *place, () if history.clashes(first) else repairs)
                history = history if history.clashes(first) else history.extended(first)
        if history == before:
            return [*found.values()], current


def _error(text: str, offset: int, message: str, repairs: tuple[Repair, ...]) -> Error:
    return Error(*position(text, offset), message, True, repairs, None if repairs else _NO_REMEDY)


def _repairs(text: str, flaw: Flaw, history: PatchHistory) -> Iterator[Repair]:
    for remedy in flaw.remedies:
        if splices := history.original(remedy.splices):
            confidence, objection = round(remedy.confidence, 4), remedy.objection
            edits = edits_of(text, splices)
            yield Repair(remedy.title, confidence, 1, objection is None, edits, objection)
