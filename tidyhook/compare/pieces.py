"""The words and marks that a patch takes out and puts in, each with what it stands as."""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from enum import IntEnum
from functools import cache
from typing import NamedTuple

import numpy as np

from tidyhook.text.hunks import Hunk
from tidyhook.text.lexing.lexer import Lexer
from tidyhook.text.lexing.roles import BINDERS, OPENERS, OPERATORS, PUNCTUATION, STRINGS, Role
from tidyhook.text.lexing.scan import Scan
from tidyhook.text.splices import Patch, Splice, spliced

WORD = r"(?<!\w)(?:\d*\.\d+\b|\d+\.(?![\w.]))|\w+"
"""A name, a keyword, or a whole number such as `0.5`."""
EMOJI = "\U0001f000"
"""Where they begin."""
_RUN = re.compile(r"""[^\s()\[\]{},;"'`]{0,100}""")
"""What may be one word or operator with the text that it touches."""
_ESCAPE = re.compile(r"\\(?:[bfnrt]|u[0-9a-f]{4})")
_MOST_ALIGNED = 400


class Standing(IntEnum):
    STRUCTURE = 0
    """Brackets, separators, what binds a key to its value, and the name in an end tag."""
    STRAY = 1
    """A mark that the language has no use for."""
    OPERATOR = 2
    KEYWORD = 3
    NAME = 4
    """Or a number or a constant."""
    KEY = 5
    TEXT = 6
    COMMENT = 7


_STANDINGS = {
    **dict.fromkeys(PUNCTUATION, Standing.STRUCTURE),
    **dict.fromkeys((*OPERATORS, Role.ACCESSOR, Role.ASSIGNMENT), Standing.OPERATOR),
    **dict.fromkeys((Role.NAME, Role.NUMBER, Role.CONSTANT), Standing.NAME),
    **dict.fromkeys((*STRINGS, Role.OPEN_STRING), Standing.TEXT),
    Role.KEY: Standing.KEY,
    Role.COMMENT: Standing.COMMENT,
    Role.MALFORMED: Standing.STRAY,
}


class Piece(NamedTuple):
    """A word or a mark. Quotes and backslashes are none: they only delimit or escape."""

    text: str
    offset: int
    standing: Standing

    @property
    def is_word(self) -> bool:
        """An emoji counts as one."""
        text = self.text
        return text[-1].isalnum() or text[0].isalnum() or "_" in text or text >= EMOJI


class Exchange(NamedTuple):
    """One place of a patch. The offsets of what comes count from `start`, in `meant`."""

    start: int
    typed: str
    meant: str
    gone: list[Piece]
    come: list[Piece]
    kept: list[tuple[int, int]]
    """For each piece that stays, its offset in the text and in `meant`."""

    @property
    def deleted(self) -> str:
        """`typed`, without what `meant` has at its start and at its end."""
        start, end = Hunk(0, len(self.typed), self.meant, self.typed).difference
        return self.typed[start:end]


class Reader:
    """Cuts the texts of one language into pieces."""

    def __init__(self, lexer: Lexer, *, is_data: bool) -> None:
        self._lexer, self._has_keys = lexer, is_data and "KEY" not in lexer.kinds
        standings = (_standing(lexer, kind, is_data) for kind in range(len(lexer.names)))
        self._by_kind = np.array([*standings, Standing.COMMENT])  # its kind is -1
        self._binds = np.array([*(role in BINDERS for role in lexer.roles), False])
        marks = (re.escape(word) for word in lexer.literals if re.fullmatch(r"[^\w\s]{2,}", word))
        longest_first = sorted(marks, key=len, reverse=True)
        self._piece = re.compile("|".join([WORD, *longest_first, r"""[^\s\\"'`“”„‘’´]"""]))

    def standings(self, scan: Scan, offsets: Sequence[int] | np.ndarray) -> np.ndarray:
        """What the text at each of these offsets stands as."""
        kinds, last = scan.lexemes[0], scan.lexemes.shape[1] - 1
        if last < 0:
            return np.full(len(offsets), Standing.STRAY)
        places = scan.lexemes[2].searchsorted(np.array(offsets, np.int32), "right").clip(max=last)
        found: np.ndarray = self._by_kind[kinds[places]]
        if self._has_keys:  # the `a` of `a = 1` and of `"a": 1`
            is_bound = self._binds[kinds[(places + 1).clip(max=last)]]
            found[is_bound & (found >= Standing.NAME) & (found <= Standing.TEXT)] = Standing.KEY
        return found

    def exchange(self, old: Scan, window: Splice, new: Scan | None, origin: int) -> Exchange:
        """`new` has the window's text at `origin`. Without it, only whole tokens may have come."""
        typed = old.text[window.start : window.end]
        was, now = ([*self._piece.finditer(text)] for text in (typed, window.text))
        pairs = _aligned([found[0] for found in was], [found[0] for found in now])
        gone = [found for place, found in enumerate(was) if place not in pairs]
        come = [found for place, found in enumerate(now) if place not in pairs.values()]
        kept = [(window.start + was[a].start(), now[b].start()) for a, b in pairs.items()]
        before = [*self.standings(old, [window.start + f.start() for f in gone])] if gone else []
        if new and come:
            after = [*self.standings(new, [origin + found.start() for found in come])]
        else:
            after = [self._alone(found[0]) for found in come]
        gone_pieces, come_pieces = (
            [*_pieces(gone, before, window.start)],
            [*_pieces(come, after, 0)],
        )
        return Exchange(window.start, typed, window.text, gone_pieces, come_pieces, kept)

    def _alone(self, token: str) -> int:
        kind = self._lexer.literals.get(token)
        return Standing.NAME if kind is None else int(self._by_kind[kind])


