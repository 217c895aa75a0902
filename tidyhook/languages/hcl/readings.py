"""Readings of HCL's labels and templates."""

import re
from collections.abc import Iterator

from tidyhook.text.lexing.roles import Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_UNCLOSED_FIELD = re.compile(
    r"""(?<!\$)\$\{(?:[\w.*]|-(?=\w)|\[[^\[\]\n]*+\]|\((?:[^()\n]|\([^()\n]*+\))*+\))++
    (?=[^{}\n]*+(?:(?<=\$)\{|$))""",
    re.VERBOSE | re.MULTILINE,
)
"""From a `${` that has no `}` through the plain expression in it."""
_HEADER = re.compile(r'[ \t]*+[\w-]++(?: ++"?+[\w-]++"?+)++ *+\{[ \t}]*+')
_LABEL = re.compile(r'(?<= )(?:"[\w-]++(?!")|[\w-]++")')
"""One that has only one of its quotes."""
_BARE_TEMPLATE = re.compile(r"""(?:[^\s"'$,()\[\]{}=]|(?:\$\{|\{\$)(?P<field>[^{}\n]++)\})++""")
_WRAPPED_VALUE = re.compile(r'= *+"\$\{[^{}\n]*+\}"')
"""`a = "${b}"`, as older files have it."""
_SLASH = re.compile(r"(?<!\\)\\(?=/)")
_MAX_OFFERED, _LONGEST_LINE = 3, 2000


def at_error(tokens: Tokens, index: int) -> Iterator[Reading]:
    text, offset = tokens.text, int(tokens.starts[index])
    start, end = line_start(text, offset), line_end(text, offset)
    if end - start > _LONGEST_LINE:
        return
    yield from _labels(text, start, end)
    if tokens.role(index) == Role.BAD_STRING:  # `"a\/b"`
        splices = tuple(Splice(*each.span(), "") for each in _SLASH.finditer(text, offset, end))
        yield Reading(splices, "delete the backslash", True, "a slash takes no backslash")
    elif tokens.role(index) == Role.OPEN_STRING:  # `"${var.a-logs"`
        for found in [*_UNCLOSED_FIELD.finditer(text, start, end)][:_MAX_OFFERED]:
            splice = Splice(found.end(), found.end(), "}")
            yield Reading((splice,), "close the '${'", True, "'${' has no '}'")
        last = offset + len(text[offset:end].rstrip(" \t,])"))  # `"${a ? "b" : "c"}/d`
        yield Reading((Splice(last, last, '"'),), "close the string", reflows=True)
    elif tokens.role(index) == Role.COLON or tokens.spelling(index) == "$":
        yield from _bare_template(text, offset, start, end)


def _labels(text: str, start: int, end: int) -> Iterator[Reading]:
    """`module "web {` → `module "web" {`"""
    if _HEADER.fullmatch(text, start, end):
        labels = _LABEL.finditer(text, start, end)
        places = (label.end() if label[0][0] == '"' else label.start() for label in labels)
        if splices := tuple(Splice(at, at, '"') for at in places):
            yield Reading(splices, "insert '\"'", True, "a label lacks a quote")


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
