"""The roles of a package's terminals, from its grammar and its queries."""

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress

from tidyhook.grammar.compiled import Grammar
from tidyhook.languages.own.inferring import aliases_among, declared
from tidyhook.languages.packaged.blocks import TRAILING
from tidyhook.languages.packaged.finding import Package
from tidyhook.text.lexing.lexer import Lexer
from tidyhook.text.lexing.manifest import Manifest
from tidyhook.text.lexing.roles import Declared, Role

_BY_CAPTURE = {
    r"conditional|repeat": Role.HEADER,
    r"keyword\.(?:return|control\.return)": Role.EXIT,
    r"keyword\.(?:function|type|import)|include": Role.DEFINER,
    r"keyword\.operator": Role.CONNECTIVE,
    r"boolean|constant\.builtin|variable\.builtin": Role.CONSTANT,
}
_CAPTURED = re.compile(r'(\[[^][@]*\]|"\w+")\s*@([\w.]+)')
_USUAL = {
    Role.CONSTANT: ("self", "nullptr", "undefined"),
    Role.DEFINER: ("val", "struct", "enum", "interface", "module", "namespace", "package"),
    Role.CLAUSE: ("after",),
}


def with_roles(
    marks: Manifest, package: Package, blocks: Mapping[str, str], grammar: Grammar
) -> Manifest:
    lexer = Lexer(grammar, marks)
    return marks._replace(
        aliases=aliases_among(lexer.literals),
        roles=_roles(lexer, package),
        pairs={"block": blocks},
        fillers=[";", "name", "name,", "{", "}", *blocks.values()],
    )


def _roles(lexer: Lexer, package: Package) -> Declared:
    """The lexer has only the usual roles so far."""
    usual = ((word, role) for role, words in _USUAL.items() for word in words)
    plain = {lexer.names[kind] for kind in lexer.having(Role.KEYWORD)}
    roles = {word: role for word, role in (*_highlighted(package), *usual) if word in plain}
    for name in lexer.names:
        if name == "OPERATOR" or name.startswith(TRAILING):
            roles[name] = Role.OPERATOR if name == "OPERATOR" else Role.KEYWORD
    return declared(roles)


def _highlighted(package: Package) -> Iterator[tuple[str, Role]]:
    """Words by how editors colour them: `["while" "loop"] @keyword.repeat` gives two headers."""
    path = os.path.join(package.folder, "queries", "highlights.scm")
    with suppress(OSError), open(path, encoding="utf-8", errors="replace") as file:
        for words, capture in _CAPTURED.findall(file.read()):
            for pattern, role in _BY_CAPTURE.items():
                if re.search(pattern, capture):
                    yield from ((word, role) for word in re.findall(r'"(\w+)"', words))
