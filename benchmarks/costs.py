"""`python -m benchmarks.costs COMMITS BUNDLES`: what an install, a check and a repair cost.

It installs this checkout in a new environment, and measures that install.
U is the time of `import numba` in the same run, so that figures from two machines can be compared.
"""

import argparse
import ast
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.commits.replaying import Case, replays
from benchmarks.running import (
    BIN,
    cost_of,
    medians,
    print_table,
    shown,
    timed,
    write_all,
)
from benchmarks.samples import STDLIB, sample, valid_modules
from training import commits

_ROOT = Path(__file__).parents[1]
_NUMBA = [sys.executable, "-c", "import numba"]
_LEAST_BUNDLE = 400_000
Row = list[str]


def _row(work: str, ours: float, peer: str, theirs: float) -> Row:
    return [work, shown(ours), f"{peer}: {shown(theirs)}", f"{ours / theirs:.2f}"]


def _install(folder: Path) -> Iterator[Row]:
    """As pre-commit does it: a new environment with pip in it, and `pip install .`."""
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    command = [folder / "bin" / "python", "-m", "pip", "install", "--quiet", _ROOT]
    seconds = timed(subprocess.check_call, command)
    size = sum(path.lstat().st_blocks for path in folder.rglob("*")) * 512
    yield [f"`pip install .`, giving {size / 2**20:.0f} MiB with pip", shown(seconds), "", ""]


def _valid_files(tidyhook: Path) -> Iterator[Row]:
    library = valid_modules()
    for work, paths, runs in (
        ("One valid module (`textwrap.py`)", [STDLIB / "textwrap.py"], 21),
        (f"The standard library, {len(library):,} files", library, 1),
    ):
        ours, theirs = medians([[tidyhook, *paths], [BIN / "check-ast", *paths]], runs)
        yield _row(work, ours.seconds, "check-ast", theirs.seconds)


def _bundles(tidyhook: Path, folder: Path) -> Iterator[Row]:
    paths = [p for p in folder.rglob("*.js") if p.is_file() and p.stat().st_size >= _LEAST_BUNDLE]
    strict, plain = medians([[tidyhook, "--strict", *paths], [tidyhook, *paths]], 2)
    size = sum(path.stat().st_size for path in paths) / 1e6
    work = f"{len(paths)} JavaScript bundles, {size:.0f} MB, with `--strict`"
    yield _row(work, strict.seconds, "without", plain.seconds)


def _broken_module() -> str:
    text = (STDLIB / "configparser.py").read_text()
    cut = [node.end_lineno for node in ast.parse(text).body][:8][-1]
    return "".join(text.splitlines(keepends=True)[:cut]) + sample(".py", 1000 - cut)


def _repairs(tidyhook: Path, folder: Path, cases: list[Case]) -> Iterator[Row]:
    paths = write_all(folder, {"a.py": _broken_module(), "a.js": sample(".js", 1000)})
    *costs, numba = medians([*([tidyhook, path] for path in paths), _NUMBA], 9)
    for name, cost in zip(("Python", "JavaScript"), costs, strict=True):
        work = f"One broken {name} file of 1,000 lines ({cost.megabytes:.0f} MB)"
        yield _row(work, cost.seconds, "U", numba.seconds)
    first = cost_of([tidyhook, paths[0]], TIDYHOOK_CACHE_DIR=str(folder / "empty"))
    yield _row("That Python file, with an empty cache", first.seconds, "U", numba.seconds)
    seconds = [replay.report["seconds"] for replay in replays([tidyhook], cases) if replay.report]
    twentieths = statistics.quantiles(seconds, n=20, method="inclusive")
    yield _row(f"{len(seconds)} real JavaScript slips, median", twentieths[9], "U", numba.seconds)
    yield _row("The same, 95th percentile", twentieths[18], "U", numba.seconds)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.costs", description=__doc__)
    parser.add_argument("commits", type=Path, help="the folder that `training.commits` fills")
    parser.add_argument("bundles", type=Path, help="a folder with large JavaScript files")
    args = parser.parse_args()
    cases = [Case("javascript", each) for each in commits.open_commits(args.commits, "javascript")]
    if not any(args.bundles.rglob("*.js")):
        parser.error(f"{args.bundles} has no JavaScript files")
    os.environ.pop("PYTHONPATH", None)  # or a checkout would stand in for the install
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["TIDYHOOK_CACHE_DIR"] = str(folder / "cache")
        tidyhook = folder / "environment" / "bin" / "tidyhook"
        parts = (
            _install(folder / "environment"),
            _valid_files(tidyhook),
            _repairs(tidyhook, folder, cases),
            _bundles(tidyhook, args.bundles),
        )
        print_table(["Work", "tidyhook", "Beside", "Ratio"], (row for p in parts for row in p))


if __name__ == "__main__":
    main()
