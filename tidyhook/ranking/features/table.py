"""What the trees see of a candidate: a row of integers, with a column for each feature."""

from functools import cache

import numpy as np

from tidyhook.context.changes import Change
from tidyhook.engine.arrays import Ints
from tidyhook.ranking.features import (
    beliefs,
    candidates,
    comparisons,
    edits,
    effects,
    habits,
    oddities,
    patches,
    runs,
    stretches,
)
from tidyhook.ranking.features.batch import Batch
from tidyhook.ranking.features.declaring import NO_TERMINAL, Scale, as_categories

_OF_EDIT = [*stretches.FEATURES.declared, *edits.FEATURES.declared]
_OF_WHOLE = (
    candidates.FEATURES,
    effects.FEATURES,
    oddities.FEATURES,
    patches.FEATURES,
    habits.FEATURES,
    comparisons.FEATURES,
    runs.FEATURES,
)
_DECLARED = [
    *(feature._replace(name=f"first_{feature.name}") for feature in _OF_EDIT),
    *(feature._replace(name=f"last_{feature.name}") for feature in _OF_EDIT),
    *(feature for features in _OF_WHOLE for feature in features.declared),
]
"""Those of a candidate's first edit, of its last edit, and of the whole."""
TERMINAL_COLUMNS = [n for n, feature in enumerate(_DECLARED) if feature.scale == Scale.TERMINAL]
FEATURES = _DECLARED + [
    _DECLARED[n]._replace(name=f"{_DECLARED[n].name}_role", scale=Scale.CATEGORY)
    for n in TERMINAL_COLUMNS
]
CALIBRATOR_FEATURES = [*FEATURES, *beliefs.FEATURES.declared]
COLUMNS = {feature.name: column for column, feature in enumerate(CALIBRATOR_FEATURES)}


def describe(batch: Batch) -> Ints:
    """A row for each candidate. They share most of their edits, so each is described once."""

    @cache
    def of_stretch(first: int, past: int) -> tuple[stretches.Stretch, list[object]]:
        stretch = stretches.Stretch(batch.context, first, past)
        return stretch, [*stretches.FEATURES.values(stretch)]

    @cache
    def of_edit(change: Change) -> Ints:
        stretch, values = of_stretch(change.first, change.past)
        return np.array([*values, *edits.FEATURES.values(edits.Edit(stretch, change))], np.int32)

    rows = np.empty((len(batch.candidates), len(FEATURES)), np.int32)
    size = len(_OF_EDIT)
    rows[:, :size] = [of_edit(candidate.edits[0]) for candidate in batch.candidates]
    rows[:, size : 2 * size] = [of_edit(candidate.edits[-1]) for candidate in batch.candidates]
    columns = (values for features in _OF_WHOLE for values in features.values(batch))
    for column, values in enumerate(columns, 2 * size):
        rows[:, column] = values
    kinds = rows[:, TERMINAL_COLUMNS]
    roles = np.array([*batch.context.tokens.lexer.roles, NO_TERMINAL])  # ABSENT indexes the last
    rows[:, TERMINAL_COLUMNS], rows[:, len(_DECLARED) :] = as_categories(kinds), roles[kinds]
    return rows


def calibrator_row(row: Ints, verdict: beliefs.Beliefs) -> Ints:
    """From the row of the first candidate."""
    return np.append(row, beliefs.FEATURES.values(verdict)).astype(np.int32)
