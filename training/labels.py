"""What a reader says of a write that is not the author's fix. docs/results.md defines the labels.

labels.tsv holds the answers under a hash of the written text, so each write is read only once.
They are model-labelled.
"""

import csv
import difflib
import hashlib
from enum import Enum
from functools import cache
from pathlib import Path
from typing import NamedTuple

from rapidfuzz.distance import Indel

from training.commits import Commit

INDEX = Path(__file__).with_name("labels.tsv")
_LINES_AROUND, _MOST_LINES, _WIDEST = 4, 60, 200


class Label(Enum):
    SOUND = "sound"
    PARTIAL = "partial"
    HARMFUL = "harmful"


@cache
def recorded() -> dict[str, Label]:
    with INDEX.open(encoding="utf-8") as file:
        return {row["write"]: Label(row["label"]) for row in csv.DictReader(file, delimiter="\t")}


def key(commit: Commit, written: str) -> str:
    digest = hashlib.sha256(written.replace("\r", "").encode()).hexdigest()
    return f"{commit.id}-{digest[:8]}"


def label_of(commit: Commit, written: str, *, parses: bool) -> Label | None:
    """None if nobody has read the write, and the rule cannot tell."""
    if label := recorded().get(key(commit, written)):
        return label
    if author_did_likewise(commit, written):
        return Label.SOUND if parses else Label.PARTIAL
    return None


def author_did_likewise(commit: Commit, written: str) -> bool:
    """Whether each of our changes of lines is one of the author's too, at the same place.

    That holds if we add a `)` in line 3, and the author did so and also renamed something in line
    9. It does not if the author's change runs on into line 4, which may then belong to the mistake.
    """
    ours = _changes(commit.broken, written)
    return bool(ours) and ours <= _changes(commit.broken, commit.fixed)


def _changes(old: str, new: str) -> set[tuple[int, int, tuple[str, ...]]]:
    """(first, past, replacement) for each run of changed lines. Blank lines do not count."""
    before, after = ([*filter(None, map(str.rstrip, text.split("\n")))] for text in (old, new))
    changes, first, new_first = set(), 0, 0
    for same in Indel.editops(before, after).as_matching_blocks():
        if (first, new_first) != (same.a, same.b):
            changes.add((first, same.a, tuple(after[new_first : same.b])))
        first, new_first = same.a + same.size, same.b + same.size
    return changes


def shown(commit: Commit, written: str, *, parses: bool) -> str:
    """The write above the author's change, for a reader."""
    ours, theirs = _hunks(commit.broken, written), _hunks(commit.broken, commit.fixed)
    theirs.sort(key=lambda hunk: min(map(hunk.distance, ours), default=0))
    lines = [
        f"## {key(commit, written)} {commit.path}",
        "written:" if parses else "written, and the file is still broken:",
        *_shortened(ours),
        "author, nearest first:",
        *_shortened(theirs),
    ]
    return "\n".join(lines) + "\n\n"


class _Hunk(NamedTuple):
    first: int
    past: int
    lines: list[str]

    def distance(self, other: "_Hunk") -> int:
        return max(self.first - other.past, other.first - self.past, 0)


def _hunks(old: str, new: str) -> list[_Hunk]:
    before, after = (text.replace("\r", "").split("\n") for text in (old, new))
    hunks = []
    for group in difflib.SequenceMatcher(None, before, after).get_grouped_opcodes(_LINES_AROUND):
        lines = [f"@@ line {group[0][1] + 1}"]
        for tag, first, past, new_first, new_past in group:
            lines += [("  " if tag == "equal" else "- ") + line for line in before[first:past]]
            lines += ["+ " + line for line in after[new_first:new_past] if tag != "equal"]
        hunks.append(_Hunk(group[0][1], group[-1][2], lines))
    return hunks


def _shortened(hunks: list[_Hunk]) -> list[str]:
    lines = [line[:_WIDEST] for hunk in hunks for line in hunk.lines]
    more = len(lines) - _MOST_LINES
    return lines if more <= 0 else [*lines[:_MOST_LINES], f"... and {more} more lines"]
