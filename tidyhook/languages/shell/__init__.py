"""POSIX sh and bash. bash may have extglob on or off."""

from __future__ import annotations

from tidyhook.languages.base import Encodings, Language
from tidyhook.languages.shell.verdict import shell_fault
from tidyhook.text.verdict.fault import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from tidyhook.text.verdict.flaws import Flaw, Strict


class Shell(Language):
    encodings = Encodings.ANY

    def fault(self, text: str) -> Fault | None:
        """`\\r\\n` passes for a line end, since git may have put it there on checkout."""
        if "\r" not in text:
            return shell_fault(text)
        if text.count("\n") > text.count("\r\n") and not shell_fault(text):
            return None  # git leaves no bare `\n`, so each `\r` is the script's own
        from tidyhook.text.newlines import Newlines

        newlines = Newlines(text)
        fault = shell_fault(newlines.plain)
        return fault and Fault(newlines.saved(fault.offset), fault.message, fault.reason)

    def flaws(self, text: str, strict: Strict | None = None) -> Sequence[Flaw]:
        if not text.startswith("#!") or not (strict or "dash" in text.partition("\n")[0]):
            return ()
        from tidyhook.languages.shell.posix import dash_flaw
        from tidyhook.text.newlines import Newlines

        newlines = Newlines(text)
        flaw = dash_flaw(newlines.plain, strict is not None)
        return [flaw._replace(offset=newlines.saved(flaw.offset))] if flaw else []

    def judge(self, broken: str) -> Callable[[str], Fault | None]:
        return shell_fault
