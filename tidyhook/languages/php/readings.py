"""Slips that are PHP's own: in its tags, and in its two kinds of string."""

import re
from collections.abc import Iterator

from tidyhook.languages.php.evident import evident_readings
from tidyhook.text.lexing.roles import Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import indentation, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_HTML = re.compile(r"<(?:/?[a-zA-Z][\w-]*+[\s/>]|!)")
_SPLIT_TAG = re.compile(r"(?i)<\?([ \t]++)php\b")
_NEAR = 12
"""How many tokens before the error a tag is looked for."""


def at_error(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    yield from evident_readings(tokens, error_token)
    for index in range(max(error_token - _NEAR, 0), error_token + 1):
        yield from _tags(tokens, index)


def at_token(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`'It's late'` → `'It\\'s late'`"""
    start, end = int(tokens.starts[index]), int(tokens.ends[index])
    if tokens.role(index) == Role.BAD_STRING and tokens.text[start] == "'":
        inner = re.compile(r"(?<=\w)'").finditer(tokens.text, start, end - 1)
        splices = tuple(Splice(quote.start(), quote.start(), "\\") for quote in inner)
        cause = "an apostrophe ends this string too early"
        yield Reading(splices, "escape the apostrophe", cause=cause)


def _tags(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`<? php` → `<?php`, and `f();⏎<p>` → `f();⏎?>⏎<p>`."""
    text, start = tokens.text, int(tokens.starts[index])
    if split := _SPLIT_TAG.match(text, start):
        yield Reading((Splice(*split.span(1), ""),), "write <?php", reflows=True)
    if index and _HTML.match(text, start):
        end = int(tokens.ends[index - 1])
        is_short = text.startswith("<?", line_start(text, end) + len(indentation(text, end)))
        if tokens.leaders[index] and not is_short:
            splice = Splice(start, start, f"?>\n{indentation(text, start)}")
        else:
            splice = Splice(end, end, " ?>")
        yield Reading((splice,), "insert '?>'", reflows=True)
