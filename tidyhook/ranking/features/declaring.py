"""A feature is one function: its name, its docstring and its result are the whole declaration."""

from collections.abc import Callable
from enum import Enum
from typing import Generic, NamedTuple, SupportsInt, TypeVar

Subject = TypeVar("Subject")
Value = TypeVar("Value")

ABSENT = -1
"""The value of a measure that does not apply."""
NO_TERMINAL = 255
"""The category for no terminal. The trees take categories up to this."""


class Group(Enum):
    """What a feature is about. An ablation hides one group at a time."""

    EDIT = "the edit itself and its cost"
    NGRAMS = "the n-grams"
    POSITION = "the parser's message and position"
    SPACING = "spacing and indentation"
    SPELLING = "spelling and the amount of text"
    FILE = "the rest of the file"
    COMPILES = "whether it compiles"
    COMMIT = "the last commit"


class Feature(NamedTuple):
    name: str
    group: Group
    is_category: bool
    """Whether its values have no order."""


class Features(Generic[Subject, Value]):
    """The features of one kind of subject. Their order means nothing: models know them by name."""

    def __init__(self) -> None:
        self.declared: list[Feature] = []
        self._functions: list[Callable[[Subject], Value]] = []

    def measure(self, group: Group) -> Callable[[Callable[[Subject], Value]], None]:
        """Declare the decorated function as a feature whose values have an order."""
        return lambda function: self._declare(function, group, is_category=False)

    def category(self, group: Group) -> Callable[[Callable[[Subject], Value]], None]:
        """Declare the decorated function as a feature whose values only differ."""
        return lambda function: self._declare(function, group, is_category=True)

    def values(self, subject: Subject) -> list[Value]:
        """In the order of `declared`."""
        return [function(subject) for function in self._functions]

    def _declare(
        self, function: Callable[[Subject], Value], group: Group, is_category: bool
    ) -> None:
        self.declared.append(Feature(function.__name__, group, is_category))
        self._functions.append(function)


def terminal(kind: SupportsInt) -> int:
    """A terminal as a category."""
    return min(int(kind), NO_TERMINAL - 1)
