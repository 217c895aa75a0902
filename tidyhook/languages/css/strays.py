"""What stands among rules and is none, so that a browser drops the next rule with it."""

from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice


def readings(tokens: Tokens, index: int) -> list[Reading]:
    """`a { top: 0 };` → `a { top: 0 }`, and `@import "a";;` → `@import "a";`"""
    if tokens.spelling(index) != ";" or (index and tokens.spelling(index - 1) not in "{};"):
        return []
    text, start, end = tokens.text, int(tokens.starts[index]), int(tokens.ends[index])
    if text.startswith("\n", end) and not text[(margin := line_start(text, start)) : start].strip():
        start, end = margin, end + 1
    cause = "a ';' among rules makes a browser drop the next one"
    return [Reading((Splice(start, end, ""),), "delete ';'", cause=cause)]
