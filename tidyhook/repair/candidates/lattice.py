"""A slice, its edits and its readings, as one weighted automaton."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

import numpy as np

from tidyhook.compare import Comparer
from tidyhook.context.changes import Change
from tidyhook.context.error import ErrorContext
from tidyhook.engine.arrays import INFINITE, NOTHING, Automaton, Bytes, Ints
from tidyhook.engine.automaton import Arc, build_automaton, menu_label
from tidyhook.models.mistakes import MAX_COST, PER_NAT, reading_cost
from tidyhook.repair.candidates.slicing import Slice
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import tidied

_MAX_CHAIN = 10
"""The most tokens that a reading may put in."""
_CONDENSED = 3
"""A longer reading has each string with fields in it taken for one token."""
_MAX_READ_STATES = 90
_LINE_SHIFT = 16
"""An arc's spelling has its text's number in these low bits, and above them its line, if any."""


class Lattice(NamedTuple):
    automaton: Automaton
    changes: list[Change | None]
    """What each arc changes. For a menu of terminals, the decoder adds its choice and cost."""
    texts: Ints
    """For each arc, its `ErrorContext.text_number`."""
    indices: Ints
    """For each arc, the token that it keeps or replaces, or goes before."""
    words: Ints
    """The words of the slice as it stands."""
    positions: Ints
    """For each state, how many of the slice's tokens lie behind it."""


class _Chain(NamedTuple):
    change: Change
    texts: list[str]


Chains: TypeAlias = dict[int, list[_Chain]]
"""By their first token."""


def build_lattice(context: ErrorContext, part: Slice, chains: Chains) -> Lattice:
    tokens, model = context.tokens, context.model
    kinds = tokens.kinds[part.indices].tolist()
    texts = [tokens.spelling(index) for index in part.indices]
    words = model.words(kinds, texts)
    extra = [sum(max(len(c.texts) - 1, 0) for c in chains.get(index, ())) for index in part.indices]
    states = np.concatenate([[0], np.cumsum(np.add(extra, 1))]).tolist()
    state_of = dict(zip(part.indices, states, strict=False))
    number = context.text_number
    positions = np.searchsorted(states, np.arange(states[-1] + 1)).astype(np.int32)
    rows: list[tuple[Arc, Change | None, int, int]] = []
    deletions = model.mistakes.delete_after[
        tokens.kinds[np.subtract(part.indices, 1)], kinds
    ].tolist()
    lines = np.where(
        tokens.leaders[part.indices], tokens.lines[part.indices] % 9973 + 1, 0
    ).tolist()
    for place, index in enumerate(part.indices):
        here, there, kind = states[place], states[place + 1], kinds[place]
        text = number(kind, texts[place])
        spelling = lines[place] << _LINE_SHIFT | text
        rows.append((Arc(here, there, kind, 0, 0, words[place], spelling), None, text, index))
        # Above the error, a keyword was one that the parser could read, and so it stays.
        is_unsure = index > context.error_token or kind == tokens.lexer.kinds.get("NAME")
        for twin in tokens.lexer.twins(kind, texts[place]) if is_unsure else ():
            rows.append((Arc(here, there, twin, 0, 0, twin + 1, spelling), None, text, index))
        if tokens.firmness[index]:
            rows.append((Arc(here, there, NOTHING), Change(index, index + 1, (), 0), 0, index))
        if not part.editable[place]:
            continue
        rows.append(
            (
                Arc(here, here, menu_label(2 * place + 1), 0, 1),
                Change(index, index, (), 0),
                0,
                index,
            )
        )
        is_fixed = kind in tokens.lexer.fixed and kind in tokens.lexer.blanks
        if index < len(tokens) - 1 and not tokens.firmness[index] and not is_fixed:
            change = Change(index, index + 1, (), deletions[place])
            rows.append((Arc(here, there, NOTHING, change.cost, 1), change, 0, index))
            rows.append((Arc(here, there, menu_label(2 * place + 2), 0, 1), change, 0, index))
        spare = here
        for change, chain_texts in chains.get(index, ()):
            route = [
                here,
                *range(spare + 1, spare + len(chain_texts)),
                state_of.get(change.past, states[-1]),
            ]
            spare += len(route) - 2
            positions[route[1:-1]] = positions[route[-1]]
            chain_words = model.words(change.kinds, chain_texts).tolist() or [0]
            for step, word in enumerate(chain_words):
                label = change.kinds[step] if word else NOTHING
                text = number(label, chain_texts[step]) if word else 0
                cost, edits = (0, 0) if step else (change.cost, 1)
                # A reading stays apart from an edit to the same effect, as its text may differ.
                arc = Arc(route[step], route[step + 1], label, cost, edits, word, -1 - len(rows))
                rows.append((arc, None if step else change, text, index))
    rows.append((Arc(states[-1], states[-1], menu_label(0)), None, 0, 0))
    rows.sort(key=lambda row: row[0].source)
    arcs, changes, arc_texts, indices = zip(*rows, strict=True)
    return Lattice(
        build_automaton(arcs, _menus(context, part)),
        list(changes),
        np.array(arc_texts, np.int32),
        np.array(indices, np.int32),
        words,
        positions,
    )


