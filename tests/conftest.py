import io
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from tidyhook import cli
from tidyhook.repair import suggestions
from tidyhook.repair.deciding import objection

# One cache for all tests and their subprocesses, so that the kernels compile once.
os.environ.setdefault("TIDYHOOK_CACHE_DIR", str(Path(__file__).parents[1] / "build" / "cache"))


class Run(NamedTuple):
    status: int
    stdout: bytes
    stderr: bytes

    @property
    def out(self):
        return self.stdout.decode()

    @property
    def err(self):
        return self.stderr.decode()

    @property
    def files(self):
        """The entries of a JSON report, by path."""
        return {file["path"]: file for file in json.loads(self.stdout)["files"]}


@pytest.fixture(autouse=True)
def no_thresholds(request, monkeypatch):
    """Let no repair in this process be held back for its confidence, which each training moves.

    A test then shows which repair comes first, and whether a rule stops it.
    """
    if not request.node.get_closest_marker("thresholds"):
        monkeypatch.setattr(suggestions, "objection", lambda *args: objection(*args[:-1], 1.0))


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Move into an empty folder, and return a function that writes a file there."""
    folder = tmp_path / "project"
    folder.mkdir()
    monkeypatch.chdir(folder)
    for name in list(os.environ):
        if name.startswith("GIT_") or name in ("NO_COLOR", "FORCE_COLOR"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")

    def write(name, content=""):
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def git(write, monkeypatch):
    """Make the folder a repository, and return a function that runs git there."""
    for role in ("AUTHOR", "COMMITTER"):
        monkeypatch.setenv(f"GIT_{role}_NAME", "test")
        monkeypatch.setenv(f"GIT_{role}_EMAIL", "test@example.invalid")

    def git(*arguments, stdin=None):
        done = subprocess.run(["git", *arguments], input=stdin, stdout=subprocess.PIPE, check=True)
        return done.stdout.decode()

    git("init", "--quiet")
    return git


@pytest.fixture
def command(write, monkeypatch):
    """Return a function that runs the command inside this process."""

    def command(*arguments, stdin=b"", encoding="utf-8"):
        streams = [io.TextIOWrapper(io.BytesIO(data), encoding) for data in (stdin, b"", b"")]
        with monkeypatch.context() as patch:
            for name, stream in zip(("stdin", "stdout", "stderr"), streams, strict=True):
                patch.setattr(sys, name, stream)
            status = cli.main(list(arguments))
        return Run(status, *(stream.detach().getvalue() for stream in streams[1:]))

    return command


@pytest.fixture
def python(write):
    """Return a function that runs a new interpreter, with further environment variables."""

    def python(*arguments, **environment):
        done = subprocess.run(
            [sys.executable, *arguments],
            env=os.environ | environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=300,
        )
        return Run(done.returncode, done.stdout, done.stderr)

    return python
