"""Readings of one line's quotes: where its strings may begin and end, and what they may hold."""

import re
from collections.abc import Iterator

import numpy as np

from tidyhook.repair.candidates.readings.escapes import escapes
from tidyhook.text.lexer import Lexer
from tidyhook.text.lines import joined_line_end, line_end, line_start
from tidyhook.text.reading import Reading, Slip
from tidyhook.text.splices import Splice
from tidyhook.text.tokens import Tokens

_FOREIGN = {"'": "'", '"': '"', "`": "`'´", "´": "´`", "«": "»"} | {
    **dict.fromkeys("“”„", '”“"'),
    **dict.fromkeys("‘’", "’‘'"),
}
"""Characters that people open a string with, and those that they close it with."""
_PREFIXED = re.compile(r"""[A-Za-z]{0,3}(["'])(?!\1\1)""")
_MAY_END = re.compile(
    r"(?<=\S)(?=[,;]|/?>$|\.\w+\(| +//|:(?!//)| *(?:[+%=#?)\]}]| :|&&|\|\||!=|$))"
    r"|(?<=\S )(?=[,)+])"
)
_BOTCHED_END = re.compile(r"""\\["']?\Z""")
"""A last backslash, as in `"first line\\⏎last line\\"`."""
_MAY_BEGIN = re.compile(r"(?:^|[(\[{,:=+]|\b(?:print|return|in|import|from|case)\b)\s*+(?=\S)")
_VALUES = re.compile(r"(?:(?:-?[\d.]++|true|false|null)(?: ++|$)){2,}+")
_BEFORE_BARE, _AFTER_BARE = tuple("=:[,{("), tuple(",]}):=")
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
        for reading in readings(tokens, index):
            if reading.slip != Slip.QUOTE:
                yield reading._replace(reflows=True)


def readings(tokens: Tokens, place: int) -> Iterator[Reading]:
    lexer, text = tokens.lexer, tokens.text
    if not lexer.manifest.quotes:
        return
    if (place := tokens.written(min(place, len(tokens) - 2), -1)) < 0:
        return
    offset = int(tokens.starts[place])
    left = max(line_start(text, offset), offset - _LONGEST)
    right = min(joined_line_end(text, offset), offset + _LONGEST)
    line = range(
        max(tokens.at(left), place - _FAR), min(max(tokens.at(right), place + 1), place + _FAR)
    )
    openers = {i: found for i in line if (found := _PREFIXED.match(text, int(tokens.starts[i])))}
    bad = [index for index in openers if tokens.kinds[index] not in lexer.accepted]
    beside = [index for index in openers if -1 <= place - index <= 1]
    if bad or beside:
        earlier = [index for index in openers if index <= place + 1]
        for index in sorted({*earlier[-3:], *bad[:1]}):
            quote = openers[index].start(1)
            if text[quote] in lexer.manifest.quotes and not _closes_string(tokens, index):
                for reading in _endings(tokens, quote, right):
                    is_below = reading.splices[-1].start > line_end(text, quote)
                    yield reading._replace(reflows=is_below)
                yield from _beginnings(text, quote, left)
        for index in beside:
            opener, end = openers[index].start(1), int(tokens.ends[index])
            yield from escapes(lexer, text, text[opener], opener, end)
            yield from _moved_quote(text, opener, end)
    for index in line:
        start = int(tokens.starts[index])
        if abs(index - place) < 8 and text[start] in _FOREIGN:
            yield from _requoted(lexer, text, start, right)
    yield from _bare(tokens, line, place)


def _closes_string(tokens: Tokens, index: int) -> bool:
    return tokens.lexer.names[int(tokens.kinds[index])].endswith("_END")


def _quotes_in(text: str, quotes: str, start: int, end: int) -> list[int]:
    """The offsets of these quotes that no backslash escapes."""
    pattern = re.compile(rf"\\.|([{quotes}])")
    return [match.start() for match in pattern.finditer(text, start, end) if match[1]]


def _uses(tokens: Tokens, quote: str, offset: int) -> int:
    """How many well-formed tokens near an offset end with this quote."""
    index, accepted = tokens.at(offset), tokens.lexer.accepted - tokens.lexer.blanks
    near = slice(max(index - _FAR, 0), index + _FAR)
    pairs = zip(tokens.kinds[near].tolist(), tokens.ends[near].tolist(), strict=True)
    return sum(tokens.text[end - 1] == quote and kind in accepted for kind, end in pairs)


