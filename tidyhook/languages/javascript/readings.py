"""Slips that are JavaScript's own."""

import re
from collections.abc import Iterator

from tidyhook.languages.javascript import operators
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_HTML_COMMENT = re.compile(r"(<!--)(?:(?!\*/)[\s\S]){0,4000}?(-->)")


def at_error(tokens: Tokens, index: int) -> Iterator[Reading]:
    yield from operators.readings(tokens, index)
    comment = _HTML_COMMENT.match(tokens.text, tokens.starts[index - 1])
    if comment and tokens.lexer.manifest.has_tags:  # `<!-- note -->` → `{/* note */}`
        splices = Splice(*comment.span(1), "{/*"), Splice(*comment.span(2), "*/}")
        yield Reading(splices, "write the comment as {/* … */}", reflows=True)
