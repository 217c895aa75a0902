"""Rebuild the real broken commits: `python -m training.commits CLONES OUT [LANGUAGE...]`.

commits.tsv indexes commits to public repositories that turned a file that its reference parser
rejects into one that it accepts. The files are their authors', under the licences of the
repositories that the index names. None of their text is kept here.

CLONES holds a git directory for each repository, as OWNER+NAME or OWNER+NAME/repo. Every language
that has a model of its own is built, and also those named, such as `lua`.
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
from training.trained import TRAINED

INDEX = Path(__file__).with_name("commits.tsv")
FOLD_INDEX = Path(__file__).with_name("folds.tsv")
FOLDS = 4
SORTS = ("slip", "block", "mixed")
"""A fix changes a few tokens, or whole lines, or more than the syntax needed."""
SIDES = ("broken", "fixed", "before", "other")
"""The versions of a file. The index names each in a column such as `broken_blob`."""
_BY_SUFFIX = {".tsx": "tsx", ".jsx": "javascript"}
"""Where tidyhook draws the line between languages otherwise than the index may."""


class Commit(NamedTuple):
    id: str
    family: str
    """Repositories that share code or authors. No family is both trained on and scored."""
    suffix: str
    broken: str
    fixed: str
    before: str | None = None
    """What HEAD held when the broken text was committed. It may be broken itself."""
    path: str = ""
    """Where the file lies in its repository."""
    other: str | None = None
    """What the second parent held, if a merge made the broken text."""
    sort: str = "slip"


def rows_of(names: Sequence[str]) -> list[dict[str, str]]:
    """The rows of the index for these languages."""
    with INDEX.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    for row in rows:
        row["language"] = _BY_SUFFIX.get(Path(row["path"]).suffix, row["language"])
    return [row for row in rows if row["language"] in names]


@cache
def index() -> list[dict[str, str]]:
    """The rows for the languages that have a model of their own."""
    return rows_of(TRAINED)


@cache
def folds() -> dict[str, int]:
    """Each family's fold. It is recorded, so that new commits move no family to another."""
    with FOLD_INDEX.open(encoding="utf-8") as file:
        return {row["family"]: int(row["fold"]) for row in csv.DictReader(file, delimiter="\t")}


def read(folder: Path, language: str, sorts: Sequence[str] = ("slip",)) -> list[Commit]:
    """The commits of these sorts that `build` wrote for a language."""
    path = folder / f"{language}.jsonl"
    lines = path.read_text(encoding="utf-8").split("\n") if path.exists() else []
    found = (Commit(**json.loads(line)) for line in lines if line)
    return [commit for commit in found if commit.sort in sorts]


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
            yield Commit(
                id=row["broken_blob"][:12],
                family=row["family"],
                suffix=Path(row["path"]).suffix,
                path=row["path"],
                sort=row["sort"],
                **texts,
            )


def main(arguments: Sequence[str]) -> None:
    if len(arguments) < 2:
        sys.exit(__doc__)
    folder, out, *names = arguments
    rows = rows_of([*TRAINED, *names])
    if unknown := sorted(set(names) - {row["language"] for row in rows}):
        sys.exit(f"no commits for: {' '.join(unknown)}")
    build(Path(folder), Path(out), rows)


if __name__ == "__main__":
    main(sys.argv[1:])
