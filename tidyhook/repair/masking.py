"""Setting aside the lines of an error that has no repair, so that the others can get theirs."""

import re
from collections.abc import Iterator
from contextlib import suppress

from tidyhook.context.error import ErrorContext
from tidyhook.engine.deadline import Deadline
from tidyhook.repair.working import WorkingText
from tidyhook.text.lexing.parsed import ParsedText
from tidyhook.text.lines import indentation, line_end, line_start
from tidyhook.text.splices import Splice

_LINES_ABOVE = 200


def mask(working: WorkingText, context: ErrorContext, deadline: Deadline) -> bool:
    """Apply the smallest mask that gets both parsers past the error, if there is one."""
    parsed = context.parsed
    offset = parsed.stop_offset if context.at_stop else context.fault.offset
    with suppress(TimeoutError):
        for splice in _masks(parsed, offset):
            deadline.check()
            beyond = parsed.offset(parsed.tokens.at(max(splice.end, offset)) + 1)
            goal = beyond if context.at_stop else min(beyond, parsed.stop_offset)
            if working.adopt(context, (splice,), goal):
                return True
    return False


def _masks(parsed: ParsedText, offset: int) -> Iterator[Splice]:
    """The error's line, then ever larger blocks around it, blanked or replaced by a filler."""
    text, lexer = parsed.text, parsed.tokens.lexer
    closer = "|".join(re.escape(lexer.spell(kind)) for kind in lexer.openers) or "(?!)"
    offset = min(offset, len(text.rstrip()))
    for start, end in dict.fromkeys(_blocks(text, offset, closer)):
        yield Splice(start, end, "")
        for filler in lexer.manifest.fillers:
            yield Splice(start, end, indentation(text, start) + filler)


def _blocks(text: str, offset: int, closer: str) -> Iterator[tuple[int, int]]:
    start = line_start(text, offset)
    yield start, line_end(text, offset)
    depth, levels = len(indentation(text, start)) + 1, 0
    for above in range(_LINES_ABOVE):
        margin = indentation(text, start)
        if text[start + len(margin) : start + len(margin) + 1] != "\n" and (
            len(margin) < depth or above == 1
        ):
            depth, levels = len(margin), levels + 1
            # The block goes on over blank lines, deeper lines, and its closing bracket.
            rest = re.compile(
                rf"(?:\n(?:[ \t]*+(?=\n)|[ \t]{{{depth + 1}}}.*|[ \t]{{{depth}}}(?:{closer}).*))*+"
            )
            block = rest.match(text, line_end(text, offset if above > 1 else start))
            yield start, block.end() if block else line_end(text, start)
        if not start or levels == 4:
            return
        start = line_start(text, start - 1)
