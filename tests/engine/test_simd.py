import platform

import numba
import numpy as np
import pytest

from tidyhook.engine import kernels


@numba.njit
def relax(target, source, last, cost):
    kernels._relax(target, 0, source, 0, last, cost)


def test_a_row_is_lowered_as_plain_arithmetic_would_with_saturation():
    rng = np.random.default_rng(0)
    for cost in (0, 7, 200):
        target, source = rng.integers(0, 256, (2, 96), np.uint8)
        wanted = np.minimum(target, source.astype(int) + cost)
        relax(target, source, 95, cost)
        assert target.tolist() == wanted.tolist()


@pytest.mark.skipif(
    platform.machine() not in ("x86_64", "aarch64", "arm64"), reason="unknown names"
)
def test_the_generated_code_uses_vector_instructions():
    relax(np.zeros(32, np.uint8), np.zeros(32, np.uint8), 31, 1)
    [code] = relax.inspect_asm().values()
    wanted = ("paddusb", "pminub") if platform.machine() == "x86_64" else ("uqadd", "umin")
    assert all(instruction in code for instruction in wanted)
