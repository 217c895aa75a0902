"""The options that the command line and a settings file share, and how that file is read."""

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from tidyhook import languages
from tidyhook.folders import upward
from tidyhook.languages import Recipe
from tidyhook.usage import UsageError, unknown

VERSION = 1
"""The version of the settings' format, also for a file that names none."""
CHOICES = {
    "output-format": ("full", "concise", "json", "github", "sarif", "rdjson", "gitlab", "junit"),
    "color": ("auto", "always", "never"),
}
RANGES = {
    "top": (1, 1000),
    "min-confidence": (0, 1),
    "max-edits": (1, 16),
    "budget": (0, 86400),
    "total-budget": (0, 86400),
    "jobs": (1, 1024),
}


class Settings(NamedTuple):
    """Every option's value. Globs are pairs of the folder they start from and a pattern."""

    fix: bool = False
    diff: bool = False
    unsafe_fixes: bool = False
    strict: bool = False
    top: int = 3
    min_confidence: float = 0.0
    max_edits: int = 4
    budget: float = 2.0
    total_budget: float = 30.0
    jobs: int = 0  # as many as there are cores
    output_format: str = "full"
    exclude: tuple[tuple[str, str], ...] = ()
    force_exclude: bool = False
    color: str = "auto"
    quiet: bool = False
    verbose: bool = False
    languages: tuple[tuple[str, tuple[tuple[str, str], ...], Recipe | None], ...] = ()


_UNSET = Settings()
DEFAULTS = {name.replace("_", "-"): value for name, value in _UNSET._asdict().items()}


class SettingsSyntaxError(UsageError):
    """The settings file is not TOML, which tidyhook may be able to repair."""


def find(start: str) -> str | None:
    """Return the nearest file with settings for tidyhook, from the folder `start` upward."""
    return next(filter(None, map(in_folder, upward(os.path.abspath(start)))), None)


def in_folder(folder: str) -> str | None:
    """Return the file in this very folder that has settings for tidyhook."""
    if os.path.isfile(path := os.path.join(folder, "tidyhook.toml")):
        return _from_here(path)
    if os.path.isfile(path := os.path.join(folder, "pyproject.toml")) and _has_table(path):
        return _from_here(path)
    return None


def read(path: str, root: str, above: Settings = _UNSET) -> Settings:
    """Return the settings in a file, whose globs start from the folder `root`.

    They replace those `above`, but for `exclude` and `languages`, which add up, nearest first.
    """
    table = _parse(path)
    try:
        if os.path.basename(path) == "pyproject.toml":
            table = _table("tool", table.get("tool", {})).get("tidyhook", {})
        values = dict(_table("tool.tidyhook", table))
        if (version := values.pop("version", VERSION)) != VERSION:
            raise UsageError(f"this tidyhook reads settings of version {VERSION}, not {version!r}")
        own = update(above, {"exclude": [], "languages": {}} | values, root)
    except UsageError as error:
        raise UsageError(f"{path}: {error}") from None
    return own._replace(
        exclude=own.exclude + above.exclude, languages=own.languages + above.languages
    )


def update(settings: Settings, values: Mapping[str, object], root: str) -> Settings:
    """Return `settings` with `values`, keyed by long option name, checked and put in."""
    grammars = {name: r for name, _, r in reversed(settings.languages) if r and r.is_own}
    checked = {key: _checked(key, value, root, grammars) for key, value in values.items()}
    return settings._replace(**{key.replace("-", "_"): value for key, value in checked.items()})


def packages(path: str | None) -> dict[str, Recipe]:
    """Return a file's tree-sitter languages. A faulty file is left for a check to report."""
    with suppress(UsageError):
        found = read(path, os.curdir).languages if path else ()
        return {name: r._replace(model="") for name, _, r in found if r and r.tree_sitter}
    return {}


def may_exclude(path: str) -> bool:
    """Say whether settings that do not parse have the word `exclude` in them."""
    with open(path, "rb") as file:
        return b"exclude" in file.read()


def _from_here(path: str) -> str:
    try:
        return os.path.relpath(path)
    except ValueError:  # on another drive
        return path


def _has_table(path: str) -> bool:
    try:
        with open(path, "rb") as file:
            data = file.read()
    except OSError:
        return False
    if b"tidyhook" not in data:
        return False
    try:
        tool = _parse(path).get("tool")
    except SettingsSyntaxError:
        return re.search(rb"tool\W+tidyhook", data) is not None
    return isinstance(tool, dict) and "tidyhook" in tool


