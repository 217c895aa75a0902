import platform

import numba
import numpy as np
import pytest

from tidyhook.engine import processor, simd
from tidyhook.engine.arrays import LANES
from tidyhook.engine.kernels import lanes

relax_lanes, lanes_within = simd.INTRINSICS["relax_lanes"], simd.INTRINSICS["lanes_within"]


@numba.njit
def relax(target, source, cost):
    return relax_lanes(target, 0, source, 0, cost)


@numba.njit
def within(left, right, bound):
    return lanes_within(left, 0, right, 0, bound)


def test_a_row_is_lowered_as_plain_arithmetic_would_with_saturation():
    rng = np.random.default_rng(0)
    for cost in (0, 7, 200):
        target, source = rng.integers(0, 256, (2, LANES), np.uint8)
        wanted = target.copy()
        assert within(target, source, cost) == lanes.lanes_within(target, 0, source, 0, cost)
        assert relax(target, source, cost) == lanes.relax_lanes(wanted, 0, source, 0, cost)
        assert target.tolist() == wanted.tolist()


@pytest.mark.skipif(
    platform.machine() not in ("x86_64", "aarch64", "arm64"), reason="unknown names"
)
def test_the_generated_code_uses_vector_instructions():
    relax(np.zeros(LANES, np.uint8), np.zeros(LANES, np.uint8), 1)
    [source] = relax.inspect_llvm().values()
    machine = processor.target_machine(processor.this_target())
    code = machine.emit_assembly(processor.llvm.parse_assembly(source))
    wanted = ("paddusb", "pminub") if platform.machine() == "x86_64" else ("uqadd", "umin")
    assert all(instruction in code for instruction in wanted)
