"""The lines around an error in a language with INDENT tokens, and the ways to indent them anew.

One line at the wrong depth changes the layout tokens of many lines below it, so no edit of tokens
moves a line. Each shift is a reading.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from tidyhook.text.lexing.roles import Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Patch, Splice

_NEAR = 500
"""Lines on each side of the error."""
_MAX_SHIFTS, _MAX_LEVELS, _LONGEST_PASTE = 40, 5, 40


class Line(NamedTuple):
    """A statement or an entry, as in `  - name: a`. From `start` on, the fields are offsets."""

    first: int
    """Its first token."""
    column: int
    key: str | None
    start: int
    body: int
    """After the margin."""
    content: int
    """After the dashes that make it an item of a list."""
    value: int
    """After the key or header, and its colon."""
    end: int
    last_end: int
    """The end of its last token, which is on a later line if it runs on."""

    @property
    def is_item(self) -> bool:
        return self.content > self.body

    @property
    def inner(self) -> int:
        """The column of its content."""
        return self.column + self.content - self.body

    @property
    def opens(self) -> bool:
        """Whether a block must or may follow, as after `if x:` or `steps:`."""
        return self.value >= self.last_end


class Page:
    """A line is known by its number in `lines`."""

    tab = 4
    """The columns that a tab is taken for, and the step unless the text shows another."""

    def __init__(self, tokens: Tokens, error_token: int) -> None:
        self.tokens, self.text, self.error_token = tokens, tokens.text, error_token
        firsts = self._first_tokens()
        step = -1 if tokens.kinds[error_token] == tokens.lexer.newline else 1
        here = max(bisect_right(firsts, tokens.written(error_token, step)) - 1, 0)
        near = [*firsts, len(tokens) - 1][max(here - _NEAR, 0) : here + _NEAR]
        self.lines = [self._line(a, tokens.written(b - 1, -1)) for a, b in pairwise(near)]
        self.here = min(here, _NEAR)
        """The line of the error."""

    def _first_tokens(self) -> list[int]:
        after_layout = np.roll(self.tokens.among(self.tokens.lexer.blanks), 1)
        after_layout[0] = True
        return [*np.flatnonzero(self.tokens.leaders & after_layout).tolist()]

    def _line(self, first: int, last: int) -> Line:
        text, tokens = self.text, self.tokens
        body, last_end = int(tokens.starts[first]), int(tokens.ends[last])
        start, value = line_start(text, body), last_end if tokens.role(last) == Role.COLON else body
        column = len(text[start:body].expandtabs(self.tab))
        return Line(first, column, None, start, body, body, value, line_end(text, body), last_end)

    @cached_property
    def step(self) -> int:
        """How much deeper than its header a block mostly is."""
        pairs = pairwise(self.lines)
        steps = [b.column - a.inner for a, b in pairs if a.opens and not b.is_item]
        return Counter(step for step in [self.tab, *steps] if step > 0).most_common(1)[0][0]

    @cached_property
    def uses_tabs(self) -> bool:
        margins = Counter(self.text[line.start] for line in self.lines)
        return margins["\t"] > margins[" "]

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
        """The first line below that is not inside this one. With `siblings`, nor beside it."""
        own = self.lines[number]
        for other in range(number + 1, len(self.lines)):
            line, previous = self.lines[other], self.lines[other - 1]
            is_own_item = line.is_item and not own.is_item and (own.opens or previous != own)
            is_sibling = siblings and line.is_item == own.is_item
            if line.column < own.column + (not (is_own_item or is_sibling)):
                return other
        return len(self.lines)

    def shifts(self) -> Iterator[Reading]:
        """A line, a block or a run of siblings belongs at another depth."""
        if self.lines:
            yield from self._in_usual_characters()
            yield from islice(self._moves(), _MAX_SHIFTS)

    def _in_usual_characters(self) -> Iterator[Reading]:
        """A row of lines has tabs in a text of spaces, or the reverse. A tab has several widths."""
        odd, first, past = " " if self.uses_tabs else "\t", self.here, self.here
        has_odd = [odd in self.text[line.start : line.body] for line in self.lines]
        while first and has_odd[first - 1]:
            first -= 1
        while past < len(has_odd) and has_odd[past]:
            past += 1
        for tab in dict.fromkeys([self.step, 2 * self.step, 8, 0]):
            yield self._reading(first, past, 0, tab)

    def _moves(self) -> Iterator[Reading]:
        for first in self._firsts():
            for past in self._pasts(first):
                for column in self._columns(first, past):
                    by = column - self.lines[first].column
                    if self._may_mend(first, past, by):
                        yield self._reading(first, past, by, self.tab)

    def _reading(self, first: int, past: int, by: int, tab: int) -> Reading:
        return Reading(self._shifted(first, past, by, tab), reflows=True)

    def _firsts(self) -> list[int]:
        """The error's line; the one above, those that hold it, and where their blocks begin."""
        found = [self.here]
        for number in self.above(self.here - 1)[:_MAX_LEVELS] if self.here else ():
            found += number, [*self.above(number), -1][1] + 1
        found += (n for n in range(self.here - 1, 0, -1)[:_LONGEST_PASTE] if self._is_paste(n))
        return list(dict.fromkeys([*found, self._end_of_row(max(self.here - 1, 0), -1)]))

    def _is_paste(self, first: int) -> bool:
        """Whether the lines from here to the error's are shallower than those on both sides."""
        above, own = self.lines[first - 1], self.lines[first : self.here]
        column = min(line.column for line in own)
        wanted = above.column + self.step * above.opens
        return own[0].column == column < min(wanted, self.lines[self.here].column - self.step + 1)

    def _end_of_row(self, number: int, step: int) -> int:
        """The last line down (1) or up (-1) from this one before the column changes."""
        lines = self.lines
        while (
            0 <= number + step < len(lines) and lines[number + step].column == lines[number].column
        ):
            number += step
        return number

    def _pasts(self, first: int) -> list[int]:
        """Where the lines that move together with this one may end."""
        column, lines = self.lines[first].column, range(first + 1, len(self.lines))
        shallower = next((n for n in lines if self.lines[n].column < column), len(self.lines))
        found = [first + 1, self.past(first), self.past(first, siblings=True), shallower, self.here]
        if self.lines[first].is_item:  # a deeper item that no key opens is where its list goes on
            items = (n for n in range(first + 1, shallower) if self.lines[n].is_item)
            found += islice((n for n in items if self._is_adrift(n, column)), 1)
        if first == self.here:  # the next few statements, and the next definition or clause
            beside = [n for n in range(first + 1, shallower) if self.lines[n].column == column]
            roles = {n: self.tokens.role(self.lines[n].first) for n in beside}
            found += [n for n in beside if roles[n] != Role.CLAUSE][:3]
            for role in Role.DEFINER, Role.CLAUSE:
                found += [n for n in beside if roles[n] == role][:1]
            found.append(self._end_of_row(first, 1) + 1)
        return [past for past in dict.fromkeys(found) if past > first]

    def _is_adrift(self, number: int, column: int) -> bool:
        """Whether an item is deeper than this column, and yet is in no list that a line opens."""
        holders = self.above(number)[1:2]
        is_held = any(self.lines[n].opens and self.lines[n + 1].is_item for n in holders)
        return self.lines[number].column > column and not is_held

    def _columns(self, first: int, past: int) -> list[int]:
        """Those that the lines above and below, and the same key elsewhere, suggest."""
        line, found = self.lines[first], [0]
        if first:
            for number in self.above(first - 1):
                found += self.lines[number].column, self.lines[number].inner
            found.append(self.lines[first - 1].inner + self.step)
        for below in self.lines[past : past + 1]:
            beside = below.column - (line.inner - line.column)
            found += below.column, beside, beside - self.step, below.inner, below.inner + self.step
        alike = (o.column for o in self.lines if (o.key, o.is_item) == (line.key, line.is_item))
        found += (c for c, _ in Counter(c for c in alike if c != line.column).most_common(1))
        least = line.column - min(other.column for other in self.lines[first:past])
        return [column for column in dict.fromkeys(found) if least <= column != line.column]

    def _is_far_fetched(self, first: int, past: int, by: int) -> bool:
        """Whether tidy lines go out of step, a tidy block above moves, or a block jumps far."""
        column, above = self.lines[first].column, self.lines[max(first - 1, 0)]
        is_tidy = column % self.step == 0
        if 0 < first < past == self.here and self._is_paste(first):
            return column + by not in (
                above.column + self.step * above.opens,
                self.lines[past].column,
            )
        if is_tidy and by % self.step and (first < self.here or past > first + 1):
            return True
        if is_tidy and first < self.here and past > self._end_of_row(first, 1) + 1:
            return True
        has_reason = not first or above.opens or (is_tidy and column + by == above.column)
        return past > first + 1 and abs(by) > self.step and not has_reason

    def _may_mend(self, first: int, past: int, by: int) -> bool:
        """A quick test, as most shifts fail: down to the error, each line is at a legal depth."""
        if self._is_far_fetched(first, past, by):
            return False
        lines = self.lines
        levels = [lines[n].column for n in self.above(first - 1)][::-1] if first else [0]
        for number in range(first, max(self.here, first) + 1):
            column = lines[number].column + by * (number < past)
            if number and lines[number - 1].opens:
                if column <= levels[-1]:
                    return False
            elif column not in levels:
                return False
            levels = [*(level for level in levels if level < column), column]
        return True

    def _shifted(self, first: int, past: int, by: int, tab: int) -> Patch:
        """Move these lines by some columns. What runs on from a line keeps its place under it."""
        splices = []
        for line in self.lines[first:past]:
            old = self.text[line.start : line.body]
            column = len(old.expandtabs(tab)) + by
            new = "\t" * -(-column // (tab or self.tab)) if self.uses_tabs else " " * column
            starts = (at for at in self._starts(line) if self.text.startswith(old, at))
            splices += [Splice(at, at + len(old), new) for at in starts if new != old]
        return tuple(splices)

    def _starts(self, line: Line) -> list[int]:
        """The lines of text that move with a line: comments just above it, and its later lines."""
        text, tokens, mark = self.text, self.tokens, self.tokens.lexer.manifest.line_comment
        span = slice(line.first, tokens.at(line.last_end))
        starts = [line_start(text, at) for at in tokens.starts[span][tokens.leaders[span]].tolist()]
        floor = tokens.ends[tokens.written(line.first - 1, -1)] + 1 if line.first else 0
        comment = text[line.start : line.body] + mark
        while starts[0] > floor and text.startswith(comment, at := line_start(text, starts[0] - 1)):
            starts.insert(0, at)
        return starts
