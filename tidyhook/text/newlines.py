"""Repair sees only `\\n`, and a last line that has one. This maps back to the text as saved."""

import re
from bisect import bisect_left

from tidyhook.text.lines import ANY_LINE_END
from tidyhook.text.splices import Splice

_LINE_END = re.compile(ANY_LINE_END)


class Newlines:
    def __init__(self, text: str) -> None:
        self.text = text
        self.plain = text.replace("\r\n", "\n").replace("\r", "\n")
        self._unfinished = not self.plain.endswith("\n")
        self.plain += "\n" * self._unfinished
        pairs = re.finditer("\r\n", text)
        self._pairs = [match.start() - count for count, match in enumerate(pairs)]

    def saved(self, offset: int) -> int:
        """The offset in the saved text of one in the plain text."""
        return min(offset + bisect_left(self._pairs, offset), len(self.text))

    def unsaved(self, offset: int) -> int:
        """The offset in the plain text of one in the saved text."""
        return offset - self.text.count("\r\n", 0, offset)

    def unspliced(self, splice: Splice) -> Splice:
        """The same splice of the plain text, given one of the saved text."""
        start, end, text = splice
        return Splice(self.unsaved(start), self.unsaved(end), _LINE_END.sub("\n", text))

    def position(self, offset: int) -> tuple[int, int]:
        """The line and column, from 1, of an offset in the plain text."""
        offset = min(offset, len(self.plain) - self._unfinished)
        return self.plain.count("\n", 0, offset) + 1, offset - self.plain.rfind("\n", 0, offset)

    def splice(self, splice: Splice) -> Splice:
        """The same splice of the saved text, with the line ends of its neighbours."""
        start, end, text = splice
        if self._unfinished and end == len(self.plain):
            # The saved text keeps its lack of a last line end.
            if start == end:
                text = "\n" + text
            elif not text and start and self.plain[start - 1] == "\n":
                start -= 1
            text = text.removesuffix("\n")
        start, end = self.saved(start), self.saved(end)
        if "\n" in text:
            above = max(self.text.rfind("\n", 0, start), self.text.rfind("\r", 0, start))
            near = _LINE_END.search(self.text, start) or _LINE_END.search(
                self.text, max(above - 1, 0)
            )
            text = text.replace("\n", near[0] if near else "\n")
        return Splice(start, end, text)
