import platform
import sys
from pathlib import Path

import numpy as np
import pytest

from tidyhook.engine import kernels, library
from tidyhook.engine.tables import empty_map


@pytest.mark.parametrize(
    "keys",
    [np.zeros(4, np.int32), np.zeros((4, 1), np.int64), np.zeros(8, np.int64)[::2]],
    ids=["narrow", "rows", "strided"],
)
def test_an_array_of_another_layout_is_refused(keys):
    with pytest.raises(TypeError, match="contiguous"):
        kernels.insert_all(keys, np.zeros(4, np.int32), empty_map(4))


def test_the_baseline_gives_the_same_repairs_as_this_processors_variant(python):
    code = (
        "import sys, tidyhook; from tidyhook.engine import library; {}"
        "print(tidyhook.check('f(a, [b for b in c if d(e) g(h)' + ', i' * 30))"
    )
    baseline = python("-c", code.format("library.variant = lambda: library.BASELINE; "))
    assert "Repair(" in baseline.out
    assert baseline == python("-c", code.format(""))


@pytest.mark.skipif(platform.machine() != "x86_64" or sys.platform != "linux", reason="needs /proc")
def test_avx2_is_chosen_if_the_system_lists_it():
    listed = "avx2" in Path("/proc/cpuinfo").read_text().split()
    assert library.variant() == (library.AVX2 if listed else library.BASELINE)


def test_a_repair_imports_no_compiler(python):
    fix = "tidyhook.fix('if x\\n    y\\n', unsafe_fixes=True)"
    output = python("-c", f"import sys, tidyhook; print({fix}, *sys.modules)").out
    assert output.startswith("if x:\n")
    assert not {"numba", "llvmlite"} & set(output.split())
