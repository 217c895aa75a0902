"""Rebuild the real broken commits from clones: `python -m training.commits CLONES OUT`.

commits.tsv indexes commits to public repositories that changed at most six lines, and turned a file
that its reference parser rejects into one that it accepts. The files are their authors', under the
licences of the repositories that the index names. None of their text is kept here.

CLONES holds a git directory for each repository, as OWNER+NAME or OWNER+NAME/repo.
"""

import csv
import json
import subprocess
import sys
from collections import Counter, defaultdict
from functools import cache
from pathlib import Path
from typing import NamedTuple

from tidyhook import languages

INDEX = Path(__file__).with_name("commits.tsv")
FOLDS = 4


class Commit(NamedTuple):
    id: str
    family: str
    """Repositories that share code or authors. No family is both trained on and scored."""
    suffix: str
    broken: str
    fixed: str
    before: str | None = None
    """What HEAD held when the broken text was committed. It may be broken itself."""


@cache
def index() -> list[dict[str, str]]:
    """The rows for the languages that tidyhook has."""
    with INDEX.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    return [row for row in rows if row["language"] in languages.names()]


@cache
def folds() -> dict[str, int]:
    """Each family's fold. The largest go first, each where its languages have least so far."""
    sizes: dict[str, Counter[str]] = defaultdict(Counter)
    for row in index():
        sizes[row["family"]][row["language"]] += 1
    totals = Counter(row["language"] for row in index())
    filled, chosen = [Counter[str]() for _ in range(FOLDS)], {}
    for family in sorted(sizes, key=lambda name: (-sizes[name].total(), name)):
        crowding = [
            sum(fold[name] * count / totals[name] for name, count in sizes[family].items())
            for fold in filled
        ]
        chosen[family] = crowding.index(min(crowding))
        filled[chosen[family]] += sizes[family]
    return chosen


def read(folder: Path, language: str) -> list[Commit]:
    """The commits that `build` wrote for a language."""
    path = folder / f"{language}.jsonl"
    lines = path.read_text(encoding="utf-8").split("\n") if path.exists() else []
    return [Commit(**json.loads(line)) for line in lines if line]


def build(clones: Path, out: Path) -> None:
    names = {row["repo"]: clones / row["repo"].replace("/", "+") for row in index()}
    if missing := sorted(name for name, folder in names.items() if not folder.exists()):
        sys.exit(f"{clones} has no clone of: {' '.join(missing)}")
    lines = defaultdict(list)
    for row in index():
        folder = names[row["repo"]]
        folder = folder / "repo" if (folder / "repo").exists() else folder
        texts = {
            side: _blob(folder, row[f"{side}_blob"])
            for side in ("broken", "fixed", "before")
            if row[f"{side}_blob"]
        }
        known = {"id": row["broken_blob"][:12], "suffix": Path(row["path"]).suffix}
        lines[row["language"]].append(json.dumps(known | {"family": row["family"]} | texts) + "\n")
    out.mkdir(parents=True, exist_ok=True)
    for language, found in lines.items():
        (out / f"{language}.jsonl").write_text("".join(found), encoding="utf-8")
        print(language, len(found))


def _blob(folder: Path, name: str) -> str:
    data = subprocess.check_output(["git", "-C", folder, "cat-file", "blob", name])
    return data.decode("utf-8-sig")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    build(*map(Path, sys.argv[1:]))
