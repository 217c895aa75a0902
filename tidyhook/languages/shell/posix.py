"""How sh differs from bash. It is dash on Debian, and bash in POSIX mode on many other systems."""

import re

from tidyhook.languages.shell.checker import Checker, UnexpectedError
from tidyhook.languages.shell.scanner import Scanner, Word
from tidyhook.languages.shell.words import WordSyntax
from tidyhook.text.verdict.fault import Fault
from tidyhook.text.verdict.flaws import Flaw

_SHEBANG = r"#![ \t]*+(?:\S*/(?:env|busybox)(?: +-\S*)* +)?(?:\S*/)?([a-z]++)"
_RUNS_ITSELF = r"\bexec\b.{0,200}\$\{?0"
"""As in `[ -n "$BASH" ] || exec bash "$0"`, after which dash reads no more."""

BASH_AS_SH = WordSyntax(is_posix=True)
_SIMPLE = r"\\[\s\S]?|\$(?:\$|(?![({]))"
_DASH = WordSyntax(
    {
        "": rf"""[^ \t\n|&;()<>"'`$\\]++|{_SIMPLE}|'[^']*+'""",
        '"': rf"""[^"`$\\]++|{_SIMPLE}""",
        "`": r"[^`\\]++|\\[\s\S]?",
        '"}': rf"""[^}}"`$\\]++|{_SIMPLE}""",
        "}": rf"""[^}}"'`$\\]++|{_SIMPLE}|'[^']*+'""",
        ")": rf"[^()`$\\]++|{_SIMPLE}",
        "))": rf"[^()`$\\]++|{_SIMPLE}|\)(?!\))",  # `$((a) | b)` is arithmetic that never ends
    },
    r"""\$\(\(?|\$\{|["'`(]""",
    is_posix=True,
)
_ONLY_IN_BASH = {"function", "[[", "]]", "time", "select", "coproc"}
_NAME = re.compile(r"[A-Za-z_]\w*+", re.ASCII)
_SPECIAL_COMMANDS = (
    "break continue eval exec exit export local readonly return set shift times trap unset".split()
)


def interpreter(text: str) -> str:
    """`#!/usr/bin/env ksh93` → `ksh`"""
    return found[1] if (found := re.match(_SHEBANG, text)) else ""


def is_for_sh(text: str) -> bool:
    return interpreter(text) in ("sh", "dash", "ash")


def dash_fault(text: str) -> Fault | None:
    return _DashChecker(_DashScanner(text, 0, _DASH)).fault()


def dash_flaw(text: str, is_strict: bool) -> Flaw | None:
    """What dash refuses in a script for dash, or under `--strict` in one for sh."""
    if interpreter(text) not in (("dash", "sh") if is_strict else ("dash",)):
        return None
    fault = dash_fault(text)
    if not fault or fault.reason or re.search(_RUNS_ITSELF, text[: fault.offset]):
        return None
    return Flaw(fault.offset, f"this needs bash, and dash refuses it: {fault.message}")


class _DashScanner(Scanner):
    """It knows no arrays, no `((`, and fewer operators and reserved words."""

    token = re.compile(
        r"""(?:[ \t]++|\\\n)*+(?:
          (?P<NEWLINE>\n) | (?P<COMMENT>\#[^\n]*+) | (?P<REDIRECT>[0-9]?(?:<<-?|<[&>]?|>[>&|]?))
        | (?P<ARM_CLOSER>;;) | (?P<CONNECTIVE>&&|\|\|) | (?P<PIPE>\|) | (?P<BACKGROUND>&)
        | (?P<mark>[;()]) | (?P<word>.))""",
        re.VERBOSE,
    )
    has_arithmetic_command = False

    def _past_subscript_opener(self, start: int) -> int:
        return start

    def _by_place(self, name: str, spelling: str, place: str) -> str:
        return name if spelling in _ONLY_IN_BASH else super()._by_place(name, spelling, place)

    def _assignment(self, name: str, lacks_value: bool, rest: Word) -> str:
        return super()._assignment(name, False, rest)


class _DashChecker(Checker):
    loop_openers = ("do",)

    def _pipeline(self) -> None:
        if self._takes("PREFIX") and self.kind in ("PREFIX", ";", "NEWLINE", "END"):
            raise UnexpectedError
        super()._pipeline()

    def _function(self, name_start: int, name_end: int) -> None:
        """Its body is any command: `say() printf x`."""
        name = self.text[name_start:name_end]
        if not _NAME.fullmatch(name) or name in _SPECIAL_COMMANDS:
            self.kind, self.start = "BAD_NAME", name_start
        self._take("()")
        self._line_ends()
        self._command()

    def _loop(self, may_count: bool) -> None:
        if self.kind == "WORD" and _NAME.fullmatch(self.text, self.start, self.end):
            return super()._loop(may_count)
        raise UnexpectedError
