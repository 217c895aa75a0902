"""From features to an order, and to the chance that the first is right."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tidyhook.engine.arrays import Ints
from tidyhook.models.model import Model
from tidyhook.ranking.features.beliefs import Beliefs
from tidyhook.ranking.features.table import COLUMNS, calibrator_row

_START = {
    **dict.fromkeys(("words_lost", "unexcused_recasts", "oddities"), (-3.0, 1)),
    **dict.fromkeys(("invents", "needless", "names_hidden", "cuts_value"), (-1.5, 1)),
    **dict.fromkeys(("idle_statements", "dead_statements", "commas_in_operands"), (-1.5, 1)),
    **dict.fromkeys(("stray_closers", "too_shallow", "uneven", "odd_steps"), (-2.0, 3)),
    **dict.fromkeys(("unlike_siblings", "odd_columns", "uneven_children", "facts"), (-0.7, 3)),
    "shapes_followed": (0.1, 6),
    "habits_behind": (-0.1, 6),
    "extra_cost": (-0.05, 1000),
}
"""(nats for each one more, the most that count), by feature."""
_COLUMNS = [COLUMNS[name] for name in _START]
_NATS, _MOST = np.array([*_START.values()]).T


def scores(model: Model, rows: Ints) -> NDArray[np.float64]:
    """Log-odds between candidates."""
    assert model.ranker
    return model.ranker.predict(rows) + priors(rows)


def priors(rows: Ints) -> NDArray[np.float64]:
    """Where the trees start from, so that a rare case is ranked sanely: by cost, and by faults.

    A candidate pays for each fault that it adds, and gains for each that it removes. The trees are
    fitted on top of this.
    """
    return np.asarray(rows[:, _COLUMNS].clip(-_MOST, _MOST) @ _NATS)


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
