"""PHP's lexer. The HTML around the code counts as comments, so that no repair changes it."""

import re
from collections.abc import Iterator

from tidyhook.languages.php.strings import HEREDOC, heredoc_closer, is_indented, runs_away, text_end
from tidyhook.text.lexing.lexer import COMMENT, Leaves, Lexeme, Lexer
from tidyhook.text.lexing.manifest import Manifest

_OPENING_TAG = re.compile(
    r"(?i)<\?(?:=|php(?!\S)|([ \t]++php\b)|(?!xml|\w++-\w|xpacket)(?=[\s\w$}@]|/[/*]|(?<=\A..)))"
)
"""A bare `<?` opens code if code follows, or it begins the file. `<?xml` is always text."""
_FILE_START: Leaves = {0: (0, "program")}
_HALT_TOKENS = 3
"""After `__halt_compiler`, only `();` is read."""
_HEADERS = ("if", "for", "foreach", "while", "switch")
_CONDITION_AND_COLON = re.compile(
    r"[ \t]*+\((?:[^{?\n]|\?(?!>)){0,500}?\)[ \t]*+:[ \t]*+(?:\?>|//|\#|\n)"
)
_MAX_DEPTH = 20
_NEVER_GUESSED = ("|>", "?->", "yield")
"""No edit writes these. Many versions lack the first two, and `yield` makes a generator."""


