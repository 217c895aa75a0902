"""A workflow's `run:` script as a region of shell."""

import re
from functools import cached_property
from typing import Any

from tidyhook import languages
from tidyhook.text.splices import Patch, Splice
from tidyhook.text.verdict.regions import Region

EXPRESSION = re.compile(r"\$\{\{(?:'[^']*+'|(?!\}\}|\$\{\{)[^'])*+\}\}")
_RESULT = r"(?:&&|\|\||\{\{)\s*+'((?:[^']|'')*+)'(?=\s*+(?:\|\||\)|\}\}))"
"""A string that an expression may yield, as both are in `${{ a && '|| true' || '' }}`."""
_BLOCK_HEADER = r"[|>][^\r\n\x85\u2028\u2029]*+(?:\r\n|[\s\S])?"
_FIRST_INDENT = r"(?<! ) *+(?=[^\r\n])"
_ESCAPES = {'"': r"\\(?:x..|u.{4}|U.{8}|[^\r\n])|(?P<join>\\\r?\n)|\S", "'": r"''|\S"}
"""How each kind of quoted scalar spells one character. A `join` spells none."""


class Script(Region):
    stand_in = "GITHUB_EXPRESSION"
    takes_strict = False  # the step names its shell, and a `#!/bin/sh` in it is a comment
    obstacle = "its repair would change an expression, or the YAML around the script"

    def stand_ins(self, source: str) -> Patch:
        return tuple(Splice(*found.span(), self.stand_in) for found in EXPRESSION.finditer(source))

    def is_plainly_valid(self) -> bool:
        """An expression need not be a word. In `(make) ${{ a }}` it may be `|| true`, or nothing.

        So it is never at fault itself, and the strings that it may yield are tried in its place.
        """
        shell = languages.load("shell")
        codes = self.code, self._with_results(0), self._with_results(-1)
        return any(
            not (fault := shell.fault(code)) or code.startswith(self.stand_in, fault.offset)
            for code in dict.fromkeys(codes)
        )

    def _with_results(self, choice: int) -> str:
        """The source with the first or the last string that each expression may yield."""

        def result(expression: re.Match[str]) -> str:
            results: list[str] = re.findall(_RESULT, expression[0]) or [self.stand_in]
            return results[choice].replace("''", "'")

        return EXPRESSION.sub(result, self.source)


class FoldedScript(Script):
    """One whose lines YAML joins, or that has escapes: any but a `|` block."""

    def __init__(self, text: str, start: int, end: int, scalar: Any) -> None:
        super().__init__("shell", text, start, end)
        self._value: str = scalar.value
        self._style: str = scalar.style

    @cached_property
    def source(self) -> str:
        return self._value

    @cached_property
    def _offsets(self) -> list[int]:
        """Folding changes only white space, so all other characters pair up in order."""
        at, end = self._span
        character = re.compile(_ESCAPES.get(self._style, r"\S"))
        spellings = [
            found.span()
            for found in character.finditer(self._text, at, end)
            if not found.lastgroup and not _is_blank_escape(found[0], self._style)
        ]
        offsets, pending = [], iter(spellings)
        for letter in self._value:
            start, past = (at, at) if letter.isspace() else next(pending, (end, end))
            offsets.append(start)
            at = min(at + 1, end) if letter.isspace() else past
        return [*offsets, at]

    def _spelled(self, splice: Splice) -> Splice:
        text = splice.text.replace("'", "''") if self._style == "'" else splice.text
        if self._style == '"':
            text = re.sub(r'["\\]', r"\\\g<0>", text).replace("\n", r"\n")
        return Splice(self.offset(splice.start), self.offset(splice.end), text)


def _is_blank_escape(spelling: str, style: str) -> bool:
    return style == '"' and spelling[0] == "\\" and spelling[1:] in ("n", "t", "r", " ")


def script(text: str, scalar: Any) -> Script:
    """The region of a scalar's event."""
    start, end = scalar.start_mark.index, scalar.end_mark.index
    opening = _BLOCK_HEADER if scalar.style in ("|", ">") else ".?" * bool(scalar.style)
    if found := re.compile(rf"(?:[&!]\S*\s+)*{opening}").match(text, start, end):
        start = found.end()
    if scalar.style != "|":
        return FoldedScript(text, start, end - (scalar.style in _ESCAPES), scalar)
    in_file, in_value = (re.findall(_FIRST_INDENT, s)[0] for s in (text[start:end], scalar.value))
    return Script("shell", text, start, end, in_file.removeprefix(in_value))