def sort_readings(
    context: ErrorContext, part: Slice, readings: Iterable[Reading], comparer: Comparer
) -> tuple[Chains, list[Reading]]:
    """The readings that are short paths in the lattice, and those that reach too far for that.

    A reading that leaves a malformed token is dropped.
    """
    tokens, lexer = context.tokens, context.tokens.lexer
    kept, room, seen = set(part.indices), _MAX_READ_STATES, set()
    chains, far = defaultdict(list), []
    for reading in readings:
        reading = reading._replace(splices=tidied(tokens.text, reading.splices))
        if reading.splices in seen or not reading.splices:
            continue
        seen.add(reading.splices)
        takes_line_end = any("\n" in tokens.text[a:b] for a, b, _ in reading.splices)
        if reading.reflows or (takes_line_end and lexer.newline >= 0):
            far.append(reading)
            continue
        start, end, new = context.parsed.scan.reread(reading.splices)
        first, past = tokens.at(start), tokens.at(end - 1) + 1
        if start == end or any(kind not in lexer.accepted for kind, _ in new):
            continue
        inside = first in kept and (past in kept or past >= part.past)
        one_line = lexer.blanks.isdisjoint(tokens.kinds[first:past].tolist())
        short = lexer.condensed(new) if len(new) > _CONDENSED else new
        if inside and one_line and len(short) <= min(_MAX_CHAIN, room + 1):
            room -= max(len(short) - 1, 0)
            cost = reading_cost(comparer.of(reading.splices).words_hidden)
            change = Change(first, past, tuple(kind for kind, _ in short), cost, reading)
            chains[first].append(_Chain(change, [text for _, text in short]))
        else:
            far.append(reading)
    return chains, far


def _menus(context: ErrorContext, part: Slice) -> Bytes:
    """A free menu, then for each token the costs of inserting before it and of replacing it."""
    tokens, mistakes = context.tokens, context.model.mistakes
    lexer, indices = tokens.lexer, np.array(part.indices)
    kinds, before = tokens.kinds[indices], tokens.kinds[indices - 1]
    menus = np.zeros((2 * len(indices) + 1, len(lexer.names)), np.uint8)
    insert, replace = menus[1::2], menus[2::2]
    both = mistakes.insert_after[before].astype(np.int32) + mistakes.insert_before[kinds]
    insert[:] = (both - mistakes.insert).clip(PER_NAT // 2, MAX_COST)
    replace[:] = mistakes.replace[kinds]
    replace[np.arange(len(kinds)), kinds] = INFINITE
    unspellable = (k for k in range(len(lexer.names)) if not lexer.spell(k) and k != lexer.newline)
    menus[1:, [*unspellable, *lexer.fixed, *lexer.unusual(tokens.kinds)]] = INFINITE
    if lexer.newline in lexer.blanks - lexer.fixed:
        # A line end that is in the text already, inside brackets, is cheap to make a token of.
        unmarked = tokens.leaders[indices] & ~np.isin(before, list(lexer.blanks))
        insert[unmarked, lexer.newline] = PER_NAT
        # Dropping a tentative token must not be a cheap way round the costs before it.
        for place in np.flatnonzero(tokens.firmness[indices[:-1]]).tolist():
            insert[place + 1] = np.maximum(insert[place + 1], insert[place])
            insert[place + 1, lexer.newline] = INFINITE
    return menus
