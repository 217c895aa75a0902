"""The lines around an error, as a person sees them: margin, dashes, key and value."""

import re
from collections.abc import Iterator
from itertools import islice, takewhile

from tidyhook.languages.yaml.layout import block_lines
from tidyhook.languages.yaml.libyaml import syntax_fault
from tidyhook.text.lines import line_start
from tidyhook.text.readings.page import Line, Page
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice, moved, spliced

_KEY = r"""(?:"[^"\n]*+"|'[^'\n]*+'|[^\s#'"\[{](?:[^\n:#]|:(?=\S)|(?<=\S)#)*+)"""
_PARTS = re.compile(
    rf"(?P<margin>[ \t]*+)(?:-(?:[ \t]++|(?=\n)))*+(?P<content>)"
    rf"(?:(?P<key>{_KEY})[ \t]*+:(?:[ \t]++|(?=\n)))?(?P<value>.*)"
)
_MARGIN = re.compile(r"^[ \t]*+(?=\S)", re.MULTILINE)
_ITEM = re.compile(r"[ \t]*+- ")
_ENTRY = re.compile(rf"^(?P<margin> *+)(?:- +)?(?=[\w\"'].{{0,40}}?:){_KEY}:\s|^---|\Z", re.M)


class YamlPage(Page):
    tab = 2
    uses_tabs = False

    @property
    def suspects(self) -> range:
        """The error's line, and the one above it."""
        return range(self.here, max(self.here - 2, -1), -1)

    def text_shifts(self) -> Iterator[Reading]:
        """Lines of a long value are too shallow: `run: |⏎  a⏎b` → `run: |⏎  a⏎  b`."""
        if not self.here:
            return
        text, line, owner = self.text, self.lines[self.here], self.lines[self.here - 1]
        least = owner.inner if owner.key else owner.column - (not owner.is_item)
        own, later = (
            self._margins(owner.end, owner.last_end),
            self._margins(line.end, line.end + 999),
        )
        columns = [*(len(margin[0]) for margin in own[:1] + later[:1]), least + self.step]
        column = next(column for column in columns if column > least)
        entries = (e for e in _ENTRY.finditer(text, line.end) if len(e["margin"] or "") <= least)
        # In a block of text, a line that begins with `#` is text too.
        start = owner.last_end if text.startswith(("|", ">"), owner.value) else line.start
        under = f"the block under `{owner.key}:`" if owner.key else "the value above"
        for end in dict.fromkeys([*(entry.start() for entry in islice(entries, 2)), line.end]):
            margins = [*_MARGIN.finditer(text, start, end)]
            while margins and text[margins[-1].end()] == "#":
                margins.pop()
            shallow = (m for m in margins if len(m[0]) < column)
            splices = tuple(Splice(*margin.span(), " " * column) for margin in shallow)
            yield Reading(splices, cause=f"this line has fallen out of {under}")

    def _first_tokens(self) -> list[int]:
        return [*block_lines(self.tokens).tolist()]

    def _line(self, first: int, last: int) -> Line:
        body, last_end = int(self.tokens.starts[first]), int(self.tokens.ends[last])
        parts = _PARTS.match(self.text, line_start(self.text, body))
        assert parts
        column = len(parts["margin"].expandtabs(self.tab))
        offsets = parts.start(), body, parts.start("content"), *parts.span("value"), last_end
        return Line(first, column, parts["key"], *offsets)

    def _starts(self, line: Line) -> list[int]:
        """The lines of a long value move with its key, but not items that ran into a plain one."""
        starts = [margin.start() for margin in self._margins(line.start, line.last_end)]
        if self.text[line.value : line.value + 1] in "|>\"'[{":
            return starts
        return [*starts[:1], *takewhile(lambda at: not _ITEM.match(self.text, at), starts[1:])]

    def _margins(self, start: int, end: int) -> list[re.Match[str]]:
        """Those of the lines in a span, comments aside."""
        text, tokens = self.text, self.tokens
        return [
            margin
            for margin in _MARGIN.finditer(text, start, end)
            if text[margin.end()] != "#" or tokens.starts[tokens.at(margin.end())] <= margin.end()
        ]

    def _may_mend(self, first: int, past: int, by: int) -> bool:
        """libyaml is asked, and sees only the lines at stake."""
        patch = self._shifted(first, past, by, self.tab)
        top, *outer = (self.lines[number] for number in self.above(max(first - 1, 0)))
        head = "".join(self.text[line.start : line.end + 1] for line in reversed(outer))
        end = self.lines[max(past - 1, self.here)].last_end
        fault = syntax_fault(head + spliced(self.text, patch, top.start, end) + "\n")
        goal = len(head) + moved(self.lines[self.here].last_end, patch) - top.start
        return fault is None or fault.offset > goal
