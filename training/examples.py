"""Running the product's search on a pair, and marking the candidates that the author chose."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Levenshtein

from tidyhook.engine.arrays import Ints
from tidyhook.engine.deadline import NEVER
from tidyhook.languages.base import Language
from tidyhook.languages.draft import Draft
from tidyhook.languages.splices import spliced
from tidyhook.ranking.model import Model
from tidyhook.repair.mending import Mender
from tidyhook.repair.proposals import Proposals, propose
from tidyhook.repair.search import Limits
from training.pairs import Pair

_LIMITS = Limits(max_edits=4, deadline=NEVER)
_MAX_ERRORS = 5
_REAL = ("real", "embedded")
_LOSSY = (*_REAL, "missing_value")
"""Sources whose fixes hold names and values that no repair could know."""


class Example(NamedTuple):
    """One error."""

    pair: int
    rows: Ints
    identities: list[int]
    right: NDArray[np.bool_]
    """The candidates that lead towards the fix."""
    exact: bool
    """False for a pair's last error, if even the best choices do not add up to its fix."""
    meant: bool
    """Like `exact`, but a real author may have made other changes besides the repair."""


def _shape(draft: Draft, kinds: list[int] | None = None) -> list[int]:
    """Terminals. Line ends count only where they decide the structure."""
    lexer = draft.tokens.lexer
    kinds = draft.tokens.kinds.tolist() if kinds is None else kinds
    return kinds if lexer.indent >= 0 else [kind for kind in kinds if kind != lexer.newline]


def _squeezed(text: str) -> str:
    return "".join(text.split())


def _right(proposals: Proposals, fixed: Draft) -> list[int]:
    """The candidates that come nearest to the fix, by tokens and then by text, without detour."""
    draft, wanted = proposals.scene.draft, _shape(fixed)
    plain, now = draft.tokens.kinds.tolist(), _shape(draft)
    whole, distances = Levenshtein.distance(now, wanted, score_hint=4), {}
    for number, candidate in enumerate(proposals.candidates):
        kinds = plain.copy()
        for change in reversed(candidate.changes):
            kinds[change.first : change.last] = change.kinds
            if change.reading and change.reading.reflows:
                kinds = draft.patched(change.reading.splices).tokens.kinds.tolist()
        shape = _shape(draft, kinds)
        left = Levenshtein.distance(shape, wanted, score_cutoff=whole, score_hint=4)
        if left <= whole and left + Levenshtein.distance(now, shape, score_hint=4) == whole:
            distances[number] = left
    texts = {
        number: (left, Levenshtein.distance(_squeezed(text), _squeezed(fixed.text), score_hint=4))
        for number, left in distances.items()
        if (patch := proposals.patch(number)) and (text := spliced(draft.text, patch))
    }
    best = [number for number, distance in texts.items() if distance == min(texts.values())]
    same = [
        n for n in best if spliced(draft.text, proposals.patch(n)).rstrip() == fixed.text.rstrip()
    ]
    return same or best


def examples(language: Language, model: Model, number: int, pair: Pair) -> Iterator[Example]:
    fixed = Draft.of(language, pair.fixed)
    mender = Mender(model, Draft.of(language, pair.broken), pair.committed)
    for _ in range(_MAX_ERRORS):
        if mender.done or not (proposals := next(propose(mender.scene(), _LIMITS), None)):
            return
        best = _right(proposals, fixed)
        adopted = any(mender.adopt(proposals, candidate) for candidate in best)
        right = np.isin(np.arange(len(proposals.rows)), best if adopted else [])
        draft = mender.state.draft
        same = _shape(draft) == _shape(fixed)
        same &= pair.source in _LOSSY or _squeezed(draft.text) == _squeezed(fixed.text)
        identities = [candidate.identity for candidate in proposals.candidates]
        exact = adopted and (same or not mender.done)
        yield Example(
            number, proposals.rows, identities, right, exact, exact or pair.source in _REAL
        )
        if not adopted:
            return
