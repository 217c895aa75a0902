"""What a reader says of a write that is not the author's fix. docs/results.md defines the labels.

labels.tsv holds the answers under a hash of the written text, so each write is read only once.
They are model-labelled.
"""

import csv
import difflib
import hashlib
from collections.abc import Iterator
from enum import Enum
from functools import cache
from itertools import islice
from pathlib import Path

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
    lines = [
        f"## {key(commit, written)} {commit.path}",
        "written:" if parses else "written, and the file is still broken:",
        *_difference(commit.broken, written),
        "author:",
        *_difference(commit.broken, commit.fixed),
    ]
    return "\n".join(lines) + "\n\n"


def _difference(old: str, new: str) -> Iterator[str]:
    sides = (text.replace("\r", "").split("\n") for text in (old, new))
    lines = islice(difflib.unified_diff(*sides, n=_LINES_AROUND, lineterm=""), 2, None)
    yield from (line[:_WIDEST] for line in islice(lines, _MOST_LINES))
    if more := sum(1 for _ in lines):
        yield f"... and {more} more lines"
