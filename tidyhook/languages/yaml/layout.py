"""NEWLINE, INDENT and DEDENT, as in Python. The place after a dash is a level too."""

from itertools import pairwise

import numpy as np

from tidyhook.text.tokens import FIRM, Layout, Tokens


def layout(tokens: Tokens) -> Layout:
    lexer, found, levels = tokens.lexer, list[tuple[int, int]](), list[int]()
    names = [lexer.names[kind] for kind in tokens.kinds.tolist()]
    starts, firsts = tokens.starts.tolist(), block_lines(tokens)
    for first, column in zip(firsts, tokens.margins[firsts].tolist(), strict=True):
        found += [(first, lexer.newline)] * bool(first)
        if names[first] in ("---", "...", "DIRECTIVE"):
            found += [(first, lexer.dedent)] * (len(levels) - 1)
            levels.clear()
            continue
        has_tab = column and "\t" in tokens.text[starts[first] - column : starts[first]]
        if has_tab:
            found.append((first, lexer.misaligned))
        elif not levels or column != levels[-1]:
            found += ((first, kind) for kind in _steps(tokens, levels, column))
        index = first
        while names[index] in ("-", "?", ":") and _begins_collection(tokens, names, index + 1):
            index += 1
            levels.append(column + starts[index] - starts[first])
            found.append((index, lexer.indent))
    if firsts:
        end = len(tokens) - 1
        found += [(end, lexer.newline), *[(end, lexer.dedent)] * (len(levels) - 1)]
    places, kinds = np.array(found, np.int32).reshape(-1, 2).T
    return Layout(places, kinds, np.full(len(found), FIRM, np.uint8))


def block_lines(tokens: Tokens) -> list[int]:
    """The tokens that lead a line outside brackets. A key or a dash ends any that are open."""
    lexer, leaders = tokens.lexer, np.flatnonzero(tokens.leaders)
    steps = tokens.among(set(lexer.closers)).astype(np.int32) - tokens.among(set(lexer.openers))
    if not steps.any():
        return list(leaders.tolist())
    depths = (np.cumsum(steps) - steps)[leaders].tolist()
    resets = tokens.among([lexer.kinds[name] for name in ("KEY", "-", "---", "...")])[leaders]
    found, depth = [], 0
    for leader, (before, now), reset in zip(
        leaders.tolist(), pairwise([0, *depths]), resets.tolist(), strict=True
    ):
        depth = 0 if reset else max(depth + now - before, 0)
        found += [leader] * (not depth)
    return found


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


def _begins_collection(tokens: Tokens, names: list[str], index: int) -> bool:
    """`- a: b` and `- - a` have one after the dash, and `- a` has none."""
    if tokens.leaders[index] or names[index] in ("-", "?"):
        return not tokens.leaders[index]
    while names[index] in ("ANCHOR", "TAG") and not tokens.leaders[index + 1]:
        index += 1
    if names[index] in ("[", "{"):
        index = max(int(tokens.nesting.partners[index]), index)
    return names[index] == "KEY" or (
        names[index] in ("ALIAS", "]", "}")
        and names[index + 1] == ":"
        and not tokens.leaders[index + 1]
    )
