"""Scripts that end in something else: an archive, notes, or a program in another language."""

import re

from tidyhook.languages.base import Language
from tidyhook.languages.shell.checker import Checker
from tidyhook.languages.shell.open_lines import COMMAND
from tidyhook.languages.shell.scanner import Scanner
from tidyhook.languages.shell.words import unquoted
from tidyhook.text.lines import indentation, line_start
from tidyhook.text.verdict.fault import Dialect

_MARKER = r"(?m)^(?P<exit>exit\b.*+\s++)?(?P<line>#? ?(?P<name>__[A-Z_]+__):?\r?$)"
_SOUGHT = r"""[\^/"']#? ?(__[A-Z_]+__)"""
"""As in `awk '/^__ARCHIVE__/'`."""
_CLOSING_WORD = r"""<<-?[ \t]*+["'\\]?(\w++)"""
_READS_ITSELF = r"\b(?:exec|tail|sed|awk|dd|unzip|perl|python|java).{0,200}\$\{?(?:0|BASH_SOURCE)"
_LAST_COMMAND = re.compile(r"exit(?: [^|&]*)?|exec +[^\s<>&\d{].*", re.DOTALL)
"""`exec >log` only redirects."""
_SHELL_LINE = r"(?m)^[ \t]*+(?:fi|done|esac|.*; *(?:then|do))[ \t]*+$"
_STRAYS = ("else", "elif", "fi", "esac", "}", "ARM_CLOSER")


def payload(shell: Language, text: str) -> Dialect | None:
    """Say where the script ends, if the rest is no shell. Such a file is never repaired."""
    script = text[: _marked_end(text)]
    lines = _lines_run(script.replace("\r\n", "\n"))
    if lines is not None:
        return Dialect(f"what follows line {lines} is never run, and is not shell")
    if script == text:
        return None
    lines = script.count("\n")
    return Dialect(f"what follows line {lines} is data", shell.fault(script), is_certain=True)


def _marked_end(text: str) -> int:
    """The first line that has a NUL, or a marker that follows `exit` or that the script seeks."""
    script = text[: line_start(text, text.index("\0"))] if "\0" in text else text
    sought, closing_words = ({*re.findall(each, script)} for each in (_SOUGHT, _CLOSING_WORD))
    for found in re.finditer(_MARKER, script):
        if (found["exit"] or found["name"] in sought) and found["name"] not in closing_words:
            return found.start("line")
    return len(script)


def _lines_run(text: str) -> int | None:
    """The line of an `exit` or `exec` that ends a script, if no more shell follows.

    Where an `if` is lost, its `exit` only seems to be outside every block.
    """
    checker = Checker(Scanner(text))
    if not checker.fault():
        return None
    for start, end in checker.outermost:
        command = unquoted(text[start:end]).strip()
        if _LAST_COMMAND.fullmatch(command) and text.startswith(("\n", ";"), end):
            has_use = not indentation(text, start) and re.search(_READS_ITSELF, text[:end])
            seems_shell = checker.kind in _STRAYS or _is_mostly_commands(text[end:])
            is_shell = re.search(_SHELL_LINE, text[end:]) or (seems_shell and not has_use)
            return None if is_shell else text.count("\n", 0, end) + 1
    return None


def _is_mostly_commands(text: str) -> bool:
    lines = [line for line in text.split("\n") if line.strip()[:1] not in ("", "#")]
    return 2 * sum(bool(COMMAND.match(line)) for line in lines) > len(lines)
