"""NEWLINE, INDENT and DEDENT, for text whose brackets and indentation may be wrong.

Where brackets do not match, nobody knows which line ends count. Each likely one is marked
TENTATIVE, so that the search can drop it for free.
"""

from bisect import bisect_left
from functools import lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tidyhook.engine.arrays import Ints
from tidyhook.text.lexing.runs import Rows, Runs
from tidyhook.text.lexing.tokens import FIRM, TENTATIVE, Layout, Tokens
from tidyhook.text.lines import indentation

_STATEMENTS = frozenset(
    "assert break class continue def del elif except finally global import nonlocal pass raise "
    "return try while with".split()
)
_HEADERS = frozenset("if elif else for while def class with try except finally async".split())
_OPERANDS = frozenset("NAME NUMBER STRING FSTRING_END ) ] } True False None ... print type".split())
_GOES_ON = frozenset(", ( [ { + - * / % | & and or = == in".split())
_CARRIES_ON = frozenset(") ] } , . + % | & and or".split())
_MAX_LEVELS = 100
_LOOK_BACK = 200
"""The most lines above a stray closing bracket that its opener may be missing from."""


class _Line(NamedTuple):
    """A physical line that no backslash or f-string joins to the one above."""

    place: int
    """Its first token."""
    indent: str
    first: str
    second: str
    above: str
    """The name of the terminal before its first."""


class _Margins(NamedTuple):
    levels: tuple[tuple[str, ...], ...]
    """For each open block, the indentations that were taken for it."""
    above: str
    """That of the last statement."""


_RUNS = Runs(_Margins((("",),), ""), lambda margins: len(margins.levels) - 1)


def _line_table(tokens: Tokens) -> Ints:
    """A row for each line that no f-string joins to the one above, for `_physical_lines`."""
    kinds = tokens.kinds
    opened = (kinds == tokens.lexer.kinds["FSTRING_START"]).astype(np.int32)
    closed = kinds == tokens.lexer.kinds["FSTRING_END"]
    places = np.flatnonzero(tokens.leaders & (np.cumsum(opened - closed) - opened + closed == 0))
    columns = (
        places,
        np.concatenate([[-1], tokens.newlines])[tokens.lines[places]] + 1,
        tokens.starts[places],
        np.concatenate([[0], tokens.ends])[places],
        *(kinds[places + step] for step in (0, 1, -1)),
    )
    return np.column_stack(columns).astype(np.int32)


def _physical_lines(tokens: Tokens, table: Ints) -> list[_Line]:
    text, names = tokens.text, tokens.lexer.names
    lines = []
    for place, margin, start, last, first, second, above in table.tolist():
        indent = text[margin:start]
        if text[margin - 2 : margin] == "\\\n":
            gap = text[last:margin]
            if place and "#" not in gap and gap.count("\n") == gap.count("\\"):
                continue
            alone = text[text.rfind("\n", 0, margin - 1) + 1 : margin - 2]
            if alone.isspace():  # a lone backslash: its indentation is the statement's
                indent = indentation(text, margin - 2)
        lines.append(
            _Line(place, indent.rpartition("\f")[2], names[first], names[second], names[above])
        )
    return lines


def _starts_statement(line: _Line, opening: _Line) -> bool:
    """Whether this line cannot be inside the brackets of the statement begun by `opening`."""
    if line.first in _STATEMENTS:
        return True
    level = len(line.indent) <= len(opening.indent)
    return level and line.first == "NAME" and line.second == "=" and line.above in _OPERANDS


def _seems_to_go_on(line: _Line, opening: _Line) -> bool:
    if line.first in _STATEMENTS:
        return False
    if line.first in _CARRIES_ON:
        return True
    deeper = len(line.indent) > len(opening.indent)
    if line.above == ":":
        return opening.first not in _HEADERS
    return line.above in _GOES_ON or (deeper and opening.first not in _HEADERS)


