"""Turns the paths of a command line into the files to check, each with its language."""

import os
import stat
from collections.abc import Callable, Iterable, Iterator

from tidyhook import languages
from tidyhook.files import git
from tidyhook.files.selection import Selection, Target
from tidyhook.identify.names import by_shebang

_NOT_THE_USERS = frozenset(
    {".bzr", ".direnv", ".eggs", ".git", ".hg", ".ipynb_checkpoints", ".jj", ".mypy_cache"}
    | {".nox", ".pyenv", ".pytest_cache", ".ruff_cache", ".svn", ".tox", ".venv", "__pycache__"}
    | {"__pypackages__", "_build", "dist", "node_modules", "site-packages", "venv"}
)
_ENVIRONMENT_MARKS = frozenset({"pyvenv.cfg", "conda-meta", "CACHEDIR.TAG"})
SCRATCH_PREFIX = ".tidyhook-"


def find(paths: Iterable[str], selection: Selection, warn: Callable[[str], None]) -> list[Target]:
    """Return the files in `paths` whose language is known. One with several links comes once."""
    targets: dict[object, Target] = {}
    for path in paths:
        if not selection.refuses(path):
            found = (
                _folder(path, selection, warn) if os.path.isdir(path) else _file(path, selection)
            )
            for identity, target in found:
                if identity not in targets or (targets[identity].protected > target.protected):
                    targets[identity] = target
    return list(targets.values())


def from_stdin(name: str, data: bytes, selection: Selection) -> list[Target]:
    """Return standard input as the file `name`, unless that is excluded or of no known language."""
    scope = selection.scope(name)
    language = scope.language(name) or by_shebang(data)
    if name == "-":
        language = language or languages.DEFAULT
    if not language or selection.refuses(name):
        return []
    return [scope.target(name, language, len(data), data)]


def _file(path: str, selection: Selection, named: bool = True) -> Iterator[tuple[object, Target]]:
    scope = selection.scope(path)
    language = scope.language(path)
    may_be_script = not os.path.splitext(path)[1]
    if not (named or language or may_be_script):
        return
    try:
        # Follow only links that the user named. One found in a folder may lead out of the project.
        status = os.stat(path, follow_symlinks=named)
    except OSError as error:
        if named or not isinstance(error, FileNotFoundError | NotADirectoryError):
            yield path, Target(path, language, failure=f"cannot read it: {error.strerror}")
        return
    if not stat.S_ISREG(status.st_mode):
        if named and language:
            yield path, Target(path, language, failure="it is not a regular file")
    elif language := language or (_script_language(path) if named or may_be_script else None):
        identity = (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(path)
        yield identity, scope.target(path, language, status.st_size)


def _script_language(path: str) -> str | None:
    try:
        with open(path, "rb") as file:
            return by_shebang(file.read(256))
    except OSError:
        return None


def _folder(
    folder: str, selection: Selection, warn: Callable[[str], None]
) -> Iterator[tuple[object, Target]]:
    pending = [(folder, False)]
    while pending:
        current, is_refused = pending.pop()
        prefix = "" if current == os.curdir else os.path.join(current, "")
        is_root = current == folder or git.is_top(current)
        names = git.list_files(current) if is_root else None
        if names is None:
            if is_root and not is_refused and (refusal := git.refusal(current)):
                warn(
                    f"{refusal}. Till then, tracked files may be missed, and only named ones fixed"
                )
                is_refused = True
            try:
                names, folders = _entries(current, named=current == folder)
            except OSError as error:
                yield current, Target(current, None, failure=f"cannot list it: {error.strerror}")
                continue
            inner = [prefix + name for name in reversed(folders)]
            pending += [
                (path, is_refused) for path in inner if not selection.excludes(path, folder)
            ]
        for name in names:
            if not selection.excludes(prefix + name, folder):
                for identity, target in _file(prefix + name, selection, named=False):
                    protected = target.protected or is_refused
                    yield identity, target._replace(protected=protected, found_in=folder)


def _entries(folder: str, named: bool) -> tuple[list[str], list[str]]:
    """Return the files and the folders in `folder`, without caches, environments and builds."""
    with os.scandir(folder) as entries:
        is_folder = {entry.name: entry.is_dir(follow_symlinks=False) for entry in entries}
    if not named and not _ENVIRONMENT_MARKS.isdisjoint(is_folder):
        return [], []
    names = sorted(is_folder.keys() - _NOT_THE_USERS)
    return (
        [name for name in names if not is_folder[name]],
        [name for name in names if is_folder[name] and not name.startswith(SCRATCH_PREFIX)],
    )
