"""A grammar as its author wrote it, whatever the file format."""

from dataclasses import dataclass, field
from typing import TypeAlias


class GrammarError(ValueError):
    """A grammar that cannot be read or used. The message names the cause."""


@dataclass(frozen=True)
class Literal:
    """A terminal that is spelt as its own text."""

    text: str


@dataclass(frozen=True)
class Reference:
    """The name of a rule or of a token class."""

    name: str


@dataclass(frozen=True)
class Sequence:
    """Its parts, one after another. With no parts, the empty string."""

    parts: tuple["Expression", ...]


@dataclass(frozen=True)
class Choice:
    """Any one of its parts. With no parts, nothing at all."""

    parts: tuple["Expression", ...]


@dataclass(frozen=True)
class Repeat:
    """Its body, one or more times."""

    body: "Expression"


Expression: TypeAlias = Literal | Reference | Sequence | Choice | Repeat
EMPTY = Sequence(())


@dataclass(frozen=True)
class TokenClass:
    """A terminal with many spellings.

    One without a pattern is supplied by a language's own code. `example` stands in for the
    author's text where a repair inserts such a token.
    """

    pattern: str = ""
    example: str = ""


@dataclass
class Definition:
    """Rules by name, and how text is cut into their terminals."""

    start: str = ""
    rules: dict[str, Expression] = field(default_factory=dict)
    tokens: dict[str, TokenClass] = field(default_factory=dict)
    skips: list[str] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)


def leaves(expression: Expression) -> list[Literal | Reference]:
    """The literals and references of an expression, from left to right."""
    if isinstance(expression, Literal | Reference):
        return [expression]
    parts = (expression.body,) if isinstance(expression, Repeat) else expression.parts
    return [leaf for part in parts for leaf in leaves(part)]
