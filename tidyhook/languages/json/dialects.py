"""JSON Lines, which has a whole value on each line, under the name of JSON."""

import re
from itertools import islice

from tidyhook.languages.base import Language
from tidyhook.text.verdict.fault import Dialect, Fault

_RECORD = re.compile(r"[^\s\x1e][^\r\n]*")
_LINES_SEEN = 50


def dialect(json: Language, text: str, _: Fault) -> Dialect | None:
    """The first lines tell. One of them may be broken, and is then reported."""
    firsts = (line[0] for line in islice(_RECORD.finditer(text), _LINES_SEEN))
    are_records = [line[0] in "{[" and not json.fault(line) for line in firsts]
    if sum(are_records) < max(2, len(are_records) - 1) or not are_records[0]:
        return None
    for line in _RECORD.finditer(text):
        if fault := json.fault(line[0]):
            return Dialect("it is JSON Lines", Fault(line.start() + fault.offset, fault.message))
    return Dialect("it is JSON Lines")
