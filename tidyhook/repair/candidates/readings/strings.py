"""Readings of one line's quotes: where its strings may begin and end."""

import re
from collections.abc import Iterator

import numpy as np

from tidyhook.text.hunks import bracket_balance
from tidyhook.text.lexing.lexer import Lexer
from tidyhook.text.lexing.roles import BINDERS, CLOSERS, OPENERS, STRINGS, Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import joined_line_end, line_end, line_start
from tidyhook.text.readings.quoting import CLOSING_QUOTES, QUOTE_LIKE, Quoting, can_hold
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_PREFIXED = re.compile(r"""[A-Za-z]{0,3}(["'])(?!\1\1)""")
_MAY_END = re.compile(
    r"(?<=\S)(?=[,;]|/?>$|\.\w+\(| +//|:(?!//)| *(?:[+%=#?)\]}]| :|&&|\|\||!=|$))"
    r"|(?<=\S )(?=[,)+])"
)
"""Where a string may end: before `,`, `)`, ` +`, `.format(` and the like, or with its line."""
_GLUED = re.compile(r"[)\]}]|[^\W_]{1,2}\b")
_VALUES = re.compile(r"(?:(?:-?[\d.]++|true|false|null)(?: ++|$)){2,}+")
_OPERAND = re.compile(r"\+ `[\w.]+`")
"""In ``"n: " + `n` ``, the backticks hold code."""
_BEFORE_VALUE = (*BINDERS, *OPENERS, Role.SEPARATOR)
_AFTER_VALUE = (*BINDERS, *CLOSERS, Role.SEPARATOR)
_FAR = 600
"""How many tokens near the error are looked at."""
_LONGEST = 4000
"""How far along a line a string is followed."""


