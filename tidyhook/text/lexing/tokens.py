"""A text's tokens as arrays."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from tidyhook.engine.arrays import Bytes, Ints
from tidyhook.engine.deadline import NEVER, Deadline
from tidyhook.text.lexing.lexer import Lexer
from tidyhook.text.lexing.nesting import Nesting, nesting, role_table
from tidyhook.text.lexing.roles import CLOSERS, OPENERS, Role

FIRM, OPTIONAL, TENTATIVE = range(3)
"""How sure a layout token is. A parser reads an OPTIONAL one only where it must, like
JavaScript's automatic semicolon. A repair may drop a TENTATIVE one for free, as it rests on
brackets that do not match."""


class Layout(NamedTuple):
    """Tokens of no width, each to go before the token at its place. Places do not fall."""

    places: Sequence[int] | Ints
    kinds: Sequence[int] | Ints
    firmness: Sequence[int] | Bytes


@dataclass(frozen=True)
class Tokens:
    """The terminals of a text, END last."""

    lexer: Lexer
    text: str
    kinds: Ints
    starts: Ints
    ends: Ints
    firmness: Bytes
    deadline: Deadline = NEVER
    """That of the search. Any stage that may be slow on a long text checks it."""

    def __len__(self) -> int:
        return len(self.kinds)

    def role(self, index: int) -> Role:
        return self.lexer.roles[int(self.kinds[index])]

    def have(self, *roles: Role) -> NDArray[np.bool_]:
        """Whether each token has one of these roles."""
        return role_table(self.lexer, roles)[self.kinds]

    def spelling(self, index: int) -> str:
        return self.text[self.starts[index] : self.ends[index]]

    def spelt(self, first: int, past: int) -> list[tuple[int, str]]:
        """(terminal, text) of each token in a range."""
        columns = (column[first:past].tolist() for column in (self.kinds, self.starts, self.ends))
        return [(kind, self.text[start:end]) for kind, start, end in zip(*columns, strict=True)]

    def line_of(self, index: int) -> range:
        """The tokens that start on a token's line."""
        first, past = np.searchsorted(self.lines, self.lines[index] + np.arange(2, dtype=np.int32))
        return range(first, past)

    def at(self, offset: int) -> int:
        """The first token that ends after this offset, or else END."""
        return min(int(np.searchsorted(self.ends, np.int32(offset), "right")), len(self) - 1)

    def among(self, kinds: Sequence[int] | set[int]) -> NDArray[np.bool_]:
        """Whether each token is of one of these kinds."""
        table = np.zeros(len(self.lexer.names), np.bool_)
        table[[kind for kind in kinds if kind >= 0]] = True
        return table[self.kinds]

    @cached_property
    def newlines(self) -> Ints:
        """The offset of each `\\n`."""
        encoded = np.frombuffer(self.text.encode("ascii", "replace"), np.uint8)
        return np.flatnonzero(encoded == ord("\n")).astype(np.int32)

    @cached_property
    def lines(self) -> Ints:
        """The line that each token starts on, from 0."""
        return np.searchsorted(self.newlines, self.starts).astype(np.int32)

    @cached_property
    def leaders(self) -> NDArray[np.bool_]:
        """Whether each token is the first that is written on its line."""
        written = np.flatnonzero(self.ends > self.starts)
        last_lines = np.searchsorted(self.newlines, self.ends[written])
        leaders = np.zeros(len(self), np.bool_)
        leaders[written] = self.lines[written] > np.concatenate([[-1], last_lines[:-1]])
        return leaders

    @cached_property
    def margins(self) -> Ints:
        """The column of the last token that led a line, at each token."""
        columns = self.starts - np.append(np.int32(-1), self.newlines)[self.lines] - 1
        leader = np.maximum.accumulate(np.where(self.leaders, np.arange(len(self)), 0))
        margins: Ints = columns[leader].astype(np.int32)
        return margins

    @cached_property
    def nesting(self) -> Nesting:
        return nesting(self.lexer, self.kinds, self.margins, self.leaders)

    @cached_property
    def imbalance(self) -> int:
        """How many more pairs the text opens than it closes."""
        return int(self.have(*OPENERS).sum() - self.have(*CLOSERS).sum())

    def is_matched(self, index: int) -> bool:
        """Whether an opener or closer has a partner of the right kind, as `(` has not in `(a]`."""
        opener, closer = sorted((index, int(self.nesting.partners[index])))
        return opener >= 0 and self.lexer.closers.get(int(self.kinds[opener])) == self.kinds[closer]

    def open_brackets(self, index: int) -> Iterator[int]:
        """The brackets that are open before a token, the innermost first."""
        while (index := int(self.nesting.parents[index])) >= 0:
            yield index

    def written(self, index: int, step: int) -> int:
        """The nearest token of some width, from this one on (1) or back (-1); else END or -1."""
        while 0 <= index < len(self) - 1 and self.starts[index] == self.ends[index]:
            index += step
        return index

    def indent_step(self, index: int) -> str:
        """One level of indentation, as the lines around this token have it."""
        near = slice(max(index - 1000, 0), index + 1000)
        steps = np.diff(self.margins[near])
        if not (deeper := np.flatnonzero(steps > 0)).size:
            return "    "
        counts = np.bincount(np.minimum(steps[deeper], 9), minlength=10)
        step = max((4, 2, 1, 3, 8), key=lambda size: counts[size])
        if self.text[self.starts[near][deeper[0] + 1] - 1] == "\t":
            return "\t"
        return " " * (step if counts[step] > 1 or step == 2 else 4)

    def laid_out(self, layout: Layout) -> Self:
        """With the layout's tokens: a NEWLINE ends the token before, and others start the next."""
        if not len(layout.places):
            return self
        places, kinds = np.asarray(layout.places), np.asarray(layout.kinds)
        offsets = np.where(kinds == self.lexer.newline, self.ends[places - 1], self.starts[places])
        columns: Iterator[tuple[Any, Any]] = zip(
            (self.kinds, self.starts, self.ends, self.firmness),
            (kinds, offsets, offsets, layout.firmness),
            strict=True,
        )
        kinds, starts, ends, firmness = (np.insert(a, places, b) for a, b in columns)
        return type(self)(self.lexer, self.text, kinds, starts, ends, firmness, self.deadline)


def line_ends(tokens: Tokens) -> Layout:
    """A NEWLINE after each line that has a token, if the grammar knows NEWLINE."""
    if tokens.lexer.newline < 0 or len(tokens) == 1:
        return Layout((), (), ())
    places = np.append(np.flatnonzero(tokens.leaders)[1:], len(tokens) - 1).astype(np.int32)
    kinds = np.full(len(places), tokens.lexer.newline, np.int32)
    return Layout(places, kinds, np.zeros(len(places), np.uint8))