def _endings(tokens: Tokens, opener: int, right: int) -> Iterator[Reading]:
    lexer, text = tokens.lexer, tokens.text
    quote = text[opener]
    same = _quotes_in(text, quote, opener + 1, right)
    limit = same[0] if same else right
    ends = [
        m.start()
        for m in _MAY_END.finditer(text, opener + 1, limit)
        if m.start() < limit or not same
    ]
    ends = [end for end in ends if text[end - 1] != "\\"]
    for end in sorted({*ends[:3], *ends[-5:]}):
        yield Reading(Slip.CLOSE_STRING, (Splice(end, end, quote),), "close the string")
    if not same and (botched := _BOTCHED_END.search(text, opener + 1, right)):
        yield Reading(Slip.SWAP_QUOTE, (Splice(*botched.span(), quote),), "close the string")
    others = _quotes_in(text, "'\"`”’´", opener + 1, limit)
    for odd in sorted({*others[:2], *others[-2:]}):
        yield Reading(Slip.SWAP_QUOTE, (Splice(odd, odd + 1, quote),), "match the quotes")
        # The opening quote is the likelier to be meant, unless the file's habit is the other.
        if text[odd] in lexer.manifest.quotes and _uses(tokens, text[odd], opener) > _uses(
            tokens, quote, opener
        ):
            yield Reading(
                Slip.SWAP_QUOTE, (Splice(opener, opener + 1, text[odd]),), "match the quotes"
            )
    for stray in (opener, *same[:1]):
        yield Reading(Slip.STRAY_QUOTE, (Splice(stray, stray + 1, ""),))
    for escaped in [*re.compile(rf"(?<!\\)\\{quote}").finditer(text, opener, limit)][-1:]:
        singles = re.compile(r"\\\\?").finditer(text, opener, escaped.end())
        for places in [escaped.start()], [m.start() for m in singles if len(m[0]) == 1]:
            splices = tuple(Splice(at, at, "\\") for at in places)
            yield Reading(Slip.ESCAPE_ALL, splices, "escape the backslashes")
    for count in sorted({1, 2, 4, len(same) - 1} & set(range(1, len(same)))):
        splices = tuple(Splice(inner, inner, "\\") for inner in same[:count])
        yield Reading(Slip.ESCAPE_QUOTES, splices, "escape the quotes inside the string")
        for other in (*lexer.manifest.quotes, *lexer.manifest.long_quotes[:1]):
            if other not in text[opener : same[count]]:
                splices = tuple(Splice(at, at + 1, other) for at in (opener, same[count]))
                yield Reading(Slip.OUTER_QUOTES, splices, f"put the string in {other} quotes")


def _beginnings(text: str, closer: int, left: int) -> Iterator[Reading]:
    """The quote that seems to open a string may close one."""
    floor = max(text.rfind(text[closer], left, closer) + 1, left)
    found = _MAY_BEGIN.finditer(text[floor : closer + 1])
    starts = [floor + match.end() for match in found if match[0].strip() or floor == left]
    for start in sorted({*starts[:2], *starts[-2:]}):
        yield Reading(Slip.OPEN_STRING, (Splice(start, start, text[closer]),), "open the string")


def _moved_quote(text: str, opener: int, end: int) -> Iterator[Reading]:
    """The mark that belongs after a string was typed inside it: `"name:" 1`, `["a," "b"]`."""
    if end - opener > 3 and text[end - 1] == text[opener] and text[end - 2] in ":,":
        splice = Splice(end - 2, end, text[end - 1] + text[end - 2])
        yield Reading(Slip.MOVED_QUOTE, (splice,), f"move the {text[end - 2]!r} out of the string")


def _requoted(lexer: Lexer, text: str, opener: int, right: int) -> Iterator[Reading]:
    quotes = lexer.manifest.quotes
    if _holds_text(lexer, text[opener]):
        return
    usual = "'" if text[opener] in "‘’´`" and "'" in quotes else quotes[0]
    quotes = [quote for quote in quotes if quote != text[opener]] or quotes
    closers = _quotes_in(text, _FOREIGN[text[opener]], opener + 1, right)[:2]
    for closer in sorted({*closers, *_quotes_in(text, "".join(quotes), opener + 1, right)[:1]}):
        quote = text[closer] if text[closer] in quotes else usual
        splices = [Splice(at, at + 1, quote) for at in (opener, closer) if text[at] != quote]
        splices += (Splice(at, at, "\\") for at in _quotes_in(text, quote, opener + 1, closer))
        escaped = re.compile(r"\\.").finditer(text, opener, closer)
        splices += (Splice(m.start(), m.end() - 1, "") for m in escaped if m[0][1] == text[opener])
        yield Reading(Slip.REQUOTE, tuple(sorted(splices)), f"use {quote} quotes")


def _holds_text(lexer: Lexer, quote: str) -> bool:
    """Whether strings may be in these quotes. Go and Java have `'`, but for one character only."""
    (kind, *_), *rest = lexer.scan(f"{quote}a b{quote}", 0, {})
    return kind in lexer.accepted and not rest


def _bare(tokens: Tokens, line: range, place: int) -> Iterator[Reading]:
    """Text that stands where a string would, without its quotes."""
    text, quote = tokens.text, tokens.lexer.manifest.quotes[0]
    written = [index for index in line if tokens.ends[index] > tokens.starts[index]]
    firsts = [
        index
        for index in written
        if index <= place
        and tokens.spelling(index) not in (*_BEFORE_BARE, *_AFTER_BARE)
        and (tokens.leaders[index] or tokens.spelling(index - 1) in _BEFORE_BARE)
    ]
    for first in firsts[-2:]:
        lasts = [
            index
            for index in written
            if index >= max(first, place - 1)
            and (index == written[-1] or tokens.spelling(index + 1) in _AFTER_BARE)
        ]
        for last in sorted({*lasts[:2], *lasts[-2:]}):
            start, end = int(tokens.starts[first]), int(tokens.ends[last])
            values = _VALUES.fullmatch(text, start, end)  # these lack commas rather than quotes
            if quote not in text[start:end] and text[start] not in _FOREIGN and not values:
                splices = Splice(start, start, quote), Splice(end, end, quote)
                yield Reading(Slip.QUOTE, splices, "add quotes")
