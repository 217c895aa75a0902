"""Readings of a block of which only the first line is commented out."""

import re
from collections.abc import Iterator

from tidyhook.languages.yaml.readings.lines import YamlPage
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_HEADER = re.compile(
    r"^(?P<margin> *+)(?P<mark>#(?P<space> ?)) *+(?:- +)?[\w.-]++: *+$", re.MULTILINE
)
_NEAR = 2000


def readings(page: YamlPage) -> Iterator[Reading]:
    """Either the first line comes back, or the rest of the block becomes a comment too."""
    for number in dict.fromkeys([page.here, *page.above(max(page.here - 1, 0))[:3], 0]):
        line, floor = page.lines[number], page.lines[number - 1].last_end if number else 0
        headers = _HEADER.finditer(page.text, max(floor, line.start - _NEAR), line.start)
        for header in [h for h in headers if len(h["margin"]) < line.column][-1:]:
            cause = "the first line of this block is commented out"
            for end in sorted(set(header.span("space"))):
                splice = Splice(header.start("mark"), end, "")
                yield Reading((splice,), "uncomment the first line", cause=cause)
            block = page.lines[number : page.past(number, siblings=True)]
            if all(each.last_end <= each.end for each in block):
                places = (each.start + len(header["margin"]) for each in block)
                splices = tuple(Splice(at, at, header["mark"]) for at in places)
                yield Reading(splices, "comment out the block", cause=cause)
