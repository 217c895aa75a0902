"""What the settings say about each file: whether to check it, as what, and how."""

import os
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

from tidyhook.files.globs import Globs
from tidyhook.identify.names import by_path
from tidyhook.languages import Recipe


class FileSettings(NamedTuple):
    """The settings that can differ by folder. The settings file nearest to a file decides them."""

    strict: bool = False
    unsafe_fixes: bool = False
    min_confidence: float = 0.0


class Target(NamedTuple):
    """A file to check, or a path that could not be looked at."""

    path: str
    language: str | None
    size: int = 0
    data: bytes | None = None  # standard input, which stands in for the file
    failure: str | None = None
    protected: bool = False  # from `--fix`
    text: str | None = None  # an editor's or a program's, which stands in for the file
    is_alone: bool = False  # the path is only a name, so no file, folder or commit is read
    recipe: Recipe | None = None
    settings: FileSettings = FileSettings()
    assigned: bool = False  # the settings name its language, so nothing is guessed from its text
    found_in: str | None = None  # the folder on the command line, if the file was not named itself


class Scope:
    """What the settings say about the files of one folder."""

    def __init__(
        self,
        exclude: Iterable[tuple[str, str]],
        languages: Sequence[tuple[str, Iterable[tuple[str, str]], Recipe | None]],
        settings: FileSettings,
        unreadable: Collection[str] = (),
    ) -> None:
        """Globs come as (folder, glob). The first of the `languages` that matches a file wins.

        `unreadable` has the real paths of settings files that could not be read. They might exclude
        any file, so `--fix` may then change only those settings files.
        """
        self.exclude = Globs(exclude)
        self._languages = [(name, Globs(globs), recipe) for name, globs, recipe in languages]
        self._models = {name: r for name, _, r in reversed(languages) if r and not r.is_own}
        self._settings, self.unreadable = settings, unreadable

    def target(self, path: str, language: str, size: int, data: bytes | None = None) -> Target:
        """Return a file to check, with what the settings say of it."""
        assigned, recipe = self._assigned(path)
        return Target(
            path,
            language,
            size,
            data,
            protected=bool(self.unreadable) and os.path.realpath(path) not in self.unreadable,
            recipe=recipe if recipe and recipe.is_own else self._models.get(language),
            settings=self._settings,
            assigned=assigned is not None,
        )

    def language(self, path: str) -> str | None:
        """Return the language that the settings, or else the path itself, gives a file."""
        return self._assigned(path)[0] or by_path(path)

    def _assigned(self, path: str) -> tuple[str | None, Recipe | None]:
        for name, globs, recipe in self._languages:
            if globs.match(path, below=os.path.dirname(path) or os.curdir):
                return name, recipe
        return None, None


class Selection:
    """Which files a run checks. `scope_in` maps a folder's absolute path to its Scope."""

    def __init__(self, scope_in: Callable[[str], Scope], force_exclude: bool) -> None:
        self._scope_in, self._force_exclude = scope_in, force_exclude
        self._scopes: dict[str, Scope] = {}

    def scope(self, path: str) -> Scope:
        folder = os.path.dirname(path)
        if folder not in self._scopes:
            self._scopes[folder] = self._scope_in(os.path.abspath(folder))
        return self._scopes[folder]

    def refuses(self, path: str) -> bool:
        """Say whether `force-exclude` skips this path, although the user named it."""
        return self._force_exclude and self.excludes(path)

    def excludes(self, path: str, below: str | None = None) -> bool:
        return self.scope(path).exclude.match(path, below)
