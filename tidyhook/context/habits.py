"""A file's own habits. People write records, calls and lines like their neighbours."""

from enum import Enum, auto

import numpy as np
from numpy.typing import NDArray

from tidyhook.engine.arrays import Ints, Longs
from tidyhook.text.lexing.lexer import Lexer
from tidyhook.text.lexing.nesting import nesting, role_table
from tidyhook.text.lexing.roles import BINDERS, CLOSERS, OPENERS, STRINGS, Role

_TABLE_BITS = 17
_MIX = 0x2545F4914F6CDD1D
_NO_SITUATION = 0


class Habit(Enum):
    """A situation, and what the file does in it. A bracket's *owner* is its callee or its key."""

    PAIR = auto()
    """After this word, that one: `"domains"` `:`."""
    SHAPE = auto()
    """After these three tokens, that one. Names and keys count, and other values do not."""
    CONTENT = auto()
    """In this owner's brackets, that token: the keys of `"releases": [{`, or no `==` in `get(`."""
    ITEMS = auto()
    """This owner's brackets hold so many items: `min(` takes two."""
    SEQUEL = auto()
    """After this owner's brackets, that token: `expect(…)` `.`."""


class Habits:
    def __init__(self, lexer: Lexer, kinds: Ints, texts: Ints, counted: NDArray[np.bool_]) -> None:
        """Learn from the `counted` tokens of a string."""
        self._lexer = lexer
        self._tables = {
            habit: (_table(situations[counted]), _table(_mixed(situations, events)[counted]))
            for habit, (situations, events) in _observed(lexer, kinds, texts).items()
        }

    def judged(self, kinds: Ints, texts: Ints) -> dict[Habit, NDArray[np.int8]]:
        """For each token: 1 if it follows the habit, -1 if it breaks it, 0 if there is none."""
        verdicts = {}
        for habit, (situations, events) in _observed(self._lexer, kinds, texts).items():
            known, usual = self._tables[habit]
            applies = known[_slots(situations)] & (situations != _NO_SITUATION)
            follows = usual[_slots(_mixed(situations, events))]
            verdicts[habit] = applies * (2 * follows.astype(np.int8) - 1)
        return verdicts


def _observed(lexer: Lexer, kinds: Ints, texts: Ints) -> dict[Habit, tuple[Longs, Longs]]:
    """Each token's (situation, event) under each habit."""

    def have(*roles: Role) -> NDArray[np.bool_]:
        return role_table(lexer, roles)[kinds]

    brackets, binds = nesting(lexer, kinds), have(*BINDERS)
    is_value = have(Role.NUMBER, Role.OPEN_STRING, *STRINGS)
    words, plain = texts.astype(np.int64) + 1, kinds.astype(np.int64) + 1
    shapes = np.where(is_value & ~np.roll(binds, -1), plain, words)
    # The owner is the word before `(`, or before `: [`. A list's items take after the list.
    owners = _mixed(np.where(np.roll(binds, 1), np.roll(words, 2), np.roll(words, 1)), plain)
    is_item = np.roll(have(*OPENERS, Role.SEPARATOR), 1)
    owners = np.where(is_item & (brackets.parents >= 0), owners[brackets.parents] + 1, owners)
    inside = np.where(brackets.parents >= 0, owners[brackets.parents], _NO_SITUATION)
    closed = np.where(have(*CLOSERS), inside, _NO_SITUATION)
    is_empty = np.roll(have(*OPENERS), 1)
    return {
        Habit.PAIR: (np.roll(words, 1), shapes),
        Habit.SHAPE: (
            _mixed(_mixed(np.roll(shapes, 3), np.roll(shapes, 2)), np.roll(shapes, 1)),
            shapes,
        ),
        Habit.CONTENT: (inside, np.where(np.roll(binds, -1), words, plain)),
        Habit.ITEMS: (closed, brackets.items.astype(np.int64) - is_empty),
        Habit.SEQUEL: (np.roll(closed, 1), plain),
    }


def _mixed(first: Longs, second: Longs) -> Longs:
    return first * 1_000_003 + second


def _slots(keys: Longs) -> Longs:
    return (keys * _MIX >> 40) & (1 << _TABLE_BITS) - 1


def _table(keys: Longs) -> NDArray[np.bool_]:
    table = np.zeros(1 << _TABLE_BITS, np.bool_)
    table[_slots(keys)] = True
    return table
