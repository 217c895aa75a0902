"""Keeps a part of the files: those that changed, or one share of several."""

import hashlib
import os
from functools import cache

from tidyhook.files import git
from tidyhook.files.selection import Target


def shard(targets: list[Target], index: int, count: int) -> list[Target]:
    """Return the `index`-th of `count` shares. A file's share follows from its path alone."""
    here = os.path.join(os.getcwd(), "")

    def share(path: str) -> int:
        name = os.path.normpath(path).removeprefix(here).replace(os.sep, "/")
        return int.from_bytes(hashlib.sha256(os.fsencode(name)).digest()) % count + 1

    return [target for target in targets if share(target.path) == index]


def changed(targets: list[Target], commit: str | None) -> list[Target] | None:
    """Drop the files that the working folder's repository has as they were in `commit`.

    Return None if git cannot tell which those are.
    """
    top = git.root(os.curdir)
    names = git.changed_files(top, commit) if top and commit else None
    if top is None or names is None:
        return None
    paths = {os.path.join(top, name) for name in names}
    real, root = cache(os.path.realpath), cache(git.root)

    def may_differ(path: str) -> bool:
        folder, name = os.path.split(os.path.realpath(path) if os.path.islink(path) else path)
        return root(folder) != top or os.path.join(real(folder), name) in paths

    return [target for target in targets if target.failure or may_differ(target.path)]
