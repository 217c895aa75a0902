"""From a slice to candidates: the lattice, its intersection with the grammar, the best paths."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tidyhook.engine.arrays import LABEL, NOTHING, SOURCE, TARGET, WORD, Guide
from tidyhook.engine.chart import MAX_BOUND, intersect, least_cost, max_states
from tidyhook.engine.deadline import Deadline
from tidyhook.engine.decoder import Decoder, Sentences
from tidyhook.grammar.network import END
from tidyhook.languages.draft import Draft
from tidyhook.languages.splices import Reading, moved
from tidyhook.ranking import mistakes, ngrams
from tidyhook.ranking.scene import Candidate, Change, Passages, Scene
from tidyhook.repair.lattice import Lattice, build_lattice, sort_readings
from tidyhook.repair.readings import readings
from tidyhook.repair.slicing import Slice

_FIRST_BOUND = 22 * mistakes.PER_NAT
_COST_MARGIN = 11 * mistakes.PER_NAT
"""How far past the cheapest repair the chart goes."""
_SCORE_MARGIN = 12 * mistakes.PER_NAT * mistakes.SCALE
"""How far past the best score the decoder goes."""
_SENTENCES = 100
_BEAM = 100
_MAX_SEARCH_BYTES = 24 << 20
_CONTEXT = 6
_MAX_COMPARED = 120


class Found(NamedTuple):
    candidates: list[Candidate]
    passages: Passages


def search(scene: Scene, part: Slice, max_edits: int, deadline: Deadline) -> Found:
    """The likeliest repairs of a slice, or as many as there is time for.

    Raises TimeoutError if there is no time to find any.
    """
    chains, far = sort_readings(scene, part, readings(scene, part))
    lattice = build_lattice(scene, part, chains)
    original = _passage(scene, scene.draft, np.array(part.indices))
    candidates, passages = [], [original]
    if sentences := _decode(scene, part, lattice, max_edits, deadline):
        passage, identities = _decoded_passages(scene, lattice, sentences)
        passages.append(passage)
        for number, changes in enumerate(_changes(lattice, sentences)):
            if any(change.cost for change in changes):
                left = part.breaks_left if changes[-1].last <= part.horizon else 0
                candidates.append(Candidate(changes, 1 + number, 0, identities[number], left))
    for reading in far:
        if not deadline.passed:
            count = sum(len(passage.offsets) for passage in passages)
            if tried := _tried(scene, part, reading, count):
                candidates.append(tried[0])
                passages += tried[1:]
    starts = np.cumsum([0, *(len(passage.kinds) for passage in passages)])
    shifted = [
        p._replace(offsets=p.offsets + start) for p, start in zip(passages, starts, strict=False)
    ]
    return Found(candidates, Passages(*map(np.concatenate, zip(*shifted, strict=True))))


def _decode(
    scene: Scene, part: Slice, lattice: Lattice, max_edits: int, deadline: Deadline
) -> Sentences | None:
    tables, automaton = scene.draft.language.tables, lattice.automaton
    if len(lattice.positions) > max_states(tables):
        return None
    bound, ceiling = _FIRST_BOUND, min(max_edits * mistakes.MAX_COST, MAX_BOUND)
    while True:
        chart = intersect(tables, automaton, min(bound, ceiling), deadline)
        least = least_cost(chart, tables.start)
        if bound >= ceiling or (least is not None and least + _COST_MARGIN * 2 // 3 <= bound):
            break
        bound = 2 * bound if least is None else least + _COST_MARGIN
    if least is None:
        return None
    decoder = Decoder(tables, automaton, chart, _guide(scene, part, lattice, max_edits))
    sentences = decoder.take(_SENTENCES, deadline, margin=_SCORE_MARGIN, max_size=_MAX_SEARCH_BYTES)
    return sentences if len(sentences.scores) else None


def _guide(scene: Scene, part: Slice, lattice: Lattice, max_edits: int) -> Guide:
    """The rest of a sentence is expected to cost what the text does, but for its surprises."""
    table = scene.model.run_table or scene.own_ngrams
    costs = ngrams.surprises(table, ngrams.last_words(lattice.words), lattice.words)
    caps = np.where(part.editable, 5 * ngrams.PER_NAT, 255)
    for place in np.searchsorted(part.indices, part.breaks).tolist():
        caps[max(place - 1, 0) : place + 3] = ngrams.PER_NAT
    rest = np.append(np.cumsum(np.minimum(costs, caps)[::-1])[::-1], 0).astype(np.int32)
    return Guide(
        table,
        mistakes.SCALE,
        rest[lattice.positions],
        max_edits,
        _BEAM,
        scene.culprit == scene.draft.stop,
    )


def _changes(lattice: Lattice, sentences: Sentences) -> list[tuple[Change, ...]]:
    automaton = lattice.automaton
    changing = np.array([change is not None for change in lattice.changes])
    steps = np.flatnonzero(changing[sentences.steps[:, 0]])
    known: dict[tuple[int, int], Change] = {}
    changes = []
    for arc, terminal in sentences.steps[steps].tolist():
        if (arc, terminal) not in known and (change := lattice.changes[arc]):
            if (label := automaton.arcs[arc, LABEL]) < NOTHING:
                cost = int(automaton.menus[-2 - label, terminal])
                change = Change(change.first, change.last, (terminal,), cost)
            known[arc, terminal] = change
        changes.append(known[arc, terminal])
    cuts = np.searchsorted(steps, sentences.offsets).tolist()
    return [_in_order(changes[a:b]) for a, b in pairwise(cuts)]


def _in_order(changes: list[Change]) -> tuple[Change, ...]:
    """An insertion goes before any guessed layout that is dropped beside it."""
    for place in range(1, len(changes)):
        while place and not changes[place - 1].cost:
            dropped, change = changes[place - 1 : place + 1]
            if not dropped.last == change.first == change.last:
                break
            moved_up = change._replace(first=dropped.first, last=dropped.first)
            changes[place - 1 : place + 1] = moved_up, dropped
            place -= 1
    return tuple(changes)


def _decoded_passages(
    scene: Scene, lattice: Lattice, sentences: Sentences
) -> tuple[Passages, list[int]]:
    """The sentences' tokens, and for each sentence a hash of their texts."""
    tokens, arcs = scene.draft.tokens, lattice.automaton.arcs
    steps = np.insert(sentences.steps, sentences.offsets[1:], (len(arcs) - 1, END), axis=0)
    closing = steps[:, 0] == len(arcs) - 1
    kept = closing | (steps[:, 1] > END)
    taken, kinds = steps[kept].T
    ends = np.flatnonzero(closing[kept]) + 1
    offsets = np.append(0, ends[:-1]).astype(np.int32)
    chosen, indices = arcs[taken, LABEL] < NOTHING, lattice.indices[taken]
    inserted = arcs[taken, SOURCE] == arcs[taken, TARGET]
    leaders = (
        tokens.leaders[indices]
        & ~inserted
        & (np.roll(inserted, 1) | (indices != np.roll(indices, 1)))
    )
    margins = tokens.margins[indices - (inserted & (indices > 0))]
    words = np.where(chosen, kinds + 1, arcs[taken, WORD])
    texts = np.where(chosen, kinds, lattice.texts[taken]).astype(np.uint64) + np.uint64(1)
    # Where indentation has no meaning, line ends do not tell two repairs apart.
    counts = (kinds != tokens.lexer.newline) | (tokens.lexer.indent >= 0)
    places = np.cumsum(counts)
    places -= np.repeat(places[offsets] - counts[offsets], ends - offsets)
    powers = np.cumprod(np.full(places.max() + 1, 0x9E3779B97F4A7C15, np.uint64))
    identities = np.add.reduceat(texts * counts * powers[places], offsets).tolist()
    return Passages(kinds.copy(), words, margins, leaders, chosen, offsets), identities


