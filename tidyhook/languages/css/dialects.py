"""Style sheets that are named `.css`, but are written for a preprocessor."""

import re
from functools import partial
from typing import NamedTuple

from tidyhook.languages.base import Language
from tidyhook.languages.css.structure import first_fault
from tidyhook.text.verdict.fault import Dialect, Fault


class _Preprocessor(NamedTuple):
    sign: str
    """What shows that a file is written for it."""
    forms: list[tuple[str, str]]
    """What it allows and CSS does not, each with the filler that stands in for it."""


_FLAGS = re.VERBOSE | re.MULTILINE
_KEPT = r""" /\*(?s:.*?)(?:\*/|\Z) | "(?:[^"\\\n]|\\.)*+"? | '(?:[^'\\\n]|\\.)*+'?
           | url\( [^\s"'()]*+ \)"""
"""Comments, strings and plain addresses, in which nothing is replaced."""
_SHARED_FORMS = [
    (r"(?<!:) // [^\r\n]*", " "),  # // note
    (r"[#@]\{ (?:[^{}]++|\{[^{}]*+\})*+ \}", "a"),  # #{$name}
    (r"(?<=[;}]) (?:\s*+;)++", " "),  # a { };
]
_PREPROCESSORS = {
    "Sass": _Preprocessor(
        r"^[ \t]*+ (?: \$[\w-]++ [ ]*+ : | @(?:mixin|include|extend)[ ] ) | \#\{\$",
        [*_SHARED_FORMS, (r"(?<![\w-]) [\w-]++ \. (?=\$)", " ")],  # theme.$gap: 4px;
    ),
    "Less": _Preprocessor(
        r"^[ \t]*+ (?: @[\w-]++ [ ]*+ :[ ] | \.[\w-]++ \( [^\r\n]* \) [ ]*+ [;{] ) | @\{\w",
        [
            *_SHARED_FORMS,
            (r"(?<![^\s;{}/]) (?: [.#&][-\w:] | ea(?=ch\() )", "@a"),  # .mixin(); as an at-rule
            (r"\+_?(?=:)", "a"),  # box-shadow+: 0 0 red;
        ],
    ),
    "Mozilla's preprocessor": _Preprocessor(
        r"^ % (?:ifn?def|if|include|define|filter) [ ]",
        [
            (r"^%el(?:se|if) (?s:.*?) (?:^%endif|\Z) | ^%[a-z].*", " "),
            (r"@\w++@", "a"),  # @toolbarHeight@
        ],
    ),
}


def dialect(_: Language, text: str, fault: Fault) -> Dialect | None:
    """Name the preprocessor, if the file has a sign of it and its forms explain the fault."""
    doubted = None
    for name, (sign, forms) in _PREPROCESSORS.items():
        if re.search(sign, text, _FLAGS):
            found = Dialect(f"it is written for {name}", first_fault(_plain(text, forms)))
            if not found.fault:
                return found
            if found.fault.offset > fault.offset:
                doubted = doubted or found
    return doubted


def _plain(text: str, forms: list[tuple[str, str]]) -> str:
    for form, filler in forms:
        text = re.sub(f"(?P<kept>{_KEPT})|{form}", partial(_filled, filler), text, flags=_FLAGS)
    return text


def _filled(filler: str, found: re.Match[str]) -> str:
    return found["kept"] or (filler * len(found[0]))[: len(found[0])]
