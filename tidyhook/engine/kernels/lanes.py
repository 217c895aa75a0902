"""Rows of costs, a vector's width at a time."""

import numpy as np

from tidyhook.engine.arrays import (
    INFINITE,
    LANES,
    Bytes,
)
from tidyhook.engine.native import helper


@helper
def padded_width(state: int) -> int:
    return (state // LANES + 1) * LANES


def relax_lanes(target: Bytes, to: int, source: Bytes, at: int, cost: int) -> bool:
    """Whether any fell. The compiler puts instructions of `simd.py` in place of these four."""
    old, total = target[to:][:LANES].copy(), source[at:][:LANES].astype(np.int32) + cost
    target[to : to + LANES] = np.minimum(old, total)
    return bool((total < old).any())


def clear_lanes(target: Bytes, to: int) -> None:
    target[to : to + LANES] = INFINITE


def lanes_within(left: Bytes, left_at: int, right: Bytes, right_at: int, bound: int) -> int:
    """A bit for each lane whose sum is within the bound."""
    pairs = zip(left[left_at:][:LANES].tolist(), right[right_at:][:LANES].tolist(), strict=True)
    return sum((a + b <= bound) << lane for lane, (a, b) in enumerate(pairs))


def lowest_bit(bits: int) -> int:
    return (bits & -bits).bit_length() - 1


@helper
def relax(target: Bytes, to: int, source: Bytes, at: int, last: int, cost: int) -> None:
    """The min-plus update of one row from another, for the starts up to `last`."""
    for lane in range(0, last + 1, LANES):
        relax_lanes(target, to + lane, source, at + lane, cost)
