"""What a check finds, as data. These classes mirror the JSON report."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

NEEDS_VALUE = "it needs a name or value that only you know"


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
    """One way to mend one error. Its edits are in order and do not overlap.

    `reason` says why it is not applicable.
    """

    title: str
    confidence: float
    distance: int
    applicable: bool
    edits: tuple[Edit, ...]
    reason: str | None = None


@dataclass(frozen=True)
class Error:
    """A syntax error and its repairs, best first. `reason` says why there are none.

    In a notebook, `cell` is the number of the error's code cell, from 1.
    """

    line: int
    column: int
    message: str
    complete: bool
    repairs: tuple[Repair, ...]
    reason: str | None = None
    cell: int | None = None


def apply_repairs(text: str, repairs: Iterable[Repair]) -> str:
    """Return `text` with the given repairs, at most one per error, spliced in."""
    edits = [edit for repair in repairs for edit in repair.edits]
    pieces, position = list[str](), 0
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
        pieces += text[position : edit.start], edit.text
        position = edit.end
    return "".join(pieces) + text[position:]


def placeholders(repair: Repair) -> list[tuple[int, int, int]]:
    """The names and values that a repair makes up, as (edit, start, end) within the edits' texts.

    They are the built-in grammars' examples; in another language, any word that is put in.
    """
    usual = r'""|\b(?:name|key|0|[Tt]rue|[Ff]alse|null|None)\b|\.\.\.'
    invents = not repair.applicable and (repair.reason or NEEDS_VALUE).startswith(NEEDS_VALUE)
    for pattern in () if not invents else (usual, r"""\(\)|\[\]|\{\}|"[^"]*"|'[^']*'|\w+"""):
        found = [
            (number, *match.span())
            for number, edit in enumerate(repair.edits)
            for match in re.finditer(pattern, edit.text)
        ]
        if found:
            return found
    return []
