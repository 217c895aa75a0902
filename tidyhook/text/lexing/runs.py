"""Laying out a text in runs of lines. A patch changes few of them, so the rest are remembered."""

from collections.abc import Callable, Hashable, Sequence
from itertools import pairwise
from typing import Generic, TypeAlias, TypeVar

import numpy as np

from tidyhook.engine.arrays import Ints
from tidyhook.text.lexing.tokens import FIRM, Layout, Tokens

State = TypeVar("State", bound=Hashable)
Rows: TypeAlias = list[tuple[int, int, int]]
"""(place, terminal, firmness)"""
_SPARE = 200


class Runs(Generic[State]):
    """What a run gives must follow from its text, its terminals and the state before it."""

    def __init__(self, start: State, open_blocks: Callable[[State], int]) -> None:
        self._start, self._open_blocks = start, open_blocks
        self._known: dict[tuple[str, bytes, State], tuple[Ints, State]] = {}

    def layout(
        self,
        tokens: Tokens,
        cuts: Sequence[int],
        lay_out: Callable[[int, int, State], tuple[Rows, State]],
    ) -> Layout:
        """Each cut is a token that leads its line. `lay_out` gets a run's first and past token."""
        lexer, state, tables = tokens.lexer, self._start, []
        bounds = [0, *cuts, len(tokens) - 1]
        starts = [0, *(tokens.starts[cuts] - tokens.margins[cuts]).tolist(), len(tokens.text)]
        if len(self._known) > _SPARE + 2 * len(bounds):
            self._known = {}
        for (first, past), (start, end) in zip(pairwise(bounds), pairwise(starts), strict=True):
            key = tokens.text[start:end], tokens.kinds[max(first - 1, 0) : past].tobytes(), state
            if (run := self._known.get(key)) is None:
                rows, after = lay_out(first, past, state)
                table = np.array(rows, np.int32).reshape(-1, 3)
                table[:, 0] -= first
                run = self._known[key] = table, after
            tables.append(run[0])
            state = run[1]
        ends = [(0, lexer.newline, FIRM), *[(0, lexer.dedent, FIRM)] * self._open_blocks(state)]
        tables.append(np.array(ends, np.int32))
        places, kinds, firmness = np.concatenate(tables).T
        places += np.repeat(bounds, [len(table) for table in tables])
        return Layout(places, kinds, firmness.astype(np.uint8))
