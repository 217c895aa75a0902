"""Recognises a merge conflict, which is reported and never repaired."""

import re

from tidyhook.results import Error
from tidyhook.text.lines import position
from tidyhook.text.verdict.fault import Fault

_CONFLICT_CLUE = re.compile(r"""(?<![^\r\n])(?:<{7,}|={7,}|>{7,})(?![^ \r\n])|"{3}|'{3}""")


def merge_conflict(text: str, fault: Fault) -> Error | None:
    """Return the error for the first whole conflict. A lone marker is an ordinary mistake."""
    if "<<<<<<<" not in text:
        return None
    start, divided, quote, quoted = None, False, None, False
    for clue in _CONFLICT_CLUE.finditer(text):
        kind = clue[0][0]
        if kind in "\"'":
            quote = kind if quote is None else None if quote == kind else quote
        elif kind == "<":
            start, divided, quoted = clue.start(), False, quote is not None
        elif kind == "=":
            divided = True
        elif start is not None and divided:
            if not quoted or start <= fault.offset <= clue.end():
                reason = "only the author can choose between the two sides"
                return error_at(text[:start], "unresolved merge conflict", reason)
            start = None
    return None


def error_at(before: str, message: str, reason: str) -> Error:
    """Return an error without repairs, placed at the end of the text `before`."""
    return Error(*position(before, len(before)), message, complete=True, repairs=(), reason=reason)
