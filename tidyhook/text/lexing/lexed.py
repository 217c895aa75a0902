"""What the verdict's lexer made of a broken text, kept so that the repair need not lex it again."""

from typing import NamedTuple

from tidyhook.engine.arrays import Ints
from tidyhook.text.lexing.lexer import Leaves


class Lexed(NamedTuple):
    """A `Scan` without its lexer, so that it can be sent to another process."""

    terminals: list[str]
    text: str
    lexemes: Ints
    leaves: Leaves
    """All of tree-sitter's."""
    is_whole: bool
    """Otherwise it ends at a token that no rule accepts."""

    def is_of(self, terminals: list[str], text: str) -> bool:
        return (self.terminals, self.text) == (terminals, text)
