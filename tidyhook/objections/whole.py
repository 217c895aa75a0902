"""Judging a file's first repairs together, before any is applied."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from tidyhook.results import Error, Repair
from tidyhook.text.hunks import brackets_opened
from tidyhook.text.moving import splices_of
from tidyhook.thresholds import GUESS, LIKELY, UNCHECKED

_CROWD, _CROWD_LINES = 3, 8
_MOST_SLIPS = 3
_LOOK_BACK = 6
"""Errors. A repair may edit a line above that of the error before it."""
_SAME_PHRASE = 200
"""Characters. A minified file's errors all share a line, and no statement."""


def judged_together(text: str, errors: Sequence[Error], spoiler: Error | None) -> list[Error]:
    """The errors, in order, with further objections. `spoiler` is one that spoils the file."""
    if spoiler:
        reason = f"line {spoiler.line} needs your attention first"
        return [_declined(error, reason) for error in errors]
    if line := _crowd_of_guesses(errors):
        reason = f"too much is wrong near line {line}: it may be prose or another format"
        return [_declined(error, reason) for error in errors]
    judged = as_wholes(text, [*_with_first_of_kind(errors)])
    if all(map(_is_applicable, judged)):
        return judged
    reason = "it is only a guess, in a file that stays broken"
    return [
        _declined(e, reason) if e.repairs and e.repairs[0].confidence < GUESS else e for e in judged
    ]


def all_or_none(errors: Sequence[Error]) -> list[Error]:
    """For a judge that rejects some valid code: a slip is rare, and its repair mends the file."""
    if not all(map(_is_applicable, errors)):
        reason = "the file would still not parse, so it may hold syntax that the parser lacks"
    elif len(errors) > _MOST_SLIPS:
        reason = "so many errors suggest syntax that the parser lacks"
    elif any(error.repairs[0].confidence < UNCHECKED for error in errors):
        reason = "it is only a guess, and the parser takes much that the language does not"
    else:
        return list(errors)
    return [_declined(error, reason) for error in errors]


def as_wholes(text: str, errors: Sequence[Error]) -> list[Error]:
    """The errors, in order, with the parts of each mistake bound to one another."""
    return [error for group in _groups(text, errors) for error in _as_one(group)]


def _with_first_of_kind(errors: Sequence[Error]) -> Iterator[Error]:
    """A repair that is held back lends no belief, and no witness, to those that repeat it."""
    held: dict[tuple[str, str], Error] = {}
    for error in errors:
        kind = error.message, error.repairs[0].title if error.repairs else ""
        if first := held.get(kind):
            yield _declined(
                error, f"it repeats the repair for line {first.line}, which is held back"
            )
        else:
            yield error
            held.update({} if _is_applicable(error) else {kind: error})


def _is_applicable(error: Error) -> bool:
    return bool(error.repairs) and error.repairs[0].applicable


def _is_wild(error: Error) -> bool:
    return not error.repairs or error.repairs[0].confidence < LIKELY


def _declined(error: Error, reason: str) -> Error:
    if not _is_applicable(error):
        return error
    first, *others = error.repairs
    return replace(error, repairs=(replace(first, applicable=False, reason=reason), *others))


def _crowd_of_guesses(errors: Sequence[Error]) -> int | None:
    """The line of the first of several errors close together that have no good repair."""
    lines = [e.line for e in errors if e.complete and (_is_wild(e) or not _is_applicable(e))]
    crowds = zip(lines, lines[_CROWD - 1 :], strict=False)
    return next((first for first, last in crowds if last - first < _CROWD_LINES), None)


def _groups(text: str, errors: Sequence[Error]) -> list[list[Error]]:
    """Runs of errors that may be one mistake."""
    cuts = [0]
    for number, error in enumerate(errors[1:], 1):
        earlier = range(max(number - _LOOK_BACK, 0), number)
        partner = next((other for other in earlier if _share_line(errors[other], error)), number)
        if _share_brackets(text, errors[number - 1], error):
            partner = min(partner, number - 1)
        cuts = [cut for cut in (*cuts, number) if cut <= partner]
    return [list(errors[first:past]) for first, past in pairwise([*cuts, len(errors)]) if errors]


def _share_line(first: Error, second: Error) -> bool:
    """`search(items->list, target->str)`: mending one leaves the statement broken."""
    return any(
        a_line == b_line and abs(a_column - b_column) <= _SAME_PHRASE
        for a_line, a_column in _places(first)
        for b_line, b_column in _places(second)
    )


def _places(error: Error) -> list[tuple[int, int]]:
    """Where its repair edits; with no repair, where it is."""
    edits = error.repairs[0].edits if error.repairs else ()
    return [(edit.line, edit.column) for edit in edits[:1] + edits[-1:]] or [
        (error.line, error.column)
    ]


def _share_brackets(text: str, first: Error, second: Error) -> bool:
    """`select = "E",⏎"F"`: one repair puts in the `[`, and the other its `]`."""
    if not (first.repairs and second.repairs):
        return bool(first.repairs) and _opened(text, first.repairs[0]) > 0 and _inserts(first)
    opened = _opened(text, first.repairs[0]), _opened(text, second.repairs[0])
    return opened[0] * opened[1] < 0 and _inserts(first) == _inserts(second)


def _inserts(error: Error) -> bool:
    return any(mark in edit.text for edit in error.repairs[0].edits for mark in "([{}])")


def _opened(text: str, repair: Repair) -> int:
    return brackets_opened(text, splices_of(repair))


def _as_one(group: list[Error]) -> list[Error]:
    """The parts of one mistake stand or fall together, whatever `--min-confidence` is."""
    least = min(error.repairs[0].confidence if error.repairs else 1 for error in group)
    group = [_with_confidence(error, least) for error in group]
    if all(map(_is_applicable, group)):
        return group
    return [_declined(error, "it would mend only a part of the mistake") for error in group]


def _with_confidence(error: Error, confidence: float) -> Error:
    repairs = (
        replace(repair, confidence=min(repair.confidence, confidence)) for repair in error.repairs
    )
    return replace(error, repairs=tuple(repairs))
