"""The ranked repairs of one error."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tidyhook.engine.arrays import Ints
from tidyhook.engine.deadline import Deadline
from tidyhook.languages.splices import Splice, moved, spliced
from tidyhook.ranking.features import COLUMNS, describe
from tidyhook.ranking.ranker import scores, shares
from tidyhook.ranking.scene import Candidate, Scene
from tidyhook.repair.patches import Patcher
from tidyhook.repair.search import search
from tidyhook.repair.slicing import Slice, slices

_COMPILED = 6
"""How many of the decoder's best are also tried on the language's compiler."""

Patch: TypeAlias = tuple[Splice, ...]


class Limits(NamedTuple):
    max_edits: int
    deadline: Deadline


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
    patcher = Patcher(scene)
    for part in slices(scene.draft, scene.culprit):
        candidates, passages = search(scene, part, *limits)
        if candidates:
            rows = describe(scene, candidates, passages)
            patch = _patches(patcher, candidates)
            _add_fitness(scene, rows, patch)
            yield Proposals(scene, part, candidates, rows, patch)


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
