"""Features of the run of lines that a patch deletes. `Evidence` declares them, each by its name."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from tidyhook.context.line_runs import Evidence, line_runs
from tidyhook.engine.arrays import Ints
from tidyhook.ranking.features.batch import Batch
from tidyhook.ranking.features.declaring import ABSENT, Features, Group

FEATURES = Features[Batch, Ints | int]()
_OF_PARENTS = ("rejoins", "seam", "new")
_NO_PROMISE = -200


@lru_cache(1)
def _weighed(batch: Batch) -> tuple[list[int], Evidence | None]:
    """The candidates that delete a run, and the evidence on each."""
    lines = line_runs(batch.context)
    runs = {n: run for n, patch in enumerate(batch.patches) if (run := lines.deleted_by(patch))}
    return [*runs], lines.evidence(*np.array([*runs.values()]).T) if runs else None


def _spread(batch: Batch, value: Callable[[Evidence], np.ndarray], default: int) -> Ints:
    (numbers, evidence), values = _weighed(batch), np.full(len(batch.patches), default, np.int32)
    if evidence:
        values[numbers] = value(evidence)
    return values


def _feature(name: str, group: Group) -> None:
    def measure(batch: Batch) -> Ints | int:
        if group == Group.COMMIT and not batch.context.parents:
            return ABSENT
        return _spread(batch, lambda evidence: getattr(evidence, name), ABSENT)

    measure.__name__ = f"run_{name}"
    FEATURES.measure(group)(measure)


for _name in Evidence._fields:
    _feature(_name, Group.COMMIT if any(word in _name for word in _OF_PARENTS) else Group.RUNS)


def _promise(batch: Batch) -> Ints:
    return _spread(batch, lambda evidence: 10 * evidence.promise, _NO_PROMISE)


@FEATURES.measure(Group.RUNS)
def run_promise(batch: Batch) -> Ints:
    """`Evidence.promise`, in tenths."""
    return _promise(batch)


@FEATURES.measure(Group.RUNS)
def run_behind(batch: Batch) -> Ints:
    """How much less that is than the best run's."""
    promise = _promise(batch)
    return np.where(promise == _NO_PROMISE, ABSENT, promise.max() - promise)


@FEATURES.measure(Group.RUNS)
def best_run(batch: Batch) -> int:
    """The best run's, which is a rival of every other candidate."""
    return int(_promise(batch).max())
