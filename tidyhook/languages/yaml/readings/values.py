"""Readings of a value's quotes. Of those that say the same, only the first is offered."""

import re
from collections.abc import Iterator

from tidyhook.languages.yaml.libyaml import scalar_value
from tidyhook.languages.yaml.readings.lines import Page
from tidyhook.text.lines import line_end
from tidyhook.text.reading import Reading, Slip
from tidyhook.text.splices import Splice, spliced

_OTHER = {'"': "'", "'": '"'}
_FOREIGN = {"`": "`", "“": "”", "‘": "’", "”": "”"}
_COMMENT = re.compile(r"[ \t]++#.*")
_ITEM_END = re.compile(r"(?<=\S)(?= *+(?:,|[\]}]++ *+(?:[,}\]#]|$)|$))", re.MULTILINE)
_BAD_ESCAPE = re.compile(r"""\\(?:[0abtnvfre "/\\N_LP\n]|[xuU][0-9a-fA-F]{2}|(?P<bad>))""")
_LONGEST = 20_000


def readings(page: Page) -> Iterator[Reading]:
    text, seen = page.text, set[tuple[int, int, str | None]]()
    usual = (
        "'"
        if text.count(": '") + text.count("- '") > text.count(': "') + text.count('- "')
        else '"'
    )
    for start, end in dict.fromkeys(_spans(page)):
        if not 0 < end - start < _LONGEST:
            continue
        is_quoted = text[start] in _OTHER
        for reading in _quoted(text, start, end) if is_quoted else _bare(text, start, end, usual):
            value = scalar_value(spliced(text, reading.splices, start, end))
            if value is not None and (start, end, value) not in seen:
                seen.add((start, end, value))
                yield reading


def _spans(page: Page) -> Iterator[tuple[int, int]]:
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
    floor = text.rfind(text[start], start, end) if text[start] in _OTHER else start
    comment = _COMMENT.search(text, floor, end)
    return start + len(text[start : comment.start() if comment else end].rstrip())


def _each(text: str, mark: str, start: int, end: int, new: str) -> list[Splice]:
    """Replace each such quote that no backslash escapes."""
    found = re.compile(r"\\.|(\")" if mark == '"' else "(')").finditer(text, start, end)
    return [Splice(*match.span(), new) for match in found if match[1]]


def _wrapped(text: str, start: int, end: int, usual: str, cut: int = 0) -> tuple[Splice, ...]:
    """Quotes around a span, in place of `cut` characters at each end, so that it says the same."""
    inside = text[start + cut : end - cut]
    quote = "'" if '"' in inside or "\\" in inside else '"' if "'" in inside else usual
    doubled = _each(text, "'", start + cut, end - cut, "''") if quote == "'" else []
    splices = [Splice(start, start + cut, quote), *doubled, Splice(end - cut, end, quote)]
    if len(splices) > 2 and splices[1].start == start:  # two splices cannot begin at one place
        splices[:2] = [Splice(start, start + 1, "'" * 3)]
    return tuple(splices)


def _bare(text: str, start: int, end: int, usual: str) -> Iterator[Reading]:
    last = text[end - 1]
    if last in _OTHER and text.count(last, start, end) % 2:
        yield Reading(Slip.OPEN_STRING, (Splice(start, start, last),), "open the string")
    yield Reading(Slip.QUOTE, _wrapped(text, start, end, usual), "put the value in quotes")
    if end - start > 1 and _FOREIGN.get(text[start]) == last:
        yield Reading(Slip.REQUOTE, _wrapped(text, start, end, usual, 1), "use plain quotes")


def _quoted(text: str, start: int, end: int) -> Iterator[Reading]:
    quote = text[start]
    later = [splice.start for splice in _each(text, quote, start + 1, end, "")]
    if later and later[-1] == end - 1:
        yield from _inside(text, start, end, later[:-1])
    else:
        yield Reading(Slip.CLOSE_STRING, (Splice(end, end, quote),), "close the string")
        if text[end - 1] in "'\"”’`" and end - start > 1:
            yield Reading(Slip.SWAP_QUOTE, (Splice(end - 1, end, quote),), "match the quotes")
        if later and end - later[-1] <= 3:  # `"a",`
            yield Reading(Slip.DROP_MARK, (Splice(later[-1] + 1, end, ""),))
        if later:  # `"{{ root }}"/bin`
            splices = *_each(text, quote, start + 1, end, ""), Splice(end, end, quote)
            yield Reading(Slip.MOVED_QUOTE, splices, "move the closing quote to the end")
    if not later:
        yield Reading(Slip.STRAY_QUOTE, (Splice(start, start + 1, ""),))
    else:
        yield Reading(Slip.QUOTE, _wrapped(text, start, end, quote), "put the value in quotes")


def _inside(text: str, start: int, end: int, inner: list[int]) -> Iterator[Reading]:
    """The value has its two quotes, and something between them is at fault."""
    quote, other = text[start], _OTHER[text[start]]
    if quote == '"':
        bad = [m.start() for m in _BAD_ESCAPE.finditer(text, start, end) if m["bad"] is not None]
        every = [m.start() for m in re.compile(r'\\[\\"]?').finditer(text, start, end - 1)]
        lone = [at for at in every if text[at + 1] not in '\\"']
        for slip, places in (Slip.ESCAPE_ALL, lone), (Slip.ESCAPE_BAD, bad):
            splices = tuple(Splice(at, at, "\\") for at in places)
            yield from [Reading(slip, splices, "escape the backslashes")] * bool(bad)
        if bad and all(text[at + 1] == "'" for at in bad):
            yield Reading(Slip.UNESCAPE, tuple(Splice(at, at + 1, "") for at in bad))
    if not inner:
        return
    escape = "\\" if quote == '"' else "'"
    splices = tuple(Splice(at - (text[at - 1] == "\\"), at, escape) for at in inner)
    yield Reading(Slip.ESCAPE_QUOTES, splices, "escape the quotes inside the string")
    if any(text[at - 1].isalpha() and text[at + 1].isalpha() for at in inner) and quote == "'":
        return  # an apostrophe
    is_pair = not len(inner) % 2 and f"{quote} {quote}" not in text[inner[0] : inner[1] + 1]
    if is_pair and other not in text[inner[0] : inner[-1]]:
        splices = tuple(Splice(at, at + 1, other) for at in inner)
        yield Reading(Slip.INNER_QUOTES, splices, f"use {other} quotes inside the string")
    splices = tuple(Splice(at, at + 1, "") for at in inner)
    yield Reading(
        Slip.STRAY_QUOTE, splices, "delete the quotes inside the string" * (len(inner) > 1)
    )
