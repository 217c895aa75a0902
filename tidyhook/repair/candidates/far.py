"""A reading that changes later lines has no short path in the lattice, so it is just parsed."""

import zlib

import numpy as np

from tidyhook.compare import Comparer
from tidyhook.compare.pieces import is_margin
from tidyhook.context.changes import LOOKAHEAD, Candidate, Change, TokenStrings
from tidyhook.context.error import ErrorContext
from tidyhook.models import mistakes
from tidyhook.repair.candidates.paths import string_of
from tidyhook.repair.candidates.slicing import Slice
from tidyhook.text.lexing.parsed import ParsedText
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Patch, moved

_CONTEXT = 6
_ALL_LINES = 10
_MAX_COMPARED = 120


def try_reading(
    context: ErrorContext, part: Slice, reading: Reading, count: int, comparer: Comparer
) -> tuple[Candidate, TokenStrings, TokenStrings] | None:
    """The candidate, if it gets through the slice, and its strings. `count` strings come before."""
    parsed, splices = context.parsed, reading.splices
    patched = parsed.patched(splices)
    if patched.stop_offset < moved(parsed.offset(part.past), splices):
        return None
    old, new = parsed.tokens.kinds, patched.tokens.kinds
    first = min(parsed.tokens.at(splices[0].start), _common(old, new))
    tail = max(_common(old[first:][::-1], new[first:][::-1]), 1)
    past, new_past = (min(len(kinds) - tail, first + _MAX_COMPARED) for kinds in (old, new))
    start = max(first - _CONTEXT, 0)
    strings = (
        string_of(context, patched, np.arange(start, new_past + _CONTEXT)),
        string_of(context, parsed, np.arange(start, past + _CONTEXT)),
    )
    is_shift = all(is_margin(parsed.text, splice) for splice in splices)
    cost = mistakes.reading_cost(comparer.of(splices, patched).words_hidden)
    change = Change(first, max(past, first), tuple(new[first:new_past].tolist()), cost, reading)
    identity = -zlib.crc32(new.tobytes()) if is_shift else -count
    reached = patched.stop - (len(new) - len(old))
    if patched.parses or (not is_shift and context.is_echoed_at(reached)):
        left, ahead = -_ALL_LINES, LOOKAHEAD
    else:
        left = _stops_left(part, patched, splices)
        ahead = min(max(reached - part.past, 0), LOOKAHEAD)
    return Candidate((change,), count, count + 1, identity, left, ahead), *strings


def _common(old: np.ndarray, new: np.ndarray) -> int:
    """The length of their common beginning."""
    size = min(len(old), len(new))
    return int(np.argmax(np.append(old[:size] != new[:size], True)))


def _stops_left(part: Slice, patched: ParsedText, patch: Patch) -> int:
    lines = patched.text.count("\n", patch[-1].end, patched.stop_offset)
    return -min(lines, _ALL_LINES - 1) if lines else part.stops_left