@cache
def reader_of(lexer: Lexer, *, is_data: bool) -> Reader:
    return Reader(lexer, is_data=is_data)


def windows(text: str, patch: Patch) -> Iterator[Splice]:
    """The patch with each splice widened to whole words: `retrun` → `return`, not `ru` → `ur`.

    Indentation is left out, and so is an escape that the patch writes: `a⏎b` → `a\\nb` keeps `b`.
    """
    groups: list[tuple[int, int, list[Splice]]] = []
    for start, end, new in patch:
        if is_margin(text, Splice(start, end, new)):
            continue
        left = start - _run(text[max(start - 100, 0) : start][::-1], 0)
        earlier: list[Splice] = []
        if groups and left <= groups[-1][1]:
            left, _, earlier = groups.pop()
        blanked = _ESCAPE.sub(lambda escape: " " * len(escape[0]), new)
        ends_line = text[end - 1 : end] == "\n" and text[start - 1 : start] in "\n" and not new
        groups.append(
            (
                left,
                end + (0 if ends_line else _run(text, end)),
                [*earlier, Splice(start, end, blanked)],
            )
        )
    return (Splice(left, right, spliced(text, own, left, right)) for left, right, own in groups)


def is_margin(text: str, splice: Splice) -> bool:
    """Whether a splice only changes the indentation of a line."""
    start, end, new = splice
    return text[start - 1 : start] in "\n" and not (text[start:end] + new).strip(" \t")


def _run(text: str, start: int) -> int:
    found = _RUN.match(text, start)
    return len(found[0]) if found else 0


def _standing(lexer: Lexer, kind: int, is_data: bool) -> Standing:
    role = lexer.roles[kind]
    if role in OPENERS and lexer.names[kind].isalpha():  # the `if` of `if … end`
        return Standing.KEYWORD
    if is_data and role in (*BINDERS, Role.OPERATOR):  # data has no operators
        return Standing.STRUCTURE
    return _STANDINGS.get(role, Standing.KEYWORD)


def _pieces(
    matches: Sequence[re.Match[str]], standings: Sequence[int], origin: int
) -> Iterator[Piece]:
    for found, standing in zip(matches, standings, strict=True):
        piece = Piece(found[0], origin + found.start(), Standing(standing))
        before = found.string[max(found.start() - 100, 0) : found.start()]
        if "</" in before and re.search(r"</[\w.:-]*\Z", before):
            yield piece._replace(standing=Standing.STRUCTURE)
        elif piece.is_word and piece.standing == Standing.STRAY:
            yield piece._replace(standing=Standing.NAME)
        else:
            yield piece


def _aligned(old: list[str], new: list[str]) -> dict[int, int]:
    """The place in the new list of each item of the old one that stays, in the same order."""
    if old == new:
        return {place: place for place in range(len(old))}
    if not old or not new or max(len(old), len(new)) > _MOST_ALIGNED:
        return {}
    blocks = SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()
    return {a + step: b + step for a, b, size in blocks for step in range(size)}
