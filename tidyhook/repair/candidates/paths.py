"""Reading the decoder's paths back: what each changes, and the tokens that it makes."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from tidyhook.context.changes import Change, TokenStrings
from tidyhook.context.error import ErrorContext
from tidyhook.engine.arrays import LABEL, NOTHING, SOURCE, TARGET, WORD
from tidyhook.engine.decoder import Sentences
from tidyhook.grammar.network import END
from tidyhook.repair.candidates.lattice import Lattice
from tidyhook.text.lexing.parsed import ParsedText
from tidyhook.text.lexing.roles import Role


def changes_of(lattice: Lattice, sentences: Sentences) -> list[tuple[Change, ...]]:
    automaton = lattice.automaton
    changing = np.array([change is not None for change in lattice.changes])
    steps = np.flatnonzero(changing[sentences.steps[:, 0]])
    known: dict[tuple[int, int], Change] = {}
    changes = []
    for arc, terminal in sentences.steps[steps].tolist():
        if (arc, terminal) not in known and (change := lattice.changes[arc]):
            if (label := automaton.arcs[arc, LABEL]) < NOTHING:
                cost = int(automaton.menus[-2 - label, terminal])
                change = Change(change.first, change.past, (terminal,), cost)
            known[arc, terminal] = change
        changes.append(known[arc, terminal])
    cuts = np.searchsorted(steps, sentences.offsets).tolist()
    return [_in_order(changes[a:b]) for a, b in pairwise(cuts)]


def _in_order(changes: list[Change]) -> tuple[Change, ...]:
    """An insertion goes before any tentative layout that is dropped beside it."""
    for place in range(1, len(changes)):
        while place and not changes[place - 1].cost:
            dropped, change = changes[place - 1 : place + 1]
            if not dropped.past == change.first == change.past:
                break
            moved_up = change._replace(first=dropped.first, past=dropped.first)
            changes[place - 1 : place + 1] = moved_up, dropped
            place -= 1
    return tuple(changes)


def decoded_strings(
    context: ErrorContext, lattice: Lattice, sentences: Sentences
) -> tuple[TokenStrings, list[int]]:
    """The sentences' tokens, and for each sentence a hash of their texts."""
    tokens, arcs = context.tokens, lattice.automaton.arcs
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
    texts = np.where(chosen, kinds, lattice.texts[taken])
    counts = _tells_apart(context, kinds)
    places = np.cumsum(counts)
    places -= np.repeat(places[offsets] - counts[offsets], ends - offsets)
    powers = np.cumprod(np.full(places.max() + 1, 0x9E3779B97F4A7C15, np.uint64))
    terms = (texts + 1).astype(np.uint64) * counts * powers[places]
    identities = np.add.reduceat(terms, offsets).tolist()
    return TokenStrings(kinds.copy(), words, texts, margins, leaders, chosen, offsets), identities


def _tells_apart(context: ErrorContext, kinds: np.ndarray) -> np.ndarray:
    """Where indentation has no meaning, nor have line ends, or in code the last comma of `[a,]`."""
    lexer = context.tokens.lexer
    counts: np.ndarray = (kinds != lexer.newline) | (lexer.indent >= 0)
    if lexer.indent >= 0 or context.language.is_data:
        return counts
    roles = np.array(lexer.roles)[kinds[counts]]
    ends_list = np.isin(np.roll(roles, -1), (Role.LIST_CLOSER, Role.BLOCK_CLOSER))
    counts[counts.copy()] = ~((roles == Role.SEPARATOR) & ends_list)
    return counts


def string_of(context: ErrorContext, parsed: ParsedText, indices: np.ndarray) -> TokenStrings:
    """These tokens, closed by END."""
    tokens = parsed.tokens
    indices = np.append(indices[indices < len(tokens) - 1], len(tokens) - 1)
    kinds = tokens.kinds[indices]
    spellings = [tokens.spelling(index) for index in indices.tolist()]
    return TokenStrings(
        kinds=kinds,
        words=context.model.words(kinds.tolist(), spellings),
        texts=np.array([*map(context.text_number, kinds.tolist(), spellings)], np.int32),
        margins=tokens.margins[indices],
        leaders=tokens.leaders[indices],
        fresh=np.zeros(len(kinds), np.bool_),
        offsets=np.zeros(1, np.int32),
    )


def joined(strings: Sequence[TokenStrings]) -> TokenStrings:
    starts = np.cumsum([0, *(len(string.kinds) for string in strings)])
    shifted = [p._replace(offsets=p.offsets + at) for p, at in zip(strings, starts, strict=False)]
    return TokenStrings(*map(np.concatenate, zip(*shifted, strict=True)))