def _passage(scene: Scene, draft: Draft, indices: np.ndarray) -> Passages:
    """These tokens, closed by END."""
    tokens = draft.tokens
    indices = np.append(indices[indices < len(tokens) - 1], len(tokens) - 1)
    kinds = tokens.kinds[indices]
    words = scene.model.words(kinds.tolist(), [tokens.spelling(i) for i in indices.tolist()])
    fresh, offsets = np.zeros(len(kinds), np.bool_), np.zeros(1, np.int32)
    return Passages(kinds, words, tokens.margins[indices], tokens.leaders[indices], fresh, offsets)


def horizon_offset(draft: Draft, part: Slice) -> int:
    """The offset that a repair must get the parser to."""
    whole = part.horizon == len(draft.tokens)
    return len(draft.text) + 1 if whole else int(draft.tokens.starts[part.horizon])


def _tried(
    scene: Scene, part: Slice, reading: Reading, count: int
) -> tuple[Candidate, Passages, Passages] | None:
    """A reading that changes later lines has no short path in the lattice, so it is just parsed."""
    draft, splices = scene.draft, reading.splices
    patched = draft.patched(splices)
    if patched.stop_offset < moved(horizon_offset(draft, part), splices):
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
        _passage(scene, patched, np.arange(start, new_last + _CONTEXT)),
        _passage(scene, draft, np.arange(start, last + _CONTEXT)),
    )
    cost = mistakes.reading_cost(reading.label, last - new_last)
    change = Change(first, max(last, first), tuple(new[first:new_last].tolist()), cost, reading)
    mended = patched.parses or "\n" in patched.text[splices[0].start : patched.stop_offset]
    return Candidate(
        (change,), count, count + 1, -count, 0 if mended else part.breaks_left
    ), *passages
