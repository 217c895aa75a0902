"""HCL's lexer: the common one, with quoted templates and heredocs cut into their parts."""

import re
from collections.abc import Iterator

from tidyhook.text.lexing.lexer import Leaves, Lexeme, Lexer
from tidyhook.text.splices import Splice

_QUOTED_TEXT = re.compile(r'(?:[^"\\\n$%]++|\$\$\{|%%\{|[$%](?!\{)|\\.)*+')
_GOOD_ESCAPES = re.compile(
    r'(?:[^\\]++|\\(?:[nrt"\\]|u[0-9a-fA-F]{4}|U00(?:0[0-9a-fA-F]|10)[0-9a-fA-F]{4}))*+'
)
_HEREDOC_MARK = re.compile(
    r"\$\$\{|%%\{|(?P<field>[$%]\{)|\n[ \t]*+(?P<word>[\w-]++)(?=[ \t]*+$)", re.M
)
_MAX_DEPTH = 20
"""Of templates within templates. It also bounds how often an open one is read again."""


class _UnclosedError(Exception):
    """A template has no end, or a `${` in it has none."""


class HclLexer(Lexer):
    def scan(self, text: str, position: int, leaves: Leaves) -> Iterator[Lexeme]:
        openers = self.kinds["OPEN_STRING"], self.kinds["OPEN_HEREDOC"]
        while True:
            for lexeme in self.cut(text, position, len(text), {}):
                kind, start, end, _ = lexeme
                if kind not in openers or text[start - 1 : start] == "\\":
                    yield lexeme
                    continue
                try:
                    parts = self._template(text, start, end, 0)
                except _UnclosedError:
                    parts = [(kind, start, _end_of_unclosed(text, start, end), False)]
                yield from parts
                position = parts[-1][2]
                break
            else:
                return

    def hollowing(self, text: str) -> Iterator[Splice]:
        """Empty each string and shorten each gap, but keep the lines: `a   = "bc"` → `a = ""`."""
        string, opener, closer = map(self.kinds.get, ("STRING", "TEMPLATE_START", "TEMPLATE_END"))
        begin = depth = last_end = 0
        for kind, start, end, _ in self.scan(text, 0, {}):
            if not depth and start - last_end > 1:
                yield Splice(last_end, start, "\n" * text.count("\n", last_end, start) or " ")
            begin, last_end = begin if depth else start, end
            depth += (kind == opener) - (kind == closer)
            if not depth and kind in (string, closer):
                yield Splice(begin, end, '""' + "\n" * text.count("\n", begin, end))

    def _template(self, text: str, start: int, end: int, depth: int) -> list[Lexeme]:
        """The tokens of the template that opens with the `"` or `<<END` in this span."""
        if depth > _MAX_DEPTH:
            raise _UnclosedError
        marker = text[start:end].lstrip("<-")
        parts: list[Lexeme] = [(self.kinds["TEMPLATE_START"], start, end, depth > 0)]
        is_sound = True
        while True:
            position = parts[-1][2]
            stop, end = _next_mark(text, position, marker)
            if marker == '"' and not _GOOD_ESCAPES.fullmatch(text, position, stop):
                is_sound = False
            if text[stop] not in "$%":
                break
            if stop > position:
                parts.append((self.kinds["TEMPLATE_TEXT"], position, stop, True))
            parts += self._field(text, stop, depth)
        if not is_sound:
            return [(self.kinds["BAD_STRING"], start, end, depth > 0)]
        if stop > position:
            parts.append((self.kinds["TEMPLATE_TEXT"], position, stop, True))
        return [*parts, (self.kinds["TEMPLATE_END"], stop, end, True)]

    def _field(self, text: str, start: int, depth: int) -> list[Lexeme]:
        """The tokens from a `${` or `%{` through its `}`."""
        position = start + 2 + text.startswith("~", start + 2)
        opener = self.kinds["INTERPOLATION" if text[start] == "$" else "DIRECTIVE"]
        parts: list[Lexeme] = [(opener, start, position, True)]
        braces = 1
        while braces:
            if not (lexeme := next(self.cut(text, parts[-1][2], len(text), {}), None)):
                raise _UnclosedError
            kind, start, end, _ = lexeme
            if self.names[kind] in ("OPEN_STRING", "OPEN_HEREDOC"):
                parts += self._template(text, start, end, depth + 1)
                continue
            if self.names[kind] == "OPEN_COMMENT" or text.startswith("${", start):
                raise _UnclosedError
            if braces == 1 and text.startswith("~}", start):
                kind, end = self.kinds["}"], end + 1
            braces += (kind == self.kinds["{"]) - (kind == self.kinds["}"])
            parts.append((kind, start, end, True))
        return parts


def _next_mark(text: str, position: int, marker: str) -> tuple[int, int]:
    """The span of the next `${` or `%{`, or else of the quote or word that ends the template."""
    if marker == '"':
        plain = _QUOTED_TEXT.match(text, position)
        if plain and text.startswith(('"', "${", "%{"), plain.end()):
            return plain.end(), plain.end() + 1
        raise _UnclosedError
    for mark in _HEREDOC_MARK.finditer(text, position):
        if mark["field"] or mark["word"] == marker:
            return mark.span()
    raise _UnclosedError


def _end_of_unclosed(text: str, start: int, end: int) -> int:
    """An open quote stands alone. An open heredoc takes its text with it, which is no code."""
    if text[start] == '"':
        return end
    marker = text[start:end].lstrip("<-")
    closers = (mark for mark in _HEREDOC_MARK.finditer(text, end) if mark["word"] == marker)
    return next((mark.end() for mark in closers), max(len(text.rstrip()), end))
