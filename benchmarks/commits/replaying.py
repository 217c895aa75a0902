"""Running `tidyhook --fix` on broken commits, as a hook would have met them."""

import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import tidyhook
from benchmarks.running import Command, commit_all, git, write_all
from tidyhook.folders import GRAMMARS
from training.commits import PACKAGES, Commit


class Case(NamedTuple):
    language: str
    commit: Commit


class Replay(NamedTuple):
    id: str
    """That of the commit."""
    report: dict[str, Any]
    """The file's entry in the JSON report. It is empty if the file passed."""
    written: str | None
    """What the file then held, if it was changed."""


@contextmanager
def tidyhook_with(models: Path) -> Iterator[Command]:
    """The command of a copy of this checkout, whose only models are those in a folder.

    A model that the settings name would be trusted as a team's own, and give other results.
    """
    with tempfile.TemporaryDirectory() as name:
        copy = Path(name)
        shutil.copytree(Path(tidyhook.__file__).parent, copy / "tidyhook")
        shutil.copytree(GRAMMARS, copy / "grammars", ignore=shutil.ignore_patterns("*.npz"))
        for model in [models / "general.npz", *models.glob("*/model.npz")]:
            shutil.copy(model, copy / "grammars" / model.relative_to(models))
        yield ["env", f"PYTHONPATH={copy}", sys.executable, "-m", "tidyhook"]


def replays(command: Command, cases: Sequence[Case]) -> Iterator[Replay]:
    """Each file keeps its path, has its earlier text in HEAD, and is in a merge if it was."""
    plain = [case for case in cases if case.commit.other is None]
    merged = [case for case in cases if case.commit.other is not None]
    for group in filter(None, (plain, merged)):
        commits = {f"{commit.id}/{commit.path}": commit for _, commit in group}
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            _make_history(folder, commits)
            write_all(folder, {path: commit.broken for path, commit in commits.items()})
            write_all(folder, {"tidyhook.toml": _settings(group)})
            reports = _fix(command, folder, [*commits])
            for path, commit in commits.items():
                text = (folder / path).read_bytes().decode()
                written = None if text == commit.broken else text
                yield Replay(commit.id, reports.get(path, {}), written)


def _make_history(folder: Path, commits: Mapping[str, Commit]) -> None:
    ours = {path: c.before for path, c in commits.items() if c.before is not None}
    theirs = {path: c.other for path, c in commits.items() if c.other is not None}
    if theirs:
        commit_all(folder, theirs)
        other_side = git(folder, "rev-parse", "HEAD")
        git(folder, "switch", "--quiet", "--orphan", "ours")
    commit_all(folder, ours)
    if theirs:
        (folder / ".git/MERGE_HEAD").write_text(other_side)


def _settings(cases: Sequence[Case]) -> str:
    packages = sorted({PACKAGES[language] for language, _ in cases if language in PACKAGES})
    return "".join(f'languages.{name}.tree-sitter = "{name}"\n' for name in packages)


def _fix(command: Command, folder: Path, paths: Sequence[str]) -> dict[str, dict[str, Any]]:
    flags = "--fix --output-format=json --top=3 --total-budget=0".split()
    done = subprocess.run([*command, *flags, *paths], cwd=folder, capture_output=True, check=False)
    if not done.stdout:
        sys.exit(done.stderr.decode())
    return {entry["path"]: entry for entry in json.loads(done.stdout)["files"]}
