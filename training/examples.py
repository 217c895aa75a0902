"""Running the product's search on a pair, and marking the candidates that the author chose."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Levenshtein

from tidyhook.engine.arrays import Ints
from tidyhook.engine.deadline import NEVER
from tidyhook.languages.base import Language
from tidyhook.ranking.model import Model
from tidyhook.repair.candidates.proposing import CandidateSet, propose
from tidyhook.repair.options import Options
from tidyhook.repair.working import WorkingText
from tidyhook.text.parsed import ParsedText
from tidyhook.text.splices import spliced
from training.pairs import Pair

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


def _shape(parsed: ParsedText, kinds: list[int] | None = None) -> list[int]:
    """Terminals. Line ends count only where they decide the structure."""
    lexer = parsed.tokens.lexer
    kinds = parsed.tokens.kinds.tolist() if kinds is None else kinds
    return kinds if lexer.indent >= 0 else [kind for kind in kinds if kind != lexer.newline]


def _squeezed(text: str) -> str:
    return "".join(text.split())


def _right(found: CandidateSet, fixed: ParsedText) -> list[int]:
    """The candidates that come nearest to the fix, by tokens and then by text, without detour."""
    parsed, wanted = found.context.parsed, _shape(fixed)
    plain, now = parsed.tokens.kinds.tolist(), _shape(parsed)
    whole, distances = Levenshtein.distance(now, wanted, score_hint=4), {}
    for number, candidate in enumerate(found.candidates):
        kinds = plain.copy()
        for change in reversed(candidate.changes):
            kinds[change.first : change.past] = change.kinds
            if change.reading and change.reading.reflows:
                kinds = parsed.patched(change.reading.splices).tokens.kinds.tolist()
        shape = _shape(parsed, kinds)
        left = Levenshtein.distance(shape, wanted, score_cutoff=whole, score_hint=4)
        if left <= whole and left + Levenshtein.distance(now, shape, score_hint=4) == whole:
            distances[number] = left
    texts = {
        number: (left, Levenshtein.distance(_squeezed(text), _squeezed(fixed.text), score_hint=4))
        for number, left in distances.items()
        if (patch := found.patch(number)) and (text := spliced(parsed.text, patch))
    }
    best = [number for number, distance in texts.items() if distance == min(texts.values())]
    same = [n for n in best if spliced(parsed.text, found.patch(n)).rstrip() == fixed.text.rstrip()]
    return same or best


def examples(language: Language, model: Model, number: int, pair: Pair) -> Iterator[Example]:
    fixed = language.parse(pair.fixed)
    working = WorkingText(language, model, language.parse(pair.broken), pair.committed)
    for _ in range(_MAX_ERRORS):
        if working.is_valid or not (
            found := next(propose(working.next_error(), Options(), NEVER), None)
        ):
            return
        best = _right(found, fixed)
        adopted = any(working.adopt(found.context, found.patch(n), found.goal) for n in best)
        right = np.isin(np.arange(len(found.rows)), best if adopted else [])
        parsed = working.parsed
        same = _shape(parsed) == _shape(fixed)
        same &= pair.source in _LOSSY or _squeezed(parsed.text) == _squeezed(fixed.text)
        identities = [candidate.identity for candidate in found.candidates]
        exact = adopted and (same or not working.is_valid)
        yield Example(number, found.rows, identities, right, exact, exact or pair.source in _REAL)
        if not adopted:
            return
