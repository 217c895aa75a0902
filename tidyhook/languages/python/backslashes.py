"""Readings of the backslash that joins a line to the next: lost, astray, or before a space."""

import re
from collections.abc import Iterator

from tidyhook.text.lexing.roles import Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_JOINT = re.compile(r" *\\(?P<spaces>[ \t]*)(?=\n)")
_BARE_END = re.compile(r"(?<!\\)(?:(?<![ \t])|(?<=\n))[ \t]*+(?=\n)|(?<=\\)[ \t]++(?=\n)")
_LINES_ABOVE, _LONGEST = 2, 4000


def readings(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    text, offset = tokens.text, int(tokens.starts[error_token])
    above = line_start(text, offset)
    for _ in range(_LINES_ABOVE):
        above = line_start(text, max(above - 1, 0))
    for joint in _JOINT.finditer(text, above, line_end(text, offset) + 1):
        if joint["spaces"]:
            title = "delete the spaces after the backslash"
            yield Reading((Splice(*joint.span("spaces"), ""),), title, True)
        yield Reading((Splice(*joint.span(), ""),), "delete the backslash", True)
    if tokens.role(error_token) == Role.OPEN_STRING:
        yield from _continued_string(text, int(tokens.ends[error_token]) - 1)


def _continued_string(text: str, opener: int) -> Iterator[Reading]:
    """`"a\\⏎b⏎c"` lacks its second backslash, and `"a\\⏎)` has one in place of its quote."""
    quote = text[opener]
    body = re.compile(rf"(?:[^\\{quote}]|\\[\s\S])*+").match(text, opener + 1, opener + _LONGEST)
    assert body
    if text.startswith(quote, body.end()) and "\\\n" in body[0]:
        ends = _BARE_END.finditer(text, *body.span())
        splices = tuple(Splice(*end.span(), "\\" * (text[end.start() - 1] != "\\")) for end in ends)
        yield Reading(splices, "end the line with a backslash", reflows=True)
    if joined := re.compile(r"(?:.*\\\n)+(?=[ \t]*[)\]}\n])").match(text, *body.span()):
        splice = Splice(joined.end() - 2, joined.end() - 1, quote)
        yield Reading((splice,), "close the string", reflows=True)
