"""A grammar as its author wrote it, whatever the file format."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from stat import S_ISREG
from typing import NamedTuple, TypeAlias


class GrammarError(ValueError):
    """A grammar that cannot be read or used. The message names the cause."""


class Place(NamedTuple):
    path: Path
    line: int

    def __str__(self) -> str:
        return f"{self.path}:{self.line}"


class NotationError(GrammarError):
    """A line of a grammar file that breaks the rules of its format."""

    def __init__(self, place: Place, message: str) -> None:
        super().__init__(f"{place}: {message}")
        self.place, self.message = place, message


@dataclass(frozen=True)
class Literal:
    """A terminal with one fixed text, such as `'if'`."""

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
    """Any one of its parts. With no parts it matches nothing, not even the empty string."""

    parts: tuple["Expression", ...]


@dataclass(frozen=True)
class Repeat:
    """Its body, one or more times."""

    body: "Expression"


Expression: TypeAlias = Literal | Reference | Sequence | Choice | Repeat
EMPTY = Sequence(())
NEVER = Choice(())


@dataclass(frozen=True)
class TokenClass:
    """A terminal with many spellings, such as NAME.

    If it has no pattern, a language's own lexer produces it. `example` is the text that a repair
    writes when it inserts such a token.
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
    # The rest is for messages. It has no bearing on the language, nor on its key in the cache.
    files: list[Path] = field(default_factory=list, repr=False)
    """The grammar's own file, then those that it imports."""
    places: dict[str, Place] = field(default_factory=dict, repr=False)
    """Where each rule and token is defined."""
    parameters: set[str] = field(default_factory=set, repr=False)
    """In a `.tidy` grammar, the rules that serve as parameters, such as X in `List<X> -> …`."""
    samples: list[tuple[Place, str]] = field(default_factory=list, repr=False)


def either(parts: Iterable[Expression]) -> Expression:
    """A choice, simplified: `a`, `b | a` and NEVER give `a | b`."""
    flat = (p for part in parts for p in (part.parts if isinstance(part, Choice) else [part]))
    choices = tuple(dict.fromkeys(flat))
    return choices[0] if len(choices) == 1 else Choice(choices)


def then(*parts: Expression) -> Expression:
    """A sequence, simplified: `a` and EMPTY give `a`, and `a` and NEVER give NEVER."""
    kept = tuple(part for part in parts if part != EMPTY)
    return NEVER if NEVER in kept else kept[0] if len(kept) == 1 else Sequence(kept)


def leaves(expression: Expression) -> list[Literal | Reference]:
    """The literals and references of an expression, from left to right."""
    if isinstance(expression, Literal | Reference):
        return [expression]
    parts = (expression.body,) if isinstance(expression, Repeat) else expression.parts
    return [leaf for part in parts for leaf in leaves(part)]


def read_source(path: Path) -> str:
    """The text of a grammar file, with `\\n` line ends."""
    try:
        if not S_ISREG(path.stat().st_mode):  # a pipe or a device might never end
            raise GrammarError(f"{path}: it is not a regular file")
        return path.read_text(encoding="utf-8-sig")
    except UnicodeError as error:
        raise GrammarError(f"{path}: it is not UTF-8 text") from error
    except OSError as error:
        raise GrammarError(f"{path}: {error.strerror}") from error