def runaway_readings(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    """Where any string may run over lines, one wrong quote inverts all the text after it."""
    manifest = tokens.lexer.manifest
    if not (quotes := tuple(set(manifest.quotes) & set(manifest.long_quotes))):
        return
    near = slice(max(error_token - _FAR, 0), error_token + _FAR // 30)
    spans = np.searchsorted(tokens.newlines, tokens.ends[near]) > tokens.lines[near]
    strings = [
        i
        for i in (near.start + np.flatnonzero(spans)).tolist()
        if tokens.spelling(i).endswith(quotes)
    ]
    code = [i for i in strings if tokens.spelling(i).partition("\n")[0].endswith(tuple(";,)]{"))]
    for index in sorted({*code[:1], *[i for i in strings if i <= error_token][-1:]}):
        yield from (reading._replace(reflows=True) for reading in _of_quotes(tokens, index))


def readings(tokens: Tokens, place: int) -> Iterator[Reading]:
    lexer, text = tokens.lexer, tokens.text
    if lexer.manifest.quotes and (place := tokens.written(min(place, len(tokens) - 2), -1)) >= 0:
        yield from _of_quotes(tokens, place)
        for index in range(max(place - 1, 0), place + 2):
            if tokens.role(index) in STRINGS:
                yield from _moved_quote(text, int(tokens.starts[index]), int(tokens.ends[index]))
        quoting = Quoting(lexer, text, lexer.manifest.quotes)
        for start, end in _bare_spans(tokens, _line_around(tokens, place)[0], place):
            yield _with_fields(lexer, text, start, end) or quoting.wrapped(start, end)


def _line_around(tokens: Tokens, place: int) -> tuple[range, int]:
    """The tokens of a token's line, and the offset at which it ends."""
    offset = int(tokens.starts[place])
    left = max(line_start(tokens.text, offset), offset - _LONGEST)
    right = min(joined_line_end(tokens.text, offset), offset + _LONGEST)
    first, past = tokens.at(left), max(tokens.at(right), place + 1)
    return range(max(first, place - _FAR), min(past, place + _FAR)), right


def _of_quotes(tokens: Tokens, place: int) -> Iterator[Reading]:
    """Readings of the quotes that a token's line has already."""
    lexer, text = tokens.lexer, tokens.text
    line, right = _line_around(tokens, place)
    openers = {i: found for i in line if (found := _PREFIXED.match(text, int(tokens.starts[i])))}
    quoting = Quoting(lexer, text, lexer.manifest.quotes)
    bad = [index for index in openers if tokens.kinds[index] not in lexer.accepted]
    beside = [index for index in openers if -1 <= place - index <= 1]
    earlier = [index for index in openers if index <= place + 1]
    for index in sorted({*earlier[-3:], *bad[:1]}) if bad or beside else ():
        quote = openers[index].start(1)
        if text[quote] in quoting.quotes and tokens.role(index) != Role.STRING_END:
            for reading in _endings(quoting, quote, right):
                is_below = any(splice.start > line_end(text, quote) for splice in reading.splices)
                yield reading._replace(reflows=is_below)
            yield from _beginnings(tokens, line, quote)
    for index in beside:
        opener, end = openers[index].start(1), int(tokens.ends[index])
        yield from quoting.escapes(text[opener], opener, end)
    for index in line:
        start = int(tokens.starts[index])
        mark = text[start : start + 1]
        is_foreign = mark in CLOSING_QUOTES and not can_hold(lexer, mark, "a b")
        if abs(index - place) < 8 and is_foreign and not _OPERAND.match(text, max(start - 2, 0)):
            own = "".join(quote for quote in quoting.quotes if quote != mark) or mark
            closers = quoting.find(CLOSING_QUOTES[mark], start + 1, right)[:2]
            for closer in sorted({*closers, *quoting.find(own, start + 1, right)[:1]}):
                yield quoting.requoted(start, closer + 1)


def _with_fields(lexer: Lexer, text: str, start: int, end: int) -> Reading | None:
    """``f(${a}/b)`` → ``f(`${a}/b`)``, if the language has a quote that gives `${a}` a meaning."""
    for quote in lexer.manifest.long_quotes if "${" in text[start:end] else ():
        if lexer.roles[next(lexer.scan(f"{quote}${{a}}{quote}", 0, {}))[0]] == Role.STRING_START:
            splices = Splice(start, start, quote), Splice(end, end, quote)
            return Reading(splices, f"put the text in {quote} quotes")
    return None


def _endings(quoting: Quoting, opener: int, right: int) -> Iterator[Reading]:
    """The string may end before its next quote, at a quote of another kind, or at a later one."""
    text = quoting.text
    same = quoting.find(text[opener], opener + 1, right)
    limit = same[0] if same else right
    ends = [m.start() for m in _MAY_END.finditer(text, opener + 1, limit)]
    ends = [end for end in ends if text[end - 1] != "\\" and end not in same]
    odd = [at + 1 for at in range(opener + 1, limit) if text[at] in QUOTE_LIKE]
    later = [same[count] + 1 for count in {1, 2, 4, len(same) - 1} if 0 < count < len(same)]
    for end in sorted({*ends[:3], *ends[-5:], *odd[:2], *odd[-2:], *later}):
        for reading in quoting.quoted(opener, end):
            # Authors of code escape a pair of inner quotes, and neither swap nor delete them.
            if sum(opener < a < b < end for a, b, _ in reading.splices) < 2:
                yield reading
    yield Reading((Splice(opener, opener + 1, ""),))


def _beginnings(tokens: Tokens, line: range, closer: int) -> Iterator[Reading]:
    """The quote that seems to open a string may close one: `f(abc")` → `f("abc")`."""
    quote = tokens.text[closer]
    floor = tokens.text.rfind(quote, 0, closer)
    after = (*_BEFORE_VALUE, Role.EXIT, Role.DEFINER, Role.SOFT_KEYWORD)
    starts = [
        int(tokens.starts[index])
        for index in line
        if floor < tokens.starts[index] <= closer
        if tokens.leaders[index]
        or tokens.role(index - 1) in after
        or tokens.spelling(index - 1) == "+"
    ]
    for start in sorted({*starts[:3], *starts[-2:]}):
        yield Reading((Splice(start, start, quote),), "open the string")


def _moved_quote(text: str, opener: int, end: int) -> Iterator[Reading]:
    """The last quote came too late, as in `"name:" 1`, or too early: `"a (b")`, `"key"2`."""
    if end - opener > 3 and text[end - 1] == text[opener] and text[end - 2] in ":,;":
        splice = Splice(end - 2, end, text[end - 1] + text[end - 2])
        yield Reading((splice,), f"move the {text[end - 2]!r} out of the string")
    if text[end - 1] == text[opener] and (glued := _GLUED.match(text, end)):
        is_open = bracket_balance(text[opener:end]) > 0
        if glued[0].isalnum() or is_open:
            splices = Splice(end - 1, end, ""), Splice(glued.end(), glued.end(), text[opener])
            yield Reading(splices, f"move the {glued[0]!r} into the string")


def _bare_spans(tokens: Tokens, line: range, place: int) -> Iterator[tuple[int, int]]:
    """Text without quotes that stands where a string could, as in `{"state": Not found}`."""
    text, quote = tokens.text, tokens.lexer.manifest.quotes[0]
    written = [index for index in line if tokens.ends[index] > tokens.starts[index]]
    firsts = [
        index
        for index in written
        if index <= place and tokens.role(index) not in (*_BEFORE_VALUE, *_AFTER_VALUE)
        if tokens.leaders[index] or tokens.role(index - 1) in _BEFORE_VALUE
    ]
    for first in firsts[-2:]:
        lasts = [
            index
            for index in written
            if index >= max(first, place - 1)
            if index == written[-1] or tokens.role(index + 1) in _AFTER_VALUE
        ]
        for last in sorted({*lasts[:2], *lasts[-2:]}):
            start, end = int(tokens.starts[first]), int(tokens.ends[last])
            values = _VALUES.fullmatch(text, start, end)  # these lack commas rather than quotes
            if quote not in text[start:end] and text[start] not in CLOSING_QUOTES and not values:
                yield start, end
