"""`<` and `>` are brackets around types, and elsewhere comparisons. Only the text tells which."""

import re

from tidyhook.text.lines import line_end, line_start
from tidyhook.text.splices import Splice

_OPENER = re.compile(r"(?:\b[A-Z]\w*|::)<(?=[\w&(\[{'?])")
_CLOSER = re.compile(r"(?<![-=\s])>")
_NEAR = 200


def closes_type_arguments(text: str, splice: Splice) -> bool:
    """Whether it writes the `>` that its line lacks, as in `List<Set<Key> keys`."""
    at = splice.start
    if not splice.text.strip() or splice.text.strip("> "):
        return False
    start, end = max(line_start(text, at), at - _NEAR), min(line_end(text, at), at + _NEAR)
    unclosed = len(_OPENER.findall(text, start, end)) - len(_CLOSER.findall(text, start, end))
    return unclosed > 0 and bool(_OPENER.search(text, start, at))
