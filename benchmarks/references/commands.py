"""The references that are one command. Each reads standard input, and runs none of it.

Usage: python benchmarks/references/commands.py shell|lua|php|hcl|ruby < paths
"""

import os
import re
import subprocess
import sys
from pathlib import Path

_COMMANDS = {
    "shell": ["bash -n", "bash -O extglob -n"],
    "lua": ["luac5.4 -p -", "luac5.3 -p -", "luac5.2 -p -", "luac5.1 -p -", "luajit -bl -"],
    "php": ["php -n -l", "php8.2 -n -l"],
    "hcl": ["terraform fmt -no-color -"],
    "ruby": ["ruby --disable-gems -c"],
}
"""A text is valid if any one of its language's accepts it."""
_SH = ["dash -n", "bash --posix -O extglob -n"]
"""These may also accept a script whose first line is `#!/bin/sh`."""


def _complaint(command: str, data: bytes) -> str | None:
    """bash reports an error inside `[[ ]]`, and still exits with 0."""
    environment = os.environ | {"LC_ALL": "C", "CHECKPOINT_DISABLE": "1"}  # no check for updates
    done = subprocess.run(command.split(), input=data, capture_output=True, env=environment)
    if done.returncode or b"syntax error" in done.stderr or b"expected" in done.stderr:
        return " ".join((done.stderr or done.stdout).decode(errors="replace").split())[:200]
    return None


if __name__ == "__main__":
    first, *others = _COMMANDS[sys.argv[1]]
    for path in sys.stdin.read().splitlines():
        data = Path(path).read_bytes()
        complaint = _complaint(first, data)
        is_for_sh = complaint and re.match(rb"#!.*\b(?:d?a)?sh\b", data)
        if is_for_sh and any(_complaint(each, data) is None for each in _SH):
            continue
        if complaint is not None and all(_complaint(each, data) is not None for each in others):
            print(path, complaint, sep="\t")
