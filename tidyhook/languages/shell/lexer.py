"""The scanner's tokens for a repair. A scan can begin at a command that leads its line."""

import re
from collections.abc import Iterator

from tidyhook.languages.shell.open_lines import is_closed, is_code_below
from tidyhook.languages.shell.posix import BASH_AS_SH, is_for_sh
from tidyhook.languages.shell.scanner import BASH, Scanner
from tidyhook.text.lexing.lexer import COMMENT, Leaves, Lexeme, Lexer
from tidyhook.text.lines import line_end, line_start

_OPENS_TEXT = re.compile(r"""(?<![^\s=])["'`]\s*$""")
_LEFT_TO_READINGS = ("then", "do", "in", "[[", "{", "fi", "elif", ")")
"""Edits of tokens would put these where they are text, or wherever they happen to parse."""


class _WaryScanner(Scanner):
    """Stops at the quote in `echo "a⏎echo "b"`, where bash reads on with all quotes inverted."""

    def _runs_away(self, start: int) -> bool:
        text, end = self.text, self.text.find("\n", start, self.position)
        if end < 0 or _OPENS_TEXT.search(text, start, end):
            return False
        first = text[line_start(text, start) : end]
        last = text[line_start(text, self.position) : line_end(text, self.position)]
        return not is_closed(first) and is_closed(last) and is_code_below(text, start)


class ShellLexer(Lexer):
    tokens_behind = 1

    def spell(self, kind: int) -> str:
        return "" if self.names[kind] in _LEFT_TO_READINGS else super().spell(kind)

    def scan(self, text: str, position: int, leaves: Leaves) -> Iterator[Lexeme]:
        syntax = BASH_AS_SH if is_for_sh(text) else BASH
        scanner, is_start = _WaryScanner(text, position, syntax), True
        for name, start, end in scanner.tokens():
            if name != "NEWLINE":
                yield COMMENT if name == "COMMENT" else self.kinds[name], start, end, not is_start
            is_start = name == "NEWLINE" and scanner.is_at_rest


LEXER = ShellLexer
