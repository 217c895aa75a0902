"""Boosted trees."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tidyhook.engine import kernels
from tidyhook.engine.arrays import Bytes, Ints

LEAF_SCALE = 4096
"""Leaves are integers, so that a sum is the same on every machine."""


class Forest(NamedTuple):
    """`kernels.sum_trees` describes the arrays."""

    nodes: Ints
    sets: Bytes
    roots: Ints

    def predict(self, rows: Ints) -> NDArray[np.float64]:
        sums = np.zeros(len(rows), np.int64)
        kernels.sum_trees(*self, np.ascontiguousarray(rows, np.int32), sums)
        return sums / LEAF_SCALE
