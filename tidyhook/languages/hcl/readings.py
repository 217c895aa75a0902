"""Readings of templates, heredocs, and values that run over lines."""

import re
from collections.abc import Iterator

from tidyhook.languages.hcl.evident import evident_readings
from tidyhook.text.lexing.roles import OPERATORS, Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import indentation, line_end, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_FOREIGN_FIELD = re.compile(
    r"(?<!\$)\$\{(?:[#!@]|\w++(?:[#%/^,]\S|:[^:]|\[[@*]\]))"
    r"|(?<!%)%\{(?!~?\s*+(?:if|else|endif|for|endfor)\b)"
)
"""The shell's `${NAME:-nobody}`, and curl's `%{http_code}`."""
_UNCLOSED_FIELD = re.compile(
    r"""(?<!\$)\$\{(?:[\w.*]|-(?=\w)|\[[^\[\]\n]*+\]|\((?:[^()\n]|\([^()\n]*+\))*+\))++
    (?=[^{}\n]*+(?:(?<=\$)\{|$))""",
    re.VERBOSE | re.MULTILINE,
)
"""From a `${` that has no `}` through the plain expression in it."""
_MAX_OFFERED = 3


def at_error(tokens: Tokens, index: int) -> Iterator[Reading]:
    yield from evident_readings(tokens, index)
    text = tokens.text
    start, end = (
        line_start(text, int(tokens.starts[index])),
        line_end(text, int(tokens.ends[index])),
    )
    if marks := [found.start() for found in _FOREIGN_FIELD.finditer(text, start, end)]:
        splices = tuple(Splice(at, at, text[at]) for at in marks)
        cause = "HCL reads this as its own template"
        yield Reading(splices, "escape the braces", True, cause)
    if tokens.role(index) == Role.OPEN_STRING:
        for found in [*_UNCLOSED_FIELD.finditer(text, start, end)][:_MAX_OFFERED]:
            splice = Splice(found.end(), found.end(), "}")
            yield Reading((splice,), "close the '${'", True, "'${' has no '}'")
    yield from _heredoc_ends(tokens, index)
    yield from _quoted_name(tokens, index)
    yield from _value_over_lines(tokens, index)
    if tokens.role(index) == Role.LINE_END and tokens.spelling(index + 1) == "{":
        splice = Splice(int(tokens.starts[index]), int(tokens.starts[index + 1]), " ")
        if not text[splice.start : splice.end].strip():
            yield Reading((splice,), "move the '{' up", reflows=True)


def _heredoc_ends(tokens: Tokens, index: int) -> Iterator[Reading]:
    """It may end at a word that was meant as its marker, or where the code around it goes on."""
    if tokens.lexer.names[tokens.kinds[index]] != "OPEN_HEREDOC":
        return
    text, start, end = tokens.text, int(tokens.starts[index]), int(tokens.ends[index])
    body, margin = line_end(text, start), indentation(text, start)
    marker = text[start:body].lstrip("<-")
    like = rf"(?m)^[ \t]*+([A-Z_]++|(?i:{re.escape(marker)}))[ \t]*+$"
    if word := re.compile(like).search(text, body, end):
        splice = Splice(*word.span(1), marker)
        yield Reading((splice,), f"end the heredoc with {marker}", reflows=True)
    elif code := re.compile(rf"\n(?:{margin}[\w-]++ *+=|(?!{margin})[ \t]*+\}})").search(
        text, body
    ):
        splice = Splice(code.start(), code.start(), f"\n{margin}{marker}")
        yield Reading((splice,), "close the heredoc", reflows=True)


def _quoted_name(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`"size" = 1` → `size = 1`. Only an object's keys may have quotes."""
    start, end = int(tokens.starts[index]), int(tokens.ends[index])
    if tokens.leaders[index] and re.fullmatch(r'"[^\W\d][\w-]*"', tokens.spelling(index)):
        splices = Splice(start, start + 1, ""), Splice(end - 1, end, "")
        yield Reading(splices, "delete the quotes around the name")


def _value_over_lines(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`a = b⏎? c⏎: d` → `a = (b⏎? c⏎: d)`"""
    parents, joiners = tokens.nesting.parents, (*OPERATORS, Role.COLON)

    def ends_value(at: int) -> bool:
        is_line_end = tokens.role(at) == Role.LINE_END and parents[at] == parents[index]
        return (
            is_line_end
            and tokens.role(at - 1) not in joiners
            and tokens.role(at + 1) not in joiners
        )

    if not (tokens.leaders[index] and tokens.role(index) in joiners) and not (
        tokens.role(index) == Role.LINE_END and tokens.role(index - 1) in joiners
    ):
        return
    above = (at for at in range(index, 0, -1) if parents[at] == parents[index])
    binder = next((at for at in above if tokens.role(at) == Role.ASSIGNMENT), None)
    past = next(filter(ends_value, range(index, len(tokens) - 1)), None)
    if binder and past and not any(map(ends_value, range(binder, index))):
        start, end = int(tokens.starts[binder + 1]), int(tokens.ends[past - 1])
        splices = Splice(start, start, "("), Splice(end, end, ")")
        cause = "a value can run over lines only inside brackets"
        yield Reading(splices, "put the value in parentheses", True, cause)
