"""Python's lexer: the common one, with f-strings and t-strings opened up as in Python 3.12."""

import re
from collections.abc import Generator, Iterator

from tidyhook.grammar.network import UNKNOWN
from tidyhook.text.lexing.lexer import Leaves, Lexeme, Lexer

_START = re.compile(r"""(?i:[ft]r?|r[ft])('{3}|"{3}|'|")""")
_TEXT = re.compile(r"(?:[^{}\\]|\{\{|\}\}|\\N\{[^{}]*\}|\\[^{}]?)++")
_RAW_TEXT = re.compile(r"(?:[^{}]|\{\{|\}\})++")
_FORMAT = re.compile(r"(?:[^{}\\]|\\N\{[^{}]*\}|\\[^{}]?)++")
_SOFT_KEYWORDS = ("match", "case", "type", "lazy")
_MAX_DEPTH = 160


class PythonLexer(Lexer):
    def scan(self, text: str, position: int, leaves: Leaves) -> Iterator[Lexeme]:
        formatted, soft = self.kinds["FSTRING"], {self.kinds[word] for word in _SOFT_KEYWORDS}
        for lexeme in self.cut(text, position, len(text), leaves):
            if lexeme[0] == formatted:
                yield from self._open(text, lexeme[1], lexeme[2], leaves, 0)
            elif (
                lexeme[0] in soft
                and text[max(lexeme[1] - 200, 0) : lexeme[1]].rstrip(" \t\f")[-1:] not in "\n;:"
            ):
                yield (
                    self.kinds["NAME"],
                    *lexeme[1:],
                )  # it is a keyword only where a statement starts
            else:
                yield lexeme

    def classify(self, text: str, start: int, end: int, node_type: str) -> int:
        """Only a parser can find the end of an f-string whose fields reuse its quotes."""
        opening = _START.match(text, start)
        if opening and text.endswith(opening[1], opening.end(), end):
            return self.kinds["FSTRING"]
        return super().classify(text, start, end, node_type)

    def _open(
        self, text: str, start: int, end: int, leaves: Leaves, depth: int
    ) -> Iterator[Lexeme]:
        opening = _START.match(text, start, end)
        if not opening or depth > _MAX_DEPTH:
            yield UNKNOWN, start, end, depth > 0
            return
        yield self.kinds["FSTRING_START"], start, opening.end(), depth > 0
        position, limit = opening.end(), end - len(opening[1])
        plain = _RAW_TEXT if "r" in opening[0].lower() else _TEXT
        fields = 0  # how many are open, their format specifications being read
        while position < limit:
            if run := (_FORMAT if fields else plain).match(text, position, limit):
                yield self.kinds["FSTRING_TEXT"], position, run.end(), True
                position = run.end()
                continue
            brace = text[position]
            yield self.kinds[brace], position, position + 1, True
            position += 1
            if brace == "{":
                fields += 1
                position = yield from self._expression(text, position, limit, leaves, depth)
            else:
                fields = max(fields - 1, 0)
        yield self.kinds["FSTRING_END"], limit, end, True

    def _expression(
        self, text: str, position: int, limit: int, leaves: Leaves, depth: int
    ) -> Generator[Lexeme, None, int]:
        """Yield a field's code, through its `:` or up to its `}`, and return where that is."""
        unclosed: list[int] = []
        for kind, start, end, _ in self.cut(text, position, limit, leaves):
            if text[start] == "}" and self.kinds["{"] not in unclosed:
                return start
            if text[start] == ":" and not unclosed:
                yield self.kinds[":"], start, start + 1, True
                return start + 1
            if kind == self.kinds["FSTRING"]:
                yield from self._open(text, start, end, leaves, depth + 1)
                continue
            yield kind, start, end, True
            if kind in self.closers:
                unclosed.append(kind)
            elif kind in self.openers and unclosed:
                unclosed.pop()
        return limit


LEXER = PythonLexer
