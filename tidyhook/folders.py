"""Where the languages' data lies, and how one folder stands to another."""

import os
from collections.abc import Iterator

_PACKAGE = os.path.dirname(os.path.abspath(__file__))
_IN_WHEEL = os.path.join(_PACKAGE, "grammars")
IS_CHECKOUT = not os.path.isdir(_IN_WHEEL)
GRAMMARS = os.path.join(os.path.dirname(_PACKAGE), "grammars") if IS_CHECKOUT else _IN_WHEEL
"""Inside the package in a wheel, and beside it in a checkout."""


def upward(folder: str) -> Iterator[str]:
    """Yield an absolute folder, then each one above it."""
    yield folder
    while folder != (folder := os.path.dirname(folder)):
        yield folder


def holds(folder: str, path: str) -> bool:
    """Say whether a path is the folder, or lies in it."""
    return os.path.join(path, "").startswith(os.path.join(folder, ""))
