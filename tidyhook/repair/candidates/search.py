"""From a slice to candidates: the lattice, its intersection with the grammar, the best paths."""

import zlib
from functools import partial
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from tidyhook.engine.arrays import Automaton, Chart, Guide, Tables
from tidyhook.engine.chart import MAX_BOUND, intersect, least_cost, max_states
from tidyhook.engine.deadline import Deadline
from tidyhook.engine.decoder import Decoder, Sentences, merged
from tidyhook.ranking import mistakes, ngrams
from tidyhook.ranking.changes import SLICE_STRING, Candidate, Change, TokenStrings
from tidyhook.ranking.context import ErrorContext
from tidyhook.repair.candidates.lattice import Lattice, build_lattice, sort_readings
from tidyhook.repair.candidates.paths import changes_of, decoded_strings, joined, string_of
from tidyhook.repair.candidates.readings import readings
from tidyhook.repair.candidates.slicing import Slice
from tidyhook.repair.candidates.threads import ahead
from tidyhook.repair.options import Options
from tidyhook.text.reading import SHIFTS, Reading
from tidyhook.text.splices import moved

_FIRST_BOUND = 22 * mistakes.PER_NAT
_COST_MARGIN = 11 * mistakes.PER_NAT
"""How far past the cheapest repair the chart goes."""
_SCORE_MARGIN = 12 * mistakes.PER_NAT * mistakes.SCALE
"""How far past the best score the decoder goes."""
_SENTENCES = 50
"""This and the next two limits hold for each share of a search."""
_BEAM = 55
_MAX_SEARCH_BYTES = 48 << 20
_MENDED_SURPRISE = 4 * ngrams.PER_NAT
_CONTEXT = 6
_ALL_LINES = 10
_MAX_COMPARED = 120


class Found(NamedTuple):
    candidates: list[Candidate]
    strings: TokenStrings


def search(context: ErrorContext, part: Slice, options: Options, deadline: Deadline) -> Found:
    """The likeliest repairs of a slice, or as many as there is time for.

    Raises TimeoutError if there is no time to find any.
    """
    in_time = takewhile(lambda _: not deadline.passed, readings(context, part))
    chains, far = sort_readings(context, part, in_time)
    lattice = build_lattice(context, part, chains)
    guide = _guide(context, part, lattice, options.max_edits)
    chart = _chart(context.language.tables, lattice.automaton, options, deadline)

    candidates, strings = [], [string_of(context, context.parsed, np.array(part.indices))]
    for reading in far:
        if not deadline.passed and (tried := _tried(context, part, reading, len(strings))):
            candidates.append(tried[0])
            strings += tried[1:]
    sentences = chart and _decode(
        context.language.tables, lattice.automaton, chart, guide, options, deadline
    )
    if sentences:
        string, identities = decoded_strings(context, lattice, sentences)
        candidates[:0] = (
            Candidate(changes, len(strings) + number, SLICE_STRING, identities[number], left)
            for number, changes in enumerate(changes_of(lattice, sentences))
            if any(change.cost for change in changes)
            for left in [part.stops_left if changes[-1].past <= part.past else 0]
        )
        strings.append(string)
    return Found(candidates, joined(strings))


def _decode(
    tables: Tables,
    automaton: Automaton,
    chart: Chart,
    guide: Guide,
    options: Options,
    deadline: Deadline,
) -> Sentences | None:
    """The search is always made in two shares, so that its result is the same on one core."""

    def take(guide: Guide, share: int, until: Deadline) -> Sentences:
        decoder = Decoder(tables, automaton, chart, guide._replace(share=share, shares=2))
        return decoder.take(_SENTENCES, until, margin=_SCORE_MARGIN, max_size=_MAX_SEARCH_BYTES)

    plain = guide._replace(ngrams=guide.ngrams._replace(order=0), estimates=0 * guide.estimates)
    for order in (guide, plain):  # by costs alone, the way to the first sentence is straight
        with ahead(partial(take, order, 1), deadline, options.jobs) as second:
            sentences = merged([take(order, 0, deadline), second()])
        if len(sentences.scores):
            return sentences
    return None


def _chart(
    tables: Tables, automaton: Automaton, options: Options, deadline: Deadline
) -> Chart | None:
    """A chart that goes some way past the cheapest repair, if there is one.

    Most errors need only a low bound, which is quick.
    """
    if len(automaton.leaving) > max_states(tables):
        return None
    bound, ceiling = _FIRST_BOUND, min(options.max_edits * mistakes.MAX_COST, MAX_BOUND)
    while True:
        chart = intersect(tables, automaton, min(bound, ceiling), deadline)
        least = least_cost(chart, tables.start)
        if bound >= ceiling or (least is not None and least + _COST_MARGIN * 2 // 3 <= bound):
            return None if least is None else chart
        bound = 2 * bound if least is None else least + _COST_MARGIN


def _guide(context: ErrorContext, part: Slice, lattice: Lattice, max_edits: int) -> Guide:
    """The rest of a sentence is expected to cost what the text does, but for its stops."""
    table = context.model.run_table or context.nearby_ngrams
    costs = ngrams.surprises(table, ngrams.last_words(lattice.words), lattice.words)
    stops = np.searchsorted(part.indices, part.stops)
    costs[stops] = np.minimum(costs[stops], _MENDED_SURPRISE)
    rest = np.append(np.cumsum(costs[::-1])[::-1], 0).astype(np.int32)
    return Guide(table, mistakes.SCALE, rest[lattice.positions], max_edits, _BEAM, context.at_stop)


def _tried(
    context: ErrorContext, part: Slice, reading: Reading, count: int
) -> tuple[Candidate, TokenStrings, TokenStrings] | None:
    """A reading that changes later lines has no short path in the lattice, so it is just parsed."""
    parsed, splices = context.parsed, reading.splices
    patched = parsed.patched(splices)
    if patched.stop_offset < moved(parsed.offset(part.past), splices):
        return None
    old, new = parsed.tokens.kinds, patched.tokens.kinds
    size = min(len(old), len(new))
    first = min(
        parsed.tokens.at(splices[0].start),
        int(np.argmax(np.append(old[:size] != new[:size], True))),
    )
    tail = int(np.argmax(np.append(old[::-1][: size - first] != new[::-1][: size - first], True)))
    past = min(len(old) - max(tail, 1), first + _MAX_COMPARED)
    new_past = min(len(new) - max(tail, 1), first + _MAX_COMPARED)
    start = max(first - _CONTEXT, 0)
    strings = (
        string_of(context, patched, np.arange(start, new_past + _CONTEXT)),
        string_of(context, parsed, np.arange(start, past + _CONTEXT)),
    )
    cost = mistakes.reading_cost(reading.slip, past - new_past)
    change = Change(first, max(past, first), tuple(new[first:new_past].tolist()), cost, reading)
    left = part.stops_left
    if patched.parses or "\n" in patched.text[splices[-1].end : patched.stop_offset]:
        lines = patched.text.count("\n", splices[-1].end, patched.stop_offset)
        left = -_ALL_LINES if patched.parses else -min(lines, _ALL_LINES - 1)
    identity = -zlib.crc32(new.tobytes()) if reading.slip in SHIFTS else -count
    return Candidate((change,), count, count + 1, identity, left), *strings
