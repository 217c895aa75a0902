"""Running commands, and printing tables."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

BIN = Path(sys.executable).parent
TIDYHOOK = str(BIN / "tidyhook")

Command = Sequence[str | Path]


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cost_of(command: Command, **environment: str) -> Cost:
    """The wall time and the peak memory of one run."""
    # A child's peak starts at its parent's, so a small parent in between does the measuring.
    measure = (
        "import os, sys, time; t = time.perf_counter(); "
        "quiet = [(os.POSIX_SPAWN_OPEN, n, os.devnull, os.O_WRONLY, 0) for n in (1, 2)]; "
        "p = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet); "
        "u = os.wait4(p, 0)[2]; print(time.perf_counter() - t, u.ru_maxrss / 1024)"
    )
    output = subprocess.check_output(
        [sys.executable, "-S", "-c", measure, *command], env=os.environ | environment
    )
    return Cost(*map(float, output.split()))


def medians(commands: Sequence[Command], runs: int) -> list[Cost]:
    """The commands take turns, after one run each to warm up, so that noise hits them alike."""
    rounds = [[cost_of(command) for command in commands] for _ in range(runs + 1)][1:]
    return [
        Cost(*map(statistics.median, zip(*costs, strict=True)))
        for costs in zip(*rounds, strict=True)
    ]


def write_all(folder: Path, files: Mapping[str, str]) -> list[Path]:
    folder.mkdir(exist_ok=True)
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode())
    return [folder / name for name in files]


def git(folder: Path, *arguments: str) -> str:
    settings = "-c core.autocrlf=false -c user.name=b -c user.email=b@example.invalid".split()
    return subprocess.check_output(["git", *settings, *arguments], cwd=folder, text=True)


def commit_all(folder: Path, files: Mapping[str, str]) -> None:
    write_all(folder, files)
    for step in ("init -q", "add -A -f", "commit -q --no-verify --allow-empty -m before"):
        git(folder, *step.split())


def reports(texts: Sequence[str], suffix: str, *flags: str) -> list[dict[str, Any]]:
    """The JSON report's entry for each text; an empty one for a valid text."""
    files = {f"Case{number}{suffix}": text for number, text in enumerate(texts)}
    with tempfile.TemporaryDirectory() as folder:
        write_all(Path(folder), files)
        command = [TIDYHOOK, "--output-format", "json", "--total-budget", "0", *flags, *files]
        done = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, check=False)
    entries = {entry["path"]: entry for entry in json.loads(done.stdout)["files"]}
    return [entries.get(name, {}) for name in files]


def patched(text: str, repairs: Iterable[Mapping[str, Any]]) -> str:
    edits = [edit for repair in repairs for edit in repair["edits"]]
    for edit in sorted(edits, key=lambda edit: (edit["start"], edit["end"]))[::-1]:
        text = text[: edit["start"]] + edit["text"] + text[edit["end"] :]
    return text


def timed(function: Any, *arguments: Any) -> float:
    started = time.perf_counter()
    function(*arguments)
    return time.perf_counter() - started


def shown(seconds: float) -> str:
    return f"{seconds * 1000:.0f} ms" if seconds < 1 else f"{seconds:,.1f} s"


def share(hits: Sequence[object]) -> str:
    return f"{sum(map(bool, hits)) / len(hits):.3f}" if hits else ""


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, a row as soon as it is measured."""
    print(f"\n| {' | '.join(header)} |\n|{' --- |' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
