"""N-gram models: interpolated absolute discounting, stored in back-off form."""

from typing import NamedTuple

import numpy as np

from tidyhook.engine import kernels
from tidyhook.engine.arrays import WORD_BITS, Ints, Longs, Ngrams
from tidyhook.engine.tables import filled_map
from tidyhook.grammar.network import END
from tidyhook.text.lexing.nesting import Nesting

PER_NAT = 8
"""Units of n-gram cost in one nat."""
MAX_WORDS = (1 << WORD_BITS) - 1
ORDER = 5
BOUNDARY = END + 1
"""The word that ends one sentence and comes before the next."""
_DISCOUNT = 0.8


class Entries(NamedTuple):
    """A model as it is stored: the keys of `Ngrams.table`, and their costs."""

    keys: Longs
    costs: Ints

    def table(self, order: int = ORDER) -> Ngrams:
        return Ngrams(order, filled_map(self.keys, self.costs, len(self.keys) + 1))


def last_words(words: Ints) -> Longs:
    """Each word's context: the four before it in its sentence."""
    contexts = np.zeros(len(words), np.int64)
    shifted = words.astype(np.int64)
    for place in range(ORDER - 1):
        shifted = np.where(words == BOUNDARY, BOUNDARY, shifted) if place else shifted
        shifted = np.concatenate([[BOUNDARY], shifted[:-1]])
        contexts |= shifted << place * WORD_BITS
    return contexts


def open_brackets(words: Ints, nesting: Nesting) -> Longs:
    """Each word's context: (the word before its bracket, items so far, the bracket, last word).

    This knows what no run of words does, such as that `len(` takes one argument.
    """
    padded = np.concatenate([words, [BOUNDARY, BOUNDARY]]).astype(np.int64)
    callee, bracket = padded[nesting.parents - 1], padded[nesting.parents]
    items = np.minimum(nesting.items, 3) + 1
    frame = (callee << WORD_BITS | items) << WORD_BITS | bracket
    contexts: Longs = frame << WORD_BITS | padded[np.arange(len(words)) - 1]
    return contexts


def surprises(ngrams: Ngrams, contexts: Longs, words: Ints) -> Ints:
    costs = np.empty(len(words), np.int32)
    kernels.surprises(ngrams, contexts, words, costs)
    return costs


def estimate(
    contexts: Longs, words: Ints, vocabulary: int, order: int = ORDER, room: int = 1 << 62
) -> Entries:
    """Fit a model with at most about `room` n-grams, by dropping the rarest."""
    levels = [
        np.unique((contexts & (1 << size * WORD_BITS) - 1) << WORD_BITS | words, return_counts=True)
        for size in range(order)
    ]
    least = 1
    while sum(int((counts >= least).sum()) for _, counts in levels[1:]) > room:
        least += 1
    shorter = np.arange(1, vocabulary + 1, dtype=np.int64)
    chances = np.bincount(words, minlength=vocabulary + 1)[1:] + 0.5
    chances /= chances.sum()
    keys: list[np.ndarray] = [shorter]
    values: list[np.ndarray] = [chances]
    for size, (grams, counts) in enumerate(levels[1:], 1):
        heads, group = np.unique(grams >> WORD_BITS, return_inverse=True)
        kept = counts >= least
        totals = np.bincount(group, counts)
        own = np.where(kept, counts - _DISCOUNT, 0) / totals[group]
        back_off = 1 - np.bincount(group, own)
        lower = chances[np.searchsorted(shorter, grams[kept] & (1 << size * WORD_BITS) - 1)]
        shorter, chances = grams[kept], own[kept] + back_off[group[kept]] * lower
        keys += shorter, heads[back_off < 1] << WORD_BITS
        values += chances, back_off[back_off < 1]
    costs = np.rint(-np.log(np.concatenate(values)) * PER_NAT)
    return Entries(np.concatenate(keys), costs.clip(0, 255).astype(np.int32))
