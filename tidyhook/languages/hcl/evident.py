"""Slips in HCL's strings and templates that the error's line leaves no doubt about."""

import re
from collections.abc import Iterator

from tidyhook.text.lexing.lexer import COMMENT
from tidyhook.text.lexing.roles import Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.readings import mistyped_names
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice, spliced

_HEADER = re.compile(r'[ \t]*+[\w-]++(?: ++"?+[\w-]++"?+)++ *+\{[ \t}]*+')
_LABEL = re.compile(r'(?<= )(?:"[\w-]++(?!")|[\w-]++")')
"""One that has only one of its quotes."""
_BARE_TEMPLATE = re.compile(r"""(?:[^\s"'$,()\[\]{}=]|(?:\$\{|\{\$)(?P<field>[^{}\n]++)\})++""")
_FIELD = re.compile(r"(?<!\$)\$\{[^{}]*+\}")
_WRAPPED_VALUE = re.compile(r'= *+"\$\{[^{}\n]*+\}"')
"""`a = "${b}"`, as older files have it."""
_SLASH = re.compile(r"(?<!\\)\\(?=/)")
_BRACE = re.compile(r"(?<!\$)\$\{[\w.*\[\]-]++([{)])(?=\")")
"""What stands for the `}` of a field that ends its string."""
_LONGEST_LINE = 2000


def evident_readings(tokens: Tokens, index: int) -> list[Reading]:
    text, offset = tokens.text, int(tokens.starts[index])
    start, end = line_start(text, offset), line_end(text, offset)
    if end - start > _LONGEST_LINE:
        return []
    found = [*mistyped_names.readings(tokens, index), *_labels(text, start, end)]
    if tokens.role(index) in (Role.OPEN_STRING, Role.BAD_STRING):
        strings = _strings(text, offset, end)
        found += (each for each in strings if _is_sound(tokens, each, start, end))
    elif tokens.role(index) == Role.COLON or tokens.spelling(index) == "$":
        found += _bare_template(text, offset, start, end)
    return found


def _labels(text: str, start: int, end: int) -> Iterator[Reading]:
    """`module "web {` → `module "web" {`"""
    if _HEADER.fullmatch(text, start, end):
        labels = _LABEL.finditer(text, start, end)
        places = (label.end() if label[0][0] == '"' else label.start() for label in labels)
        if splices := tuple(Splice(at, at, '"') for at in places):
            yield Reading(splices, "insert '\"'", True, "a label lacks a quote")


def _strings(text: str, opener: int, end: int) -> Iterator[Reading]:
    if splices := tuple(Splice(*each.span(), "") for each in _SLASH.finditer(text, opener, end)):
        cause = "a slash takes no backslash"  # `"a\/b"`
        yield Reading(splices, "delete the backslash", True, cause)
    fields = [*_FIELD.finditer(text, opener, end)]
    escapes = (
        each for field in fields for each in re.compile(r'\\"').finditer(text, *field.span())
    )
    if splices := tuple(Splice(each.start(), each.start() + 1, "") for each in escapes):
        cause = "quotes inside '${ }' take no backslash"  # `"${f(\"a\")}"`
        yield Reading(splices, "delete the backslashes", True, cause)
    if brace := _BRACE.search(text, opener, end):  # `"${a{"`
        splice = Splice(*brace.span(1), "}")
        yield Reading((splice,), "close the '${'", True, "'${' has no '}'")
    last = opener + len(text[opener:end].rstrip(" \t,])"))
    if '"' in text[opener + 1 : last - 1] and text[last - 1] != '"':  # `"${a ? "b" : "c"}/d`
        splice = Splice(last, last, '"')
        yield Reading((splice,), "close the string", True, "unterminated string")


def _is_sound(tokens: Tokens, reading: Reading, start: int, end: int) -> bool:
    """Whether the line then has no malformed token."""
    lexemes = tokens.lexer.scan(spliced(tokens.text, reading.splices, start, end), 0, {})
    return all(kind == COMMENT or kind in tokens.lexer.accepted for kind, *_ in lexemes)


def _bare_template(text: str, offset: int, start: int, end: int) -> Iterator[Reading]:
    """`${var.a}` → `var.a`, and `${var.a}-logs` → `"${var.a}-logs"`."""
    for found in _BARE_TEMPLATE.finditer(text, start, end):
        first, past = found.span()
        if not (found["field"] and first <= offset < past) or text[first - 1] == '"':
            continue
        cause = "a template needs quotes"
        is_habit = found[0][0] == "$" and _WRAPPED_VALUE.search(text)
        if is_habit or found.span("field") != (first + 2, past - 1):
            splices = Splice(first, first, '"'), Splice(past, past, '"')
            yield Reading(splices, "put the template in quotes", True, cause)
        elif text[past : past + 1] != '"':
            splices = Splice(first, first + 2, ""), Splice(past - 1, past, "")
            title = f"delete the {found[0][:2]!r} and '}}'"
            yield Reading(splices, title, cause="'${ }' belongs only in a string")
