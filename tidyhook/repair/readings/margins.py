"""Readings of indentation, where it has meaning.

One line at the wrong depth can change the INDENT and DEDENT tokens of many lines below, and a
block can end far from the error. Both are out of reach of a few edits of tokens.
"""

from collections.abc import Iterator

import numpy as np

from tidyhook.languages.splices import Reading, Splice, indentation
from tidyhook.languages.tokens import Tokens
from tidyhook.repair.indenting import Line, shifted

_NEAR = 3000
"""Tokens on each side of the error whose lines are looked at."""
_LINES_ABOVE = 2


def readings(tokens: Tokens, culprit: int) -> Iterator[Reading]:
    lexer, place = tokens.lexer, tokens.written(culprit, 1)
    at_margin = tokens.leaders[place] or place == len(tokens) - 1
    if lexer.indent < 0 or tokens.kinds[culprit] == lexer.newline or not at_margin:
        return
    lines = _lines(tokens, place)
    here = sum(line.first < place for line in lines)
    step = tokens.indent_step(place)
    for number in range(max(here - _LINES_ABOVE, 0), min(here + 1, len(lines))):
        for indent in _levels(lines, number, step):
            yield _reading(tokens, "shift line", [(lines[number], indent)])
    if here < len(lines):
        yield from _blocks(tokens, lines, here, step)
    if here:
        yield from _run_above(tokens, lines, here)


def _lines(tokens: Tokens, place: int) -> list[Line]:
    start = max(place - _NEAR, 0)
    after_blank = np.roll(tokens.among(tokens.lexer.blanks), 1)
    after_blank[0] = True
    firsts = (
        start + np.flatnonzero((tokens.leaders & after_blank)[start : place + _NEAR])
    ).tolist()
    return [
        Line(first, last, indentation(tokens.text, tokens.starts[first]))
        for first, last in zip(firsts, [*firsts[1:], min(place + _NEAR, len(tokens))], strict=False)
    ]


def _levels(lines: list[Line], number: int, step: str) -> list[str]:
    """The indentations that the neighbours of a line suggest for it."""
    own = lines[number].indent
    above = lines[number - 1].indent if number else ""
    below = lines[number + 1].indent if number + 1 < len(lines) else above
    whole = own.replace("\t", step) if " " in step else own
    near = (step * (len(whole) // len(step) + more) for more in (0, 1))
    found = dict.fromkeys([above, below, above + step, below.removesuffix(step), *near])
    return [indent for indent in found if indent != own]


def _blocks(tokens: Tokens, lines: list[Line], here: int, step: str) -> Iterator[Reading]:
    """The error's line and those that follow move together, up to a likely end."""
    own, above = lines[here].indent, lines[here - 1].indent if here else ""
    headed = here > 0 and tokens.spelling(tokens.written(lines[here].first - 1, -1)) == ":"
    indent = above + step if headed else above
    gaps, definitions, end = list[int](), list[int](), here + 1
    while end < len(lines) and lines[end].indent.startswith(own):
        first = lines[end].first
        if lines[end].indent == own:
            apart = tokens.lines[first] - tokens.lines[tokens.written(first - 1, -1)]
            gaps += [end] * int(apart > 2)
            definitions += [end] * (tokens.spelling(first) in ("def", "class", "@", "async"))
        end += 1
    for stop in sorted({*gaps[:2], *definitions[:1], end} - {here + 1}) if indent != own else ():
        moves = [(line, indent + line.indent.removeprefix(own)) for line in lines[here:stop]]
        yield _reading(tokens, "shift block", moves)


def _run_above(tokens: Tokens, lines: list[Line], here: int) -> Iterator[Reading]:
    """The error may show only where the lines that are out of place come to an end."""
    own, first = lines[here - 1].indent, here - 1
    while first and lines[first - 1].indent.startswith(own):
        first -= 1
    if here < len(lines) and first < here - 1 and own and lines[here].indent not in ("", own):
        indent = lines[here].indent
        moves = [(line, indent + line.indent.removeprefix(own)) for line in lines[first:here]]
        yield _reading(tokens, "shift block", moves)


def _reading(tokens: Tokens, label: str, moves: list[tuple[Line, str]]) -> Reading:
    splices: list[Splice] = [s for line, indent in moves for s in shifted(tokens, line, indent)]
    return Reading(label, tuple(splices), reflows=True)
