import os
import shutil
from pathlib import Path

import numpy as np
import pytest

import tidyhook
from tidyhook.engine import kernels, machine_code, processor
from tidyhook.engine.tables import empty_map


@pytest.mark.parametrize(
    "keys",
    [np.zeros(4, np.int32), np.zeros((4, 1), np.int64), np.zeros(8, np.int64)[::2]],
    ids=["narrow", "rows", "strided"],
)
def test_an_array_of_another_layout_is_refused(keys):
    with pytest.raises(TypeError, match="contiguous"):
        kernels.insert_all(keys, np.zeros(4, np.int32), empty_map(4))


def test_code_for_another_processor_is_not_loaded(monkeypatch):
    machine_code.for_this_processor()
    assert machine_code.is_compiled()
    other = processor.this_target()._replace(level="another")
    monkeypatch.setattr(machine_code, "this_target", lambda: other)
    assert not machine_code.is_compiled()


def test_a_processor_without_wide_vectors_gets_the_baseline(monkeypatch):
    monkeypatch.setattr(processor.llvm, "get_process_triple", lambda: "x86_64-pc-linux-gnu")
    monkeypatch.setattr(processor.llvm, "get_host_cpu_features", lambda: {"avx": True})
    assert processor.this_target.__wrapped__().level == "x86-64"


def test_the_code_serves_a_copy_with_other_paths_and_times(python, tmp_path):
    machine_code.for_this_processor()
    copy = shutil.copytree(Path(tidyhook.__file__).parent, tmp_path / "image" / "tidyhook")
    for path in copy.rglob("*.py"):
        os.utime(path, (1, 1))
    code = "from tidyhook.engine import machine_code as m; print(m.is_compiled(), m.__file__)"
    assert python("-c", code, PYTHONPATH=str(copy.parent)).out.startswith(f"True {copy}")


def test_a_repair_does_not_import_numba(python):
    code = "import sys, tidyhook; print(tidyhook.fix('if x\\n    y\\n'), 'numba' in sys.modules)"
    assert python("-c", code).out == "if x:\n    y\n False\n"