def _parse(path: str) -> dict[str, Any]:
    import tomli

    try:
        with open(path, "rb") as file:
            return tomli.loads(file.read().decode("utf-8-sig"))
    except OSError as error:
        raise UsageError(f"cannot read the settings in {path}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise SettingsSyntaxError(f"cannot read the settings in {path}: {error}") from None


def _checked(key: str, value: Any, root: str, grammars: Mapping[str, Recipe]) -> Any:
    if key not in DEFAULTS:
        raise unknown("setting", key, DEFAULTS)
    if key == "languages":
        tables = _table(key, value).items()
        return tuple(_language(name, table, root, grammars.get(name)) for name, table in tables)
    if key == "exclude":
        return _globs(key, value, root)
    if key in CHOICES:
        valid, wanted = value in CHOICES[key], f"one of {', '.join(CHOICES[key])}"
    elif key in RANGES:
        low, high = RANGES[key]
        whole = isinstance(DEFAULTS[key], int)
        valid = type(value) in (int, int if whole else float) and low <= value <= high
        wanted = f"a {'whole ' * whole}number from {low} to {high}"
    else:
        valid, wanted = isinstance(value, bool), "true or false"
    if not valid:
        raise UsageError(f"'{key}' must be {wanted}, not {value!r}")
    return value


def _language(
    name: str, table: object, root: str, above: Recipe | None
) -> tuple[str, tuple[tuple[str, str], ...], Recipe | None]:
    """Return a language's name, globs and recipe. `above` is its grammar in an outer folder.

    A language with a grammar or a package wins over a built-in one of its name.
    """
    prefix, known = f"languages.{name}", ("files", "grammar", "model", "tree-sitter")
    keys = _table(prefix, table)
    for key in keys:
        if key not in known:
            raise unknown("setting", f"{prefix}.{key}", [f"{prefix}.{each}" for each in known])
    if "grammar" in keys and "tree-sitter" in keys:
        raise UsageError(f"'{prefix}' takes a 'grammar' or a 'tree-sitter' package, and not both")
    paths = {key: _path(f"{prefix}.{key}", keys[key], root) for key in keys.keys() & known[1:3]}
    recipe = Recipe(paths.get("grammar", ""), paths.get("model", ""))
    files = keys.get("files", [])
    if "tree-sitter" in keys:
        usual = _usual_files(f"{prefix}.tree-sitter", keys["tree-sitter"], "files" not in keys)
        recipe, files = recipe._replace(tree_sitter=keys["tree-sitter"]), usual or files
    elif above and not recipe.is_own:
        recipe = above._replace(model=recipe.model or above.model)
    if recipe.is_own and not (name and files):
        raise UsageError(f"'{prefix}' needs a name and 'files', a list of globs")
    if not recipe.is_own and name not in languages.all_names():
        error = unknown("language", name, languages.names())
        raise UsageError(
            f"{error}, and one of your own needs a 'grammar' or a 'tree-sitter' package"
        )
    if not recipe.is_own and recipe.model and name not in languages.names():
        raise UsageError(f"{name} has no grammar of its own, and takes no 'model'")
    return name, _globs(f"{prefix}.files", files, root), recipe if any(recipe) else None


def _usual_files(key: str, choice: object, are_wanted: bool) -> list[str]:
    """Check a package's name. Return the globs of our manifest for it, if they are wanted."""
    from tidyhook.languages.packaged import finding

    if not isinstance(choice, str):
        raise UsageError(f"'{key}' must be a name such as \"kotlin\", not {choice!r}")
    if not (path := finding.manifest_path(choice)) and are_wanted:
        finding.find(choice)  # a wrong name matters more than the lack of `files`
    files = _parse(path)["files"] if path and are_wanted else {}
    return [*(f"*{suffix}" for suffix in files.get("suffixes", ())), *files.get("names", ())]


def _path(key: str, value: object, root: str) -> str:
    if not isinstance(value, str) or not value or "\0" in value:
        raise UsageError(f"'{key}' must be a path, not {value!r}")
    return os.path.join(root, value)


def _table(key: str, value: object) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise UsageError(f"'{key}' must be a table, not {value!r}")
    return value


def _globs(key: str, value: object, root: str) -> tuple[tuple[str, str], ...]:
    if not isinstance(value, list) or not all(isinstance(glob, str) for glob in value):
        raise UsageError(f"'{key}' must be a list of globs, not {value!r}")
    return tuple((root, glob) for glob in value)
