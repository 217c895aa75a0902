"""Scripts that only look broken, since they are for another shell."""

import re

from tidyhook.languages.base import Language
from tidyhook.languages.shell.checker import Checker
from tidyhook.languages.shell.payloads import payload
from tidyhook.languages.shell.posix import interpreter
from tidyhook.languages.shell.scanner import AFTER_COMMAND, Scanner
from tidyhook.text.verdict.fault import Dialect, Fault

_STRANGERS = "csh tcsh fish ysh rc nu xonsh elvish".split()
_RELATIVES = "zsh ksh mksh oksh pdksh yash osh".split()
"""Their blocks and strings are sh's, but for `_OWN_FORMS`."""
_NAMED_IN_COMMENT = (
    r"(?m)^#(?:\s*shellcheck\s.*?shell=|.*(?:\bft=|filetype=|-\*- mode: ))(zsh|ksh|csh|fish)\b"
)
_SIGN_OF_ZSH = (
    r"(?m)\A#(?:compdef|autoload)\b"
    r"|^[ \t]*+(?:emulate .*zsh|zmodload |autoload -U|setopt |\} always \{)"
)
_OWN_FORMS = re.compile(
    r"""^[ \t]*+(?:repeat|foreach|namespace)\s       # repeat 3; do
      | (?<![\w$}"'])\{\s[^\n]{0,500}?[^\s;&][ \t]*+\}   # { a }
      | [^\s;&](?:[ \t]|\\\n)++\}(?![^\s;&|)])         # a }, whose { is above
      | (?:^|[\s)])\{[^\s}]                           # {a}
      | \b(?:then|else|do)(?:\s|;|\#.*+)++(?:fi|else|elif|done)\b    # an empty block
      | \$\{[(|\s]                                   # ${(s:':)a}, and ${ a; }
    """,
    re.VERBOSE | re.MULTILINE,
)
"""Those that bash reads past, and that can make it fail further down."""
_BATS_TEST = r"(?m)^[ \t]*+@test[ \t].+[ \t]\{"
_SYNTAX_ALIAS = r"""(?m)^[ \t]*+alias ([\w:.-]+)=["']?(?:[{}]|if|then|do|done|fi)["'\s]"""


def dialect(shell: Language, text: str, fault: Fault) -> Dialect | None:
    """Say why a text with a fault is not meant to be sh or bash throughout, if it is not."""
    if fault.reason:
        return Dialect(fault.reason, is_certain=True)
    plain, tests = re.subn(_BATS_TEST, lambda found: "f() { :;".ljust(len(found[0])), text)
    if tests and (program := interpreter(text)) not in ("", "bats", "bash", "sh"):
        return Dialect(f"it is a script for {program}", is_certain=True)  # others have `@test` too
    if tests:
        return Dialect("it is a script for bats", shell.fault(plain), is_certain=True)
    if found := payload(shell, text):
        return found
    if other := _other_shell(text):
        is_typo = other in _RELATIVES and _is_wrong_in_relatives(text.replace("\r\n", "\n"))
        return Dialect(f"it is a script for {other}", fault if is_typo else None, is_certain=True)
    if "expand_aliases" in text and _uses_syntax_alias(text):
        return Dialect("its aliases stand for reserved words", is_certain=True)
    return None


def _other_shell(text: str) -> str | None:
    if (program := interpreter(text)) in _STRANGERS + _RELATIVES:
        return program
    if (named := re.search(_NAMED_IN_COMMENT, text)) and (not program or named[1] in _RELATIVES):
        return named[1]
    return "zsh" if not program and re.search(_SIGN_OF_ZSH, text) else None


def _is_wrong_in_relatives(text: str) -> bool:
    """Whether a block or a string lacks one of its ends, with no form of theirs to blame.

    A `}` tells nothing, as zsh takes `f() { }` and `function { a; }`.
    """
    checker = Checker(Scanner(text))
    checker.fault()
    is_unpaired = checker.kind in ("END", "OPEN_STRING", *AFTER_COMMAND) and checker.kind != "}"
    return is_unpaired and not _OWN_FORMS.search(text, 0, max(checker.start, checker.end))


def _uses_syntax_alias(text: str) -> bool:
    """As `begin` is used after `alias begin='{'`."""
    words = set(re.findall(r"(?<![^\s;])[\w:.-]++(?![^\s;])", text))
    return not words.isdisjoint(re.findall(_SYNTAX_ALIAS, text))
