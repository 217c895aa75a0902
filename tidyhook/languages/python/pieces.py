"""CPython's verdict on versions of one text, without parsing again what they have in common."""

import re

from tidyhook.languages.python.cpython import cpython_fault
from tidyhook.text.fault import Fault

_PIECE = re.compile(r"\n\n(?=def |class |async def |@)")
"""Unless this is in a string or follows a decorator, a statement of the top level begins here."""


class Pieces:
    """A text whose first pieces are each valid is as valid as the rest of it."""

    def __init__(self) -> None:
        self._valid: set[str] = set()

    def fault(self, text: str) -> Fault | None:
        start = 0
        for end in (found.end() for found in _PIECE.finditer(text)):
            if not self._is_valid(text[start:end]):
                break
            start = end
        else:
            if text[start:] in self._valid:
                return None
        lines = text.count("\n", 0, start)  # a message may name a line
        if fault := cpython_fault("\n" * lines + text[start:]):
            return Fault(max(fault.offset - lines, 0) + start, fault.message, fault.reason)
        self._valid.add(text[start:])
        return None

    def _is_valid(self, piece: str) -> bool:
        if piece not in self._valid and cpython_fault(piece) is None:
            self._valid.add(piece)
        return piece in self._valid
