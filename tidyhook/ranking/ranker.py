"""From features to an order, and to the chance that the first is right."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tidyhook.engine.arrays import Ints
from tidyhook.models.model import Model
from tidyhook.ranking.features.beliefs import Beliefs
from tidyhook.ranking.features.table import COLUMNS, calibrator_row

_FAULTS = """
    words_lost unexcused_recasts names_hidden invents needless oddities commas_in_operands
    idle_statements dead_statements stray_closers too_shallow uneven odd_steps
""".split()
_FAULT_NATS, _NATS_PER_COST = 1.5, 0.05


def scores(model: Model, rows: Ints) -> NDArray[np.float64]:
    """Log-odds between candidates."""
    assert model.ranker
    return model.ranker.predict(rows) + priors(rows)


def priors(rows: Ints) -> NDArray[np.float64]:
    """Where the trees start from, so that a rare case is ranked sanely: by cost, and by faults.

    A candidate pays for each kind of fault that it adds, and gains for each that it removes.
    """
    faults = rows[:, [COLUMNS[name] for name in _FAULTS]].clip(-1, 1).sum(axis=1)
    return np.asarray(-_FAULT_NATS * faults - _NATS_PER_COST * rows[:, COLUMNS["extra_cost"]])


def shares(logits: NDArray[np.float64], identities: Sequence[int]) -> list[tuple[int, float]]:
    """(candidate, share of the belief), best first. The best of equals gets all their shares."""
    weights = np.exp(logits - logits.max())
    weights /= weights.sum()
    best: dict[int, int] = {}
    totals: dict[int, float] = {}
    for candidate in np.argsort(-logits, kind="stable").tolist():
        leader = best.setdefault(identities[candidate], candidate)
        totals[leader] = totals.get(leader, 0.0) + float(weights[candidate])
    return sorted(totals.items(), key=lambda item: -item[1])


def confidences(model: Model, row: Ints, logit: float, beliefs: Sequence[float]) -> list[float]:
    """The chance of each candidate. What they leave of 1 is the chance that none is right."""
    first = beliefs[0] / sum(beliefs)
    assert model.calibrator
    log_odds = model.calibrator.predict(calibrator_row(row, Beliefs(logit, beliefs))[None])[0]
    sure = float(1 / (1 + np.exp(-log_odds)))
    scale = min(sure / first, (1 - sure) / max(1 - first, 1e-9)) / sum(beliefs)
    return [sure, *(belief * scale for belief in beliefs[1:])]
