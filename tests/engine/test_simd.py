import platform

import numba
import numpy as np
import pytest

from tidyhook.engine import kernels, processor, simd
from tidyhook.engine.arrays import LANES


@numba.njit
def relax(target, source, cost):
    simd.relax_lanes(target, 0, source, 0, cost)


def test_a_row_is_lowered_as_plain_arithmetic_would_with_saturation():
    rng = np.random.default_rng(0)
    for cost in (0, 7, 200):
        target, source = rng.integers(0, 256, (2, LANES), np.uint8)
        wanted = target.copy()
        kernels.relax_lanes(wanted, 0, source, 0, cost)
        relax(target, source, cost)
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
