"""Carries an error and its repairs from one text to another, as from a cell to its notebook."""

from collections.abc import Callable
from dataclasses import replace

from tidyhook.results import Edit, Error, Repair
from tidyhook.text.lines import offset_of, position
from tidyhook.text.splices import Patch, Splice

_NO_WAY = "its repair would change a magic, or the JSON around the code"


def splices_of(repair: Repair) -> Patch:
    return tuple(Splice(edit.start, edit.end, edit.text) for edit in repair.edits)


def edits_of(text: str, patch: Patch) -> tuple[Edit, ...]:
    return tuple(Edit(*splice, *position(text, splice.start)) for splice in patch)


def moved_error(
    error: Error,
    old: str,
    new: str,
    move_offset: Callable[[int], int],
    move_patch: Callable[[Patch], Patch],
) -> Error:
    """A repair whose patch moves to nothing is dropped, and if it is the first, so are all."""
    line, column = position(new, move_offset(offset_of(old, error.line, error.column)))
    repairs = [replace(r, edits=edits_of(new, move_patch(splices_of(r)))) for r in error.repairs]
    if repairs and not repairs[0].edits:
        return replace(error, line=line, column=column, repairs=(), reason=_NO_WAY)
    return replace(error, line=line, column=column, repairs=tuple(r for r in repairs if r.edits))
