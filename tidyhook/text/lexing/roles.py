"""The part that each terminal plays. Shared code asks for a role, and never for a spelling."""

import re
from collections.abc import Collection, Mapping, Sequence
from enum import IntEnum
from fnmatch import fnmatchcase
from typing import NamedTuple, TypeAlias

from tidyhook.grammar.network import END


class Role(IntEnum):
    """Trained models know these by their numbers, so a new one goes last."""

    END = 0
    MALFORMED = 1
    """Text that no rule accepts, and that has none of the roles below."""
    NAME = 2
    KEY = 3
    """A word that the lexer knows to be a key, as in YAML."""
    NUMBER = 4
    STRING = 5
    STRING_START = 6
    """The `f"` of a string that has fields. Its text and its last quote are the next two."""
    STRING_PART = 7
    STRING_END = 8
    OPEN_STRING = 9
    """A quote without a partner."""
    BAD_STRING = 10
    """It has both quotes, but the wrong ones or a wrong escape."""
    COMMENT = 11
    """One that is left open, or that the language does not allow. A valid one is no token."""
    GROUP_OPENER = 12
    """`(`"""
    GROUP_CLOSER = 13
    LIST_OPENER = 14
    """`[`"""
    LIST_CLOSER = 15
    BLOCK_OPENER = 16
    """`{`, or the `do` of `do … end`"""
    BLOCK_CLOSER = 17
    SEPARATOR = 18
    TERMINATOR = 19
    COLON = 20
    """What leads from a key, a label or a header to what belongs to it."""
    OPERATOR = 21
    """Any mark that has no closer role."""
    ASSIGNMENT = 22
    UPDATE = 23
    """`+=`, `++`"""
    ACCESSOR = 24
    """`.`"""
    COMPARISON = 25
    CONNECTIVE = 26
    """`and`, `||`"""
    NEGATION = 27
    KEYWORD = 28
    """Any word that has no closer role."""
    SOFT_KEYWORD = 29
    """One that may be a name as well, as `async` may."""
    CONSTANT = 30
    """`true`, `None`, `this`"""
    HEADER = 31
    """`if`, `while`"""
    CLAUSE = 32
    """`else`, `catch`: it goes on with a statement, under that statement's first line."""
    EXIT = 33
    """`return`, `throw`"""
    DEFINER = 34
    """`def`, `let`"""
    LINE_END = 35
    INDENT = 36
    DEDENT = 37
    MISALIGNED = 38


OPENERS = (Role.GROUP_OPENER, Role.LIST_OPENER, Role.BLOCK_OPENER)
CLOSERS = (Role.GROUP_CLOSER, Role.LIST_CLOSER, Role.BLOCK_CLOSER)
DIVIDERS = (Role.SEPARATOR, Role.TERMINATOR)
BINDERS = (Role.COLON, Role.ASSIGNMENT)
"""What follows a key."""
LAYOUT = (Role.LINE_END, Role.INDENT, Role.DEDENT, Role.MISALIGNED)
STRINGS = (Role.STRING, Role.STRING_START, Role.STRING_PART, Role.STRING_END, Role.BAD_STRING)
OPERATORS = (Role.OPERATOR, Role.UPDATE, Role.COMPARISON, Role.CONNECTIVE, Role.NEGATION)
PUNCTUATION = (*OPENERS, *CLOSERS, *DIVIDERS, *BINDERS, *LAYOUT)

Declared: TypeAlias = Mapping[str, Sequence[str]]
"""The terminals of each role, as in `separator = [","]`."""
Pairs: TypeAlias = Mapping[str, Mapping[str, str]]
"""The closer of each opener, by the kind of pair, as in `block = { do = "end" }`."""


class Cast(NamedTuple):
    """The roles of one grammar's terminals."""

    roles: list[Role]
    closers: dict[int, int]
    """The closer of each opener. Several may share one, as `if` and `do` share `end`."""


def cast(
    names: Sequence[str],
    literals: Collection[str],
    accepted: Collection[int],
    tables: Sequence[tuple[Declared, Pairs]],
) -> Cast:
    """Give each terminal the role of the last table that names it."""
    kinds = {name: kind for kind, name in enumerate(names)}
    roles = [_plain_role(name, name in literals, kind in accepted) for name, kind in kinds.items()]
    classes, closers = [name for name in names if name not in literals], dict[int, int]()
    for declared, pairs in tables:
        for role, members in declared.items():
            for member in members:
                is_glob = re.fullmatch(r"[A-Z_]+\*|\*[A-Z_]+", member)
                for name in (n for n in classes if fnmatchcase(n, member)) if is_glob else [member]:
                    if name in kinds:
                        roles[kinds[name]] = Role[role.upper().replace("-", "_")]
        for shape, members_of_shape in pairs.items():
            for opener, closer in members_of_shape.items():
                if opener in kinds and closer in kinds:
                    closers[kinds[opener]] = kinds[closer]
                    roles[kinds[opener]] = Role[f"{shape.upper()}_OPENER"]
                    roles[kinds[closer]] = Role[f"{shape.upper()}_CLOSER"]
    roles[END] = Role.END
    return Cast(roles, {a: b for a, b in closers.items() if roles[a] in OPENERS})


def _plain_role(name: str, is_literal: bool, is_accepted: bool) -> Role:
    if is_literal:
        return Role.KEYWORD if re.search(r"[^\W\d_]", name) else Role.OPERATOR
    return Role.NAME if is_accepted else Role.MALFORMED
