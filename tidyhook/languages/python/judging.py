"""The verdict on a repair, which must bring in no syntax that the project's tools may reject."""

import re
import sys
from collections.abc import Callable

from tidyhook.languages.base import Language
from tidyhook.languages.python.cpython import cpython_fault
from tidyhook.languages.python.newer import Rewrite, is_beyond_us, newer_constructs
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.splices import Splice, spliced
from tidyhook.text.verdict.fault import Fault

_OLDEST = (3, 11)
_SELF_CONTAINED = ("f-string", "t-string", "type parameters", "type defaults")
"""These are valid in themselves, so no slip on their line can have made them."""
_PIECE = re.compile(r"\n\n(?=def |class |async def |@)")
"""Unless this is in a string or follows a decorator, a statement of the top level begins here."""


class Pieces:
    """CPython's verdict on versions of one text, without parsing again what they have in common.

    A text whose first pieces are each valid is as valid as the rest of it.
    """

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


def judge_like(language: Language, broken: str) -> Callable[[str], Fault | None]:
    """A verdict that allows newer syntax only of the kinds that the broken text has already.

    `except Error, name:` is valid since 3.14. But in a file that is broken anyway, and that never
    binds the name or has other forms of Python 2, it is one of those and is repaired with the rest.
    """
    allowed = _meant(language, broken)
    features = {rewrite.feature for rewrite in allowed}
    known = _rewritten_lines(broken, [*filter(is_beyond_us, allowed)])

    pieces = Pieces()

    def judge(text: str) -> Fault | None:
        untouched = all(text.count(old) == count for old, (_, count) in known.items())
        if untouched and sys.version_info[:2] == _OLDEST:  # that spares the lexer
            for old, (new, _) in known.items():
                text = text.replace(old, new)
            return pieces.fault(text)
        found = newer_constructs(language, text)
        older = [s for r in found if r.feature in features and is_beyond_us(r) for s in r.splices]
        fault = pieces.fault(spliced(text, older))
        places = (r.splices[0].start for r in found if r.feature not in features)
        if (place := next(places, None)) is not None and (
            not fault or line_end(text, place) < fault.offset
        ):
            return Fault(place, "invalid syntax")
        return fault

    return judge


def _meant(language: Language, broken: str) -> list[Rewrite]:
    """The newer constructs that are no part of an error, as that in `except A, B):` is."""
    found = [r for r in newer_constructs(language, broken) if r.feature != "python 2"]
    if all(rewrite.feature in _SELF_CONTAINED for rewrite in found):
        return found
    parsed = language.parse(broken)
    broken_lines = {line_start(broken, parsed.offset(stop)) for stop in parsed.stops()}
    return [
        rewrite
        for rewrite in found
        if rewrite.feature in _SELF_CONTAINED
        or line_start(broken, rewrite.splices[0].start) not in broken_lines
    ]


def _rewritten_lines(text: str, rewrites: list[Rewrite]) -> dict[str, tuple[str, int]]:
    """For each run of lines with newer syntax: its older form, and how often it occurs."""
    runs: list[tuple[int, int, list[Splice]]] = []
    for splices in (rewrite.splices for rewrite in rewrites):
        start, end = max(line_start(text, splices[0].start) - 1, 0), line_end(text, splices[-1].end)
        if runs and start <= runs[-1][1]:
            start, _, earlier = runs.pop()
            splices = earlier + splices
        runs.append((start, end, splices))
    return {
        text[start : end + 1]: (
            spliced(text, splices, start, end + 1),
            text.count(text[start : end + 1]),
        )
        for start, end, splices in runs
    }
