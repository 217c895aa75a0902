"""The state of a scan: where it is, what it is inside, and what it has just read."""

from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple, TypeAlias

from tidyhook.text.lexing.lexer import Leaves, Lexer
from tidyhook.text.lines import indentation

Token: TypeAlias = tuple[int, int, int]
"""(terminal or COMMENT, start, end)"""


class Mode(IntEnum):
    TEMPLATE = 0
    """Text between backticks."""
    TAG = 1
    CHILDREN = 2
    SUBSTITUTION = 3
    """Code in `${ }`."""
    FIELD = 4
    """Code in the braces of JSX."""
    BRACES = 5
    """Further braces in either."""
    TYPE_ARGUMENTS = 6
    """Those of a tag."""


class Frame(NamedTuple):
    mode: Mode
    start: int
    name: str = ""
    """That of an element."""


class Cursor:
    """A scan can begin wherever there is no frame and neither flag is set."""

    def __init__(self, lexer: Lexer, text: str, position: int, leaves: Leaves) -> None:
        self.lexer, self.text, self.position, self.leaves = lexer, text, position, leaves
        self.frames: list[Frame] = []
        self.after_operand = False
        self.after_dot = False

    def take(self, terminal: str, start: int, end: int) -> Token:
        self.position = end
        return self.lexer.kinds[terminal], start, end

    def take_plainly(self, end: int) -> list[Token]:
        """The tokens up to `end`, which open and close nothing."""
        lexemes = self.lexer.cut(self.text, self.position, end, {})
        self.position = end
        return [lexeme[:3] for lexeme in lexemes]

    def leave(self, tokens: Iterable[Token] = (), frames: int = 1) -> list[Token]:
        """Close the innermost frames with these tokens."""
        del self.frames[-frames:]
        self.after_operand = True
        return list(tokens)

    def is_in(self, mode: Mode, depth: int = 1) -> bool:
        return len(self.frames) >= depth and self.frames[-depth].mode == mode

    def starts_line(self, start: int) -> bool:
        """Whether the next token, which starts here, is the first of its line."""
        return self.text.find("\n", self.position, start) >= 0

    def is_deeper(self, offset: int, than: int) -> bool:
        """Whether the line of one offset is indented more than that of another."""
        return len(indentation(self.text, offset)) > len(indentation(self.text, than))
