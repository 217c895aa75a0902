"""Features of the tree of keys that a patch leaves. `Effect` declares them, each by its name."""

from collections.abc import Callable

import numpy as np

from tidyhook.engine.arrays import Ints
from tidyhook.ranking.features.batch import Batch
from tidyhook.ranking.features.declaring import ABSENT, Features, Group
from tidyhook.text.readings.effects import Effect

FEATURES = Features[Batch, Ints | int]()
_MOST = 20


def _feature(name: str) -> Callable[[Batch], Ints | int]:
    def measure(batch: Batch) -> Ints | int:
        """From the middle candidate's, since all of them mend the same broken tree."""
        effects = [comparison.effect for comparison in batch.comparisons]
        if None in effects:
            return ABSENT
        values = np.array([getattr(effect, name) for effect in effects], np.int32)
        relative: Ints = (values - np.int32(np.median(values))).clip(-_MOST, _MOST)
        return relative

    measure.__name__ = name
    return measure


for _name in Effect._fields:
    FEATURES.measure(Group.HABITS)(_feature(_name))
