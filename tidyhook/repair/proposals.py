"""The ranked repairs of one error."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from tidyhook.engine.arrays import Ints
from tidyhook.languages.splices import Splice, moved, spliced
from tidyhook.ranking.features import COLUMNS, describe
from tidyhook.ranking.ranker import scores, shares
from tidyhook.ranking.scene import Candidate, Scene
from tidyhook.repair.patches import Patcher
from tidyhook.repair.search import Limits, search
from tidyhook.repair.slicing import Slice, short_slice, slices

_COMPILED = 6
"""How many of the decoder's best are also tried on the language's compiler."""

_TWINNED = ("shift line", "shift block")

Patch: TypeAlias = tuple[Splice, ...]


@dataclass
class Proposals:
    """The candidates from one slice. None is verified yet."""

    scene: Scene
    part: Slice
    candidates: list[Candidate]
    rows: Ints
    patch: Callable[[int], Patch]
    """A candidate's splices; none if it cannot be put into text."""

    def ranked(self) -> tuple[NDArray[np.float64], list[tuple[int, float]]]:
        """The candidates' scores, and (candidate, share of the belief) best first."""
        logits = scores(self.scene.model, self.rows)
        return logits, shares(logits, [candidate.identity for candidate in self.candidates])


def propose(scene: Scene, limits: Limits) -> Iterator[Proposals]:
    """Candidates from each slice in turn, for as long as the caller finds none that holds."""
    patcher, tried = Patcher(scene), list[Slice]()

    def attempt(part: Slice) -> Iterator[Proposals]:
        if part in tried:
            return
        tried.append(part)
        candidates, passages = search(scene, part, limits)
        if candidates := _without_twins(patcher, candidates):
            rows, patch = describe(scene, candidates, passages), _patches(patcher, candidates)
            _add_fitness(scene, rows, patch)
            yield Proposals(scene, part, candidates, rows, patch)

    for part in slices(scene.draft, scene.culprit):
        for proposals in attempt(part):
            if _suggests_another_error(proposals):
                yield from attempt(short_slice(scene.draft, scene.culprit))
            yield proposals
    yield from attempt(short_slice(scene.draft, scene.culprit))


def _suggests_another_error(proposals: Proposals) -> bool:
    """Whether the decoder's best mends the error's line without brackets, and another line too."""
    tokens, culprit = proposals.scene.draft.tokens, proposals.scene.culprit
    decoded = [candidate for candidate in proposals.candidates if not candidate.original]
    if not decoded:
        return False
    lexer, edits = tokens.lexer, decoded[0].edits
    near = [edit for edit in edits if 0 <= tokens.lines[culprit] - tokens.lines[edit.first] <= 1]
    paired = {*lexer.closers, *lexer.openers, lexer.indent, lexer.dedent}
    kinds = (kind for edit in near for kind in (*edit.kinds, *tokens.kinds[edit.first : edit.last]))
    return 0 < len(near) < len(edits) and paired.isdisjoint(kinds)


def _without_twins(patcher: Patcher, candidates: list[Candidate]) -> list[Candidate]:
    """Drop the decoder's candidates that a reading of the whole text has found too."""
    tried = [c.changes[0].reading for c in candidates if c.original]
    patches = {reading.splices for reading in tried if reading and reading.label in _TWINNED}
    if not patches:
        return candidates
    tokens, blanks = patcher.tokens, patcher.lexer.blanks

    def is_twin(candidate: Candidate) -> bool:
        moves = all(blanks.issuperset(c.kinds or [tokens.kinds[c.first]]) for c in candidate.edits)
        return moves and patcher.splices(candidate.changes) in patches

    return [candidate for candidate in candidates if candidate.original or not is_twin(candidate)]


def _patches(patcher: Patcher, candidates: list[Candidate]) -> Callable[[int], Patch]:
    return cache(lambda number: patcher.splices(candidates[number].changes))


def _add_fitness(scene: Scene, rows: Ints, patch: Callable[[int], Patch]) -> None:
    draft = scene.draft
    if draft.language.fitness("", 0, 0) < 0:
        return
    for number in np.flatnonzero(rows[:, COLUMNS["rank"]] < _COMPILED).tolist():
        if splices := patch(number):
            span = splices[0].start, moved(splices[-1].end, splices)
            rows[number, COLUMNS["fitness"]] = draft.language.fitness(
                spliced(draft.text, splices), *span
            )
