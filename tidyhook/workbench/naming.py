"""What the argument GRAMMAR names: a file, a built-in language, or a tree-sitter package."""

import os
from contextlib import suppress
from functools import cache
from pathlib import Path

from tidyhook import languages, settings
from tidyhook.grammar.compiled import read_grammar
from tidyhook.grammar.definition import Definition
from tidyhook.languages.base import Language
from tidyhook.languages.packaged import PackageLanguage
from tidyhook.languages.packaged.finding import PackageError
from tidyhook.usage import UsageError, unknown


def read(name: str) -> Definition:
    language = installed(name)
    if isinstance(language, PackageLanguage):
        return language.definition()
    if language:
        return read_grammar(Path(language.folder, "grammar.ebnf"))
    if not os.path.splitext(name)[1] and not os.path.isfile(name):
        error = unknown("language", name, languages.names())
        raise UsageError(
            f"{error}; a grammar file ends in .ebnf or .tidy, and a package is tree-sitter-NAME"
        )
    return read_grammar(Path(name))


@cache
def installed(name: str) -> Language | None:
    """The package's or the built-in language of this name. None if the name is a file's.

    A package goes by its name in the settings, by `tree-sitter-kotlin`, or else by just `kotlin`.
    """
    if os.path.splitext(name)[1]:
        return None
    if recipe := settings.packages(settings.find(os.curdir)).get(name):
        return PackageLanguage(name, recipe.tree_sitter)
    if name.startswith("tree-sitter-"):
        return PackageLanguage(name, name.removeprefix("tree-sitter-"))
    if name in languages.names():
        return languages.load(name)
    with suppress(PackageError):
        return PackageLanguage(name, name)
    return None
