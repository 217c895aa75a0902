"""Other ways to read the text near an error, beyond edits of its tokens.

A reading only says what the text might have been. Whether that parses, and whether it is likely,
is for the search and the ranking to say.
"""

from collections.abc import Iterator
from itertools import compress

from tidyhook.context.error import ErrorContext
from tidyhook.repair.candidates.readings import (
    brackets,
    committed,
    lines,
    long_strings,
    pasting,
    runs,
    strings,
    tags,
    transport,
    words,
)
from tidyhook.repair.candidates.slicing import Slice
from tidyhook.text.readings.page import Page
from tidyhook.text.readings.reading import Reading

_NEAR = 14
"""Words are read anew within this many tokens before a stop."""
_BESIDE = 3


def readings(context: ErrorContext, part: Slice) -> Iterator[Reading]:
    parsed = context.parsed
    for index, is_editable in zip(part.indices, part.editable, strict=True):
        near = any(-3 <= place - index <= _NEAR for place in part.stops)
        if is_editable and (near or parsed.tokens.leaders[index]):
            yield from words.readings(context, index)
        if is_editable and any(-1 <= place - index <= _BESIDE for place in part.stops):
            yield from words.reorderings(context.tokens, index)
    editable = compress(part.indices, part.editable)
    yield from context.language.readings(parsed.tokens, context.error_token, editable)
    yield from strings.runaway_readings(parsed.tokens, context.error_token)
    for place in part.stops:
        yield from strings.readings(parsed.tokens, place)
    yield from brackets.readings(parsed.tokens, context.error_token)
    yield from long_strings.readings(parsed, context.error_token)
    yield from tags.readings(parsed.tokens, context.error_token)
    yield from _shifts(context)
    yield from committed.readings(context)
    yield from pasting.readings(context)
    yield from transport.readings(parsed.tokens, context.error_token)
    yield from runs.readings(context, part.past)
    yield from lines.readings(parsed.tokens, context.error_token)


def _shifts(context: ErrorContext) -> Iterator[Reading]:
    """If indentation counts and the error begins a line, lines are indented anew.

    A language whose lines have marks that count as indentation, as YAML's dashes do, has its own.
    """
    tokens, index, lexer = context.tokens, context.error_token, context.tokens.lexer
    place = tokens.written(index, 1)
    at_margin = tokens.leaders[place] or place == len(tokens) - 1
    is_plain = lexer.indent >= 0 and not lexer.manifest.layout_marks
    if is_plain and at_margin and tokens.kinds[index] != lexer.newline:
        yield from Page(tokens, index).shifts()