class _Statements:
    """Finds the lines that begin a statement, and how sure that is."""

    def __init__(self, tokens: Tokens, lines: list[_Line], past: int) -> None:
        self.lines, self.closers = lines, tokens.lexer.closers
        brackets, kinds = {*self.closers, *tokens.lexer.openers}, tokens.kinds
        spans = pairwise([*(line.place for line in lines), past])
        self.brackets = [[k for k in kinds[a:b].tolist() if k in brackets] for a, b in spans]
        self.firmness: dict[int, int] = {}
        self.patience = 20 * len(lines) + 1000  # keeps the time linear, however broken the text
        number = 0
        while number < len(lines):
            self.firmness.setdefault(number, FIRM)
            number = self._end_of(number) if self.brackets[number] else number + 1

    def _end_of(self, first: int) -> int:
        """The line after the statement that begins on this one."""
        lines, closers = self.lines, self.closers
        waiting: list[tuple[int, int]] = []
        spans: dict[int, int] = {}  # the last line of each matched pair, by its first
        number, matched = first, True
        while True:
            for kind in self.brackets[number]:
                if kind in closers:
                    waiting.append((closers[kind], number))
                elif not waiting:
                    self._loosen_above(first)
                else:
                    wanted, opened = waiting.pop()
                    matched &= wanted == kind
                    if wanted == kind:
                        spans[opened] = number
            number += 1
            if (
                not waiting
                or number == len(lines)
                or _starts_statement(lines[number], lines[first])
            ):
                break
        self.patience -= number - first
        if (matched and not waiting) or self.patience < 0:
            return number
        likely = spans.get(first, first) + 1
        while likely < number and _seems_to_go_on(lines[likely], lines[first]):
            likely = spans.get(likely, likely) + 1
        for later in range(likely, number):
            if later > likely and len(lines[later].indent) <= len(lines[first].indent):
                break
            self.firmness[later] = TENTATIVE
        return likely

    def _loosen_above(self, first: int) -> None:
        """A closing bracket has no opener, which may be missing from the lines above."""
        for number in range(first, max(first - _LOOK_BACK, 0), -1):
            line, above = self.lines[number], self.lines[number - 1]
            self.patience -= 1
            if number in self.firmness:
                if self.patience < 0 or not _seems_to_go_on(line, above):
                    break
                self.firmness[number] = TENTATIVE


@lru_cache(1024)
def _compare(indent: str, level: str) -> int | None:
    """Whether an indentation is deeper than a level; None if the width of a tab decides that."""
    wide, narrow = len(indent.expandtabs()) - len(level.expandtabs()), len(indent) - len(level)
    signs = (wide > 0) - (wide < 0), (narrow > 0) - (narrow < 0)
    return signs[0] if signs[0] == signs[1] else None


def _level_of(line: _Line, levels: list[list[str]], above: str) -> tuple[int, bool]:
    """The depth of a line, and whether its indentation is a legal way to say so."""
    order = _compare(line.indent, above)
    if order == 1 and line.above == ":":
        return len(levels), True
    for depth in range(len(levels) - 1, -1, -1):
        if line.indent in levels[depth] or _compare(line.indent, levels[depth][0]) == 0:
            return depth, True
    if order == 1 or (order is None and line.above == ":"):
        return len(levels), order == 1

    def distance(depth: int) -> tuple[int, int]:
        level = levels[depth][0]
        gaps = (len(line.indent.expandtabs(n)) - len(level.expandtabs(n)) for n in (4, 8))
        return min(map(abs, gaps)), -depth

    return min(range(len(levels)), key=distance), False


def layout(tokens: Tokens) -> Layout:
    """A `def` or a `class` always begins a statement, and so it can begin a run."""
    lexer, table = tokens.lexer, _line_table(tokens)
    if not len(table):
        return Layout((), (), ())
    heads = table[np.isin(table[:, 4], [lexer.kinds["def"], lexer.kinds["class"]]), :2].tolist()
    cuts = [place for place, margin in heads if place and tokens.text[margin - 2] != "\\"]
    return _RUNS.layout(tokens, cuts, partial(_run, tokens, table, table[:, 0].tolist()))


def _run(
    tokens: Tokens, table: Ints, places: list[int], first: int, past: int, start: _Margins
) -> tuple[Rows, _Margins]:
    """A line that matches no level joins the nearest, behind a token that no rule accepts."""
    lexer, rows = tokens.lexer, Rows()
    lines = _physical_lines(tokens, table[bisect_left(places, first) : bisect_left(places, past)])
    levels, above = [list(level) for level in start.levels], start.above
    firmness = _Statements(tokens, lines, past).firmness
    for number in sorted(firmness):
        line, how_firm = lines[number], firmness[number]
        if line.place:
            rows.append((line.place, lexer.newline, how_firm))
        if line.indent == above or len(levels) > _MAX_LEVELS:
            continue
        depth, legal = _level_of(line, levels, above)
        above = line.indent
        if depth == len(levels):
            levels.append([])
            rows.append((line.place, lexer.indent, how_firm))
        while len(levels) > depth + 1:
            levels.pop()
            rows.append((line.place, lexer.dedent, how_firm))
        if above not in levels[depth] and len(levels[depth]) < _MAX_LEVELS:
            levels[depth].append(above)
        if not legal:
            rows.append((line.place, lexer.misaligned, how_firm))
    return rows, _Margins(tuple(map(tuple, levels)), above)
