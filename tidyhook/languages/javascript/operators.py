"""Operators that JavaScript will not take without parentheses, and the readings that add them."""

import re
from collections.abc import Iterator

from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_OPERAND = r"(?:[\w$.]++|\([^()\n]*+\)|\[[^\[\]\n]*+\])++"
_NEGATED_POWER = re.compile(rf"(?<![\w$)\]] )(?<![\w$)\]])-({_OPERAND} *\*\* *-?{_OPERAND})")


def readings(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`-x ** 2` → `-(x ** 2)`, as in mathematics."""
    if power := _negated_power(tokens, index):
        splices = Splice(power.start(1), power.start(1), "("), Splice(power.end(), power.end(), ")")
        yield Reading(splices, "put the power in parentheses")


def _negated_power(tokens: Tokens, index: int) -> re.Match[str] | None:
    if tokens.spelling(index) != "**":
        return None
    text, at = tokens.text, int(tokens.starts[index])
    span = max(line_start(text, at), at - 200), min(line_end(text, at), at + 200)
    return next((m for m in _NEGATED_POWER.finditer(text, *span) if m.start() < at < m.end()), None)
