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
