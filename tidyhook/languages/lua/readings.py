"""What people write from other languages' habits, where Lua needs more than another token."""

import re
from collections.abc import Iterator

from tidyhook.languages.lua.evident import evident_readings
from tidyhook.text.lexing.roles import OPERATORS, Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_UPDATE = re.compile(r"[ \t]*+(?P<target>[\w.\[\]]++) *+(?P<mark>(?P<operator>[-+*/%^]|\.\.)=)")
_TEXTS = (Role.STRING, Role.NUMBER)
_LONGEST_LINE = 2000
"""In tokens."""


def at_token(tokens: Tokens, index: int) -> Iterator[Reading]:
    if not 0 < index < len(tokens) - 1:
        return
    before, word, after = map(tokens.spelling, (index - 1, index, index + 1))
    start, end = int(tokens.starts[index]), int(tokens.ends[index])
    in_table = _is_in_table(tokens, index)
    if in_table and word == ":" and tokens.spelling(index - 2) in ("{", ",", ";"):  # `{ a: 1 }`
        gap = " " * (tokens.text[start - 1] != " " == tokens.text[end])
        yield Reading((Splice(start, end, f"{gap}="),))
    is_member = before == "." and tokens.ends[index - 1] == start
    if is_member and _is_keyword(tokens, index):  # `span.end`
        yield Reading((Splice(start - 1, end, f'["{word}"]'),))
    if tokens.role(index) == Role.STRING and after == ":":  # `"%d":format(1)`
        splices = Splice(start, start, "("), Splice(end, end, ")")
        yield Reading(splices, "put the string in parentheses")


def at_error(tokens: Tokens, index: int) -> Iterator[Reading]:
    yield from evident_readings(tokens, index)
    yield from _keys(tokens, index)
    yield from _other_mark(tokens, index)
    yield from _update(tokens, index)


def _is_in_table(tokens: Tokens, index: int) -> bool:
    return tokens.spelling(tokens.nesting.parents[index]) == "{"


def _is_keyword(tokens: Tokens, index: int) -> bool:
    word = tokens.spelling(index)
    return word.isalpha() and word in tokens.lexer.literals and word != "goto"


def _keys(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`{ end = 1, "a b" = 2 }` → `{ ["end"] = 1, ["a b"] = 2 }`, for all the keys of a line."""
    splices: list[Splice] = []
    for key in tokens.line_of(index)[:_LONGEST_LINE]:
        if not 0 < key < len(tokens) - 1 or tokens.spelling(key + 1) != "=":
            continue
        quote = '"' * _is_keyword(tokens, key)
        if tokens.spelling(key - 1) in ("{", ",", ";") and (quote or tokens.role(key) in _TEXTS):
            start, end = int(tokens.starts[key]), int(tokens.ends[key])
            splices += Splice(start, start, f"[{quote}"), Splice(end, end, f"{quote}]")
    title = f"put the key{'s' * (len(splices) > 2)} in brackets"
    yield Reading(tuple(splices), title, reflows=len(splices) > 2)


def _other_mark(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`if a = b then` → `if a == b then`, and `while a then` → `while a do`."""
    word, line = tokens.spelling(index), [*map(tokens.spelling, tokens.line_of(index))]
    is_loop = "for" in line or "while" in line
    meant = {("then", True): "do", ("do", False): "then"}.get((word, is_loop))
    if word == "=" and not {"if", "elseif", "while", "until", "then", "and", "or"}.isdisjoint(line):
        meant = "=="
    if meant:
        yield Reading((Splice(int(tokens.starts[index]), int(tokens.ends[index]), meant),))


def _update(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`a += 1` → `a = a + 1`, and `a *= b + 1` → `a = a * (b + 1)`."""
    if not (
        found := _UPDATE.match(tokens.text, line_start(tokens.text, int(tokens.starts[index])))
    ):
        return
    value = range(tokens.at(found.end()), tokens.line_of(index).stop)
    if not value or tokens.role(value.stop % len(tokens)) in OPERATORS:
        return
    splices = [Splice(*found.span("mark"), f"= {found['target']} {found['operator']}")]
    if any(tokens.role(each) in OPERATORS for each in value):
        last = value[-1] - (tokens.role(value[-1]) == Role.TERMINATOR)
        start, end = int(tokens.starts[value[0]]), int(tokens.ends[last])
        splices += Splice(start, start, "("), Splice(end, end, ")")
    yield Reading(tuple(splices), f"spell out the {found['mark']!r}")
