"""Adds the flaws, such as a duplicate key, to a text's errors. Each brings its own remedies."""

from collections.abc import Sequence
from dataclasses import replace

from tidyhook.engine.deadline import Deadline
from tidyhook.languages.base import Language
from tidyhook.repair.deciding import withheld
from tidyhook.repair.loading import obstacle
from tidyhook.repair.options import Options
from tidyhook.results import Error
from tidyhook.text.history import PatchHistory
from tidyhook.text.lines import position, renumbered
from tidyhook.text.moving import edits_of, splices_of
from tidyhook.text.splices import spliced
from tidyhook.text.verdict.fault import LAST_CHECKED, OUT_OF_TIME
from tidyhook.text.verdict.flaws import MAX_FLAWS, Flaw, twin_line

_NO_REMEDY = "only the author can tell what is meant"
_TOO_MANY = f"the limit is {MAX_FLAWS} such errors{LAST_CHECKED}"


def with_flaws(
    text: str, language: Language, errors: Sequence[Error], options: Options, deadline: Deadline
) -> tuple[Error, ...]:
    """The syntax errors of a text, and the flaws that it has once these are repaired."""
    if not all(error.repairs for error in errors):
        return tuple(errors)
    history = PatchHistory().extended(tuple(s for e in errors for s in splices_of(e.repairs[0])))
    found = _flaws(text, language, history, options, deadline)
    return tuple(sorted([*errors, *found], key=lambda error: (error.line, error.column)))


def _flaws(
    text: str, language: Language, history: PatchHistory, options: Options, deadline: Deadline
) -> list[Error]:
    """The text is checked again after each round of remedies, as a compiler names one at a time."""
    found: dict[tuple[int, str], Error] = {}
    while True:
        before = history
        current = spliced(text, before.applied)
        for flaw in language.flaws(current, options.strict)[: MAX_FLAWS - len(found)]:
            message = flaw.message
            if before.applied:
                message = renumbered(message, current, text, before.offset)
            if (place := (before.offset(flaw.offset), message)) in found:
                continue
            error = Error(*position(text, place[0]), message, True, (), _NO_REMEDY)
            if len(found) == MAX_FLAWS - 1:
                error = replace(error, reason=_TOO_MANY)
            elif flaw.remedies or twin_line(message):
                error = _with_remedies(error, text, before, language, flaw, options, deadline)
            first = splices_of(error.repairs[0]) if error.repairs else ()
            if first and set(first) <= set(history.applied):
                continue  # two `await`s of one function share their remedy, and are one error
            if history.clashes(first):
                error = replace(error, repairs=(), reason=_NO_REMEDY)
            elif first and not flaw.doubt:
                history = history.extended(first)
            found[place] = withheld(error, flaw.doubt) if flaw.doubt else error
            if twin_line(message) and history != before:
                break  # the lines that go may hold other flaws
        if history == before:
            return [*found.values()]


def _with_remedies(
    error: Error,
    text: str,
    history: PatchHistory,
    language: Language,
    flaw: Flaw,
    options: Options,
    deadline: Deadline,
) -> Error:
    if reason := OUT_OF_TIME if deadline.passed else obstacle(language):
        return replace(error, reason=reason, complete=reason != OUT_OF_TIME)
    from tidyhook.repair.pipeline import ranked_remedies

    try:
        ranked = ranked_remedies(spliced(text, history.applied), language, flaw, options, deadline)
    except TimeoutError:
        return replace(error, reason=OUT_OF_TIME, complete=False)
    patches = (history.original(each.splices) for each in ranked)
    repairs = [
        each.as_repair(edits_of(text, p)) for each, p in zip(ranked, patches, strict=True) if p
    ]
    return replace(error, repairs=tuple(repairs), reason=None) if repairs else error
