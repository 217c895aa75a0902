"""The sentences that an automaton and the grammars share: listed, counted or drawn."""

import random
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple, Self

import numpy as np

from tidyhook.engine.arrays import Automaton, Guide, Ngrams
from tidyhook.engine.automaton import levenshtein
from tidyhook.engine.census import Census
from tidyhook.engine.chart import intersect
from tidyhook.engine.deadline import NEVER
from tidyhook.engine.decoder import Decoder, by_cost
from tidyhook.grammar.network import END
from tidyhook.models import ngrams
from tidyhook.usage import UsageError
from tidyhook.workbench.bench import Bench

_MAX_SEARCH_BYTES = 512 << 20
_LARGEST_BATCH = 4096
_EDIT_SCORE = 1 << 20
"""The score of one edit. It exceeds any sentence's n-gram cost, so n-grams only break ties."""


class Sentence(NamedTuple):
    terminals: tuple[int, ...]
    cost: int


class Question(NamedTuple):
    """Asks for the grammars' sentences that the automaton accepts at a cost within `bound`."""

    bench: Bench
    automaton: Automaton
    bound: int
    guide: Guide | None = None

    @classmethod
    def ball(cls, bench: Bench, kinds: Sequence[int], edits: int, model: Ngrams | None) -> Self:
        """The sentences within `edits` edits of `kinds`. The model orders those equally near."""
        automaton = levenshtein(kinds, len(bench.names))
        automaton.menus[0] = bench.menu(bench.offered(with_stubs=False))
        if model is None:
            return cls(bench, bench.fitting(automaton), edits)
        words = np.array([*kinds, END], np.int32) + 1
        costs = ngrams.surprises(model, ngrams.last_words(words), words).clip(0, ngrams.PER_NAT * 3)
        rests = np.append(np.cumsum(costs[::-1])[::-1], 0).astype(np.int32)
        guide = by_cost(automaton)._replace(ngrams=model, scale=_EDIT_SCORE, estimates=rests)
        return cls(bench, bench.fitting(automaton), edits, guide)

    def census(self) -> Census:
        return Census(self.bench.grammars, self.automaton, self.bound)

    def listed(self) -> Iterator[Sentence]:
        """Each sentence once, the cheapest first."""
        if len(self.bench.grammars) > 1:  # a chart is an exact guide for one grammar only
            census = self.census()
            return (_numbered(census, number) for number in range(census.count))
        return self._decoded()

    def drawn(self, seed: int | None) -> Iterator[Sentence]:
        """Each sentence once, in a uniformly random order.

        It is a Fisher-Yates shuffle of their numbers that stores only the swaps, as there may be
        billions.
        """
        census, rng, swaps = self.census(), random.Random(seed), dict[int, int]()
        for place in range(census.count):
            other = rng.randrange(place, census.count)
            yield _numbered(census, swaps.get(other, other))
            swaps[other] = swaps.pop(place, place)

    def _decoded(self) -> Iterator[Sentence]:
        tables, automaton, batch = self.bench.tables, self.automaton, 1
        chart = intersect(tables, automaton, self.bound, NEVER)
        decoder = Decoder(tables, automaton, chart, self.guide or by_cost(automaton))
        while not decoder.exhausted:
            if decoder.size > _MAX_SEARCH_BYTES:
                raise UsageError("too many sentences to list; --count and `sample` need no list")
            found = decoder.take(batch, NEVER, max_size=_MAX_SEARCH_BYTES)
            for number, cost in enumerate(found.costs.tolist()):
                yield Sentence(tuple(found.terminals(number)[:-1]), cost)
            batch = min(4 * batch, _LARGEST_BATCH)


def minimal(ball: Question) -> Iterator[Sentence]:
    """The repairs that have no needless edit: no part of their edits gives a valid sentence.

    For `( a`, the repair `( a )` is minimal and `( b )` is not. A repair of k edits is left out if
    it is within k - j edits of a minimal repair of j edits.
    """
    found: list[Sentence] = []
    for edits, repairs in groupby(ball.listed(), key=lambda sentence: sentence.cost):
        covered = {
            near.terminals
            for terminals, cost in found
            for near in Question.ball(ball.bench, terminals, edits - cost, None).listed()
        }
        for repair in repairs:
            if repair.terminals not in covered:
                found.append(repair)
                yield repair
            if not edits:  # the empty patch is part of every other
                return


def _numbered(census: Census, number: int) -> Sentence:
    terminals, cost = census.sentence(number)
    return Sentence(tuple(terminals[:-1]), cost)
