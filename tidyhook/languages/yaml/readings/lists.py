"""Slips in a list that is written in `[ ]` on one line. To quote them would hide the items."""

import re
from collections.abc import Iterator

from tidyhook.text.lines import line_end, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_LIST = re.compile(r"[ \t]*+(?:- ++)?(?:[\w.-]++: ++)?(?P<list>\[(?!\[)[^{}#]*\])[ \t]*+")
_SLIPS = [
    (r"(?<!\])\] ?,? ?\[(?!\[)", ", "),  # [a][b]
    (r"(?<=,) ?,", ""),  # [a,,b]
    (r"""(?<=["'])[.;，、](?= ?["'][^\s,\]])""", ","),  # ["a". "b"]
]
"""(a pattern, what takes its place)"""


def readings(text: str, offset: int) -> Iterator[Reading]:
    if found := _LIST.fullmatch(text, line_start(text, offset), line_end(text, offset)):
        for pattern, new in _SLIPS:
            marks = re.compile(pattern).finditer(text, *found.span("list"))
            if splices := tuple(Splice(*mark.span(), new) for mark in marks):
                yield Reading(splices)
