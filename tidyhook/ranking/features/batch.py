"""The candidates for one error, and the arrays that several of their features are made from."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import SupportsInt

import numpy as np
from numpy.typing import NDArray

from tidyhook.compare import Comparison
from tidyhook.context.changes import Candidate, Change, TokenStrings
from tidyhook.context.error import ErrorContext
from tidyhook.context.habits import Habit
from tidyhook.engine.arrays import Ints
from tidyhook.models import mistakes, ngrams
from tidyhook.ranking.features.declaring import ABSENT
from tidyhook.text.lexing.nesting import Nesting, nesting, role_table
from tidyhook.text.lexing.roles import Role
from tidyhook.text.splices import Patch, Splice


@dataclass(eq=False)
class Batch:
    """Its arrays have an entry for each candidate, unless they say otherwise."""

    context: ErrorContext
    candidates: Sequence[Candidate]
    strings: TokenStrings
    patches: Sequence[Patch]
    comparisons: Sequence[Comparison]

    def each(self, value: Callable[[Sequence[Change]], SupportsInt]) -> Ints:
        """A value of each candidate's edits."""
        return self._in_time(value(candidate.edits) for candidate in self.candidates)

    def each_patch(self, value: Callable[[Patch], SupportsInt]) -> Ints:
        """A value of each candidate's patch."""
        return self._in_time(map(value, self.patches))

    def each_comparison(self, value: Callable[[Comparison], SupportsInt]) -> Ints:
        return np.array([*map(value, self.comparisons)], np.int32)

    def _in_time(self, values: Iterable[SupportsInt]) -> Ints:
        deadline, found = self.context.tokens.deadline, []
        for value in values:
            deadline.check()
            found.append(value)
        return np.array(found, np.int32)

    def each_splice(
        self, value: Callable[[Splice], int], total: Callable[[list[int]], int]
    ) -> Ints:
        """A total over each candidate's first few splices."""
        known = cache(value)
        return self.each_patch(lambda patch: total([known(splice) for splice in patch[:8]]))

    @cached_property
    def habits(self) -> dict[Habit, NDArray[np.int8]]:
        """For each token of the strings: see `Habits.judged`."""
        return self.context.habits.judged(self.strings.kinds, self.strings.texts)

    def growth(self, values: np.ndarray) -> Ints:
        """By how much each candidate raises the sum of a value that each token has."""
        sums = np.add.reduceat(values, self.strings.offsets, dtype=np.int32)
        grown: Ints = sums[self._new_strings] - sums[self._old_strings]
        return grown

    def new_pair(self, measure: Callable[[Ints, Ints], np.ndarray]) -> Ints:
        """A measure of (opener, closer), for the last pair of brackets that each completes."""
        places = np.flatnonzero(self.strings.fresh & (self.nesting.partners >= 0))
        partners = self.nesting.partners[places]
        values = np.full(len(self.strings.offsets), ABSENT, np.int32)
        holders = np.searchsorted(self.strings.offsets, places, "right") - 1
        values[holders] = measure(np.minimum(places, partners), np.maximum(places, partners))
        return values[self._new_strings]

    def have(self, *roles: Role) -> NDArray[np.bool_]:
        """Whether each token of the strings has one of these roles."""
        return role_table(self.context.tokens.lexer, roles)[self.strings.kinds]

    @cached_property
    def nesting(self) -> Nesting:
        """For each token of the strings."""
        strings = self.strings
        return nesting(self.context.tokens.lexer, strings.kinds, strings.margins, strings.leaders)

    @cached_property
    def costs(self) -> Ints:
        return self.each(lambda edits: sum(edit.cost for edit in edits))

    @cached_property
    def nearby_surprise(self) -> Ints:
        plain = self.strings.kinds + 1
        table = self.context.nearby_ngrams
        return self.growth(ngrams.surprises(table, ngrams.last_words(plain), plain))

    @cached_property
    def run_surprise(self) -> Ints:
        if not (table := self.context.model.run_table):
            return self.nearby_surprise
        words = self.strings.words
        return self.growth(ngrams.surprises(table, ngrams.last_words(words), words))

    @cached_property
    def bracket_surprise(self) -> Ints:
        if not (table := self.context.model.bracket_table):
            return self.nearby_surprise
        words = self.strings.words
        contexts = ngrams.open_brackets(words, self.nesting)
        return self.growth(ngrams.surprises(table, contexts, words))

    @cached_property
    def run_scores(self) -> Ints:
        return self._scores(self.run_surprise)

    @cached_property
    def bracket_scores(self) -> Ints:
        return self._scores(self.bracket_surprise)

    @cached_property
    def ranks(self) -> Ints:
        """By costs and n-grams alone, from 0."""
        order = np.argsort(self.run_scores + self.bracket_scores, kind="stable")
        return np.argsort(order).astype(np.int32)

    def _scores(self, surprise: Ints) -> Ints:
        """Any text is likelier without some of its tokens, which says nothing for deleting many."""
        shrinks = self.each(lambda edits: max(edits[0].shrinkage, edits[-1].shrinkage)) > 2
        return self.costs * mistakes.SCALE + np.where(shrinks, np.maximum(surprise, 0), surprise)

    @cached_property
    def _new_strings(self) -> list[int]:
        return [candidate.new_string for candidate in self.candidates]

    @cached_property
    def _old_strings(self) -> list[int]:
        return [candidate.old_string for candidate in self.candidates]
