"""What a check finds, as data. These classes mirror the JSON report."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Edit:
    """Replace `text[start:end]` of the checked text. `line` and `column` locate `start`."""

    start: int
    end: int
    text: str
    line: int
    column: int


@dataclass(frozen=True)
class Repair:
    """One way to mend one error. Its edits are in order and do not overlap."""

    title: str
    confidence: float
    distance: int
    applicable: bool
    edits: tuple[Edit, ...]


@dataclass(frozen=True)
class Error:
    """A syntax error and its repairs, best first. `reason` says why there are none."""

    line: int
    column: int
    message: str
    complete: bool
    repairs: tuple[Repair, ...]
    reason: str | None = None


def apply_repairs(text: str, repairs: Iterable[Repair]) -> str:
    """Return `text` with the given repairs, at most one per error, spliced in."""
    edits = [edit for repair in repairs for edit in repair.edits]
    pieces, position = [], 0
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
        pieces += text[position : edit.start], edit.text
        position = edit.end
    return "".join(pieces) + text[position:]
