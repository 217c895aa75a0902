"""Cutting a file down to the tokens that bear on one error.

Edits are allowed near the error, at the brackets around it, where the indentation disagrees with
the brackets, and where the last commit was different. A bracket is any opener or closer, so
`do` and `end` are brackets too.

Elsewhere, a run of tokens that leaves the parser's stack as it found it is left out: whole
statements, members and arguments. What remains is a short text with the same repairs as the file.
"""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from tidyhook.context.error import ErrorContext
from tidyhook.context.misplaced import misplaced_brackets
from tidyhook.repair.candidates.shortening import kept_tokens
from tidyhook.text.lexing.roles import CLOSERS, DIVIDERS, OPENERS, Role
from tidyhook.text.lexing.tokens import TENTATIVE, Tokens
from tidyhook.text.lines import joined_line_end

_CLUSTER = 4
"""The most stops that are taken for signs of one error."""
_LONGEST_LINE = 600
_MAX_CHANGED = 24
"""The most places that may be edited because they differ from the last commit."""


class Reach(NamedTuple):
    """How many tokens before and after the error may be edited."""

    before: int
    after: int


_NEAREST, _NARROW, _WIDE = Reach(2, 1), Reach(36, 24), Reach(110, 60)


class Slice(NamedTuple):
    indices: list[int]
    editable: list[bool]
    stops: list[int]
    """The stops that a repair must mend."""
    past: int
    """The token that a repair must get the parser to. From there on, anything may follow."""
    stops_left: int
    """How many stops lie beyond it on the error's own line."""


def slices(context: ErrorContext) -> Iterator[Slice]:
    """The slices to try, the likeliest first."""
    tokens, stops = context.tokens, _stops(context)
    joined = 1
    while joined < len(stops) and _related(tokens, stops[joined - 1], stops[joined]):
        joined += 1
    ends = [*stops, len(tokens)]
    plans = [(ends[joined], _NARROW)] if joined <= _CLUSTER else []
    if beyond := end_of_open_string(tokens, context.error_token):
        # Each word after an unclosed quote is a stop, and one quote may mend them all.
        past = next((s for s in context.parsed.stops() if s > beyond), len(tokens))
        plans.insert(0, (max(past, ends[joined]), _NARROW))
    plans.append((ends[1], _NARROW))
    if tokens.firmness[context.error_token] == TENTATIVE:
        # In `f(a⏎if b = c:` nothing need be wrong before the `=`, as `a if b` may be one phrase.
        plans += ((past, _NARROW) for past in ends[2:4])
    plans.append((ends[1], _WIDE))
    for past, reach in dict.fromkeys(plans):
        yield _slice(context, stops, past, reach)


def short_slice(context: ErrorContext) -> Slice:
    """A slice that ends with the next line, for when a later error shows in no stop."""
    tokens, stops = context.tokens, _stops(context)
    limit = min(context.error_token + _NARROW.after, [*stops, len(tokens)][1])
    past = min(context.error_token + 4, limit)
    while past < limit and not tokens.leaders[past - 1]:
        past += 1
    return _slice(context, stops, past, _NARROW)


def quick_slice(context: ErrorContext) -> Slice:
    """A slice with edits only beside the error, which takes a few milliseconds to search."""
    stops = _stops(context)
    return _slice(context, stops, [*stops, len(context.tokens)][1], _NEAREST)


def _stops(context: ErrorContext) -> list[int]:
    return sorted(
        {context.error_token, *islice(context.parsed.stops(), 2 * _CLUSTER), *_echo(context)}
    )


def _echo(context: ErrorContext) -> list[int]:
    """Where the same slip of a mark is made again. A lenient rule can hide that from `stops`."""
    parsed, at = context.parsed, context.error_token
    marks = [(kind,) for kind in context.tokens.lexer.having(*DIVIDERS, Role.COLON)]
    changes = [(at, at + 1, ()), *((at, past, mark) for mark in marks for past in (at, at + 1))]
    limit = min(at + _WIDE.after, len(context.tokens))
    reached = (parsed.tokens_read([change], limit) for change in changes if at + 1 < limit)
    return [index for index in reached if index < limit and context.is_echoed_at(index)][:1]