class PhpLexer(Lexer):
    def describe(self, manifest: Manifest) -> None:
        super().describe(manifest)
        self.fixed |= {self.kinds[name] for name in _NEVER_GUESSED}

    def leaves(self, text: str) -> Leaves:
        """One leaf tells a whole file, which begins with HTML, from a piece of code."""
        return _FILE_START

    def beyond_patterns(self, text: str, leaves: Leaves) -> Leaves:
        return leaves

    def scan(self, text: str, position: int, leaves: Leaves) -> Iterator[Lexeme]:
        if leaves and not position:
            for lexeme in self._html(text, 0):
                yield lexeme
                position = lexeme[2]
        closing_tag, halt = self.kinds["?>"], self.kinds["__halt_compiler"]
        while True:
            for lexeme in self._code(text, position, 0):
                yield lexeme
                if lexeme[0] == halt:
                    yield from self._halted(text, lexeme[2])
                    return
                if lexeme[0] == closing_tag:
                    rest = [lexeme, *self._html(text, lexeme[2])]
                    yield from rest[1:]
                    position = rest[-1][2]
                    break
            else:
                return

    def whole_tokens(self, text: str) -> Iterator[tuple[int, int, int]]:
        """A page is like a string with fields, so each `<?php … ?>` in it is one token."""
        openers = {self.kinds[name] for name in ("<?php", "<?=", "AFTER_HTML", "BAD_TAG")}
        held: list[tuple[int, int, int]] = []
        for kind, start, end, _ in self.scan(text, 0, _FILE_START):
            if kind in openers:
                yield from held
                held = []
            held.append((kind, start, end))
            if kind == self.kinds["?>"]:
                held = [(held[0][0], held[0][1], end)]
        yield from held

    def _html(self, text: str, start: int) -> Iterator[Lexeme]:
        """The text from the file's start or a closing tag on, and the opening tag after it."""
        tag = _OPENING_TAG.search(text, start)
        html = text[start : tag.start() if tag else len(text)]
        if html:
            yield COMMENT, start, start + len(html), True
        if tag:
            name = "<?=" if tag[0] == "<?=" else "<?php" if html in ("", "\n") else "AFTER_HTML"
            yield self.kinds["BAD_TAG" if tag[1] else name], *tag.span(), True

    def _halted(self, text: str, position: int) -> Iterator[Lexeme]:
        """The `();` after `__halt_compiler`, and the data after that."""
        left = _HALT_TOKENS
        for kind, start, end, _ in self._code(text, position, 0):
            yield kind, start, end, True
            if not (left := left - (kind != COMMENT)):
                if end < len(text):
                    yield COMMENT, end, len(text), True
                return

    def _code(self, text: str, position: int, depth: int) -> Iterator[Lexeme]:
        """The tokens from here on. `depth` counts the strings that they are in."""
        kinds, literals = self.kinds, self.literals
        name, openers = kinds["NAME"], (kinds["STRING"], kinds["OPEN_HEREDOC"])
        accessors, is_member = {kinds[mark] for mark in ("->", "?->", "::")}, False
        while True:
            for kind, start, end, _ in self.cut(text, position, len(text), {}):
                word = text[start:end]
                if kind in openers and (parts := self._string(text, start, end, depth)):
                    yield from parts
                    position, is_member = parts[-1][2], False
                    break
                if word.isidentifier() and (kind == name or word in literals):
                    kind = name if is_member else self._word(text, word.lower(), end)
                elif word in ("<?php", "<?="):
                    kind = kinds["STRAY_TAG"]
                yield kind, start, end, is_member
                is_member = kind in accessors or (is_member and kind == COMMENT)
            else:
                return

    def _word(self, text: str, word: str, end: int) -> int:
        """The `if` of `if ($a):` has a terminal of its own, which pairs with `endif`."""
        if word in _HEADERS and _CONDITION_AND_COLON.match(text, end):
            return self.kinds[f"COLON_{word.upper()}"]
        return self.literals.get(word, self.kinds["NAME"])

    def _string(self, text: str, start: int, end: int, depth: int) -> list[Lexeme]:
        """The lexemes of a string or heredoc, or none if its pattern has it right."""
        if opener := HEREDOC.match(text, start):
            return self._heredoc(text, opener, depth)
        quote, body = text[end - 1], start + 1 + (text[start] in "bB")
        if runs_away(text, start, end):
            return [(self.kinds["OPEN_STRING"], start, body, False)]
        if quote == "'" or text_end(text, body, end, quote) == end - 1:
            return []
        parts = self._parts(text, body, len(text), quote, depth)
        if not parts or not text.startswith(quote, stop := parts[-1][2]):
            return [(self.kinds["BAD_STRING"], start, end, False)]
        return self._enclosed(start, parts, stop + 1)

    def _heredoc(self, text: str, opener: re.Match[str], depth: int) -> list[Lexeme]:
        start, body = opener.span()
        if not (closer := heredoc_closer(text, opener)):
            return []
        limit, end = closer.span()
        if opener[1] == "'" or text_end(text, body, limit, "") == limit:
            is_sound = is_indented(text[body:limit], closer[1])
            return [(self.kinds["STRING" if is_sound else "BAD_HEREDOC"], start, end, False)]
        parts = self._parts(text, body, limit, "", depth)
        runs = (text[a:b] if kind == self.kinds["STRING_TEXT"] else "x" for kind, a, b, _ in parts)
        if parts and parts[-1][2] == limit and is_indented("".join(runs), closer[1]):
            return self._enclosed(start, parts, end)
        return [(self.kinds["BAD_HEREDOC"], start, end, False)]

    def _enclosed(self, start: int, parts: list[Lexeme], end: int) -> list[Lexeme]:
        opener = self.kinds["STRING_START"], start, parts[0][1], False
        return [opener, *parts, (self.kinds["STRING_END"], parts[-1][2], end, True)]

    def _parts(self, text: str, position: int, limit: int, quote: str, depth: int) -> list[Lexeme]:
        """The runs of text and the fields of a string, as far as they are well formed."""
        parts: list[Lexeme] = []
        while True:
            if (end := text_end(text, position, limit, quote)) > position:
                parts.append((self.kinds["STRING_TEXT"], position, end, True))
            is_field = text.startswith(("{$", "${"), end, limit) and depth < _MAX_DEPTH
            if not is_field or not (field := self._field(text, end, depth + 1)):
                return parts
            parts += field
            position = field[-1][2]

    def _field(self, text: str, position: int, depth: int) -> list[Lexeme]:
        """The tokens of `{$a->b}` or `${a}`, or none if it is not closed."""
        field, braces = list[Lexeme](), 0
        for kind, start, end, _ in self._code(text, position, depth):
            name = "" if kind == COMMENT else self.names[kind]
            if name.startswith(("OPEN_", "BAD_")) or (name == ";" and braces == 1):
                break
            is_variable = len(field) == 2 and text[position] == "$" and text[end : end + 1] in "[}"
            if is_variable and name in self.literals:  # `${class}`
                kind = self.kinds["NAME"]
            field.append((kind, start, end, True))
            braces += (name == "{") - (name == "}")
            if name == "}" and not braces:
                return field
        return []


LEXER = PhpLexer
