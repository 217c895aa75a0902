"""From features to an order, and to the chance that the first is right."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tidyhook.engine.arrays import Ints
from tidyhook.models.model import Model
from tidyhook.ranking.features.beliefs import Beliefs
from tidyhook.ranking.features.table import COLUMNS, calibrator_row

_START = {
    "oddities": (-3.0, 1),
    "words_lost": (-2.5, 1),
    "unexcused_recasts": (-2.0, 1),
    **dict.fromkeys(("invents", "cuts_value", "commas_in_operands"), (-1.5, 1)),
    "dead_statements": (-1.2, 1),
    "idle_statements": (-1.0, 1),
    "needless": (-0.75, 1),
    **dict.fromkeys(("too_shallow", "odd_steps"), (-1.2, 3)),
    "stray_closers": (-1.0, 3),
    "uneven": (-0.8, 3),
    **dict.fromkeys(("uneven_children", "facts"), (-0.7, 3)),
    "unlike_siblings": (-0.5, 3),
    "odd_columns": (-0.4, 3),
    "restores": (1.0, 1),
    "run_promise": (0.035, 60),  # or the trees would learn from runs that any loss is cheap
    "old_places": (-1.0, 1),
    "shapes_followed": (0.1, 6),
    "habits_behind": (-0.1, 6),
    "extra_cost": (-0.05, 1000),
}
"""(nats for each one more, the most that count), by feature.

The trees cannot take any of it back, so each is near what the held-out folds give it. Only what
leads to a veto costs more than that.
"""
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
