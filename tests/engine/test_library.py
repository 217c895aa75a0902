"""Copies of the package whose library is missing, damaged or out of date."""

import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import tidyhook
from tidyhook.engine import library
from tidyhook.folders import GRAMMARS

BROKEN = "if x\n    pass\n"
REINSTALL = "tidyhook: the compiled search is missing, damaged or out of date: reinstall tidyhook\n"
OTHER_KERNELS = """
from tidyhook.engine.native import kernel

@kernel
def double(number: int) -> int:
    return 2 * number
"""
CALL = (
    "from tidyhook.engine import kernels, library; print(library.needs_build(), kernels.double(21))"
)


@pytest.fixture
def copy(tmp_path):
    """The package as a checkout has it, with the library."""
    package, wanted = tmp_path / "copy" / "tidyhook", shutil.ignore_patterns("kernels-*")
    shutil.copytree(Path(tidyhook.__file__).parent, package, ignore=wanted)
    shutil.copytree(GRAMMARS, package.with_name("grammars"))
    (package / "prebuilt").mkdir(exist_ok=True)
    shutil.copy(library.load()._name, package / "prebuilt")
    return package


@pytest.fixture
def installed(copy):
    """The same as a wheel has it. Gives the library's path."""
    copy.with_name("grammars").rename(copy / "grammars")
    return next(copy.glob("prebuilt/kernels-*"))


@pytest.fixture
def run(copy, python):
    return lambda *arguments, **environment: python(
        "-m", "tidyhook", *arguments, PYTHONPATH=str(copy.parent), **environment
    )


def test_the_library_serves_a_copy_with_other_paths_and_times(copy, installed, run, write):
    for path in copy.glob("engine/**/*.py"):
        os.utime(path, (1, 1))
    write("a.py", BROKEN)
    result = run("--fix", "--unsafe-fixes")
    assert (result.status, result.err) == (0, "")


@pytest.mark.parametrize(
    "damage",
    [
        Path.unlink,
        lambda path: os.truncate(path, 5000),
        lambda path: path.write_bytes(path.read_bytes().replace(b"\x48", b"\x49")),
    ],
    ids=["missing", "cut", "altered"],
)
def test_without_a_sound_library_errors_are_still_reported(installed, run, write, damage):
    damage(installed)
    write("a.py", BROKEN)
    write("b.json", "[1 2]")
    result = run("--fix", "--output-format=json")
    assert (result.status, result.err) == (1, REINSTALL)
    assert [file["errors"][0]["repairs"] for file in result.files.values()] == [[], []]


def test_without_the_library_our_grammar_still_gives_its_verdict(installed, run, write):
    installed.unlink()
    write("valid.ts", 'export type * as a from "a";\n')  # tree-sitter rejects this
    result = run()
    assert (result.status, result.err) == (0, "")
    write("broken.ts", "let a = 1;\nf(a b);\n")
    result = run("--output-format=json")
    [error] = result.files["broken.ts"]["errors"]
    assert (result.status, result.err, error["line"], error["column"]) == (1, REINSTALL, 2, 5)


def test_warm_up_tells_of_a_missing_library(installed, run):
    installed.unlink()
    result = run("--warm-up")
    assert (result.status, result.err) == (2, REINSTALL.replace(": ", ": error: ", 1))


def test_a_checkout_rebuilds_changed_kernels_in_runs_that_overlap(copy, python, tmp_path):
    pytest.importorskip("numba")
    (copy / "engine" / "kernels" / "__init__.py").write_text(OTHER_KERNELS)

    def call(_):
        cache = str(tmp_path / "cache")
        return python("-c", CALL, PYTHONPATH=str(copy.parent), TIDYHOOK_CACHE_DIR=cache).out

    with ThreadPoolExecutor(3) as pool:
        first = list(pool.map(call, range(3)))
    assert "True 42\n" in first
    assert all(output.endswith(" 42\n") for output in first)
    assert call(None) == "False 42\n"
