"""What a candidate repair is made of, and the surroundings that it is judged in."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tidyhook.engine.arrays import Ints, Ngrams
from tidyhook.languages.base import Fault
from tidyhook.languages.draft import Draft
from tidyhook.languages.splices import Reading, spliced
from tidyhook.ranking.fitting import count_spaces
from tidyhook.ranking.model import Model
from tidyhook.ranking.ngrams import MAX_WORDS, Entries, estimate, last_words

_NEAR = 1200
"""Tokens on each side of an error that count as the style of its file."""
_OWN_ORDER = 4


class Change(NamedTuple):
    """The tokens from `first` up to `last` give way to others."""

    first: int
    last: int
    kinds: tuple[int, ...]
    cost: int
    """Zero for dropping a layout token that was only a guess, which is no edit."""
    reading: Reading | None = None


class Passages(NamedTuple):
    """Token strings end to end, each closed by END: the i-th begins at `offsets[i]`."""

    kinds: Ints
    words: Ints
    margins: Ints
    leaders: np.ndarray
    fresh: np.ndarray
    """Whether a repair put the token there."""
    offsets: Ints


@dataclass
class Candidate:
    changes: tuple[Change, ...]
    passage: int
    """Which of the scene's passages holds its tokens."""
    original: int
    """And which holds the tokens that they replace."""
    identity: int
    """Candidates that differ only in layout have the same."""
    breaks_left: int
    """How many errors it leaves on the line; below zero, how many more lines then parse."""

    @cached_property
    def edits(self) -> tuple[Change, ...]:
        return tuple(change for change in self.changes if change.cost)


@dataclass
class Scene:
    """One error, in a text whose earlier errors are mended."""

    draft: Draft
    model: Model
    fault: Fault
    culprit: int
    """The token at which the text goes wrong."""
    committed: str | None
    """The text as it was last committed."""

    @property
    def at_break(self) -> bool:
        """Whether our grammar stops at the culprit. If not, only the language's parser does."""
        return self.culprit == self.draft.stop

    @cached_property
    def near(self) -> slice:
        return slice(max(self.culprit - _NEAR, 0), self.culprit + _NEAR)

    @cached_property
    def _spellings(self) -> list[str]:
        tokens, text = self.draft.tokens, self.draft.text
        spans = zip(tokens.starts[self.near].tolist(), tokens.ends[self.near].tolist(), strict=True)
        return [text[start:end] for start, end in spans]

    @cached_property
    def counts(self) -> Counter[str]:
        """How often each token is written nearby."""
        return Counter(self._spellings)

    @cached_property
    def pairs(self) -> Counter[tuple[str, str]]:
        """How often each token follows each other nearby."""
        return Counter(zip(self._spellings, self._spellings[1:], strict=False))

    @cached_property
    def own_ngrams(self) -> Ngrams:
        """A model of the terminals nearby, the error's line left out."""
        tokens = self.draft.tokens
        if len(tokens.lexer.names) > MAX_WORDS:
            return Entries(np.zeros(0, np.int64), np.zeros(0, np.int32)).table(0)
        words = tokens.kinds[self.near] + 1
        places = np.arange(len(words)) + self.near.start
        others = (tokens.lines[self.near] != tokens.lines[self.culprit]) | (
            abs(places - self.culprit) > 12
        )
        contexts, vocabulary = last_words(words)[others], len(tokens.lexer.names)
        return estimate(contexts, words[others], vocabulary, _OWN_ORDER).table(_OWN_ORDER)

    @cached_property
    def _own_spaces(self) -> Counter[int]:
        codes, apart = count_spaces(self.draft.tokens, self.near)
        return Counter((codes * 2 + apart).tolist())

    def space(self, left: int, right: int) -> float:
        """The chance that this author puts a space between two terminals."""
        code = (left * len(self.model.terminals) + right) * 2
        tight, apart = self._own_spaces[code], self._own_spaces[code + 1]
        return (apart + 3 * int(self.model.spaces[left, right]) / 255) / (tight + apart + 3)

    def spelling(self, change: Change) -> str:
        """The text that a change writes, as far as that is known without patching."""
        tokens = self.draft.tokens
        if change.reading and len(change.kinds) == 1 and change.last > change.first:
            splices = change.reading.splices
            start = min(tokens.starts[change.first], splices[0].start)
            end = max(tokens.ends[change.last - 1], splices[-1].end)
            return spliced(tokens.text, splices, start, end).strip()
        return " ".join(map(tokens.lexer.spell, change.kinds[:4]))

    def invents(self, changes: tuple[Change, ...]) -> bool:
        """Whether the changes make up a name or a value."""
        tokens = self.draft.tokens
        lexer, previous = tokens.lexer, None
        for change in changes:
            for kind in () if change.reading else change.kinds:
                if kind in lexer.examples:
                    return True
                if lexer.names[kind] in lexer.manifest.values and (
                    previous or self.draft.could_take(change.first, lexer.examples)
                ):
                    return True
                # An empty pair of brackets is a value too, unless it follows a name.
                if previous and previous.first == previous.last == change.first == change.last:
                    before = lexer.names[tokens.kinds[change.first - 1]]
                    paired = lexer.openers.get(kind) in previous.kinds
                    if paired and not (before.isidentifier() or before == ")"):
                        return True
            previous = change
        return False
