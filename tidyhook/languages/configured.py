"""Languages that the settings give a grammar or a model. They reload when those files change."""

import os
from collections.abc import Callable
from contextlib import suppress
from copy import copy
from typing import TYPE_CHECKING, cast

from tidyhook.languages.base import Language
from tidyhook.languages.recipe import Recipe

if TYPE_CHECKING:
    from tidyhook.languages.packaged import PackageLanguage

_loaded: dict[tuple[str, Recipe], tuple[Language, list[str], object]] = {}


def load(name: str, recipe: Recipe, built_in: Callable[[str], Language]) -> Language:
    """The language as its files now describe it. Raises GrammarError if it cannot be used."""
    key = name, recipe._replace(earlier=())
    if key not in _loaded or _stamps(_loaded[key][1]) != _loaded[key][2]:
        language, files = _read(name, recipe, built_in)
        _loaded[key] = language, files, _stamps(files)
    language = _loaded[key][0]
    return cast("PackageLanguage", language).since(*recipe.earlier) if recipe.earlier else language


def _read(
    name: str, recipe: Recipe, built_in: Callable[[str], Language]
) -> tuple[Language, list[str]]:
    """The language, and the files that it comes from."""
    language: Language
    if recipe.grammar:
        from tidyhook.languages.own import OwnLanguage

        language = OwnLanguage(name, recipe.grammar)
        files = [str(path) for path in language.grammar.definition.files]
    elif recipe.tree_sitter:
        from tidyhook.languages.packaged import PackageLanguage

        language, files = PackageLanguage(name, recipe.tree_sitter), []
    else:
        language, files = copy(built_in(name)), []
    if recipe.model:
        language.model_path = recipe.model
        files.append(recipe.model)
    return language, files


def _stamps(files: list[str]) -> object:
    with suppress(OSError):
        return [(status.st_mtime_ns, status.st_size) for status in map(os.stat, files)]
    return None
