"""Readings of slips of the clipboard: a line twice, or in the wrong place."""

from collections.abc import Iterator

from tidyhook.context.error import ErrorContext
from tidyhook.text.lexing.roles import CLOSERS, Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import indentation, line_end, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice


def readings(context: ErrorContext) -> Iterator[Reading]:
    tokens, text = context.tokens, context.tokens.text
    place = tokens.written(context.error_token, 1)
    start = line_start(text, int(tokens.starts[place]))
    if tokens.role(place) not in CLOSERS or not tokens.spelling(place).isalpha():  # `end⏎end`
        may_be_apart = not context.at_stop and context.language.is_data
        yield from _doubled(text, start, may_be_apart=may_be_apart)
        if start:
            yield from _doubled(text, line_start(text, start - 1), may_be_apart=False)
    yield from _inside_brackets(tokens, place)


def _doubled(text: str, start: int, *, may_be_apart: bool) -> Iterator[Reading]:
    """`if a:⏎if a:` → `if a:`. In data, the copy of an entry may be some way below it."""
    line = text[start : line_end(text, start) + 1]
    above = text[line_start(text, max(start - 1, 0)) : start]
    is_copy = above.strip() == line.strip() or (may_be_apart and f"\n{line}" in f"\n{text[:start]}")
    if is_copy and any(map(str.isalnum, line[:400])):
        splice = Splice(start, start + len(line), "")
        yield Reading((splice,), "delete the copy of the line", reflows=True)


def _inside_brackets(tokens: Tokens, place: int) -> Iterator[Reading]:
    """`from a import (⏎import b⏎    c,⏎)` → `import b⏎from a import (⏎    c,⏎)`"""
    text, line = tokens.text, tokens.line_of(place)
    leader = tokens.written(line.start, 1)
    opener = int(tokens.nesting.parents[leader])
    if opener < 0 or (tokens.role(opener) == Role.BLOCK_OPENER and tokens.lexer.indent >= 0):
        return
    head, own = (int(tokens.starts[index]) for index in (opener, leader))
    is_beside = indentation(text, head) == indentation(text, own)
    above = line_start(text, head)
    # The line is a statement like the one that it has landed in, which goes on below it.
    if is_beside and text.startswith(tokens.spelling(leader), above + len(indentation(text, head))):
        start, end = line_start(text, own), line_end(text, own) + 1
        if tokens.role(leader) != Role.NAME and not tokens.lexer.balance(text[start:end]):
            splices = Splice(above, above, text[start:end]), Splice(start, end, "")
            cause = "this line has landed inside the statement above"
            yield Reading(splices, "move the line above it", True, cause)
