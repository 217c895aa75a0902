"""Globs in settings and on the command line. They match as ruff's do."""

import fnmatch
import os
import re
from collections.abc import Iterable

from tidyhook.folders import holds, upward


class Globs:
    """A set of globs, given as (the folder that it is relative to, glob).

    One without a slash matches a name at any depth. One that matches a folder matches all inside
    it.
    """

    def __init__(self, globs: Iterable[tuple[str, str]]) -> None:
        self._patterns = [
            (root, re.compile(_translate(pattern, root)))
            for root, glob in globs
            for pattern in _alternatives(glob)
        ]

    def match(self, path: str, below: str | None = None) -> bool:
        """Say whether the path or a folder above it matches.

        Given `below`, that folder and those above it are not tried.
        """
        if not self._patterns:
            return False
        path, stop = os.path.abspath(path), below and os.path.abspath(below)
        for root, pattern in self._patterns:
            for current in upward(path):
                if current == stop or holds(current, root):
                    break
                if pattern.match(current.replace(os.sep, "/")):
                    return True
        return False


def _alternatives(glob: str) -> list[str]:
    """Expand a glob for fnmatch: `*.{a,b}` gives `*.a` and `*.b`; `**/x` gives `*/x` and `x`."""
    if found := re.search(r"\{([^{}]*,[^{}]*)\}", glob):
        choices = found[1].split(",")
    elif found := re.search(r"\*\*/", glob):
        choices = ["*/", ""]
    else:
        return [glob]
    head, tail = glob[: found.start()], glob[found.end() :]
    return [pattern for choice in choices for pattern in _alternatives(head + choice + tail)]


def _translate(pattern: str, root: str) -> str:
    pattern = pattern.replace(os.sep, "/").rstrip("/")
    literal_root = re.sub(r"[*?[]", r"[\g<0>]", root)
    whole = fnmatch.translate(
        os.path.normpath(os.path.join(literal_root, pattern)).replace(os.sep, "/")
    )
    return whole if "/" in pattern else rf"{whole}|(?s:.*)/(?=[^/]*\Z){fnmatch.translate(pattern)}"
