"""Reads paths, one per line, and prints those that rustfmt cannot parse in any edition, and why.

Usage: python benchmarks/references/rustfmt.py < paths
"""

import os
import re
import subprocess
import sys
from collections.abc import Iterator

EDITIONS = ("2024", "2018", "2015")
BATCH = 200
# Parse each file alone, and format none of its lines.
OPTIONS = ["--check", "--verbose", "--color=never", "--config=skip_children=true,file_lines=[]"]
ERROR = re.compile(r"^(error.*)(?:\n[ ]+[^ ].*)*?\n *--> (.*):(\d+):\d+$", re.MULTILINE)


def rejected(paths: list[str], edition: str) -> Iterator[tuple[str, str]]:
    while batch := paths[:BATCH]:
        command = ["rustfmt", *OPTIONS, f"--config-path={os.devnull}", f"--edition={edition}"]
        result = subprocess.run([*command, *batch], capture_output=True, text=True)
        errors = reversed(ERROR.findall(result.stderr))
        named = {path: f"line {line}: {message}" for message, path, line in errors}
        failed = [path for path in batch if path in named]
        parsed = result.stdout.count("secs in the parsing phase")
        if parsed + len(failed) < len(batch):  # an error in a token ends the whole run
            batch = batch[: parsed + len(failed) or 1]
            failed = [path for path in batch if path in named or not parsed + len(failed)]
        yield from ((path, named.get(path, "")) for path in failed)
        paths = paths[len(batch) :]


def main() -> None:
    given = {os.path.realpath(path): path for path in sys.stdin.read().splitlines()}
    complaints = dict(rejected(list(given), EDITIONS[0]))
    for edition in EDITIONS[1:]:
        complaints = {path: complaints[path] for path, _ in rejected(list(complaints), edition)}
    for path, complaint in complaints.items():
        print(given[path], complaint, sep="\t")


if __name__ == "__main__":
    main()
