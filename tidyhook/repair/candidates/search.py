"""From a slice to candidates: the lattice, its intersection with the grammar, the best paths."""

from collections.abc import Iterable, Sequence
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from tidyhook.compare import Comparer
from tidyhook.context.changes import LOOKAHEAD, SLICE_STRING, Candidate, Change, TokenStrings
from tidyhook.context.error import ErrorContext
from tidyhook.engine.arrays import Automaton, Chart, Guide, Tables
from tidyhook.engine.chart import MAX_BOUND, intersect, least_cost, max_states
from tidyhook.engine.deadline import Deadline
from tidyhook.engine.decoder import Decoder, Sentences
from tidyhook.models import mistakes, ngrams
from tidyhook.repair.candidates.far import try_reading
from tidyhook.repair.candidates.lattice import Lattice, build_lattice, sort_readings
from tidyhook.repair.candidates.paths import changes_of, decoded_strings, joined, string_of
from tidyhook.repair.candidates.readings import readings
from tidyhook.repair.candidates.slicing import Slice
from tidyhook.repair.options import Options
from tidyhook.text.lexing.tokens import FIRM
from tidyhook.text.readings.reading import Reading

_FIRST_BOUND = 22 * mistakes.PER_NAT
_COST_MARGIN = 11 * mistakes.PER_NAT
"""How far past the cheapest repair the chart goes."""
_SCORE_MARGIN = 12 * mistakes.PER_NAT * mistakes.SCALE
"""How far past the best score the decoder goes."""
_SENTENCES = 80
_MAX_SEARCH_BYTES = 96 << 20
_MENDED_SURPRISE = 4 * ngrams.PER_NAT


class Found(NamedTuple):
    candidates: list[Candidate]
    strings: TokenStrings


def search(
    context: ErrorContext, part: Slice, comparer: Comparer, options: Options, deadline: Deadline
) -> Found:
    """The likeliest repairs of a slice, or as many as there is time for.

    Raises TimeoutError if there is no time to find any.
    """
    in_time = takewhile(lambda _: not deadline.passed, readings(context, part))
    chains, far = sort_readings(context, part, in_time, comparer)
    lattice = build_lattice(context, part, chains)
    guide = _guide(context, part, lattice, options.max_edits)
    chart = _chart(context.language.tables, lattice.automaton, options, deadline)

    candidates, strings = _tried(
        context, part, comparer, takewhile(lambda _: not deadline.passed, far)
    )
    sentences = chart and _decode(
        context.language.tables, lattice.automaton, chart, guide, deadline
    )
    if sentences:
        string, identities = decoded_strings(context, lattice, sentences)
        candidates[:0] = (
            Candidate(changes, len(strings) + number, SLICE_STRING, identities[number], left, ahead)
            for number, changes in enumerate(changes_of(lattice, sentences))
            if any(change.cost for change in changes)
            for left in [part.stops_left if changes[-1].past <= part.past else 0]
            for ahead in [_lookahead(context, part, changes)]
        )
        strings.append(string)
    return Found(candidates, joined(strings))


def remedies(
    context: ErrorContext, part: Slice, comparer: Comparer, offered: Iterable[Reading]
) -> Found:
    """The candidates for a flaw, which no grammar sees."""
    candidates, strings = _tried(context, part, comparer, offered)
    return Found(candidates, joined(strings))


def _tried(
    context: ErrorContext, part: Slice, comparer: Comparer, far: Iterable[Reading]
) -> tuple[list[Candidate], list[TokenStrings]]:
    candidates, strings = [], [string_of(context, context.parsed, np.array(part.indices))]
    for reading in far:
        if tried := try_reading(context, part, reading, len(strings), comparer):
            candidates.append(tried[0])
            strings += tried[1:]
    return candidates, strings


def _lookahead(context: ErrorContext, part: Slice, changes: Sequence[Change]) -> int:
    """A slice ends at the next stop, which may be a second error or only an echo of this one."""
    size = len(context.tokens)
    limit = min(max(part.past + LOOKAHEAD, changes[-1].past), size)
    if part.past == size:
        return LOOKAHEAD
    reached = context.parsed.tokens_read([change[:3] for change in changes], limit)
    if reached == limit or context.is_echoed_at(reached):
        return LOOKAHEAD
    return min(max(reached - part.past, 0), LOOKAHEAD)


def _decode(
    tables: Tables, automaton: Automaton, chart: Chart, guide: Guide, deadline: Deadline
) -> Sentences | None:
    plain = guide._replace(ngrams=guide.ngrams._replace(order=0), estimates=0 * guide.estimates)
    for order in (guide, plain):  # by costs alone, the way to the first sentence is straight
        decoder = Decoder(tables, automaton, chart, order)
        sentences = decoder.take(
            _SENTENCES, deadline, margin=_SCORE_MARGIN, max_size=_MAX_SEARCH_BYTES
        )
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
    """The rest of a sentence is expected to cost what the text does, but for its stops.

    It may drop tokens that are not firm. To expect their cost would bury the earliest edits.
    """
    table, words = context.model.run_table or context.nearby_ngrams, lattice.words
    costs = ngrams.surprises(table, ngrams.last_words(words), words)
    firm = context.tokens.firmness[part.indices] == FIRM
    without = ngrams.surprises(table, ngrams.last_words(words[firm]), words[firm])
    costs[firm], costs[~firm] = np.minimum(costs[firm], without), 0
    stops = np.searchsorted(part.indices, part.stops)
    costs[stops] = np.minimum(costs[stops], _MENDED_SURPRISE)
    rest = np.append(np.cumsum(costs[::-1])[::-1], 0).astype(np.int32)
    beam = context.tokens.lexer.manifest.beam
    return Guide(table, mistakes.SCALE, rest[lattice.positions], max_edits, beam, context.at_stop)
