"""Features of how candidates suit the file's own words and shapes."""

import numpy as np

from tidyhook.context.habits import Habit
from tidyhook.engine.arrays import Ints
from tidyhook.ranking.features.batch import Batch
from tidyhook.ranking.features.declaring import Features, Group

FEATURES = Features[Batch, Ints | int]()


@FEATURES.measure(Group.HABITS)
def strangers_left(batch: Batch) -> Ints:
    """How many more names there are in the code that the file has only once."""
    texts = batch.strings.texts
    context = batch.context
    literals = context.tokens.lexer.literals
    lone = [
        context.text_number(0, word)
        for word, count in context.counts.items()
        if count == 1 and word.isidentifier() and word not in literals
    ]
    return batch.growth(np.isin(texts, lone, kind="table") if lone else texts < 0)


@FEATURES.measure(Group.HABITS)
def pairs_broken(batch: Batch) -> Ints:
    """How many more tokens break `Habit.PAIR`."""
    return batch.growth(batch.habits[Habit.PAIR] < 0)


@FEATURES.measure(Group.HABITS)
def shapes_broken(batch: Batch) -> Ints:
    """How many more tokens break `Habit.SHAPE`."""
    return batch.growth(batch.habits[Habit.SHAPE] < 0)


@FEATURES.measure(Group.HABITS)
def shapes_followed(batch: Batch) -> Ints:
    """How many more tokens follow it."""
    return batch.growth(batch.habits[Habit.SHAPE] > 0)


@FEATURES.measure(Group.HABITS)
def contents_followed(batch: Batch) -> Ints:
    """How many more tokens follow `Habit.CONTENT`."""
    return batch.growth(batch.habits[Habit.CONTENT] > 0)


@FEATURES.measure(Group.HABITS)
def items_suited(batch: Batch) -> Ints:
    """How many more brackets follow `Habit.ITEMS`, less those that break it."""
    return batch.growth(batch.habits[Habit.ITEMS])


@FEATURES.measure(Group.HABITS)
def habits_behind(batch: Batch) -> Ints:
    """How many more habits it breaks than the candidate that breaks the fewest."""
    broken = batch.growth((np.array([*batch.habits.values()]) < 0).sum(axis=0))
    behind: Ints = broken - broken.min()
    return behind
