"""Limits on a user's patterns and rules, which could take any time on the wrong text.

They count this thread's processor time, so that a busy machine does not trip them.
"""

import re
from collections.abc import Iterator
from time import thread_time
from typing import Any

import regex

from tidyhook.engine.arrays import Bytes, Ints
from tidyhook.engine.deadline import NEVER, Deadline
from tidyhook.engine.parser import Parser
from tidyhook.grammar.compiled import Grammar
from tidyhook.grammar.definition import GrammarError
from tidyhook.text.lexing.lexer import Leaves, Lexeme, Lexer
from tidyhook.text.lexing.manifest import Manifest

SECONDS = 3.0
"""The time for one match, and for lexing or parsing a text beyond its allowance by length."""
_SECONDS_PER_ITEM = 2e-5
_STRIDE = 16
"""Tokens between two looks at the clock."""


class _SlowPatternError(GrammarError):
    def __init__(self, text: str, position: int) -> None:
        near = text[position : position + 200].strip()[:20]
        super().__init__(f"a pattern of the grammar backtracks for too long at {near!r}")


class WaryPattern:
    """As much of `re.Pattern` as a lexer needs. `re` itself cannot be stopped."""

    def __init__(self, source: str) -> None:
        re.compile(source)  # the notation is that of `re`
        try:
            self._pattern = regex.compile(source, regex.VERSION0)
        except regex.error as error:
            raise re.error(str(error)) from error
        self.groupindex = self._pattern.groupindex

    def match(self, text: str, start: int = 0, end: int | None = None) -> Any:
        try:
            return self._pattern.match(text, start, end, timeout=SECONDS)
        except TimeoutError:
            raise _SlowPatternError(text, start) from None

    def is_whole(self, text: str) -> bool:
        return bool(found := self.match(text)) and found.end() == len(text)

    def may_begin(self, text: str) -> bool:
        """Whether some text that matches could begin like this."""
        try:
            return bool(self._pattern.fullmatch(text, partial=True, timeout=SECONDS))
        except TimeoutError:
            raise _SlowPatternError(text, 0) from None


class WaryLexer(Lexer):
    compile = staticmethod(WaryPattern)

    def __init__(self, grammar: Grammar) -> None:
        try:
            super().__init__(grammar, Manifest())
        except GrammarError as error:
            raise GrammarError(f"{grammar.definition.files[0]}: {error}") from error

    def cut(self, text: str, position: int, limit: int, leaves: Leaves) -> Iterator[Lexeme]:
        due = thread_time() + SECONDS + (limit - position) * _SECONDS_PER_ITEM
        for lexeme in super().cut(text, position, limit, leaves):
            if thread_time() > due:
                raise _SlowPatternError(text, lexeme[1])
            yield lexeme


class WaryParser(Parser):
    def run(
        self, kinds: Ints, optional: Bytes, trail: Ints, position: int, deadline: Deadline = NEVER
    ) -> int:
        """Parse in steps, and check the time after each. A user's grammar has no optional token."""
        due = thread_time() + SECONDS + len(kinds) * _SECONDS_PER_ITEM
        while position < len(kinds):
            end = min(position + _STRIDE, len(kinds))
            if (position := super().run(kinds[:end], optional, trail, position)) < end:
                break
            if thread_time() > due:
                raise GrammarError("the grammar is too ambiguous to parse a text of this length")
        return position
