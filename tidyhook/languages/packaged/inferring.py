"""The roles of a package's terminals, by their spelling."""

from collections.abc import Mapping

from tidyhook.grammar.compiled import Grammar
from tidyhook.languages.own.inferring import aliases_among, declared
from tidyhook.languages.packaged.blocks import TRAILING
from tidyhook.text.lexing.lexer import Lexer
from tidyhook.text.lexing.manifest import Manifest
from tidyhook.text.lexing.roles import Declared, Role

_USUAL = {
    Role.CONSTANT: ("self", "nullptr", "undefined"),
    Role.DEFINER: ("val", "struct", "enum", "interface", "module", "namespace", "package"),
    Role.CLAUSE: ("after",),
}


def with_roles(marks: Manifest, blocks: Mapping[str, str], grammar: Grammar) -> Manifest:
    lexer = Lexer(grammar, marks)
    return marks._replace(
        aliases=aliases_among(lexer.literals),
        roles=_roles(lexer),
        pairs={"block": blocks},
        fillers=[";", "name", "name,", "{", "}", *blocks.values()],
    )


def _roles(lexer: Lexer) -> Declared:
    """The roles that `roles.toml`, which the lexer has read, does not give."""
    plain = {lexer.names[kind] for kind in lexer.having(Role.KEYWORD)}
    roles = {word: role for role, words in _USUAL.items() for word in words if word in plain}
    for name in lexer.names:
        if name == "OPERATOR" or name.startswith(TRAILING):
            roles[name] = Role.OPERATOR if name == "OPERATOR" else Role.KEYWORD
    return declared(roles)
