"""Reads which Python versions the project around a file supports."""

import os
from contextlib import suppress
from functools import lru_cache

import tomli

from tidyhook.text.verdict.flaws import Strict


def strict_for(path: str) -> Strict:
    """Return what the checks of `--strict` must know about a file."""
    folder, name = os.path.split(os.path.abspath(path))
    return Strict(name, _requires_python(folder))


def _requires_python(folder: str) -> str:
    """Return the `requires-python` of the nearest `pyproject.toml` that has one."""
    path = os.path.join(folder, "pyproject.toml")
    if os.path.isfile(path):
        unreadable = OSError, ValueError, RecursionError, LookupError, TypeError
        with suppress(*unreadable), open(path, encoding="utf-8-sig") as file:
            return _promised(file.read())
    above = os.path.dirname(folder)
    return _requires_python(above) if above != folder else ""


@lru_cache(16)
def _promised(pyproject: str) -> str:
    return str(tomli.loads(pyproject)["project"]["requires-python"])
