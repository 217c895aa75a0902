"""Which settings hold in each folder: its own file's, on top of those of the folders above."""

import os
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from tidyhook import settings
from tidyhook.arguments import Arguments
from tidyhook.files.selection import FileSettings, Scope
from tidyhook.languages import Recipe
from tidyhook.settings import Settings, SettingsSyntaxError
from tidyhook.usage import UsageError

_INHERITED = ("exclude", "languages", *FileSettings._fields)
"""All that concerns one file. The other keys describe a run, and do not nest."""


class Level(NamedTuple):
    """The settings of one folder."""

    path: str | None
    """The nearest settings file. One that does not parse counts if it may exclude files."""
    root: str
    """The folder that its globs start from."""
    stored: Settings
    """What the files say."""
    chosen: Settings
    """The same, overridden by the command line."""
    scope: Scope


class Nesting:
    """Reads each settings file once, when a folder at or below it is first asked for."""

    def __init__(
        self,
        given: Arguments,
        warn: Callable[[str], None],
        own_file: str | None = None,
        faulty: Mapping[Recipe, str] | None = None,
    ) -> None:
        """Raises UsageError for a wrong setting in `own_file`, the run's settings file.

        If that file does not parse, `syntax_error` is set instead. Any other file with a mistake,
        or with a `faulty` grammar, is passed over with a warning.
        """
        self._given, self._warn, self._faulty = given, warn, faulty or {}
        self._levels: dict[str, Level] = {}
        self._own_file, self._config = own_file, given.others.get("config")
        self._home = own_file and os.path.dirname(os.path.abspath(own_file))
        self._defaults = self._level(None, os.getcwd(), Settings(), ())
        self.syntax_error: SettingsSyntaxError | None = None
        """Set if `own_file` does not parse."""
        self.run = self._defaults
        """The level of `own_file`."""
        if self._config:
            self.run = self._read(self._config, os.getcwd(), self._defaults)
        elif self._home:
            self.run = self._nested(self._home)

    def level(self, folder: str) -> Level:
        """Return the settings of an absolute folder, or the run's if none are above it."""
        found = self.run if self._config else self._nested(folder)
        return found if found.path else self.run

    def scope(self, folder: str) -> Scope:
        return self.level(folder).scope

    def _nested(self, folder: str) -> Level:
        """Settings in an excluded folder are not read, unless the run starts there."""
        if folder not in self._levels:
            parent = os.path.dirname(folder)
            level = self._defaults if parent == folder else self._nested(parent)
            is_wanted = folder == self._home or not level.scope.exclude.match(folder)
            if is_wanted and (path := settings.in_folder(folder)):
                level = self._read(path, folder, level)
            self._levels[folder] = level
        return self._levels[folder]

    def _read(self, path: str, root: str, above: Level) -> Level:
        inherited = Settings(**{name: getattr(above.stored, name) for name in _INHERITED})
        unreadable = above.scope.unreadable
        try:
            stored = settings.read(path, root, inherited)
            if path != self._own_file:
                self._check_recipes(path, stored, inherited)
            return self._level(path, root, stored, unreadable)
        except SettingsSyntaxError as error:
            if path == self._own_file:
                self.syntax_error = error
            elif settings.may_exclude(path):
                self._warn(f"{path} does not parse: changing no other file in its folder")
            else:
                return self._passed_over(error, above)
            return self._level(path, root, inherited, (*unreadable, os.path.realpath(path)))
        except UsageError as error:
            if path == self._own_file:
                raise
            return self._passed_over(error, above)

    def _check_recipes(self, path: str, stored: Settings, inherited: Settings) -> None:
        for _, _, recipe in set(stored.languages) - set(inherited.languages):
            if recipe and recipe in self._faulty:
                raise UsageError(f"{path}: {self._faulty[recipe]}")
            for file in (recipe.grammar, recipe.model) if recipe else ():
                if file and not os.path.isfile(file):
                    raise UsageError(f"{path}: there is no file {file}")

    def _passed_over(self, error: UsageError, above: Level) -> Level:
        self._warn(f"{error}; passing over these settings")
        return above

    def _level(
        self, path: str | None, root: str, stored: Settings, unreadable: Collection[str]
    ) -> Level:
        chosen = _overridden(stored, self._given)
        own = FileSettings(**{name: getattr(chosen, name) for name in FileSettings._fields})
        scope = Scope(chosen.exclude, chosen.languages, own, unreadable)
        return Level(path, root, stored, chosen, scope)


def _overridden(stored: Settings, given: Arguments) -> Settings:
    chosen = settings.update(stored, given.settings, os.getcwd())
    if "interactive" in given.others or "lsp" in given.others:
        return chosen._replace(fix=False, diff=False)
    if "fix" in given.settings and "diff" not in given.settings:
        return chosen._replace(diff=False)
    return chosen
