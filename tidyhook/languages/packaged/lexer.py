"""Tokens for a package's language: tree-sitter's leaves, and plain patterns where it has none."""

from collections.abc import Callable, Collection, Iterator

import numpy as np

from tidyhook.engine.arrays import Ints
from tidyhook.languages.packaged.blocks import TRAILING
from tidyhook.languages.packaged.description import Description
from tidyhook.languages.packaged.grammar import COMMENT_LEAF
from tidyhook.text.lexing.lexer import COMMENT, Leaves, Lexeme, Lexer
from tidyhook.text.lexing.roles import CLOSERS, OPENERS, Role

_USUAL_OPERATORS = "+ | ? -> => then in".split()
_STRUCTURAL = (*OPENERS, *CLOSERS, Role.HEADER, Role.CLAUSE, Role.EXIT, Role.DEFINER)
_BEFORE_TRAILING = (Role.NAME, Role.NUMBER, Role.STRING, Role.CONSTANT, Role.EXIT, *CLOSERS)


class PackageLexer(Lexer):
    """A leaf has the name of its terminal, or COMMENT_LEAF."""

    def __init__(self, description: Description, find_leaves: Callable[[str], Leaves]) -> None:
        super().__init__(description.grammar, description.manifest)
        self._find_leaves = find_leaves
        self.ignores_case = description.ignores_case
        self.leaf_kinds = self.kinds | {COMMENT_LEAF: COMMENT}
        self._trailing = {
            self.literals[word]: self.kinds[name]
            for word in self.literals
            if (name := TRAILING + word.upper()) in self.kinds
        }
        self._before_trailing = self.having(*_BEFORE_TRAILING)
        self._words = {kind for word, kind in self.literals.items() if word.isidentifier()}
        self.soft = self._words - self.having(*_STRUCTURAL)
        """The keywords that may be names as well, for all that we know."""
        usual = {self.kinds.get(mark) for mark in _USUAL_OPERATORS}
        self._minor = self.having(Role.KEYWORD, Role.OPERATOR, Role.UPDATE, Role.CONSTANT) - usual

    def literal(self, text: str) -> int | None:
        return self.literals.get(text.lower() if self.ignores_case else text)

    def plain_token(self, text: str, start: int) -> tuple[int, int]:
        """The terminal and the end of the token that the patterns find at an offset."""
        found = self._pattern.match(text, start)
        kind = self.literal(found[0])
        return self._group_kinds[found.lastindex] if kind is None else kind, found.end()

    def twins(self, kind: int, text: str) -> list[int]:
        """Kotlin's `value` is a keyword before `class`, and a name elsewhere."""
        if (keyword := self.literal(text)) is None or keyword not in self.soft:
            return []
        return [self.kinds["NAME"] if kind == keyword else keyword]

    def unusual(self, kinds: Ints) -> Collection[int]:
        """The minor keywords and operators that the file never uses, such as `__attribute__`."""
        return self._minor.difference(np.flatnonzero(np.bincount(kinds)).tolist())

    def whole_tokens(self, text: str) -> Iterator[tuple[int, int, int]]:
        """Without the leaves, the text of a here-document would look like code."""
        return (lexeme[:3] for lexeme in self.scan(text, 0, self._find_leaves(text)))

    def beyond_patterns(self, text: str, leaves: Leaves) -> Leaves:
        return leaves

    def cut(self, text: str, position: int, limit: int, leaves: Leaves) -> Iterator[Lexeme]:
        match, group_kinds, literals = self._pattern.match, self._group_kinds, self.literals
        before, end_before, ignores_case = COMMENT, position, self.ignores_case
        while found := match(text, position, limit):
            group = found.lastindex
            start, position = found.span(group)
            if start in leaves and (leaf := leaves[start])[0] <= limit:
                kind, position = self.leaf_kinds[leaf[1]], leaf[0]
            else:
                word = text[start:position]
                kind = literals.get(word.lower() if ignores_case else word, group_kinds[group])
            may_trail = kind in self._trailing and before in self._before_trailing
            if may_trail and "\n" not in text[end_before:start]:
                kind = self._trailing[kind]
            before, end_before = kind, position
            yield kind, start, position, False
