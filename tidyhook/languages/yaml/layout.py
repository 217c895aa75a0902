"""NEWLINE, INDENT and DEDENT, as in Python. The place after a dash is a level too."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from numpy.typing import NDArray

from tidyhook.text.lexing.runs import Rows, Runs
from tidyhook.text.lexing.tokens import FIRM, Layout, Tokens

_RUNS = Runs[tuple[int, ...]]((), lambda levels: max(len(levels) - 1, 0))
_RUN_LINES = 100


def layout(tokens: Tokens) -> Layout:
    if not len(firsts := block_lines(tokens)):
        return Layout((), (), ())
    cuts = firsts[1:][np.diff(tokens.lines[firsts] // _RUN_LINES) > 0]
    return _RUNS.layout(tokens, cuts.tolist(), partial(_run, tokens, firsts))


def _run(
    tokens: Tokens, lines: NDArray[np.intp], start: int, past: int, columns: tuple[int, ...]
) -> tuple[Rows, tuple[int, ...]]:
    lexer, found, levels = tokens.lexer, list[tuple[int, int]](), list(columns)
    kinds = tokens.kinds[start : past + 2].tolist()
    names = {index: lexer.names[kind] for index, kind in enumerate(kinds, start)}
    firsts = lines[np.searchsorted(lines, start) : np.searchsorted(lines, past)]
    places = (firsts, tokens.starts[firsts], tokens.margins[firsts])
    for first, offset, column in zip(*(values.tolist() for values in places), strict=True):
        found += [(first, lexer.newline)] * bool(first)
        if names[first] in ("---", "...", "DIRECTIVE"):
            found += [(first, lexer.dedent)] * (len(levels) - 1)
            levels.clear()
            continue
        if column and "\t" in tokens.text[offset - column : offset]:
            found.append((first, lexer.misaligned))
        elif not levels or column != levels[-1]:
            found += ((first, kind) for kind in _steps(tokens, levels, column))
        index = first
        while names[index] in ("-", "?", ":") and _begins_collection(tokens, names, index + 1):
            index += 1
            levels.append(column + int(tokens.starts[index]) - offset)
            found.append((index, lexer.indent))
    return [(place, kind, FIRM) for place, kind in found], tuple(levels)


def block_lines(tokens: Tokens) -> NDArray[np.intp]:
    """The tokens that lead a line outside brackets. A key or a dash ends any that are open."""
    lexer, leaders = tokens.lexer, np.flatnonzero(tokens.leaders)
    steps = tokens.among(set(lexer.closers)).astype(np.int32) - tokens.among(set(lexer.openers))
    resets = tokens.among([lexer.kinds[name] for name in ("KEY", "-", "---", "...")])[leaders]
    # A line is outside if the depth has never been lower, and each reset sinks below all before.
    depths = (np.cumsum(steps) - steps)[leaders] - np.cumsum(resets, dtype=np.int64) * len(steps)
    outside: NDArray[np.intp] = leaders[depths == np.minimum.accumulate(depths)]
    return outside


def _steps(tokens: Tokens, levels: list[int], column: int) -> list[int]:
    """The tokens that lead to a column. One between two levels takes the place of the inner."""
    lexer, steps = tokens.lexer, []
    if not levels or column > levels[-1]:
        levels.append(column)
        return [lexer.indent] * (len(levels) > 1)
    while len(levels) > 1 and column <= levels[-2]:
        levels.pop()
        steps.append(lexer.dedent)
    if column != levels[-1]:
        levels[-1] = column
        steps.append(lexer.misaligned)
    return steps


def _begins_collection(tokens: Tokens, names: Mapping[int, str], index: int) -> bool:
    """`- a: b` and `- - a` have one after the dash, and `- a` has none."""
    if tokens.leaders[index] or names[index] in ("-", "?"):
        return not tokens.leaders[index]
    while names[index] in ("ANCHOR", "TAG") and not tokens.leaders[index + 1]:
        index += 1
    if names[index] in ("[", "{"):
        index = max(int(tokens.nesting.partners[index]), index)
    return names.get(index) == "KEY" or (
        names.get(index) in ("ALIAS", "]", "}")
        and names.get(index + 1) == ":"
        and not tokens.leaders[index + 1]
    )
