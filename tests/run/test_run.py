import dataclasses
import os
import random
import signal
import time
from unittest.mock import ANY

import pytest

from tidyhook import repair
from tidyhook.engine import library
from tidyhook.languages import limits
from tidyhook.results import Edit, Error, Repair
from tidyhook.run import pool

BROKEN, FIXED = "if x\n    pass\n", "if x:\n    pass\n"
COLON = Repair("insert ':'", 0.6, 1, True, (Edit(4, 4, ":", 1, 5),))


@pytest.fixture
def searches(monkeypatch):
    """Record the options of each search in this process."""
    seen = []

    def find_errors(text, language, options, real=repair.find_errors):
        seen.append(options)
        return real(text, language, options)

    monkeypatch.setattr(repair, "find_errors", find_errors)
    return seen


def answer(monkeypatch, *repairs):
    errors = tuple(Error(1, 5, "wrong", True, (top,)) for top in repairs)
    monkeypatch.setattr(repair, "find_errors", lambda *arguments, **options: errors)


@pytest.mark.parametrize("method", ["fork", "spawn"])
@pytest.mark.thresholds  # as a spawned worker has them
def test_the_report_is_the_same_for_any_number_of_jobs(write, command, monkeypatch, method):
    monkeypatch.setattr(pool, "START_METHOD", method)
    for number in range(3):
        write(f"{number}.py", "x = 1\n" * number + BROKEN)
        write(f"{number}.json", "[1 2]")
        write(f"large-{number}.json", f"[{'1,' * 200_000}1]")
    one, two = (command("--budget=30", f"--jobs={jobs}") for jobs in (1, 2))
    assert one.stdout == two.stdout
    assert "Checked 9 files: 6 errors." in one.out


def test_a_lone_file_gets_the_options_all_jobs_and_its_committed_text(
    git, write, command, searches
):
    write("a.py", "\ufeff" + FIXED)
    git("add", ".")
    git("commit", "-m", "Add")
    write("a.py", BROKEN)
    command("--jobs=2", "--top=5", "--max-edits=2", "--budget=7")
    options = {"top": 5, "max_edits": 2, "budget": 7}
    assert searches == [repair.Options(**options, committed=FIXED, fault=ANY)]


def test_files_past_the_total_budget_are_reported_without_repairs(write, command):
    write("a.py", BROKEN)
    write("b.py", BROKEN)
    result = command("--total-budget=0.000001", "--jobs=1", "--fix", "--output-format=json")
    (error,) = result.files["b.py"]["errors"]
    assert (result.status, error["repairs"], error["complete"]) == (1, [], False)


def test_compiling_is_announced_and_outside_the_budget(write, command, searches, monkeypatch):
    def warm_up(languages, real=repair.warm_up):
        real(languages)
        time.sleep(1)

    write("a.py", BROKEN)
    library.load()
    monkeypatch.setattr(library, "needs_build", lambda: True)
    monkeypatch.setattr(repair, "warm_up", warm_up)
    assert "compiling" in command("--total-budget=1").err
    assert searches[0].budget > 0.5


def test_warm_up_leaves_nothing_to_compile(write, command):
    write("a.py", BROKEN)
    assert command("--warm-up")[:2] == (0, b"")
    assert command().err == ""


@pytest.mark.parametrize(
    ("failure", "reason"),
    [
        (lambda: 1 / 0, "internal error: ZeroDivisionError"),
        (lambda: bytes(1 << 60), "out of memory"),
        (lambda: os.kill(os.getpid(), signal.SIGKILL), "the process that checked it died"),
    ],
)
def test_a_failed_search_stops_no_other(write, command, monkeypatch, failure, reason):
    def find_errors(text, language, options, real=repair.find_errors):
        return failure() if "doomed" in text else real(text, language, options)

    monkeypatch.setattr(pool, "START_METHOD", "fork")
    monkeypatch.setattr(repair, "find_errors", find_errors)
    write("a.py", "doomed(\n")
    other = write("b.py", BROKEN)
    result = command("--fix", "--jobs=2", "--output-format=json")
    assert (result.status, other.read_text()) == (2, FIXED)
    assert result.files["a.py"]["reason"].startswith(reason)


@pytest.mark.parametrize(
    ("top", "least", "wanted"),
    [
        (COLON, "0.6", (0, FIXED)),
        (COLON, "0.7", (1, BROKEN)),
        (dataclasses.replace(COLON, applicable=False), "0", (1, BROKEN)),
        (dataclasses.replace(COLON, edits=(Edit(4, 4, "(", 1, 5),)), "0", (2, BROKEN)),
    ],
)
def test_only_a_sure_applicable_and_sound_repair_is_written(
    write, command, monkeypatch, top, least, wanted
):
    path = write("a.py", BROKEN)
    answer(monkeypatch, top)
    assert (command("--fix", "--min-confidence", least).status, path.read_text()) == wanted


def test_an_error_left_alone_does_not_hold_back_the_others(write, command, monkeypatch):
    path = write("a.py", BROKEN + "y =\n")
    answer(monkeypatch, COLON, Repair("insert a value", 0.9, 1, False, (Edit(17, 17, "_", 3, 4),)))
    result = command("--fix")
    assert (result.status, path.read_text()) == (1, FIXED + "y =\n")
    assert "Checked 1 file: 1 error fixed, 1 left." in result.out


def test_what_is_not_source_is_skipped_with_the_reason(write, command):
    write("binary.json", random.Random(0).randbytes(5000))
    write("template.py", "import {{ name }}\n")
    write("dense.py", "a;" * (limits.CODE_MARKS + 1))
    os.truncate(write("huge.py"), (limits.CODE_MEBIBYTES << 20) + 1)
    result = command("--fix", "--output-format=json")
    assert result.status == 0
    assert {path: (file["status"], file["reason"]) for path, file in result.files.items()} == {
        "binary.json": ("skipped", "it is binary data"),
        "dense.py": ("skipped", "it has over 700,000 lines and punctuation marks"),
        "huge.py": ("skipped", f"it is larger than the limit of {limits.CODE_MEBIBYTES} MiB"),
        "template.py": ("skipped", "it is a template: {{ name }}"),
    }


def test_endless_brackets_and_prose_get_a_reason(write, python, command):
    command("--warm-up")
    write("a.py", "(" * 100_000)
    write("b.json", "[" * 100_000)
    write("c.toml", "a = " + "[" * 100_000)
    write("d.py", "It was the best of times, and it wasn't the worst.\n" * 2000)
    result = python("-m", "tidyhook", "--budget=0.5", "--output-format=json")
    assert result.status == 1
    assert [file["status"] for file in result.files.values()] == ["broken"] * 4
    assert all(file["errors"][0]["reason"] for file in result.files.values())
