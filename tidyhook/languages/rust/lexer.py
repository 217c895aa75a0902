"""Rust's lexer: the common one, with block comments that nest."""

import re
from collections.abc import Iterator

from tidyhook.text.lexing.lexer import COMMENT, Leaves, Lexeme, Lexer

_MARK = re.compile(r"/\*|\*/")


class RustLexer(Lexer):
    def scan(self, text: str, position: int, leaves: Leaves) -> Iterator[Lexeme]:
        opener = self.kinds["OPEN_COMMENT"]
        unclosed: set[int] = set()
        while True:
            for lexeme in self.cut(text, position, len(text), leaves):
                if lexeme[0] == opener and (end := _comment_end(text, lexeme[1], unclosed)):
                    yield COMMENT, lexeme[1], end, False
                    position = end
                    break
                yield lexeme
            else:
                return


def _comment_end(text: str, start: int, unclosed: set[int]) -> int | None:
    """Where the comment that opens here ends. `unclosed` gathers those known to have no end."""
    if start in unclosed:
        return None
    starts = []
    for mark in _MARK.finditer(text, start):
        if mark[0] == "/*":
            starts.append(mark.start())
            continue
        starts.pop()
        if not starts:
            return mark.end()
    unclosed.update(starts)
    return None


LEXER = RustLexer
