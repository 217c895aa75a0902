"""Readings of whole lines: prose, a comment in a foreign style, stray characters, a line end."""

import re
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from tidyhook.text.code import is_debris
from tidyhook.text.lexing.roles import OPERATORS, Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import indentation, line_end, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_MARK = re.compile(r"(?:(?<=\s)|^)(?://+|/\*+|/(?= )|#+|<!--|--|;+|%+|\\\\)|//+", re.MULTILINE)
_CLOSING_MARK = re.compile(r" *(?:\*+/|-->)$")
_IN_MARGIN = re.compile(
    r"(?<![^\n])\S{1,3}(?=  |\t)|(?:In ?\[\d*\]:|[^\w\s\"'(\[{]{1,4}|\d+[.:]?)(?:[ \t]|(?=\w))"
)
"""What was pasted in before a line: a diff's `+`, a line number or a prompt."""
_JUNK = re.compile(r"([^\w\s()\[\]{}\"'])\1|[\\$%!]|\w+://|[A-Z]\w*:? ")
_BINARY = (*OPERATORS, Role.ASSIGNMENT, Role.ACCESSOR)
_BLOCK_COMMENT = re.compile(r"/\*(?:(?!\*/)[\s\S]){0,4000}\*/(?=\n)")
_COMMENT_LEAD = re.compile(r"^[ \t]*+(?:(?P<end>\*+/)|(?P<mark>/?\*+)|(?=\S))", re.MULTILINE)
_MAX_LINE = 400
_FEW = 6


def readings(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    text = tokens.text
    place = tokens.written(
        error_token, -1 if tokens.kinds[error_token] == tokens.lexer.newline else 1
    )
    if place == len(tokens) - 1:
        place = tokens.written(place - 1, -1)
    if place < 0:
        return
    first = last = place
    while not tokens.leaders[first] and place - first < _MAX_LINE:
        first -= 1
    while last + 2 < len(tokens) and not tokens.leaders[last + 1] and last - place < _MAX_LINE:
        last += 1
    last = tokens.written(last, -1)
    yield from _line_ends(tokens, first, place, last)
    yield from _joined(tokens, error_token)
    yield from _foreign_block_comment(tokens, int(tokens.starts[first]))
    if last - first < _MAX_LINE:
        yield from _whole_line(tokens, int(tokens.starts[first]))
    if place == first and (above := tokens.written(first - 1, -1)) >= 0:
        start = int(tokens.starts[above])
        yield from _whole_line(tokens, line_start(text, start) + len(indentation(text, start)))


def _joined(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    """A statement that runs over lines where it may not: `total = a +⏎b`, `if a⏎and b:`."""
    text, lexer = tokens.text, tokens.lexer
    splices: list[Splice] = []
    place = error_token if tokens.kinds[error_token] in lexer.blanks else error_token - 1
    while place > 0 and lexer.newline >= 0 and len(splices) < _FEW:
        left, right = tokens.written(place, -1), tokens.written(place, 1)
        start, end = int(tokens.ends[left]), int(tokens.starts[right])
        roles = {tokens.role(left), tokens.role(right)}
        if left == right or Role.END in roles or roles.isdisjoint(_BINARY):
            return
        if not text[start:end].isspace() or text.count("\n", start, end) > 1:  # they are apart
            return
        splices.append(Splice(start, end, "" if Role.ACCESSOR in roles else " "))
        yield Reading(tuple(splices), "join the lines", reflows=True)
        ends = np.flatnonzero(tokens.kinds[right : right + _MAX_LINE] == lexer.newline)
        place = right + int(ends[0]) if ends.size else 0


def _foreign_block_comment(tokens: Tokens, start: int) -> Iterator[Reading]:
    """`/* … */` over several lines, in a language that has only line comments."""
    text, manifest = tokens.text, tokens.lexer.manifest
    if not manifest.line_comment or manifest.block_comment:
        return
    if block := _BLOCK_COMMENT.match(text, start):
        mark, splices = manifest.line_comment, []
        margin = indentation(text, start)
        for lead in _COMMENT_LEAD.finditer(text, line_start(text, start), block.end()):
            if lead["end"]:
                splices.append(Splice(lead.start(), lead.end() + 1, ""))
            else:
                splices.append(Splice(*lead.span(), f"{margin}{mark}{' ' * (not lead['mark'])}"))
        if not text[line_start(text, block.end()) : block.end()].strip(" \t*/"):
            title = f"start each line of the comment with {mark}"
            yield Reading(tuple(splices), title, reflows=True)


def _whole_line(tokens: Tokens, start: int) -> Iterator[Reading]:
    text, comment = tokens.text, tokens.lexer.manifest.line_comment
    end = line_end(text, start)
    if end - start > 10 * _MAX_LINE:
        return
    first, last = tokens.at(start), tokens.at(end)
    whole = (Splice(line_start(text, start), end + 1, ""),)
    if is_debris(text[start:end]) or last - first <= _FEW // 2 or _is_junk(tokens, first, last, 2):
        yield Reading(whole, "delete the line", reflows=True)
    if mark := _MARK.match(text, start):
        yield from _remarked(text, mark, end, comment)
    elif comment and (last - first <= _FEW // 2 or _is_junk(tokens, first, last, 8)):
        splice = Splice(start, start, f"{comment} ")
        yield Reading((splice,), "make the line a comment", reflows=True)
    if mark := _IN_MARGIN.match(text, start, end):
        yield Reading((Splice(*mark.span(), ""),), reflows=True)


def _is_junk(tokens: Tokens, first: int, last: int, rarity: int) -> bool:
    """Whether one token in `rarity` is malformed, or is a word that follows a word.

    Doing away with a whole line mends any error in it, so that is only offered for junk and prose.
    """
    words = [tokens.spelling(index)[:1].isalnum() for index in range(first, last)]
    odd = sum(map(all, pairwise(words)))
    odd -= odd > 0 and tokens.spelling(first) in tokens.lexer.literals  # `return x` is code
    odd += sum(kind not in tokens.lexer.accepted for kind in tokens.kinds[first:last].tolist())
    return rarity * odd >= last - first or bool(_JUNK.match(tokens.text, tokens.starts[first]))


def _remarked(text: str, mark: re.Match[str], end: int, comment: str) -> Iterator[Reading]:
    if comment:
        splices = [Splice(*mark.span(), comment)]
        if closing := _CLOSING_MARK.search(text, mark.end(), end):
            splices.append(Splice(*closing.span(), ""))
        title = f"start the comment with {comment}"
        yield Reading(tuple(splices), title, reflows=True)


def _line_ends(tokens: Tokens, first: int, place: int, last: int) -> Iterator[Reading]:
    """The end of the line is a comment with a foreign mark, or junk: `f(x) ^^^` → `f(x)`."""
    text, starts, ends = tokens.text, tokens.starts, tokens.ends
    comment, end = tokens.lexer.manifest.line_comment, int(ends[last])
    if last - place >= _MAX_LINE:
        return
    for mark in _MARK.finditer(text, int(ends[first]), min(int(ends[place]) + 2, end)):
        if starts[tokens.at(mark.start())] == mark.start():
            yield from _remarked(text, mark, end, comment)
    for index in range(max(place - 2, first), place + 1):
        junk = last - index < _FEW or _is_junk(tokens, index, last + 1, 2)
        if first < index < last and junk:
            yield Reading((Splice(int(ends[index - 1]), end, ""),))
