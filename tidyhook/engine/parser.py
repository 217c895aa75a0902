"""Checks whether a token string parses as it is. For most grammars this takes linear time."""

import math

import numpy as np

from tidyhook.engine import kernels
from tidyhook.engine.arrays import (
    FULL,
    MEMOS,
    STACKS,
    Bytes,
    Ints,
    Stacks,
    Tables,
)
from tidyhook.engine.deadline import NEVER, Deadline
from tidyhook.engine.tables import empty_map, enlarged, filled_map

_STRIDE = 4096
"""The tokens that are read between two looks at the clock."""


def new_stacks(tables: Tables) -> Stacks:
    """A store that holds the stacks ANYWHERE and ROOT."""
    offsets, pairs = tables.by_state
    rules = [tables.start]
    seen = set(rules)
    for rule in rules:
        symbols = set(pairs[offsets[rule] : offsets[rule + 1], 0].tolist()) - seen
        seen |= symbols
        rules += (symbol for symbol in symbols if symbol >= tables.terminals)
    root = [1 << 32 | rule << 16 | rule for rule in sorted(rules, reverse=True)]
    items = np.concatenate([tables.anywhere, root])
    return Stacks(
        items=enlarged(items, len(items) + len(tables.accepting) + (1 << 16)),
        offsets=enlarged(np.array([0, len(tables.anywhere), len(items)], np.int64), 1 << 11),
        memo=empty_map(1 << 12),
        marks=np.zeros(len(tables.accepting), np.uint8),
        counts=np.array([2, 0], np.int64),
    )


def roomier_stacks(stacks: Stacks) -> Stacks:
    """The same stacks in a store with room for more."""
    count, memo = int(stacks.counts[STACKS]), stacks.memo
    if 4 * stacks.counts[MEMOS] > len(memo.keys):
        memo = filled_map(*memo, len(memo.keys))
    # One new stack has at most an item for each origin and each item of the grammar.
    used, largest = int(stacks.offsets[count]), int(stacks.offsets[1]) * count
    return stacks._replace(
        items=enlarged(stacks.items, used + min(largest, len(stacks.items)) + len(stacks.marks)),
        offsets=enlarged(stacks.offsets, 2 * count),
        memo=memo,
    )


class Parser:
    """Parses token strings. Two prefixes that get the same stack accept the same endings."""

    def __init__(self, tables: Tables, most_items: float = math.inf) -> None:
        """If its stacks come to have more than `most_items` each, `run` raises TimeoutError."""
        self.tables, self._most_items = tables, most_items
        self.stacks = new_stacks(tables)

    def run(
        self, kinds: Ints, optional: Bytes, trail: Ints, position: int, deadline: Deadline = NEVER
    ) -> int:
        """Parse the tokens from `position` on. `trail[n]` is the parser's stack before token n.

        The caller sets `trail[position]`, and the later entries are filled in. Returns the position
        of the first token that cannot be read, or else the number of tokens. Raises TimeoutError
        if the deadline passes on a long way.
        """
        while (end := position + _STRIDE) < len(kinds):
            if (position := self._run(kinds[:end], optional, trail, position)) < end:
                return position
            position -= 1  # whether an optional token is read depends on the next one
            deadline.check()
        return self._run(kinds, optional, trail, position)

    def _run(self, kinds: Ints, optional: Bytes, trail: Ints, position: int) -> int:
        while True:
            position = kernels.recognise(self.tables, self.stacks, kinds, optional, trail, position)
            if position == len(kinds) or trail[position + 1] != FULL:
                return position
            count = int(self.stacks.counts[STACKS])
            if self.stacks.offsets[count] - self.stacks.offsets[1] > count * self._most_items:
                raise TimeoutError
            self.stacks = roomier_stacks(self.stacks)
