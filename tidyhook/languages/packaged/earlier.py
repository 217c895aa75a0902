"""Which of a text's errors an earlier text of its file had already."""

from collections.abc import Iterator, Sequence

from tidyhook.languages.packaged.errors import Mark, TreeError
from tidyhook.languages.packaged.macros import MACRO
from tidyhook.text.hunks import Hunk, hunks


class Earlier:
    """An earlier text, and the errors that tree-sitter found in it."""

    def __init__(self, text: str, errors: Sequence[TreeError]) -> None:
        self.text, self.errors = text, errors
        self._marks = {mark for error in errors for mark in error.marks}
        lines = text.split("\n")
        self._marked_lines = {lines[mark.line].strip() for mark in self._marks}
        self._lost_lines = {line for error in errors for line in error.lines}
        self._unknown = _unknown_macros(lines, errors)

    def new(self, text: str, errors: Sequence[TreeError]) -> list[TreeError]:
        """Those of a later text's errors that this one did not have.

        An error is old if each of its marks is: that line had it, or is a copy of one that did, or
        uses a macro that always had one. It is also old if it lies inside an old one, where
        the parser was lost already, and no bracket or quote has lost its partner since.
        """
        if not self.errors or not errors:
            return list(errors)
        changes = hunks(self.text, text)
        origins, lines = [*_origins(text, changes)], text.split("\n")
        quotes = sum(hunk.new.count('"') - hunk.old.count('"') for hunk in changes)
        is_balanced = not sum(hunk.imbalance for hunk in changes) and not quotes % 2

        def is_old(mark: Mark) -> bool:
            if any(Mark(line, mark.text) in self._marks for line in origins[mark.line]):
                return True
            line = lines[mark.line].strip()
            is_copy = line in self._marked_lines and any(map(str.isalpha, line))
            return is_copy or not self._unknown.isdisjoint(MACRO.findall(line))

        def was_lost(mark: Mark) -> bool:
            earlier = origins[mark.line]
            return not self._lost_lines.isdisjoint(earlier or [earlier.start])

        return [
            error
            for error in errors
            if not all(is_old(mark) or (is_balanced and was_lost(mark)) for mark in error.marks)
        ]


def _unknown_macros(lines: Sequence[str], errors: Sequence[TreeError]) -> set[str]:
    """The macros that have an error on every line of code that uses them."""
    marked = {mark.line for error in errors for mark in error.marks}
    found = {word for line in marked for word in MACRO.findall(lines[line])}
    others = (line for number, line in enumerate(lines) if found and number not in marked)
    code = (line for line in others if not line.lstrip().startswith(("#", "//", "/*", "*")))
    return found.difference(*map(MACRO.findall, code))


def _origins(text: str, changes: Sequence[Hunk]) -> Iterator[range]:
    """For each line, the earlier line that it is, or else the lines that its hunk replaced."""
    offset = earlier = 0
    for hunk in changes:
        same, replaced = text.count("\n", offset, hunk.start), hunk.old.count("\n")
        yield from (range(line, line + 1) for line in range(earlier, earlier + same))
        earlier += same + replaced
        yield from [range(earlier - replaced, earlier)] * hunk.new.count("\n")
        offset = hunk.end
    rest = range(earlier, earlier + text.count("\n", offset) + 1)
    yield from (range(line, line + 1) for line in rest)
