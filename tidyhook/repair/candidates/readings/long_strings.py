"""Readings of strings and comments that run over lines, whether or not they were meant to."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from tidyhook.text.code import is_code
from tidyhook.text.lexing.parsed import ParsedText
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import indentation, line_end, line_start
from tidyhook.text.readings.quoting import QUOTE_LIKE, Quoting, can_hold
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_MAX_LINES = 200
_MAX_ENDS = 5
_OPENS_VALUE = re.compile(r"""[ \t]*+[\w.-]++ *+= *+["']\w[^"'\n]*+$""", re.MULTILINE)
"""In `url = "a⏎commit = "b`, the second quote closes nothing."""


def readings(parsed: ParsedText, error_token: int) -> Iterator[Reading]:
    tokens, text = parsed.tokens, parsed.text
    manifest, offset = tokens.lexer.manifest, int(tokens.starts[error_token])
    for quote in manifest.long_quotes:
        before, spelling = tokens.spelling(error_token - 1), tokens.spelling(error_token)
        if spelling.startswith(quote) and spelling.endswith(quote, len(quote)):
            quoting = Quoting(tokens.lexer, text, manifest.quotes)
            yield from quoting.escapes(quote, offset, offset + len(spelling))
        if text.count(quote) % 2 or (before.endswith(quote) and "\n" in before):
            for opener in _openers(tokens, error_token, quote):
                yield from _closings(text, opener, quote, quote, "string")
            yield from _openings(tokens, error_token, quote, quote, "string")
        if quote not in manifest.quotes and len(quote) == 1:
            yield from _other_closer(text, offset, quote)
    if manifest.block_comment:
        opening, closing = manifest.block_comment
        comments = parsed.scan.comments(max(offset - 20_000, 0), offset)
        swallowing = [
            a for a, b in comments if text.startswith(opening, a) and opening in text[a + 2 : b]
        ]
        for opener in [offset] if text.startswith(opening, offset) else swallowing[-2:]:
            yield from _closings(text, opener, opening, closing, "comment")
        yield from _openings(tokens, error_token, opening, closing, "comment")
    yield from _over_lines(tokens, error_token)


def _other_closer(text: str, offset: int, quote: str) -> Iterator[Reading]:
    """``f(`${a}.json")`` → ``f(`${a}.json`)``, on the last lines that have a lone one."""
    floor, end = max(offset - 80 * _MAX_LINES, 0), line_end(text, offset)
    lines = re.compile(rf"^[^\n{quote}]*+(?:{quote}[^\n{quote}]*+)++", re.MULTILINE)
    for line in [line for line in lines.finditer(text, floor, end) if line[0].count(quote) % 2][
        -2:
    ]:
        others = [at for at in range(*line.span()) if text[at] in QUOTE_LIKE and text[at] != quote]
        lone = text.rfind(quote, *line.span())
        for at in {
            *[at for at in others if at < lone][:1],
            *[at for at in others if at > lone][-1:],
        }:
            yield Reading((Splice(at, at + 1, quote),), "match the quotes", True)


def _openers(tokens: Tokens, error_token: int, quote: str) -> list[int]:
    """Where the last long strings before the error open. Any of them may lack its end."""
    first = max(error_token - 60, 0)
    spans = tokens.ends[first : error_token + 1] - tokens.starts[first : error_token + 1]
    found = []
    for index in (first + np.flatnonzero(spans >= len(quote))).tolist():
        spelling = tokens.spelling(index)
        if 0 <= spelling.find(quote) <= 3 and ("\n" in spelling or index == error_token):
            found.append(int(tokens.starts[index]) + spelling.find(quote))
    return found[-2:]


def _closings(text: str, opener: int, opening: str, closing: str, thing: str) -> Iterator[Reading]:
    """Close it after a line that code follows, or mend the closing mark that is there."""
    body = opener + len(opening)
    limit = text.find(closing, body)
    limit = len(text) if limit < 0 else limit
    lines = [*zip(range(_MAX_LINES), re.compile(r".*\S").finditer(text, body, limit), strict=False)]
    title, offered, deeper = f"close the {thing}", 0, indentation(text, opener) + " " * 4
    for number, line in lines:
        following = lines[number + 1][1][0] if number + 1 < len(lines) else None
        end = line.end()
        if botched := re.search(r"""(?:"+|'+|\*+|/)$""", line[0][-4:]):
            if botched[0][0] not in closing:  # it may belong to the text: `json:"id"
                yield Reading((Splice(end, end, closing),), title, reflows=True)
            splice = Splice(end - len(botched[0]), end, closing)
            yield Reading((splice,), title, reflows=True)
        elif following is None or (is_code(following) and not following.startswith(deeper)):
            alone = "\n" in text[body:end]
            margin = indentation(text, opener) + " " * (
                opening != closing and line[0].lstrip()[0] == "*"
            )
            mark = f"\n{margin}{closing}" if alone else " " * (opening != closing) + closing
            yield Reading((Splice(end, end, mark),), title, reflows=True)
        else:
            continue
        if (offered := offered + 1) == _MAX_ENDS:
            return


def _openings(
    tokens: Tokens, error_token: int, opening: str, closing: str, thing: str
) -> Iterator[Reading]:
    """The error may be in prose whose opening mark is missing."""
    text, offset = tokens.text, int(tokens.starts[error_token])
    start = line_start(text, offset)
    closer = text.find(closing, start, start + 80 * _MAX_LINES)
    if closer < 0 or opening in text[start:closer]:
        return
    margin = indentation(text, start)
    alone = not text[line_start(text, closer) : closer].strip()
    at = start + len(margin)
    if opening != closing and text.startswith(opening[1:], at):  # `* note⏎*/`
        is_first = text.startswith(("*", "!", "\n"), at + len(opening) - 1)
        above = Splice(start, start, f"{margin[:-1]}{opening}*\n")
        splice = Splice(at, at, opening[0]) if is_first else above
        if not is_first and (closers := _closers(tokens, error_token, len(margin) - 1)):
            title, cause = "close the block and open the comment", "lines seem to be lost here"
            yield Reading((above._replace(text=f"{closers}\n{above.text}"),), title, True, cause)
    elif botched := re.compile("\"+|'+").match(text, at):
        splice = Splice(at, botched.end(), opening)
    else:
        splice = Splice(at, at, opening + (f"\n{margin}" if alone else " " * (opening != closing)))
    yield Reading((splice,), f"open the {thing}", reflows=True)


def _closers(tokens: Tokens, place: int, column: int) -> str:
    """A line with a closer for each block that is open at a token, and begins at this depth."""
    openers = (at for at in tokens.open_brackets(place) if tokens.nesting.anchors[at] >= column)
    return "".join(
        f"{indentation(tokens.text, int(tokens.starts[at]))}"
        f"{tokens.lexer.spell(tokens.lexer.closers[int(tokens.kinds[at])])}\n"
        for at in islice(openers, _MAX_ENDS)
    )


def _over_lines(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    """A short string whose closing quote is on a later line."""
    text, manifest = tokens.text, tokens.lexer.manifest
    quote = tokens.spelling(error_token)[-1:]
    if quote not in manifest.quotes or tokens.kinds[error_token] in tokens.lexer.accepted:
        return
    opener = int(tokens.ends[error_token]) - 1
    found = re.compile(rf"(?:[^\\{quote}]|\\[\s\S])*+{quote}").match(
        text, opener + 1, opener + 150 * _MAX_LINES
    )
    closer = found.end() - 1 if found else -1
    if closer < line_end(text, opener) or _OPENS_VALUE.match(text, line_start(text, closer)):
        return
    for long in manifest.long_quotes:
        if long[0] == quote or len(manifest.long_quotes) == 1:
            splices = tuple(Splice(at, at + 1, long) for at in (opener, closer))
            yield Reading(splices, f"put the string in {long} quotes", reflows=True)
    if can_hold(tokens.lexer, quote, r"\n") and not can_hold(tokens.lexer, quote, "\\"):
        breaks = re.compile(r"\\?\n").finditer(text, opener, closer)
        splices = tuple(Splice(*found.span(), r"\n") for found in breaks)
        cause = "a string cannot run over lines"
        yield Reading(splices, r"write the line ends as \n", True, cause)
    ends = [*re.compile(r"(?:\\[ \t]*+)?\n").finditer(text, opener, closer)]
    if any(end[0] != "\n" for end in ends):  # some of its lines go on after a backslash
        splices = tuple(Splice(end.start(), end.end() - 1, "\\") for end in ends)
        yield Reading(splices, "continue the string with a backslash", reflows=True)
        return
    gaps = [*re.compile(r"[ \t]*+\n\s*+").finditer(text, opener, closer)]
    are_paragraphs = any(gap[0].count("\n") > 1 for gap in gaps)
    if are_paragraphs or text[opener + 1 : closer].isspace():  # then the line ends are meant
        return
    space = " " * any(
        " " in line.strip() for line in text[opener:closer].split("\n")
    )  # not in a hash
    splices = tuple(
        Splice(*gap.span(), space * (opener + 1 < gap.start() < gap.end() < closer)) for gap in gaps
    )
    yield Reading(splices, "join the string's lines", reflows=True)
