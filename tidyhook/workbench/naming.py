"""What the argument GRAMMAR names: a file, a built-in language, or a tree-sitter package."""

import os
from contextlib import suppress
from functools import cache
from pathlib import Path

from tidyhook import languages, settings
from tidyhook.grammar.compiled import read_grammar
from tidyhook.grammar.definition import Definition
from tidyhook.languages.base import Language
from tidyhook.languages.own import OwnLanguage
from tidyhook.languages.packaged import PackageLanguage
from tidyhook.languages.packaged.finding import PackageError
from tidyhook.usage import UsageError, unknown


def is_file(name: str) -> bool:
    return name not in languages.names() and not _packaged(name)


def is_built_in(name: str) -> bool:
    return name in languages.names() and not _packaged(name)


def read(name: str) -> Definition:
    if packaged := _packaged(name):
        return packaged.definition()
    if name in languages.names():
        return read_grammar(Path(languages.load(name).folder, "grammar.ebnf"))
    if not os.path.splitext(name)[1] and not os.path.isfile(name):
        error = unknown("language", name, languages.names())
        raise UsageError(
            f"{error}; a grammar file ends in .ebnf or .tidy, and a package is tree-sitter-NAME"
        )
    return read_grammar(Path(name))


def language_of(name: str) -> Language:
    return OwnLanguage(name, name) if is_file(name) else _packaged(name) or languages.load(name)


@cache
def _packaged(name: str) -> PackageLanguage | None:
    """A language that the settings give a package, `tree-sitter-kotlin`, or else just `kotlin`."""
    if os.path.splitext(name)[1]:
        return None
    if recipe := settings.packages(settings.find(os.curdir)).get(name):
        return PackageLanguage(name, recipe.tree_sitter)
    if name.startswith("tree-sitter-"):
        return PackageLanguage(name, name.removeprefix("tree-sitter-"))
    with suppress(PackageError):
        return None if name in languages.names() else PackageLanguage(name, name)
    return None
