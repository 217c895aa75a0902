"""Makes the action's private environment. It runs as a script, before tidyhook is installed.

`install.py locate` sets the step outputs that name the environment; `install.py build` makes it.
"""

import hashlib
import os
import platform
import re
import subprocess
import sys
import venv
from pathlib import Path

_SOURCE = Path(__file__).resolve().parents[2]
_OLDEST_PYTHON = (3, 11)
_SHIPPED = ("tidyhook", "grammars")
_BUILT = {"__pycache__", "prebuilt"}
"""Folders in those that an install makes, and which must not change the key."""
# pip keeps the job's index and proxy. These would install elsewhere, or change what is installed.
_REDIRECTIONS = ("PIP_TARGET", "PIP_PREFIX", "PIP_ROOT", "PIP_USER", "PIP_PYTHON")
_JOBS_OWN = ("PIP_CONSTRAINT", "PIP_REQUIREMENT", "PIP_REQUIRE_HASHES", "PYTHONPATH", "PYTHONHOME")


def main(command: str) -> int:
    """Run one of the two steps."""
    key = _key()
    folder = Path(os.environ["RUNNER_TEMP"], key)
    python = folder / "env" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if command == "locate":
        outputs = {"key": key, "folder": folder, "python": python, "cache": folder / "cache"}
        with open(os.environ["GITHUB_OUTPUT"], "a", encoding="utf-8") as file:
            file.writelines(f"{name}={value}\n" for name, value in outputs.items())
    elif not (folder / "ready").exists():
        try:
            _build(folder, python)
        except subprocess.CalledProcessError:
            print("::error title=tidyhook::tidyhook could not be installed; the log says why.")
            return 2
    return 0


def _packages() -> list[str]:
    """Only names and versions, as in `tree-sitter-ruby==0.23.1`: no path, address or option."""
    packages = os.environ.get("INPUT_ADDITIONAL_DEPENDENCIES", "").split()
    if not all(
        re.fullmatch(r"tree[-_]sitter[-_][\w-]+([<>=~!][<>=~!,.*\w]+)?", p) for p in packages
    ):
        sys.exit("::error title=tidyhook::'additional-dependencies' takes only tree-sitter-NAME")
    return packages


def _key() -> str:
    """A cache key for the environment: a hash of the Python, the platform and our source."""
    facts = [sys.version, sys.executable, os.environ["RUNNER_TEMP"], *platform.libc_ver()]
    facts += _packages()
    digest = hashlib.sha256(repr([*facts, platform.machine()]).encode())
    shipped = [path for folder in _SHIPPED for path in (_SOURCE / folder).rglob("*")]
    shipped = [
        path
        for path in shipped
        if path.is_file() and _BUILT.isdisjoint(path.relative_to(_SOURCE).parts)
    ]
    for path in sorted([_SOURCE / "pyproject.toml", _SOURCE / "hatch_build.py", *shipped]):
        digest.update(os.fsencode(path.relative_to(_SOURCE)) + b"\0" + path.read_bytes())
    return f"tidyhook-{digest.hexdigest()[:24]}"


def _build(folder: Path, python: Path) -> None:
    if sys.version_info < _OLDEST_PYTHON:
        sys.exit("::error title=tidyhook::the input 'python-version' must be 3.11 or later")
    for name in (*_REDIRECTIONS, *_JOBS_OWN):
        os.environ.pop(name, None)
    os.environ["TIDYHOOK_CACHE_DIR"] = str(folder / "cache")
    venv.create(folder / "env", clear=True, symlinks=os.name != "nt", with_pip=True)
    install = ["pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile"]
    for arguments in [*install, str(_SOURCE), *_packages()], ["tidyhook", "--warm-up"]:
        subprocess.run([python, "-I", "-m", *arguments], cwd=folder, check=True)
    (folder / "ready").touch()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
