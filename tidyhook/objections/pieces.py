"""The words and marks of a text that a patch changes, each with what it stands as."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tidyhook.text.lexer import COMMENT
from tidyhook.text.roles import BINDERS, OPENERS, OPERATORS, PUNCTUATION, STRINGS, Role
from tidyhook.text.scan import Scan
from tidyhook.text.splices import Patch, spliced


class Standing(Enum):
    STRUCTURE = auto()
    """Brackets, separators, and what binds a key to its value."""
    STRAY = auto()
    """A mark that the language has no use for."""
    NAME = auto()
    """Or a number or a constant."""
    KEY = auto()
    KEYWORD = auto()
    OPERATOR = auto()
    TEXT = auto()
    COMMENT = auto()


SYNTAX = (Standing.KEYWORD, Standing.OPERATOR)


class Piece(NamedTuple):
    text: str
    standing: Standing
    offset: int
    kind: int
    """The terminal of the token that it is in."""


_STANDINGS = {
    **dict.fromkeys(PUNCTUATION, Standing.STRUCTURE),
    **dict.fromkeys((*OPERATORS, Role.ACCESSOR, Role.ASSIGNMENT), Standing.OPERATOR),
    **dict.fromkeys((Role.NAME, Role.NUMBER, Role.CONSTANT), Standing.NAME),
    **dict.fromkeys((*STRINGS, Role.OPEN_STRING), Standing.TEXT),
    Role.KEY: Standing.KEY,
    Role.COMMENT: Standing.COMMENT,
    Role.MALFORMED: Standing.STRAY,
}
_PIECE = re.compile(r"""\w+|[^\s\\"'`“”‘’´]""")
"""Quotes and backslashes only delimit or escape the text."""
_WHOLE, _WORD = re.compile(r"\S+"), re.compile(r"\w")
_ESCAPE = re.compile(r"\\(?:[bfnrt]|u[0-9a-f]{4})")


def changed_pieces(
    old: Scan, new: Scan, patch: Patch, *, is_data: bool
) -> tuple[list[Piece], list[Piece]]:
    """The pieces of the tokens that only the old text has, and of those that only the new has."""
    starts, ends = (np.array([splice[side] for splice in patch]) for side in (0, 1))
    shifts = np.cumsum([0, *(len(text) - (end - start) for start, end, text in patch)])
    kinds, lefts, rights, _ = old.lexemes
    passed = np.searchsorted(ends, lefts, "right")
    is_touched = np.searchsorted(starts, rights) > passed
    moved = np.array([kinds, lefts + shifts[passed], rights + shifts[passed]])
    twins = np.searchsorted(new.lexemes[1], moved[1])
    stays = ~is_touched & (twins < new.lexemes.shape[1])
    stays[stays] = (new.lexemes[:3, twins[stays]] == moved[:, stays]).all(axis=0)
    is_new = np.ones(new.lexemes.shape[1], np.bool_)
    is_new[twins[stays]] = False
    # An escape that the patch writes is no part of a word: `a⏎b` → `a\\nb` keeps `b`.
    blanked = (s._replace(text=_ESCAPE.sub(lambda m: " " * len(m[0]), s.text)) for s in patch)
    is_code = not any(map(_has_prose, (old, new), (~stays, is_new)))
    return (
        _pieces(old, old.text, ~stays, is_data=is_data, is_code=is_code),
        _pieces(new, spliced(old.text, blanked), is_new, is_data=is_data, is_code=is_code),
    )


def _has_prose(scan: Scan, chosen: NDArray[np.bool_]) -> bool:
    kinds = set(scan.lexemes[0, chosen].tolist())
    return COMMENT in kinds or not kinds.isdisjoint(scan.lexer.having(*STRINGS, Role.KEY))


def _pieces(
    scan: Scan, text: str, chosen: NDArray[np.bool_], *, is_data: bool, is_code: bool
) -> list[Piece]:
    """In code alone, `==` is one piece. Beside prose it is two, as it would be in a string."""
    pieces: list[Piece] = []
    for index in np.flatnonzero(chosen).tolist():
        scan.deadline.check()
        kind, start, end, _ = scan.lexemes[:, index].tolist()
        standing = _standing(scan, index, is_data)
        is_whole = is_code and text[start:end] in scan.lexer.literals
        for found in (_WHOLE if is_whole else _PIECE).finditer(text, start, end):
            is_word = _WORD.match(found[0]) is not None
            own = Standing.NAME if is_word and standing == Standing.STRAY else standing
            if is_word and not is_code and pieces and _ends_word_at(pieces[-1], found.start()):
                pieces[-1] = pieces[-1]._replace(text=pieces[-1].text + found[0])  # `30s`
            else:
                pieces.append(Piece(found[0], own, found.start(), kind))
    return pieces


def _ends_word_at(piece: Piece, offset: int) -> bool:
    return piece.offset + len(piece.text) == offset and _WORD.match(piece.text) is not None


def _standing(scan: Scan, index: int, is_data: bool) -> Standing:
    kind, *following = scan.lexemes[0, index : index + 2].tolist()
    if kind == COMMENT:
        return Standing.COMMENT
    roles = scan.lexer.roles
    standing = _STANDINGS.get(roles[kind], Standing.KEYWORD)
    if roles[kind] in OPENERS and scan.lexer.names[kind].isalpha():  # the `if` of `if … end`
        return Standing.KEYWORD
    if is_data and roles[kind] in (*BINDERS, Role.OPERATOR):  # data has no operators
        return Standing.STRUCTURE
    is_bound = any(other != COMMENT and roles[other] in BINDERS for other in following)
    is_word = standing in (Standing.NAME, Standing.TEXT) and "KEY" not in scan.lexer.kinds
    return Standing.KEY if is_data and is_bound and is_word else standing


def text_of(text: str, pieces: Sequence[Piece]) -> str:
    """The text from the first of the pieces to the last. Empty if there are none."""
    start = min((piece.offset for piece in pieces), default=0)
    return text[start : max((piece.offset + len(piece.text) for piece in pieces), default=0)]
