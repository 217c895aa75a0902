"""What `language.toml` says of a language's syntax. docs/languages.md lists the keys."""

import os
from collections.abc import Mapping, Sequence
from functools import cache
from types import MappingProxyType
from typing import NamedTuple

import tomli

from tidyhook.folders import GRAMMARS
from tidyhook.text.lexing.roles import Declared, Pairs

VERSION = 1


class Manifest(NamedTuple):
    tree_sitter: str = ""
    """The function that returns tree-sitter's grammar, as `module.function`."""
    leaves: Sequence[str] = ()
    """Node types that tree-sitter lexes for us."""
    recheck: str = ""
    """A query for what tree-sitter lets through. `@odd` sends the text to our grammar."""
    reserved: Sequence[str] = ()
    """Keywords that a package's parser may take for names. As names, they begin no line."""
    quotes: Sequence[str] = ()
    """Delimiters of strings that end with their line, the usual one first."""
    long_quotes: Sequence[str] = ()
    """Delimiters of strings that may run over lines."""
    quotes_differ: bool = False
    """Whether the same text means something else in other quotes, as `'$a'` and `"$a"` do."""
    line_comment: str = ""
    block_comment: Sequence[str] = ()
    layout_marks: Sequence[str] = ()
    """Terminals that shape the layout, as the dash of an item does. Only readings write them."""
    has_tags: bool = False
    """Whether `<name>` pairs with `</name>`."""
    may_idle: bool = False
    """Whether a statement such as `a == b` parses and does nothing. No repair may make one."""
    zero_means_octal: bool = False
    """Whether `0644` is, or once was, an octal number. Then it does not mean 644."""
    fillers: Sequence[str] = ()
    """Lines that can stand in for one that has no repair, while the rest is mended."""
    beam: int = 82
    """The most prefixes that the decoder takes through one place in the text."""
    supplied: Sequence[str] = ()
    """Names that a reading may write without making anything up, as `repr` for backticks."""
    oddities: Mapping[str, str] = MappingProxyType({})
    """What parses but is hardly meant: a pattern for each reason."""
    aliases: Mapping[str, Sequence[str]] = MappingProxyType({})
    """What people type, and the ways in which this language may spell it."""
    roles: Declared = MappingProxyType({})
    """Those that are not as `grammars/roles.toml` has them."""
    pairs: Pairs = MappingProxyType({})


def read_manifest(path: str) -> Manifest:
    with open(path, "rb") as file:
        document = tomli.load(file)
    if document.get("version") != VERSION:
        raise ValueError(f"{path}: this tidyhook reads manifests of version {VERSION}")
    syntax = {key.replace("-", "_"): value for key, value in document.get("syntax", {}).items()}
    queries = (os.path.join(os.path.dirname(path), name) for name in syntax.get("recheck", ()))
    syntax["recheck"] = "".join(map(_read, queries))
    aliases = {
        typed: [meant] if isinstance(meant, str) else meant
        for typed, meant in document.get("aliases", {}).items()
    }
    tables = {key: document.get(key, {}) for key in ("roles", "pairs", "oddities")}
    return Manifest(**syntax, **tables, aliases=aliases)


@cache
def usual() -> Manifest:
    """The roles and pairs that most languages share."""
    return read_manifest(os.path.join(GRAMMARS, "roles.toml"))


def _read(path: str) -> str:
    with open(path, encoding="utf-8") as file:
        return file.read()
