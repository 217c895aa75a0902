"""Where the next error is, when our grammar and the language's parser name different places."""

from collections.abc import Callable

from tidyhook.text.lexing.parsed import ParsedText
from tidyhook.text.lexing.tokens import FIRM
from tidyhook.text.lines import line_end
from tidyhook.text.verdict.fault import Fault


def locate(
    parsed: ParsedText, fault: Fault, judge: Callable[[str], Fault | None] | None
) -> tuple[Fault, int]:
    """The fault to report and the error token, given the verdict on the whole text."""
    ours = parsed.fault
    if not ours or _is_in_earlier_statement(parsed, fault):
        return fault, parsed.tokens.at(fault.offset)
    if fault.offset <= line_end(parsed.text, ours.offset):
        # A fault of meaning may stem from the slip: `[tool,a]` seems to declare `tool` again.
        # But XML's layout stops our grammar at any fault, which shows no slip.
        has_slip = parsed.tokens.kinds[parsed.stop] != parsed.tokens.lexer.misaligned
        return ours if fault.reason and has_slip else fault, parsed.stop
    return (judge and judge(_through_first_error(parsed))) or ours, parsed.stop


def _is_in_earlier_statement(parsed: ParsedText, fault: Fault) -> bool:
    """Whether our grammar let the fault through, and stops at another: `b"é"`, then `if x`."""
    tokens = parsed.tokens
    first = tokens.at(fault.offset - 1)
    between = slice(first, max(parsed.stop - 2, first))
    ends = (tokens.kinds[between] == tokens.lexer.newline) & (tokens.firmness[between] == FIRM)
    return bool((ends & (tokens.nesting.parents[between] < 0)).any())


def _through_first_error(parsed: ParsedText) -> str:
    """The text down to the line of the stop, for a parser that names a later error first.

    CPython puts `x = "open` ahead of an `if x` above it, because its lexer runs ahead.
    """
    end = line_end(parsed.text, parsed.stop_offset)
    if parsed.tokens.kinds[parsed.stop] == parsed.tokens.lexer.newline:
        end = line_end(parsed.text, end + 1)
    return parsed.text[: end + 1]
