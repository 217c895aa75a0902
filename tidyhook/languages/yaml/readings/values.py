"""Readings of a value's quotes. Of those that give the same value, only the first is offered."""

import re
from collections.abc import Iterator

from tidyhook.languages.yaml.libyaml import scalar_value
from tidyhook.languages.yaml.readings.lines import YamlPage
from tidyhook.text.lines import line_end
from tidyhook.text.readings.quoting import CLOSING_QUOTES, Quoting
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice, spliced

_QUOTES = "\"'"
_COMMENT = re.compile(r"[ \t]++#.*")
_ITEM_END = re.compile(r"(?<=\S)(?= *+(?:,|[\]}]++ *+(?:[,}\]#]|$)|$))", re.MULTILINE)
_LONGEST = 20_000


def readings(page: YamlPage) -> Iterator[Reading]:
    text, seen = page.text, set[tuple[int, int, str | None]]()
    quotes = sorted(_QUOTES, key=lambda q: -text.count(f": {q}") - text.count(f"- {q}"))
    quoting = Quoting(page.tokens.lexer, text, quotes)
    for start, end in dict.fromkeys(_spans(page)):
        if not 0 < end - start < _LONGEST:
            continue
        for reading in (
            quoting.quoted(start, end) if text[start] in quotes else _bare(quoting, start, end)
        ):
            value = scalar_value(spliced(text, reading.splices, start, end))
            if value is not None and (start, end, value) not in seen:
                seen.add((start, end, value))
                yield reading


def _spans(page: YamlPage) -> Iterator[tuple[int, int]]:
    """What may be one value: to the end of its line or of the deeper lines, or an item of `[ ]`."""
    for number in page.suspects:
        line = page.lines[number]
        start = line.value if not line.opens else line.content
        end = _before_comment(page.text, start, line.end)
        if not line.opens or not line.key:
            yield start, end
        if line.is_item and line.key:  # `- Note: a: b`
            yield line.content, end
        last = page.lines[page.past(number) - 1]
        if not line.opens and last.last_end > line.end and page.text[start] not in "|>":
            yield start, last.last_end
    tokens, index = page.tokens, page.error_token
    if tokens.nesting.parents[index] >= 0:
        for first in range(index, max(index - 3, 0), -1):
            if tokens.spelling(first - 1) in ("[", "{", ",", ":"):
                start = int(tokens.starts[first])
                ends = _ITEM_END.finditer(page.text, start + 1, line_end(page.text, start))
                yield from ((start, end.start()) for end, _ in zip(ends, range(3), strict=False))


def _before_comment(text: str, start: int, end: int) -> int:
    """In a quoted value, a `#` before the last quote begins no comment."""
    floor = text.rfind(text[start], start, end) if text[start] in _QUOTES else start
    comment = _COMMENT.search(text, floor, end)
    return start + len(text[start : comment.start() if comment else end].rstrip())


def _bare(quoting: Quoting, start: int, end: int) -> Iterator[Reading]:
    text, last = quoting.text, quoting.text[end - 1]
    if last in _QUOTES and text.count(last, start, end) % 2:
        yield Reading((Splice(start, start, last),), "open the string")
    yield quoting.wrapped(start, end)
    if end - start > 1 and last in CLOSING_QUOTES.get(text[start], ""):
        yield quoting.requoted(start, end)
