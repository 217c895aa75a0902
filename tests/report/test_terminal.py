import pty
import sys
import termios
from contextlib import suppress

import pytest

from tidyhook import cli
from tidyhook.report import terminal


@pytest.fixture
def on_terminal(write, monkeypatch):
    """Return a function that runs the command on a terminal, and returns what it shows."""

    def on_terminal(columns, *arguments):
        reader, writer = pty.openpty()
        termios.tcsetwinsize(writer, (0, columns))
        with open(writer, "w", encoding="utf-8") as stream, monkeypatch.context() as patch:
            patch.setenv("TERM", "xterm")
            patch.setattr(sys, "stdout", stream)
            patch.setattr(sys, "stderr", stream)
            cli.main(list(arguments))
        shown = b""
        with suppress(OSError), open(reader, "rb", buffering=0) as screen:
            while chunk := screen.read(4096):
                shown += chunk
        return shown.decode()

    return on_terminal


def test_a_terminal_without_width_gets_whole_lines(write, on_terminal):
    line = "def area(width, height, depth, scale, offset, rounding)"
    write("a.py", f"{line}\n    pass\n")
    assert line in on_terminal(0, "--budget=0", "--color=never")
    assert "\x1b[" in on_terminal(0, "--budget=0")


def test_a_long_run_draws_a_bar_and_wipes_it(write, on_terminal, monkeypatch):
    write("a.py")
    write("b.py")
    assert "checking" not in on_terminal(80)
    monkeypatch.setattr(terminal.Progress, "_DELAY", 0)
    shown = on_terminal(80)
    assert "checking [==========          ] 1/2" in shown
    assert shown.endswith(" \rChecked 2 files: no errors.\r\n")
    assert "checking" not in on_terminal(0) + on_terminal(80, "--quiet")


def test_a_diff_on_a_terminal_carries_no_escapes_of_the_source(write, on_terminal):
    write("a.py", "if x\n    print('\x1b[2J')\n")
    assert "print('\\x1b[2J')" in on_terminal(80, "--diff")


def test_under_pre_commit_no_row_is_wider_than_the_screen(write, command, monkeypatch):
    write("a.json", "[" + "1, " * 60 + "2 3]")
    monkeypatch.setenv("PRE_COMMIT", "1")
    for columns in (60, 80):
        monkeypatch.setenv("COLUMNS", str(columns))
        rows = [row for row in command().out.splitlines() if row.startswith("    ")]
        assert columns - 10 < max(map(len, rows)) <= columns


@pytest.mark.parametrize("after", [0, 500])
def test_the_rows_of_a_minified_line_show_one_place(write, command, after):
    records = [f'{{"n":{n}}}' for n in range(3000)]
    write("a.json", "[" + ",".join(records) + ",".join(records[: after + 1]) + "]")
    old, new, carets = command("--top=1").out.splitlines()[4:7]
    column = carets.index("^")
    assert old[9:column] == new[9:column]
    assert new[column - 5 : column + 2] == "2999},{"


def test_the_summary_says_when_the_rest_was_not_checked(write, command):
    write("a.py", "if x\n    pass\n" * 3)
    assert "The rest of 1 file was not checked in time: run again" in command("--budget=0").out
    assert "not checked" not in command().out
    write("b.toml", "".join(f"[t{n}]\na = {{b = 1, b = 2}}\n" for n in range(15)))
    assert "The rest of 1 file was not checked: mend" in command("b.toml", "--budget=60").out
    write("a.json", "[" + "NaN,\n" * 150 + "1]")
    assert "not checked: mend" in command("--strict", "a.json").out
