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
from tidyhook.languages.splices import Reading, moved
from tidyhook.ranking import mistakes, ngrams
from tidyhook.ranking.scene import Candidate, Change, Passages, Scene
from tidyhook.repair.lattice import Lattice, build_lattice, sort_readings
from tidyhook.repair.paths import changes_of, decoded_passages, joined, passage_of
from tidyhook.repair.readings import readings
from tidyhook.repair.slicing import Slice
from tidyhook.repair.threads import ahead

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


class Limits(NamedTuple):
    max_edits: int
    deadline: Deadline
    jobs: int = 1


class Found(NamedTuple):
    candidates: list[Candidate]
    passages: Passages


def search(scene: Scene, part: Slice, limits: Limits) -> Found:
    """The likeliest repairs of a slice, or as many as there is time for.

    Raises TimeoutError if there is no time to find any.
    """
    in_time = takewhile(lambda _: not limits.deadline.passed, readings(scene, part))
    chains, far = sort_readings(scene, part, in_time)
    lattice = build_lattice(scene, part, chains)
    guide = _guide(scene, part, lattice, limits.max_edits)
    chart = _chart(scene.draft.language.tables, lattice.automaton, limits)

    candidates, passages = [], [passage_of(scene, scene.draft, np.array(part.indices))]
    for reading in far:
        if not limits.deadline.passed and (tried := _tried(scene, part, reading, len(passages))):
            candidates.append(tried[0])
            passages += tried[1:]
    sentences = chart and _decode(
        scene.draft.language.tables, lattice.automaton, chart, guide, limits
    )
    if sentences:
        passage, identities = decoded_passages(scene, lattice, sentences)
        candidates[:0] = (
            Candidate(changes, len(passages) + number, 0, identities[number], left)
            for number, changes in enumerate(changes_of(lattice, sentences))
            if any(change.cost for change in changes)
            for left in [part.breaks_left if changes[-1].last <= part.horizon else 0]
        )
        passages.append(passage)
    return Found(candidates, joined(passages))


def _decode(
    tables: Tables, automaton: Automaton, chart: Chart, guide: Guide, limits: Limits
) -> Sentences | None:
    """The search is always made in two shares, so that its result is the same on one core."""

    def take(guide: Guide, share: int, deadline: Deadline) -> Sentences:
        decoder = Decoder(tables, automaton, chart, guide._replace(share=share, shares=2))
        return decoder.take(_SENTENCES, deadline, margin=_SCORE_MARGIN, max_size=_MAX_SEARCH_BYTES)

    plain = guide._replace(ngrams=guide.ngrams._replace(order=0), estimates=0 * guide.estimates)
    for order in (guide, plain):  # by costs alone, the way to the first sentence is straight
        with ahead(partial(take, order, 1), limits.deadline, limits.jobs) as second:
            sentences = merged([take(order, 0, limits.deadline), second()])
        if len(sentences.scores):
            return sentences
    return None


def _chart(tables: Tables, automaton: Automaton, limits: Limits) -> Chart | None:
    """A chart that goes some way past the cheapest repair, if there is one.

    Most errors need only a low bound, which is quick.
    """
    if len(automaton.leaving) > max_states(tables):
        return None
    bound, ceiling = _FIRST_BOUND, min(limits.max_edits * mistakes.MAX_COST, MAX_BOUND)
    while True:
        chart = intersect(tables, automaton, min(bound, ceiling), limits.deadline)
        least = least_cost(chart, tables.start)
        if bound >= ceiling or (least is not None and least + _COST_MARGIN * 2 // 3 <= bound):
            return None if least is None else chart
        bound = 2 * bound if least is None else least + _COST_MARGIN


def _guide(scene: Scene, part: Slice, lattice: Lattice, max_edits: int) -> Guide:
    """The rest of a sentence is expected to cost what the text does, but for its breaks."""
    table = scene.model.run_table or scene.own_ngrams
    costs = ngrams.surprises(table, ngrams.last_words(lattice.words), lattice.words)
    breaks = np.searchsorted(part.indices, part.breaks)
    costs[breaks] = np.minimum(costs[breaks], _MENDED_SURPRISE)
    rest = np.append(np.cumsum(costs[::-1])[::-1], 0).astype(np.int32)
    return Guide(table, mistakes.SCALE, rest[lattice.positions], max_edits, _BEAM, scene.at_break)


def _tried(
    scene: Scene, part: Slice, reading: Reading, count: int
) -> tuple[Candidate, Passages, Passages] | None:
    """A reading that changes later lines has no short path in the lattice, so it is just parsed."""
    draft, splices = scene.draft, reading.splices
    patched = draft.patched(splices)
    if patched.stop_offset < moved(draft.offset(part.horizon), splices):
        return None
    old, new = draft.tokens.kinds, patched.tokens.kinds
    size = min(len(old), len(new))
    first = min(
        draft.tokens.at(splices[0].start), int(np.argmax(np.append(old[:size] != new[:size], True)))
    )
    tail = int(np.argmax(np.append(old[::-1][: size - first] != new[::-1][: size - first], True)))
    last = min(len(old) - max(tail, 1), first + _MAX_COMPARED)
    new_last = min(len(new) - max(tail, 1), first + _MAX_COMPARED)
    start = max(first - _CONTEXT, 0)
    passages = (
        passage_of(scene, patched, np.arange(start, new_last + _CONTEXT)),
        passage_of(scene, draft, np.arange(start, last + _CONTEXT)),
    )
    cost = mistakes.reading_cost(reading.label, last - new_last)
    change = Change(first, max(last, first), tuple(new[first:new_last].tolist()), cost, reading)
    left = part.breaks_left
    if patched.parses or "\n" in patched.text[splices[-1].end : patched.stop_offset]:
        lines = patched.text.count("\n", splices[-1].end, patched.stop_offset)
        left = -_ALL_LINES if patched.parses else -min(lines, _ALL_LINES - 1)
    identity = -zlib.crc32(new.tobytes()) if reading.label.startswith("shift") else -count
    return Candidate((change,), count, count + 1, identity, left), *passages
