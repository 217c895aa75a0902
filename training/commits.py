"""Rebuild the real broken commits: `python -m training.commits CLONES OUT`.

commits.tsv indexes commits to public repositories that turned a file that its reference parser
rejects into one that it accepts. The files are their authors', under the licences of the
repositories that the index names. None of their text is kept here.

CLONES holds a git directory for each repository, as OWNER+NAME or OWNER+NAME/repo.
"""

import csv
import json
import sys
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from training import clones

INDEX = Path(__file__).with_name("commits.tsv")
FAMILY_INDEX = Path(__file__).with_name("families.tsv")
FOLDS = 4
SORTS = ("slip", "block", "mixed")
"""A fix changes a few tokens, or whole lines, or more than the syntax needed."""
PACKAGES = {"ruby": "ruby", "csharp": "c-sharp", "kotlin": "kotlin", "cpp": "cpp"}
"""The tree-sitter package for each language of the index that is not built in."""
SIDES = ("broken", "fixed", "before", "other")
"""The versions of a file. The index names each in a column such as `broken_blob`."""


class Family(NamedTuple):
    """Repositories that share code or authors. No family is both trained on and scored."""

    fold: int | None
    """None if it is set aside for the final figures, so that nothing learns from it."""
    is_busy: bool
    """Whether many newcomers or machines write its commits, and its merges often conflict."""


class Commit(NamedTuple):
    id: str
    family: str
    sort: str
    path: str
    """Where the file lies in its repository."""
    broken: str
    fixed: str
    before: str | None = None
    """What HEAD held when the broken text was committed. It may be broken itself."""
    other: str | None = None
    """What the second parent held, if a merge made the broken text."""

    @property
    def parents(self) -> tuple[str, ...]:
        return tuple(text for text in (self.before, self.other) if text is not None)


@cache
def index() -> list[dict[str, str]]:
    return _rows(INDEX)


@cache
def families() -> dict[str, Family]:
    """By name. The folds are recorded, so that new commits move no family to another."""
    return {
        row["family"]: Family(
            fold=None if row["fold"] == "aside" else int(row["fold"]), is_busy=row["busy"] == "yes"
        )
        for row in _rows(FAMILY_INDEX)
    }


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def read(folder: Path, language: str) -> list[Commit]:
    """The commits that `build` wrote for a language."""
    path = folder / f"{language}.jsonl"
    lines = path.read_text(encoding="utf-8").split("\n") if path.exists() else []
    return [Commit(**json.loads(line)) for line in lines if line]


def open_commits(folder: Path, language: str, sort: str = "slip") -> list[Commit]:
    """A language's commits of one sort, less those of the families that are set aside."""
    found = (commit for commit in read(folder, language) if commit.sort == sort)
    return [commit for commit in found if families()[commit.family].fold is not None]


def blob_names(row: dict[str, str]) -> dict[str, str]:
    """Git's name for each version that the row has."""
    return {side: row[f"{side}_blob"] for side in SIDES if row[f"{side}_blob"]}


def build(folder: Path, out: Path, rows: Sequence[dict[str, str]]) -> None:
    """Write `out/<language>.jsonl` for these rows, whose clones lie in `folder`."""
    clones.require(folder, (row["repo"] for row in rows))
    out.mkdir(parents=True, exist_ok=True)
    for language in sorted({row["language"] for row in rows}):
        found = _commits(folder, [row for row in rows if row["language"] == language])
        lines = [json.dumps(commit._asdict()) + "\n" for commit in found]
        partial = out / f".{language}.partial"
        partial.write_text("".join(lines), encoding="utf-8")
        partial.replace(out / f"{language}.jsonl")
        print(f"{language}: {len(lines)} commits")


def _commits(folder: Path, rows: Sequence[dict[str, str]]) -> Iterator[Commit]:
    for repository, group in groupby(rows, lambda row: row["repo"]):
        own = list(group)
        names = [name for row in own for name in blob_names(row).values()]
        clone = clones.folder_of(folder, repository)
        contents = dict(zip(names, clones.blobs(clone, names), strict=True))
        for row in own:
            texts = {}
            for side, name in blob_names(row).items():
                if (data := contents[name]) is None:
                    sys.exit(f"{clone} lacks {name}, a version of {row['path']}")
                texts[side] = data.decode("utf-8-sig")
            yield Commit(row["broken_blob"][:12], row["family"], row["sort"], row["path"], **texts)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    build(Path(sys.argv[1]), Path(sys.argv[2]), index())
