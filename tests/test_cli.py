import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tidyhook import run

BROKEN, FIXED = "if x\n    pass\n", "if x:\n    pass\n"


def test_no_files_is_success(write, command):
    write("notes.txt", "(")
    assert command() == command("notes.txt") == (0, b"No files to check.\n", b"")


def test_a_check_writes_nothing_and_a_second_fix_changes_nothing(write, command):
    path = write("a.py", BROKEN)
    assert (command().status, path.read_text()) == (1, BROKEN)
    assert (command("--fix").status, path.read_text()) == (0, FIXED)
    written = path.stat()
    assert command("--fix") == (0, b"Checked 1 file: no errors.\n", b"")
    assert (path.stat().st_ino, path.stat().st_mtime_ns) == (written.st_ino, written.st_mtime_ns)


def test_a_missing_file_stops_no_other(write, command):
    path = write("a.py", BROKEN)
    result = command("--fix", "gone.py", "a.py")
    assert (result.status, path.read_text()) == (2, FIXED)
    assert "gone.py: failed: cannot read it: No such file or directory" in result.out


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["--fixx"], "unknown option '--fixx'; the nearest known one is '--fix'"),
        (["--top"], "--top: expected one argument"),
        (["--top", "many"], "--top: invalid int value: 'many'"),
        (["--jobs", "0"], "'jobs' must be a whole number from 1"),
        (["--min-confidence", "90"], "'min-confidence' must be a number from 0 to 1"),
        (["--output-format", "xml"], "'output-format' must be one of"),
        (["--config", "gone.toml"], "cannot read the settings in gone.toml"),
        (["-", "a.py"], "standard input cannot be checked together with paths"),
        (["--shard", "0/2"], "'shard' must be I/N with I from 1 to N"),
        (["--shard", "3/2"], "'shard' must be I/N with I from 1 to N"),
        (["--shard", "2"], "'shard' must be I/N with I from 1 to N"),
        (["--shard", "1/2", "-"], "standard input cannot be used with --shard"),
        (["--output-file="], "--output-file needs a path"),
        (["--output-file", "."], ".: Is a directory"),
        (["--interactive"], "--interactive needs a terminal"),
        (["--interactive", "--fix"], "--interactive cannot be used with --fix"),
        (["--lsp", "a.py"], "--lsp takes no paths"),
    ],
)
def test_a_usage_mistake_gets_one_line(command, arguments, complaint):
    result = command(*arguments)
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
    assert complaint in result.err


@pytest.mark.parametrize("name", ["-quux.py", "--config=a.py", "-a [b] é.py"])
def test_a_file_name_is_not_an_option(write, command, name):
    write(name, BROKEN)
    assert list(command(name, "--output-format", "json", "--budget=0").files) == [name]


def test_everything_after_two_dashes_is_a_path(write, command):
    path = write("--fix", "#!/usr/bin/python\n" + BROKEN)
    assert command("--budget=0", "--", "--fix").status == 1
    assert path.read_text().endswith(BROKEN)


def test_a_report_goes_to_a_file_without_colour(write, command, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    write("é.py", BROKEN)
    assert command("--output-file", "out/report.txt", encoding="ascii") == (1, b"", b"")
    assert Path("out/report.txt").read_bytes().startswith("é.py:1:5: error: ".encode())


def test_a_patch_in_a_file_applies(git, write, command):
    path = write("a.py", BROKEN)
    assert command("--diff", "--output-file=a.patch").stdout == b""
    git("apply", "a.patch")
    assert path.read_text() == FIXED


def test_settings_cannot_name_a_file_to_overwrite(write, command):
    write("tidyhook.toml", 'output-file = "a.txt"')
    assert "unknown setting 'output-file'" in command().err


def test_the_editor_server_names_its_extra(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "pygls", None)
    result = command("--lsp")
    assert (result.status, result.err.count("\n")) == (2, 1)
    assert "tidyhook[lsp]" in result.err


def test_help_version_verbose_and_quiet(write, command):
    write("a.py")
    assert "--total-budget SECONDS" in command("--help").out
    assert command("--version").out.startswith("tidyhook 0.")
    assert "checking a.py as python" in command("--verbose").err
    assert command("--quiet") == (0, b"", b"")


@pytest.mark.parametrize(
    ("arguments", "given", "wanted"),
    [
        (["-"], BROKEN, FIXED),
        (["-"], FIXED, FIXED),
        (["--stdin-filename", "a.json"], "\ufeff[1 2]\r\n", "\ufeff[1, 2]\r\n"),
        (["--stdin-filename", "a.txt", "-"], BROKEN, BROKEN),
        (["--stdin-filename", "a.py", "--exclude=a.py", "--force-exclude"], BROKEN, BROKEN),
    ],
)
def test_fix_on_standard_input_is_a_filter(command, arguments, given, wanted):
    result = command("--fix", *arguments, stdin=given.encode())
    assert (result.status, result.out, os.listdir()) == (0, wanted, [])


def test_standard_input_that_cannot_be_fixed_comes_back_whole(command):
    result = command("--fix", "--output-format=json", "-", stdin=b"x = '\xe9'\n")
    assert (result.status, result.stdout) == (1, b"x = '\xe9'\n")
    assert json.loads(result.err)["summary"]["broken"] == 1


@pytest.mark.parametrize(
    ("failure", "status", "line"),
    [
        (KeyboardInterrupt(), 130, "interrupted"),
        (RuntimeError("first\nsecond"), 2, "internal error: RuntimeError: first"),
    ],
)
def test_nothing_ends_in_a_traceback(command, monkeypatch, failure, status, line):
    def fail(*arguments):
        raise failure

    monkeypatch.setattr(run, "check", fail)
    assert command() == (status, b"", f"tidyhook: {line}\n".encode())


def test_a_closed_pipe_ends_the_run_quietly(write):
    write("a.py", BROKEN)
    reader, writer = os.pipe()
    os.close(reader)
    arguments = [sys.executable, "-m", "tidyhook", "--budget=0"]
    done = subprocess.run(arguments, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (2, b"")
