"""A feature is one function: its name, its docstring and its result are the whole declaration."""

from collections.abc import Callable
from enum import Enum, auto
from functools import partial
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from tidyhook.engine.arrays import Ints

Subject = TypeVar("Subject")
Value = TypeVar("Value")

ABSENT = -1
"""The value of a measure that does not apply."""
NO_TERMINAL = 255
"""The category that stands for an ABSENT terminal. The trees take no larger category."""


class Group(Enum):
    """What a feature is about. An ablation hides one group at a time."""

    EDIT = "the edit itself"
    COSTS = "the language's own edit costs"
    NGRAMS = "the n-grams"
    POSITION = "the parser's message and position"
    SPACING = "spacing and indentation"
    SPELLING = "spelling and the amount of text"
    FILE = "the rest of the file"
    COMMIT = "the last commit"
    HABITS = "the file's own words and shapes"
    ODDITIES = "what people hardly write"
    RUNS = "the signs that lines were left behind"
    LOSS = "what it does to the author's words"


class Scale(Enum):
    MEASURE = auto()
    """Values have an order."""
    CATEGORY = auto()
    """Values only differ."""
    TERMINAL = auto()
    """Values are terminals. Each such feature has a twin that holds their roles."""


class Feature(NamedTuple):
    name: str
    group: Group
    scale: Scale


class Features(Generic[Subject, Value]):
    """The features of one kind of subject. Their order means nothing: models know them by name."""

    def __init__(self) -> None:
        self.declared: list[Feature] = []
        self._functions: list[Callable[[Subject], Value]] = []

    def measure(self, group: Group) -> Callable[[Callable[[Subject], Value]], None]:
        return partial(self._declare, group, Scale.MEASURE)

    def category(self, group: Group) -> Callable[[Callable[[Subject], Value]], None]:
        return partial(self._declare, group, Scale.CATEGORY)

    def terminal(self, group: Group) -> Callable[[Callable[[Subject], Value]], None]:
        return partial(self._declare, group, Scale.TERMINAL)

    def values(self, subject: Subject) -> list[Value]:
        """In the order of `declared`."""
        return [function(subject) for function in self._functions]

    def _declare(self, group: Group, scale: Scale, function: Callable[[Subject], Value]) -> None:
        self.declared.append(Feature(function.__name__, group, scale))
        self._functions.append(function)


def as_categories(kinds: Ints) -> Ints:
    """Terminals as the trees take them. The rare grammar that has too many shares the last."""
    return np.where(kinds == ABSENT, NO_TERMINAL, np.minimum(kinds, NO_TERMINAL - 1))