def _slice(context: ErrorContext, stops: list[int], past: int, reach: Reach) -> Slice:
    lines, mended = context.tokens.lines, [place for place in stops if place < past]
    editable = _editable(context, mended[:_CLUSTER], reach)[:past]
    indices = kept_tokens(context.parsed, editable)
    left = sum(lines[place] == lines[stops[0]] for place in stops[len(mended) :])
    return Slice(indices, editable[indices].tolist(), mended[:_CLUSTER], past, int(left))


def end_of_open_string(tokens: Tokens, error_token: int) -> int:
    """The token after the error's line, if a quote on that line has no partner; else 0."""
    line = tokens.line_of(error_token)
    if len(line) > _LONGEST_LINE or all(tokens.role(i) != Role.OPEN_STRING for i in line):
        return 0
    return tokens.at(joined_line_end(tokens.text, int(tokens.starts[error_token])))


def _related(tokens: Tokens, first: int, second: int) -> bool:
    """Whether the second is on the same line as the first, or is an unmatched closer near it."""
    if tokens.lines[first] == tokens.lines[second]:
        return True
    unmatched = tokens.role(second) in CLOSERS and not tokens.is_matched(second)
    return unmatched and second - first <= 2 * _NARROW.after


def _editable(context: ErrorContext, stops: list[int], reach: Reach) -> np.ndarray:
    tokens, error_token = context.tokens, stops[0]
    editable = np.zeros(len(tokens), np.bool_)

    def allow(place: int, before: int, after: int) -> None:
        if place >= 0:
            editable[max(place - before, 0) : place + after + 1] = True

    allow(error_token, *reach)
    if reach is _NEAREST:
        return editable
    for place in stops[1:]:
        allow(place, 6, 6)
    parents, partners = tokens.nesting.parents, tokens.nesting.partners
    opener = parents[error_token]
    for _ in range(2 if reach is _NARROW else 4):
        if opener >= 0:
            rest_of_line = int(np.argmax(np.append(tokens.leaders[opener + 1 : opener + 16], True)))
            allow(opener, 1, 2 if tokens.is_matched(opener) else rest_of_line)
            allow(partners[opener], 0, 1)
            opener = parents[opener]
    for place in misplaced_brackets(tokens, error_token):
        allow(place, *((3, 2) if reach is _NARROW else (10, 4)))
    for place in _earlier_brackets(tokens, error_token - reach.before, error_token):
        allow(place, 0, 1)
    if beyond := end_of_open_string(tokens, error_token):
        allow(beyond, 2, 1)
    for place in islice(_changed_places(context), _MAX_CHANGED):
        allow(place, 1, 0)
    return editable


def _earlier_brackets(tokens: Tokens, past: int, error_token: int) -> list[int]:
    """The brackets on a long line that are out of reach, if its `(` and `)` do not add up."""
    line = tokens.line_of(max(error_token - 1, 0))
    if past <= line.start or len(line) > _LONGEST_LINE:
        return []
    roles = [tokens.role(index) for index in line]
    if not (unclosed := roles.count(Role.GROUP_OPENER) - roles.count(Role.GROUP_CLOSER)):
        return []
    # A lost `(` came before another or after an `and`, and a lost `)` after another.
    beside = Role.GROUP_OPENER, Role.GROUP_CLOSER if unclosed > 0 else Role.CONNECTIVE
    found = [i for i, role in zip(line, roles, strict=True) if i < past and role in beside]
    return found[:2] + found[2:][-6:]


def _changed_places(context: ErrorContext) -> Iterator[int]:
    """Where a bracket may have been lost or added since the last commit, however far above."""
    tokens = context.tokens
    is_bracket = tokens.have(*OPENERS, *CLOSERS)
    for hunk in context.suspect_hunks:
        first, past = map(tokens.at, hunk.difference)
        yield from (first, past, tokens.at(hunk.end))
        span = slice(tokens.at(hunk.start), tokens.at(hunk.end) + 1)
        misfits = np.flatnonzero(tokens.nesting.misfits[span])[:3]
        # A short hunk may be edited at each line end and bracket, a long one only at misfits.
        usual = np.flatnonzero(tokens.leaders[span] | np.roll(is_bracket[span], 1))
        places = [*misfits, *(usual if hunk.imbalance and len(usual) <= _MAX_CHANGED else ())]
        yield from (span.start + int(place) for place in places)
