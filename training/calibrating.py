"""Fitting the calibrator to whole files' outcomes, and the threshold to the limits on harm."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import lightgbm
import numpy as np

from tidyhook.engine.arrays import Ints
from tidyhook.ranking.features.declaring import Scale
from tidyhook.ranking.features.table import CALIBRATOR_FEATURES, TERMINAL_COLUMNS
from training import boosting
from training.boosting import Choice
from training.commits import FOLDS, Commit, families
from training.cores import on_all_cores
from training.pairs import Source
from training.pooling import KINDS, kin_of
from training.trials import Trial


class Limit(NamedTuple):
    name: str
    harm: float
    """The share of these commits that may get a harmful write."""
    covers: Callable[[Commit], bool]


def _is_busy(commit: Commit) -> bool:
    return families()[commit.family].is_busy


SLIPS = Limit("Slips", 0.015, lambda commit: commit.sort == "slip")
LIMITS = (
    SLIPS,
    Limit("Blocks and slips, busy families", 0.03, lambda c: c.sort != "mixed" and _is_busy(c)),
    Limit(
        "Mixed commits, and other blocks",
        0.03,
        lambda c: c.sort == "mixed" or (c.sort == "block" and not _is_busy(c)),
    ),
)
THRESHOLDS = np.arange(50, 100) / 100
_WEIGHTS = {Source.COMMIT: 0.3, Source.SNIPPET: 0.3, Source.EMBEDDED: 0.1, Source.DAMAGE: 0.3}
"""Beside a trial's 1. Of the slips, only the copies without a history count."""
_DIRECTIONS = {"first_odds": 1, "second_share": -1, "first_score": 1}
"""Confidence may only rise (1) or fall (-1) with these."""
_OPTIONS = boosting.COMMON | {
    "objective": "binary",
    "learning_rate": 0.035,
    "num_leaves": 24,
    "min_data_in_leaf": 40,
    "lambda_l2": 30.0,
    "feature_fraction": 0.2,
    "cat_smooth": 50,
    "max_cat_threshold": 4,
    "max_bin": 63,
}
_ROUNDS = 400


class Calibration(NamedTuple):
    calibrators: list[lightgbm.Booster]
    """One that lacks each fold, and last the one that saw everything."""
    confidences: np.ndarray
    """For each trial, that of its least sure repair, or 0 if a veto holds."""


class _Lesson(NamedTuple):
    language: str
    row: Ints
    is_good: bool
    weight: float
    fold: int


def calibrate(trials: Sequence[Trial], made: Sequence[Choice], *, is_general: bool) -> Calibration:
    """All were ranked by trees that had not seen them. A general calibrator knows no language."""
    lessons = [*_lessons(trials, made)]
    rows = _table([(each.language, each.row) for each in lessons], is_general)
    labels, weights, folds = np.array(
        [(each.is_good, each.weight, each.fold) for each in lessons]
    ).T
    scales = [*(feature.scale for feature in CALIBRATOR_FEATURES), Scale.CATEGORY]
    categories = [column for column, scale in enumerate(scales) if scale != Scale.MEASURE]
    directions = [*(_DIRECTIONS.get(feature.name, 0) for feature in CALIBRATOR_FEATURES), 0]

    def fit(fold: int) -> lightgbm.Booster:
        seen = folds != fold
        data = lightgbm.Dataset(
            rows[seen], labels[seen], weight=weights[seen], categorical_feature=categories
        )
        return lightgbm.train(_OPTIONS | {"monotone_constraints": directions}, data, _ROUNDS)

    def confidence(trial: Trial) -> float:
        if not trial.may_write or not trial.rows:
            return 0
        return calibrators[trial.fold].predict(_table(trial.rows, is_general), num_threads=1).min()

    calibrators = on_all_cores(fit, FOLDS + 1)
    return Calibration(calibrators, np.array([*map(confidence, trials)]))


def threshold(trials: Sequence[Trial], confidences: np.ndarray, limits: Sequence[Limit]) -> float:
    """The lowest at which every limit holds."""
    harms = [curve(trials, confidences, limit)[2] <= limit.harm for limit in limits]
    return float(next(iter(THRESHOLDS[np.all(harms, axis=0)]), 1))


def curve(trials: Sequence[Trial], confidences: np.ndarray, limit: Limit) -> np.ndarray:
    """The shares of right, sound and harmful writes among a limit's commits, by `THRESHOLDS`."""
    covered = [number for number, trial in enumerate(trials) if limit.covers(trial.commit)]
    right, good = (
        np.array([getattr(trials[n], name) for n in covered], np.bool_)
        for name in ("is_right", "is_good")
    )
    written = confidences[covered] >= THRESHOLDS[:, None]
    counts = [(written & flags).sum(axis=1) for flags in (right, good & ~right, ~good)]
    return np.array(counts) / max(len(covered), 1)


def _lessons(trials: Sequence[Trial], made: Sequence[Choice]) -> Iterator[_Lesson]:
    """Each repair of a file gets the file's outcome. A veto of one tells nothing of the others.

    A snippet's author often rewrites more than the error, which counts against no repair.
    """
    for trial in (each for each in trials if each.may_write or len(each.rows) == 1):
        is_good = trial.is_good
        for language, row in trial.rows:
            yield _Lesson(language, row, is_good, 1 / len(trial.rows), trial.fold)
    for choice in made:
        language, pair, example, is_copy = choice.of
        if (
            pair.source in _WEIGHTS
            and is_copy == (pair.source == Source.COMMIT)
            and not pair.rewritten
        ):
            is_exact = example.exact or pair.source in (Source.SNIPPET, Source.EMBEDDED)
            weight = pair.weight * _WEIGHTS[pair.source]
            yield _Lesson(language, choice.row, choice.hits[0] and is_exact, weight, pair.fold)


def _table(rows: Sequence[tuple[str, Ints]], is_general: bool) -> np.ndarray:
    """Terminals are known by their roles alone. The last column is the language."""
    table = np.zeros((len(rows), len(CALIBRATOR_FEATURES) + 1), np.float32)
    table[:, :-1] = [row for _, row in rows]
    table[:, TERMINAL_COLUMNS] = 0
    if is_general:
        boosting.as_unknown(table)
    else:
        table[:, -1] = [KINDS.index(kin_of(language)) for language, _ in rows]
    return table
