"""Real broken commits in the languages that have no model of their own.

The general model is trained on none of these commits, so they need no folds.
"""

import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import redirect_stdout
from pathlib import Path

from benchmarks.commits import Outcome, outcomes, share
from benchmarks.general_meaning import meaning
from benchmarks.outcomes import likeliest_choices
from benchmarks.references import SUFFIXES, accepted
from benchmarks.running import patched, print_table
from tidyhook import languages
from training import commits
from training.trained import TRAINED

_COLUMNS = [
    "Language",
    "Commits",
    "Families",
    "Detected",
    "First",
    "In ten",
    "Wrote the fix",
    "Wrote another",
    "Do not parse",
]


def _row(name: str, found: Sequence[Outcome]) -> list[object]:
    suggested, hits, writes = list[str](), list[list[bool]](), list[bool | None]()
    for outcome in found:
        broken, wanted = outcome.commit.broken, meaning(name, outcome.commit.fixed)
        choices = likeliest_choices(outcome.report.get("errors", []))
        texts = [patched(broken, repairs) for _, repairs in choices]
        suggested += texts
        hits.append([meaning(name, text) == wanted for text in texts])
        has_written = outcome.written != broken
        writes.append(meaning(name, outcome.written) == wanted if has_written else None)
    return [
        name,
        len(found),
        len({outcome.commit.family for outcome in found}),
        share([outcome.detected for outcome in found]),
        share([any(each[:1]) for each in hits]),
        share([any(each) for each in hits]),
        share([is_right is True for is_right in writes]),
        share([is_right is False for is_right in writes]),
        accepted(name, suggested).count(False) if name in SUFFIXES else "no parser",
    ]


def _rows(
    clones: Path, names: Sequence[str], settings: Mapping[str, str]
) -> Iterator[list[object]]:
    for name in names:
        with tempfile.TemporaryDirectory() as folder, redirect_stdout(sys.stderr):
            commits.build(clones, Path(folder), commits.rows_of([name]))
            cases = [(name, commit) for commit in commits.read(Path(folder), name)]
        # A package's language would pass over an error that HEAD has too.
        with_head = "tree-sitter" not in settings.get(name, "")
        yield _row(name, [*outcomes(cases, settings.get(name, ""), with_head=with_head)])


def main(clones: Path, chosen: Sequence[str], settings: Mapping[str, str]) -> None:
    """`settings` has the text of a `tidyhook.toml` by language. One not built in needs that."""
    rows = commits.rows_of([*languages.all_names(), *settings])
    known = sorted({row["language"] for row in rows} - {*TRAINED})
    if unknown := sorted(set(settings) - set(known)):
        sys.exit(f"no commits, or a model of its own: {' '.join(unknown)}")
    if not (names := [name for name in known if name in chosen or not chosen]):
        print(f"`general` has only {', '.join(known)}. Others need --settings.", file=sys.stderr)
        return
    print_table(_COLUMNS, _rows(clones, names, settings))
