"""Readings that undo what a diff, a listing, a JSON string, a web page or a chat did to a text.

Each is inferred from the error's surroundings, and undone wherever the same trace lies. Part of
that stretch may happen to parse, as `+  add(n)` does.
"""

import re
from collections.abc import Iterator, Sequence
from html import unescape

from tidyhook.text.code import is_debris
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_NUMBERED = r"[ \t]*+\d++(?: ?[^\w\s]|\t)"
_MARGIN = re.compile(rf"""(?P<number>{_NUMBERED})|In ?\[\d*\]:|([^\w\s"'()\[\]{{}}])\2{{0,3}}""")
_SPACES = re.compile(r"( *+)[^\n]")
_ESCAPE = re.compile(r"\\.")
_ESCAPED = {"n": "\n", "r": "", "t": "\t"}
_ENTITY = re.compile(r"&(?:[a-z]{2,6}|#\d{2,4}|#x[\da-fA-F]{2,4});")
_FENCE = re.compile(r"(?m)^[ \t]*```+[\w+-]*[ \t]*\n")
_OPENING_TAG = re.compile(r"<([\w:-]+)[^<>\n]*>\n")
_MOST_SPLICES = 1000
_REACH, _LONGEST_TAIL = 100_000, 1000


def readings(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    text, offset = tokens.text, int(tokens.starts[error_token])
    line = line_start(text, min(offset, len(text) - 1)), line_end(text, offset)
    near = max(offset - _REACH, 0), offset + _REACH
    found = (
        *_margins(text, line, near),
        *_escapes(tokens, error_token, line, near),
        *_entities(text, line, near),
        *_wrappers(text, line),
    )
    for splices, title in found:
        if 0 < len(splices) <= _MOST_SPLICES:
            yield Reading(tuple(splices), title, reflows=True)


_Span = tuple[int, int]
_Undoing = tuple[Sequence[Splice], str]


def _margins(text: str, line: _Span, near: _Span) -> Iterator[_Undoing]:
    """`+a⏎+b`, `> a⏎> b` and `41→a⏎42→b` → `a⏎b`, on the lines in a row or on all."""
    starts = line[0], line_start(text, max(line[0] - 1, 0)), line[1] + 1
    margins = [*filter(None, (_MARGIN.match(text, start) for start in starts))]
    for margin in {"" if m["number"] else m[0]: m for m in margins[::-1]}.values():
        shape = _NUMBERED if margin["number"] else re.escape(margin[0])
        marks = [*re.compile(f"(?m)^{shape}").finditer(text, *near)]
        rows = re.compile(rf"(?m)(?:^(?:{shape}.*|)\n)++").finditer(text, *near)
        row = next((row for row in rows if row.end() > margin.start()), margin)
        in_row = [mark for mark in marks if row.start() <= mark.start() < row.end()]
        title = "delete the line numbers" if margin["number"] else f"delete each {margin[0]!r}"
        for some in [in_row, marks][: 1 + (marks != in_row)] if len(marks) > 1 else ():
            yield _without_margins(text, some), title
    for diff in re.compile(r"(?m)((?:^-.*\n)++)(?:\+.*\n)*+").finditer(text, *near):
        if diff.end(1) < diff.end() and diff.start() <= line[1] and line[0] <= diff.end():
            added = re.compile(r"(?m)^\+").finditer(text, diff.end(1) + 1, diff.end())
            old = Splice(diff.start(), diff.end(1) + 1, "")
            yield [old, *(Splice(*plus.span(), "") for plus in added)], "apply the diff"


def _without_margins(text: str, marks: Sequence[re.Match[str]]) -> list[Splice]:
    """The space after `>` belongs to the margin if most lines would have an odd indentation."""
    spaces = [len(found[1]) for mark in marks if (found := _SPACES.match(text, mark.end()))]
    has_space = all(spaces) and 2 * sum(count % 2 for count in spaces) > len(spaces)
    return [Splice(m.start(), m.end() + (has_space and text[m.end()] == " "), "") for m in marks]


def _escapes(tokens: Tokens, error_token: int, line: _Span, near: _Span) -> Iterator[_Undoing]:
    """`a\\nb` → `a⏎b` and ``\\`\\${a}\\` `` → `` `${a}` ``, and UTF-16's zeros between letters."""
    text, offset = tokens.text, int(tokens.starts[error_token])
    if "\0" in text[line[0] : line[1] + 2]:
        zeros = re.compile(r"\0.*\0\n?|\0").finditer(text, *near)
        splices = [Splice(*found.span(), found[0].replace("\0", "")) for found in zeros]
        yield splices, "delete the zero bytes"
    if not (first := _ESCAPE.search(text, max(offset - 2, line[0]), offset + 3)):
        return
    own = [found for found in _ESCAPE.finditer(text, *line) if found[0][1] in "nrt\"'`$\\/"]
    marks = {found[0] for found in own if found[0][1] in "\"'`$"}
    marks |= {"\\$"} if "\\`" in marks else set()
    for chosen in (
        own,
        [found for found in own if found[0] == first[0]],
        [found for found in _ESCAPE.finditer(text, *near) if found[0] in marks],
    ):
        splices = [Splice(*e.span(), _ESCAPED.get(e[0][1], e[0][1])) for e in chosen]
        yield splices, "undo the escapes"


def _entities(text: str, line: _Span, near: _Span) -> Iterator[_Undoing]:
    """`a &lt; b` → `a < b`. A line that has a plain `<` or `>` ends the escaped stretch."""
    if not _ENTITY.search(text, *line):
        return
    above = max(text.rfind(mark, near[0], line[0]) for mark in "<>")
    below = re.compile("[<>]").search(text, line[1], near[1])
    start = line_end(text, above) if above >= 0 else near[0]
    for span in line, (start, line_start(text, below.start()) if below else near[1]):
        entities = _ENTITY.finditer(text, *span)
        yield [Splice(*e.span(), unescape(e[0])) for e in entities], "decode the HTML entities"


def _wrappers(text: str, line: _Span) -> Iterator[_Undoing]:
    """A fence with the chat around it, and the tags with which a tool ends a file."""
    end = line_end(text, len(text.rstrip())) + 1
    if "```" in text and len(fences := [*_FENCE.finditer(text)]) == 2:
        head, tail = Splice(0, fences[0].end(), ""), Splice(fences[1].start(), end, "")
        if line[0] < head.end or tail.start <= line[1]:
            yield [Splice(*fence.span(), "") for fence in fences], "delete the code fence"
            yield [head, tail], "delete all but the code in the fence"
    start = line[0]
    while start and is_debris(text[line_start(text, start - 1) : start]):
        start = line_start(text, start - 1)
    if end - start < _LONGEST_TAIL and is_debris(text[start:]):
        opening = _OPENING_TAG.match(text, 0, start)
        tags = (
            [Splice(*opening.span(), "")] if opening and f"</{opening[1]}>" in text[start:] else []
        )
        yield [*tags, Splice(start, end, "")], "delete what a tool has left"
