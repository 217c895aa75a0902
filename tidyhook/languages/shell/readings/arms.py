"""The marks that begin and end an arm of a `case`."""

from collections.abc import Iterator

from tidyhook.languages.shell.readings.guess import guess
from tidyhook.languages.shell.readings.lines import (
    after,
    below,
    depth,
    indices_of,
    margin,
    name_of,
)
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice


def guesses(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    first = tokens.written(tokens.line_of(error_token).start, 1)
    if (last := tokens.written(first - 1, -1)) < 0 or error_token == len(tokens) - 1:
        return
    earlier = [index for index in indices_of(tokens, "PATTERN_CLOSER") if index < first]
    if tokens.spelling(error_token) == ")" and earlier:  # `a) b⏎c) d` → `a) b ;;⏎c) d`
        splice, cause = _arm_closer(tokens, earlier[-1], last), "the arm above has no ';;'"
        yield guess("insert ';;'", splice, cause=cause)
    if name_of(tokens, last) in ("ARM_CLOSER", "in") and error_token > first:  # `a|b` → `a|b)`
        splice = after(tokens, error_token - 1, ")")
        yield guess("insert ')'", splice)


def _arm_closer(tokens: Tokens, pattern: int, last: int) -> Splice:
    """The `;;` for the arm from `pattern` to `last`, written as the nearest other one is."""
    if tokens.spelling(last) == ";":
        return after(tokens, last, ";")
    model = min(indices_of(tokens, "ARM_CLOSER"), key=lambda other: abs(other - last), default=0)
    is_one_line = tokens.lines[pattern] == tokens.lines[last]
    has_own_line = not is_one_line and (not model or tokens.leaders[model])
    if has_own_line or name_of(tokens, last) == "HERE_TEXT":
        is_outdented = model and depth(tokens, model) == depth(tokens, pattern)
        body = tokens.written(pattern + 1, 1)
        return below(tokens, last, margin(tokens, pattern if is_outdented else body) + ";;")
    is_tight = model and tokens.starts[model] == tokens.ends[model - 1]
    return after(tokens, last, ";;" if is_tight else " ;;")
