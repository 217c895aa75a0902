"""Languages that the settings give a grammar or a model. An editor sees those files change."""

import os
from contextlib import suppress
from copy import copy

from tidyhook import languages
from tidyhook.languages.base import Language

_loaded: dict[tuple[str, languages.Recipe], tuple[Language, list[str], object]] = {}


def load(name: str, recipe: languages.Recipe) -> Language:
    """The language as its files now describe it. Raises GrammarError for a faulty grammar."""
    if (name, recipe) in _loaded:
        language, files, stamps = _loaded[name, recipe]
        if _stamps(files) == stamps:
            return language
    if recipe.grammar:
        from tidyhook.languages.own import OwnLanguage

        language = OwnLanguage(name, recipe.grammar)
        files = [str(path) for path in language.grammar.definition.files]
    else:
        language, files = copy(languages.load(name)), []
    if recipe.model:
        language.model_path = recipe.model
        files.append(recipe.model)
    _loaded[name, recipe] = language, files, _stamps(files)
    return language


def _stamps(files: list[str]) -> object:
    with suppress(OSError):
        return [(status.st_mtime_ns, status.st_size) for status in map(os.stat, files)]
    return None
