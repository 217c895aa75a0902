"""From features to an order, and to the chance that the first is right."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tidyhook.engine.arrays import Ints
from tidyhook.ranking.features import COLUMNS
from tidyhook.ranking.mistakes import PER_NAT, SCALE
from tidyhook.ranking.model import Model

_UNTRAINED_COVERAGE = 0.8
"""Without a calibrator, the chance allowed that the author's repair is among the candidates."""
_NEEDLESS_NATS = 4


def scores(model: Model, rows: Ints) -> NDArray[np.float64]:
    """Log-odds between candidates. Without a reranker, those of the decoder."""
    if model.ranker:
        return model.ranker.predict(rows)
    nats = rows[:, COLUMNS["both_scores"]] / (2 * SCALE * PER_NAT)
    return np.asarray(-nats - _NEEDLESS_NATS * rows[:, COLUMNS["needless"]], np.float64)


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


def calibrator_row(row: Ints, logit: float, beliefs: Sequence[float]) -> Ints:
    """The first candidate's features, its score, and how the belief is spread."""
    total = sum(beliefs)
    first, second = beliefs[0] / total, sum(beliefs[1:2]) / total
    odds = np.log((first + 1e-4) / (1 - first + 1e-4))
    return np.append(row, [100 * odds, 1000 * second, 10 * logit, len(beliefs)]).astype(np.int32)


def confidences(model: Model, row: Ints, logit: float, beliefs: Sequence[float]) -> list[float]:
    """The chance of each candidate. What they leave of 1 is the chance that none is right."""
    first = beliefs[0] / sum(beliefs)
    sure = first * _UNTRAINED_COVERAGE
    if model.calibrator:
        log_odds = model.calibrator.predict(calibrator_row(row, logit, beliefs)[None])[0]
        sure = float(1 / (1 + np.exp(-log_odds)))
    scale = min(sure / first, (1 - sure) / max(1 - first, 1e-9)) / sum(beliefs)
    return [sure, *(belief * scale for belief in beliefs[1:])]
