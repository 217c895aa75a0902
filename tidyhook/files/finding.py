"""Turns the paths of a command line into the files to check, each with its language."""

import os
import stat
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from tidyhook.files import git
from tidyhook.files.globs import Globs
from tidyhook.identify.names import by_path, by_shebang
from tidyhook.languages import Recipe

_NOT_THE_USERS = frozenset(
    {".bzr", ".direnv", ".eggs", ".git", ".hg", ".ipynb_checkpoints", ".jj", ".mypy_cache"}
    | {".nox", ".pyenv", ".pytest_cache", ".ruff_cache", ".svn", ".tox", ".venv", "__pycache__"}
    | {"__pypackages__", "_build", "dist", "node_modules", "site-packages", "venv"}
)
_ENVIRONMENT_MARKS = frozenset({"pyvenv.cfg", "conda-meta", "CACHEDIR.TAG"})
SCRATCH_PREFIX = ".tidyhook-"


class Target(NamedTuple):
    """A file to check, or a path that could not be looked at."""

    path: str
    language: str | None
    size: int = 0
    data: bytes | None = None  # standard input, which stands in for the file
    failure: str | None = None
    protected: bool = False  # from `--fix`
    decoded: bool = False  # `data` is an editor's text in UTF-8, whatever the file's encoding
    recipe: Recipe | None = None


class Selection:
    """What the settings say about which files to check, and as what."""

    def __init__(
        self,
        exclude: Iterable[tuple[str, str]],
        force_exclude: bool,
        languages: Sequence[tuple[str, Iterable[tuple[str, str]], Recipe | None]],
    ) -> None:
        self.exclude = Globs(exclude)
        self._force_exclude = force_exclude
        self._languages = [(name, Globs(globs)) for name, globs, _ in languages]
        self._recipes = {name: recipe for name, _, recipe in languages}

    def target(self, path: str, language: str, size: int, data: bytes | None = None) -> Target:
        """Return a file to check, with what the settings say of its language."""
        return Target(path, language, size, data, recipe=self._recipes.get(language))

    def refuses(self, path: str) -> bool:
        """Say whether to pass over a path even though the user named it."""
        return self._force_exclude and self.exclude.match(path)

    def language(self, path: str) -> str | None:
        """Return the language that the settings, or else the path itself, gives a file."""
        for name, globs in self._languages:
            if globs.match(path, below=os.path.dirname(path) or os.curdir):
                return name
        return by_path(path)


def find(paths: Iterable[str], selection: Selection) -> list[Target]:
    """Return the files in `paths` whose language is known, each once whatever its names."""
    targets: dict[object, Target] = {}
    for path in paths:
        if not selection.refuses(path):
            found = _folder(path, selection) if os.path.isdir(path) else _file(path, selection)
            for identity, target in found:
                targets.setdefault(identity, target)
    return list(targets.values())


def from_stdin(name: str, data: bytes, selection: Selection) -> list[Target]:
    """Return standard input as the file `name`, unless that file would be passed over."""
    language = selection.language(name) or by_shebang(data)
    if name == "-":
        language = language or "python"
    return (
        [selection.target(name, language, len(data), data)]
        if language and not selection.refuses(name)
        else []
    )


def _file(path: str, selection: Selection, named: bool = True) -> Iterator[tuple[object, Target]]:
    language = selection.language(path)
    may_be_script = not os.path.splitext(path)[1]
    if not (named or language or may_be_script):
        return
    try:
        # A link met in a folder may lead anywhere, and its target has a name of its own.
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
        yield identity, selection.target(path, language, status.st_size)


def _script_language(path: str) -> str | None:
    try:
        with open(path, "rb") as file:
            return by_shebang(file.read(256))
    except OSError:
        return None


def _folder(folder: str, selection: Selection) -> Iterator[tuple[object, Target]]:
    pending = [folder]
    while pending:
        current = pending.pop()
        prefix = "" if current == os.curdir else os.path.join(current, "")
        is_root = current == folder or os.path.exists(prefix + ".git")
        names = git.list_files(current) if is_root else None
        if names is None:
            try:
                names, folders = _entries(current, named=current == folder)
            except OSError as error:
                yield current, Target(current, None, failure=f"cannot list it: {error.strerror}")
                continue
            inner = [prefix + name for name in reversed(folders)]
            pending += [path for path in inner if not selection.exclude.match(path, below=folder)]
        for name in names:
            if not selection.exclude.match(prefix + name, below=folder):
                yield from _file(prefix + name, selection, named=False)


def _entries(folder: str, named: bool) -> tuple[list[str], list[str]]:
    """Return the files and the folders in `folder`, without what tools have put there."""
    with os.scandir(folder) as entries:
        is_folder = {entry.name: entry.is_dir(follow_symlinks=False) for entry in entries}
    if not named and not _ENVIRONMENT_MARKS.isdisjoint(is_folder):
        return [], []
    names = sorted(is_folder.keys() - _NOT_THE_USERS)
    return (
        [name for name in names if not is_folder[name]],
        [name for name in names if is_folder[name] and not name.startswith(SCRATCH_PREFIX)],
    )
