"""What parses but is hardly meant, by the table in each language's manifest."""

import re
from functools import cache

from tidyhook.text.lexing.lexer import Lexer
from tidyhook.text.lexing.manifest import usual
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.splices import Patch, spliced

_NEAR = 300


def new_oddity(lexer: Lexer, text: str, patch: Patch) -> str | None:
    """One that the lines at the patch have more often after it than before."""
    start = line_start(text, max(line_start(text, patch[0].start) - 1, 0))
    end = line_end(text, min(line_end(text, patch[-1].end) + 1, len(text)))
    span = max(start, patch[0].start - _NEAR), min(end + 1, patch[-1].end + _NEAR)
    if span[1] - span[0] > 20 * _NEAR:
        return None
    before, after = text[span[0] : span[1]], spliced(text, patch, *span)
    for reason, pattern in _table(lexer).items():
        if pattern.search(after) and len(pattern.findall(after)) > len(pattern.findall(before)):
            return reason
    return None


@cache
def _table(lexer: Lexer) -> dict[str, re.Pattern[str]]:
    patterns = {**usual().oddities, **lexer.manifest.oddities}
    return {reason: re.compile(pattern, re.MULTILINE) for reason, pattern in patterns.items()}
