"""CSS's lexer: the common one, which also knows a property that lacks its colon."""

import re
from collections.abc import Iterator

from tidyhook.text.lexing.lexer import Leaves, Lexeme, Lexer

_VALUE = re.compile(r"[ \t]++[^{};:\n]{1,200}+;")
_NEAR = 100


class CssLexer(Lexer):
    def scan(self, text: str, position: int, leaves: Leaves) -> Iterator[Lexeme]:
        """The first word of `color red;` is a key, so that no repair makes it part of a value."""
        name, key = self.kinds["NAME"], self.kinds["KEY"]
        for kind, start, end, inside in self.cut(text, position, len(text), leaves):
            is_key = kind == name and _VALUE.match(text, end) and _begins_statement(text, start)
            yield key if is_key else kind, start, end, inside


def _begins_statement(text: str, offset: int) -> bool:
    return text[max(offset - _NEAR, 0) : offset].rstrip().endswith((";", "{"))


LEXER = CssLexer
