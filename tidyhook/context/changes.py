"""What a candidate repair is made of."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tidyhook.engine.arrays import Ints
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import spliced


class Change(NamedTuple):
    """The tokens from `first` up to `past` give way to others."""

    first: int
    past: int
    kinds: tuple[int, ...]
    cost: int
    """Zero for dropping a tentative layout token, which is no edit."""
    reading: Reading | None = None

    def span(self, tokens: Tokens) -> tuple[int, int]:
        """The offsets of the text that it changes, in whole tokens."""
        start = int(tokens.starts[self.first])
        end = int(tokens.ends[self.past - 1]) if self.past > self.first else start
        if not self.reading:
            return start, end
        splices = self.reading.splices
        return min(start, splices[0].start), max(end, splices[-1].end)

    @property
    def shrinkage(self) -> int:
        """How many tokens fewer there are after it."""
        return self.past - self.first - len(self.kinds)

    def taken(self, tokens: Tokens) -> int:
        """How many characters it deletes."""
        if self.reading:
            return sum(splice.end - splice.start for splice in self.reading.splices)
        return len(tokens.spelling(self.first)) if self.past > self.first else 0

    def spelling(self, tokens: Tokens) -> str:
        """The text that it writes, as far as that is known without patching."""
        if self.reading and len(self.kinds) == 1 and self.past > self.first:
            return spliced(tokens.text, self.reading.splices, *self.span(tokens)).strip()
        return " ".join(map(tokens.lexer.spell, self.kinds[:4]))


class TokenStrings(NamedTuple):
    """Token strings end to end, each closed by END: the i-th begins at `offsets[i]`."""

    kinds: Ints
    words: Ints
    """As the model knows them."""
    texts: Ints
    """As `ErrorContext.text_number` numbers them."""
    margins: Ints
    leaders: np.ndarray
    fresh: np.ndarray
    """Whether a repair put the token there."""
    offsets: Ints


LOOKAHEAD = 200
SLICE_STRING = 0
"""The first token string is the slice as it stands."""


@dataclass
class Candidate:
    changes: tuple[Change, ...]
    new_string: int
    """Which of the token strings holds its tokens."""
    old_string: int
    """And which holds the tokens that they replace."""
    identity: int
    """Candidates that differ only in layout have the same."""
    stops_left: int
    """How many stops it leaves on the line; below zero, how many more lines then parse."""
    lookahead: int
    """How many tokens beyond its slice then parse, up to `LOOKAHEAD`."""

    @cached_property
    def edits(self) -> tuple[Change, ...]:
        return tuple(change for change in self.changes if change.cost)

    @property
    def is_decoded(self) -> bool:
        """Whether it is a path through the lattice. If not, it is one far-reaching reading."""
        return self.old_string == SLICE_STRING
