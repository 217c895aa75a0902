"""What stands among rules and is none, so that a browser drops the next rule with it."""

from tidyhook.text.evident import overlooked_cause
from tidyhook.text.lines import line_start
from tidyhook.text.reading import Reading, Slip
from tidyhook.text.splices import Patch, Splice
from tidyhook.text.tokens import Tokens


def readings(tokens: Tokens, index: int) -> list[Reading]:
    """`a { top: 0 };` → `a { top: 0 }`, and `@import "a";;` → `@import "a";`"""
    if tokens.spelling(index) != ";" or (index and tokens.spelling(index - 1) not in "{};"):
        return []
    text, start, end = tokens.text, int(tokens.starts[index]), int(tokens.ends[index])
    if text.startswith("\n", end) and not text[(margin := line_start(text, start)) : start].strip():
        start, end = margin, end + 1
    cause = "a ';' among rules makes a browser drop the next one"
    return [Reading(Slip.DROP_MARK, (Splice(start, end, ""),), "delete ';'", cause=cause)]


def objection(tokens: Tokens, error_token: int, patch: Patch) -> str | None:
    """`a { top: 0 } left: 0; b { }` does not tell whose `left` it is."""
    drops_closer = any("}" in tokens.text[splice.start : splice.end] for splice in patch[:-1])
    if drops_closer and "}" in patch[-1].text and tokens.nesting.parents[error_token] < 0:
        return "what follows the rule may not belong in it"
    return overlooked_cause(readings(tokens, error_token), patch)
