"""Readings of lines that an edit or a merge has put in the wrong place, or has lost."""

import re
from collections.abc import Iterator
from itertools import product

from tidyhook.context.error import ErrorContext
from tidyhook.text.hunks import hunks
from tidyhook.text.lexing.roles import Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import indentation, line_end, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_HEADER_LINES = 80
_MOST_SHARED = 4
_CLOSING_LINE = re.compile(r"[^\w\n]*+(?:(?:end|fi|done|esac|(?<=</)[\w.:-]+)[^\w\n]*+)?\n")


def readings(context: ErrorContext) -> Iterator[Reading]:
    place = context.tokens.written(context.error_token, 1)
    yield from _inside_brackets(context.tokens, place)
    yield from _moves(context.tokens, place)
    yield from _shared_lines(context)


def _moves(tokens: Tokens, place: int) -> Iterator[Reading]:
    """`import a;⏎package b;` → `package b;⏎import a;`, and a late import joins the others."""
    text, leader = tokens.text, tokens.written(tokens.line_of(place).start, 1)
    start, word = int(tokens.starts[leader]), tokens.spelling(leader)
    is_keyword = word.isalpha() and word in tokens.lexer.literals
    if not is_keyword or text[start - 1 : start] != "\n" or tokens.nesting.parents[leader] >= 0:
        return
    row = re.compile(rf"(?m)(?:^{word} [^\n{{(]*+(?:[{{(][^{{(}})]*+[}})].*)?\n)++")
    if not (own := row.match(text, start)):
        return
    if tokens.lines[leader] < _HEADER_LINES:
        top, end = line_start(text, int(tokens.starts[0])), line_end(text, start) + 1
        above = Splice(top, start, ""), Splice(end, end, text[top:start])
        if text[top:start].split()[:1] == text[end : end + 200].split()[:1] and text.startswith(
            "\n", end
        ):
            above = above[0], Splice(end + 1, end + 1, text[top:start])  # it joins its like
        yield Reading(above, "move this line to the top", True, "this line must come first")
    if first := row.search(text, 0, start):
        splices = Splice(first.end(), first.end(), own[0]), Splice(*own.span(), "")
        yield Reading(splices, f"move it up to the first {word!r}", reflows=True)


def _shared_lines(context: ErrorContext) -> Iterator[Reading]:
    """Each side added a method, and the merge kept only one `}` and one `/**` for the two."""
    text, offset = context.tokens.text, context.shown_at
    if len(context.sides) != 2:
        return
    added = [hunk for side in context.sides for hunk in hunks(side, text) if not hunk.old]
    starts = {hunk.start: hunk for hunk in added}
    pairs = [(hunk, starts[hunk.end]) for hunk in added if hunk.end in starts]
    for upper, lower in sorted(pairs, key=lambda pair: pair[1].distance(offset))[:2]:
        tails, end = [""], lower.end
        while len(tails) <= _MOST_SHARED and (line := _CLOSING_LINE.match(text, end)):
            end = line.end()
            tails += [text[lower.end : end]] * bool(line[0].strip())
        head = text[line_start(text, max(upper.start - 1, 0)) : upper.start]
        for tail, opening in product(tails, ("", head)):
            cause = "the merge has lost lines that its two sides shared"
            splice = Splice(lower.start, lower.start, tail + opening)
            yield Reading((splice,), "put back the lines that both sides had", True, cause)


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
