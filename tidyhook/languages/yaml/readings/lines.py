"""The lines around an error, as a person sees them: margin, dashes, key and value."""

import re
from bisect import bisect_right
from collections import Counter
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tidyhook.languages.yaml.layout import block_lines
from tidyhook.text.lines import line_start
from tidyhook.text.tokens import Tokens

KEY = r"""(?:"[^"\n]*+"|'[^'\n]*+'|[^\s#'"\[{](?:[^\n:#]|:(?=\S)|(?<=\S)#)*+)"""
_PARTS = re.compile(
    rf"(?P<margin>[ \t]*+)(?:-(?:[ \t]++|(?=\n)))*+(?P<content>)"
    rf"(?:(?P<key>{KEY})[ \t]*+:(?:[ \t]++|(?=\n)))?(?P<value>.*)"
)
_NEAR = 500
"""Lines on each side."""


class Line(NamedTuple):
    """A line that begins an entry or a value. All but `column` and `key` are offsets."""

    start: int
    column: int
    body: int
    """After the margin."""
    content: int
    """After the dashes."""
    key: str | None
    value: int
    end: int
    last_end: int
    """That of its last token, which is on a later line if the value runs on."""

    @property
    def is_item(self) -> bool:
        return self.content > self.body

    @property
    def inner(self) -> int:
        """The column of its content."""
        return self.column + self.content - self.body

    @property
    def opens(self) -> bool:
        """Whether its value is left to the lines below."""
        return self.value >= self.last_end


class Page:
    def __init__(self, tokens: Tokens, error_token: int) -> None:
        self.tokens, self.text, self.error_token = tokens, tokens.text, error_token
        firsts = block_lines(tokens).tolist()
        step = -1 if tokens.kinds[error_token] == tokens.lexer.newline else 1
        here = max(bisect_right(firsts, tokens.written(error_token, step)) - 1, 0)
        near = [*firsts, len(tokens) - 1][max(here - _NEAR, 0) : here + _NEAR]
        written = np.maximum.accumulate(np.where(tokens.ends > tokens.starts, tokens.ends, 0))
        self.lines = [
            self._line(int(tokens.starts[first]), int(written[past - 1]))
            for first, past in pairwise(near)
        ]
        self.here = min(here, _NEAR)
        """The line of the error."""

    def _line(self, body: int, last_end: int) -> Line:
        parts = _PARTS.match(self.text, line_start(self.text, body))
        assert parts
        column = len(parts["margin"].expandtabs(2))
        spans = parts.start("content"), parts["key"], *parts.span("value")
        return Line(parts.start(), column, body, *spans, last_end)

    @property
    def suspects(self) -> range:
        """The error's line, and the one above it."""
        return range(self.here, max(self.here - 2, -1), -1)

    @cached_property
    def step(self) -> int:
        """How much deeper than a key its own keys mostly are."""
        pairs = pairwise(self.lines)
        steps = Counter(b.column - a.inner for a, b in pairs if a.opens and not b.is_item)
        return next((step for step, _ in steps.most_common() if step > 0), 2)

    def above(self, number: int) -> list[int]:
        """A line, and those that it is inside, the innermost first."""
        found = [number]
        for other in range(number - 1, -1, -1):
            line, inner = self.lines[other], self.lines[found[-1]]
            holds_items = inner.is_item and not line.is_item and line.column == inner.column
            if line.column < inner.column or holds_items:
                found.append(other)
        return found

    def past(self, number: int, *, siblings: bool = False) -> int:
        """The first line below that is not inside this one, nor with `siblings` of its kind."""
        own = self.lines[number]
        for other in range(number + 1, len(self.lines)):
            line, previous = self.lines[other], self.lines[other - 1]
            is_own_item = line.is_item and not own.is_item and (own.opens or previous != own)
            is_sibling = siblings and line.is_item == own.is_item
            if line.column < own.column + (not (is_own_item or is_sibling)):
                return other
        return len(self.lines)
