"""The manifest that a user's grammar lacks, inferred from its patterns and its rules."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

from tidyhook.grammar import shapes
from tidyhook.grammar.definition import Definition, TokenClass
from tidyhook.grammar.network import Network
from tidyhook.languages.own.guards import WaryPattern
from tidyhook.languages.own.probing import kind_of
from tidyhook.text.lexing.lexer import COMMENT, Lexer
from tidyhook.text.lexing.manifest import Manifest
from tidyhook.text.lexing.roles import Declared, Pairs, Role

_QUOTES, _LONG_QUOTES = ('"', "'"), ('"""', "'''", "`", '"', "'")
_LINE_COMMENTS = ("#", "//", "--", ";", "%")
_BLOCK_COMMENTS = ("/* */", "(* *)", "{- -}", "<!-- -->", "--[[ ]]", "#= =#", "<# #>")
_SYNONYMS = (
    *("and &&", "or ||", "not !", "!= ~= <> !==", "== ===", "<= =<", ">= =>"),
    *("elif elseif elsif", "function def fn func"),
)
_MAY_PAIR = (Role.KEYWORD, Role.HEADER, Role.DEFINER, Role.OPERATOR, Role.COMPARISON)


def with_open_strings(definition: Definition) -> Definition:
    """Add a token class for a quote without a partner. No rule takes it, so no verdict changes."""
    try:
        patterns = [WaryPattern(t.pattern) for t in definition.tokens.values() if t.pattern]
    except re.error:
        return definition  # the lexer will name the fault
    quotes = "".join(q for q in _QUOTES if any(p.is_whole(f"{q}a b{q}") for p in patterns))
    if not quotes or "OPEN_STRING" in definition.tokens.keys() | definition.rules.keys():
        return definition
    return replace(
        definition, tokens=definition.tokens | {"OPEN_STRING": TokenClass(f"[{quotes}]")}
    )


def manifest_of(lexer: Lexer, network: Network) -> Manifest:
    """Infer the comment marks, quotes, aliases, roles and pairs of a user's grammar."""

    def is_class(text: str) -> bool:
        return kind_of(lexer, text) in lexer.accepted and text not in lexer.literals

    closers = shapes.pairs(network, lexer.having(*_MAY_PAIR))
    return comment_marks(lambda text: kind_of(lexer, text) == COMMENT)._replace(
        quotes=[quote for quote in _QUOTES if is_class(f"{quote}a b{quote}")],
        long_quotes=[quote for quote in _LONG_QUOTES if is_class(f"{quote}a\nb{quote}")],
        aliases=aliases_among(lexer.literals),
        roles=_roles(lexer, network, closers),
        pairs=_pairs(lexer, closers),
    )


def comment_marks(is_comment: Callable[[str], bool]) -> Manifest:
    """A manifest with the first of the usual marks that make a comment."""
    blocks = map(str.split, _BLOCK_COMMENTS)
    return Manifest(
        line_comment=next((mark for mark in _LINE_COMMENTS if is_comment(f"{mark} a b")), ""),
        block_comment=next((pair for pair in blocks if is_comment(" a\n".join(pair))), ()),
    )


def declared(roles: Mapping[str, Role]) -> Declared:
    """Each terminal's role, as a manifest lists them."""
    found = defaultdict(list)
    for name, role in roles.items():
        found[role.name].append(name)
    return found


def aliases_among(literals: Collection[str]) -> dict[str, list[str]]:
    """What people may type for these literals, as `and` for `&&`."""
    return {
        typed: [meant]
        for words in map(str.split, _SYNONYMS)
        for meant in reversed(words)
        for typed in words
        if meant in literals and typed not in literals
    }


def _roles(lexer: Lexer, network: Network, closers: dict[int, int]) -> Declared:
    """A class gets its role from its example, and a keyword from what can stand in its place."""
    roles = {kind: _role_of(text) for kind, text in lexer.examples.items()}
    values = [kind for kind, role in roles.items() if role != Role.NAME]
    keywords = lexer.having(Role.KEYWORD)
    roles |= dict.fromkeys(shapes.instead_of(network, {*closers.values()}) & keywords, Role.CLAUSE)
    roles |= dict.fromkeys(shapes.beside(network, values) & keywords, Role.CONSTANT)
    return declared({lexer.names[kind]: role for kind, role in roles.items()})


def _role_of(example: str) -> Role:
    """`0` is a number, `""` and `[[]]` are strings, and `name` and `$a` are names."""
    if example.lstrip("+-.")[:1].isdigit():
        return Role.NUMBER
    return Role.NAME if example[-1].isalnum() or example[-1] == "_" else Role.STRING


def _pairs(lexer: Lexer, closers: dict[int, int]) -> Pairs:
    """Two words make a block, as `do` and `end` do. Two marks make a list."""
    found: dict[str, dict[str, str]] = {"block": {}, "list": {}}
    for opener, closer in closers.items():
        first, last = lexer.names[opener], lexer.names[closer]
        if first[-1].isalnum() == last[-1].isalnum():
            found["block" if last[-1].isalnum() else "list"][first] = last
    return found
