"""A script is valid if bash reads it. One for sh also is if dash does, or bash in POSIX mode."""

from tidyhook.languages.shell.checker import Checker
from tidyhook.languages.shell.scanner import Scanner
from tidyhook.text.verdict.fault import Fault


def shell_fault(text: str) -> Fault | None:
    """The first error in a text with `\\n` line ends."""
    if (fault := Checker(Scanner(text)).fault()) is None:
        return None
    from tidyhook.languages.shell import posix

    if not posix.is_for_sh(text):
        return fault
    return posix.dash_fault(text) and Checker(Scanner(text, 0, posix.BASH_AS_SH)).fault()
