"""Quotes that are missing, and quotes and expansions that are left open far above the error."""

import re
from collections.abc import Iterator
from itertools import islice

from tidyhook.languages.shell.open_lines import is_closed
from tidyhook.languages.shell.readings.guess import guess
from tidyhook.languages.shell.readings.lines import depth, last_of_line, margin, name_of
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice, spliced

_HEADS = ("WORD_HEAD", "ASSIGNMENT_HEAD", "WORD_MIDDLE", "ARRAY")
_MAY_END = re.compile(
    r"""(?<=\S)(?=[ \t]*+$| *+[;|)]| +(?:\]|&&|\d?>|<|\#|-\w|[=!]=? |\\$)|["'](?:\s|;|$))"""
)
_MAY_BEGIN = re.compile(r"(?<=[ =])(?=[^\s=-])")
_NAME_END = re.compile(r"\$\{\w++(?![}\[:#%/^,@+=?-])")
_COMMAND_IN_BRACES = re.compile(r"\$(\{)[\w./-]++ ")
_PLAIN = r"""[^\s"'`\\;|&<>()#]"""
_BARE_TEXTS = (
    re.compile(rf"\becho(?: ++-[neE]++)*+ ++(?P<text>(?: *+(?:{_PLAIN}|[()]))++)(?= *+[;|&>\n])"),
    re.compile(rf"(?<= )(?P<text>{_PLAIN}*+(?:\({_PLAIN}++\){_PLAIN}*+)++)(?![^\s;|&])"),
)
"""What may be text with parentheses in it: all that `echo` is to say, or one argument."""
_LOOK_ALIKES = {'"': "'“”`", "'": '"‘’`', "`": "'", ")": "}", "}": ")]"}
_OPENERS = {")": "(", ')"': '"$(', "}": "${"}
_LONGEST_LINE, _LINES, _EACH, _LOOKED_AT = 1000, 3, 12, 1000


def guesses(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    """Mostly changes to one line, after which it has nothing open."""
    text = tokens.text
    yield from _parenthesis(tokens, error_token)
    yield from _bare_text(tokens, error_token)
    for start in _suspects(tokens, error_token):
        line = text[start : line_end(text, start)]
        closing = (found for found in _changes(line) if is_closed(spliced(line, found.splices)))
        for reading in islice(closing, _EACH):
            splices = tuple(Splice(a + start, b + start, new) for a, b, new in reading.splices)
            yield reading._replace(splices=splices)


def _parenthesis(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    """`a=(b⏎   c⏎d` → `a=(b⏎   c)⏎d`: a parenthesis ends with its deeper lines."""
    for head in (
        i for i in tokens.open_brackets(error_token) if name_of(tokens, i) in (*_HEADS, "(")
    ):
        last = first_line_end = last_of_line(tokens, head)
        while depth(tokens, below := tokens.written(last + 1, 1)) > depth(tokens, head):
            if (last := last_of_line(tokens, below)) < below:
                break
        is_long = tokens.lines[last] > tokens.lines[head] or "\n" in tokens.spelling(first_line_end)
        if is_long or name_of(tokens, head) == "(":
            has_own_line = name_of(tokens, head + 1) == "NEWLINE"
            closer = ')"' if tokens.spelling(head).count('"') % 2 else ")"
            end = int(tokens.ends[last])
            new = f"\n{margin(tokens, head)}{closer}" if has_own_line else closer
            yield guess(f"insert {closer!r}", Splice(end, end, new))


def _bare_text(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    """`echo Wait (please)` → `echo "Wait (please)"`, and `rm a(1).txt` → `rm "a(1).txt"`."""
    text, offset = tokens.text, int(tokens.starts[error_token])
    start, end = line_start(text, offset), line_end(text, offset)
    if tokens.spelling(error_token) not in ("(", "()", ")") or end - start > _LONGEST_LINE:
        return
    for pattern in _BARE_TEXTS:
        for found in pattern.finditer(text[start:end] + "\n"):
            first, past = (start + at for at in found.span("text"))
            if first <= offset < past and found["text"].count("(") == found["text"].count(")"):
                splices = Splice(first, first, '"'), Splice(past, past, '"')
                yield guess("put the text in quotes", *splices)
                return


def _suspects(tokens: Tokens, error_token: int) -> list[int]:
    """The starts of the last and the first lines, down to the error, that leave something open."""
    text, kinds = tokens.text, tokens.lexer.kinds
    is_long = tokens.newlines.searchsorted(tokens.ends) > tokens.lines
    is_long &= tokens.kinds != kinds["HERE_TEXT"]
    is_head = tokens.among({kinds[name] for name in _HEADS})
    opens = is_long | (is_head & (tokens.lines[tokens.nesting.partners] != tokens.lines))
    indices = [*opens[:error_token].nonzero()[0][-_LOOKED_AT:], error_token]
    starts = dict.fromkeys(line_start(text, int(tokens.starts[index])) for index in indices)
    lines = ((start, text[start : line_end(text, start)]) for start in starts)
    found = [start for start, line in lines if len(line) < _LONGEST_LINE and not is_closed(line)]
    return [*dict.fromkeys([*found[: -_LINES - 1 : -1], *found[:_LINES]])]


def _changes(line: str) -> Iterator[Reading]:
    def at(span: tuple[int, int], new: str, title: str) -> Reading:
        return guess(title, Splice(*span, new))

    ends = [found.start() for found in _MAY_END.finditer(line)][::-1]
    for found in _COMMAND_IN_BRACES.finditer(line):  # `${cat a)` and `${cat a` → `$(cat a)`
        opener, title = Splice(*found.span(1), "("), "replace '${' with '$('"
        yield guess(title, opener)
        for end in (end for end in ends if end > found.end()):
            yield guess(f"{title} and insert ')'", opener, Splice(end, end, ")"))
    for found in _NAME_END.finditer(line):  # `"${a"`
        yield at((found.end(), found.end()), "}", "insert '}'")
    for found in re.finditer(r"""(?<=[^\s=])(["'])(?=\1(?!\S))""", line):  # `"a""`
        yield at(found.span(), "", "delete the stray quote")
    for mark, others in _LOOK_ALIKES.items():  # `"a'`, `$(a}`
        for place, old in enumerate(line):
            if old in others and _are_both_unpaired(line, mark, old):
                title = f"replace {old!r} with {mark!r}"
                yield at((place, place + 1), mark, title)
    for end in ends:
        for mark in ('"', "'", "`", ")", "}", ')"'):
            title = "close the string" if mark in ('"', "'") else f"insert {mark!r}"
            if _OPENERS.get(mark, mark) in line[:end]:
                is_padded = mark == ")" and line.startswith("( ", line.find("("))
                yield at((end, end), " " * is_padded + mark, title)
    for found in _MAY_BEGIN.finditer(line):  # `echo a"`
        if quote := re.compile(r"""([^"']++)(["'])(?![^\s;)])""").match(line, found.start()):
            yield at(found.span(), quote[2], "open the string")
    for found in re.finditer(r"""["'`]""", line):
        yield at(found.span(), "", "delete the stray quote")


def _are_both_unpaired(line: str, mark: str, other: str) -> bool:
    """Of two straight quotes, one stands for the other only if each lacks a partner."""
    are_quotes = mark in "\"'`" and other in "\"'`"
    return not are_quotes or line.count(mark) % 2 == line.count(other) % 2 == 1
