"""The scanner's tokens for a repair. A scan can begin at a command that leads its line."""

import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from tidyhook.languages.shell.open_lines import is_closed, is_code_below
from tidyhook.languages.shell.posix import BASH_AS_SH, is_for_sh
from tidyhook.languages.shell.scanner import AFTER_COMMAND, BASH, Scanner
from tidyhook.text.lexer import COMMENT, Leaves, Lexeme, Lexer
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.tokens import Layout, Tokens, line_ends

_OPENS_TEXT = re.compile(r"""(?<![^\s=])["'`]\s*$""")
_LEFT_TO_READINGS = ("then", "do", "in", "[[", "{", "fi", "elif", ")")
"""Edits of tokens would put these where they are text, or wherever they happen to parse."""
_CONTINUATION = re.compile(r"(?:[ \t]*+\\\n)++[ \t]*+")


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


def layout(tokens: Tokens) -> Layout:
    """A NEWLINE after each line, unless a backslash joins the next to it.

    One also stands for the `;` that `if (a) then` lacks, and ends the here-document in `END)`.
    """
    text, places = tokens.text, np.asarray(line_ends(tokens).places, np.int32)
    gaps = zip(tokens.ends[places - 1].tolist(), tokens.starts[places].tolist(), strict=True)
    is_end = np.array([not _CONTINUATION.fullmatch(text, *gap) for gap in gaps], np.bool_)
    is_end[-1:] = True

    def among(*names: str) -> NDArray[np.bool_]:
        return tokens.among([tokens.lexer.kinds[name] for name in names])

    is_closed = among("]]", "ARITHMETIC", ")", "}", "fi", "done", "esac")[:-1]
    is_unmarked = among("HERE_TEXT")[:-1] | (is_closed & among(*AFTER_COMMAND)[1:])
    places = np.union1d(places[is_end], np.flatnonzero(is_unmarked) + 1).astype(np.int32)
    kinds = np.full(len(places), tokens.lexer.newline, np.int32)
    return Layout(places, kinds, np.zeros(len(places), np.uint8))
