"""Readings of indentation: a line, a block or a run of siblings belongs at another depth."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice

from tidyhook.languages.yaml.libyaml import syntax_fault
from tidyhook.languages.yaml.readings.lines import KEY, Line, Page
from tidyhook.text.reading import Reading, Slip
from tidyhook.text.splices import Patch, Splice, moved, spliced

_MARGIN = re.compile(r"^[ \t]*+(?=\S)", re.MULTILINE)
_ENTRY = re.compile(rf"^(?P<margin> *+)(?:- +)?(?=[\w\"'].{{0,40}}?:){KEY}:\s|^---|\Z", re.M)
_MAX_READINGS, _MAX_LEVELS = 40, 5


def readings(page: Page) -> Iterator[Reading]:
    yield from _text_moved(page)
    yield from _without_tabs(page)
    yield from islice(_entries_moved(page), _MAX_READINGS)


def _entries_moved(page: Page) -> Iterator[Reading]:
    for first in _firsts(page):
        line = page.lines[first]
        for past in _pasts(page, first):
            margins = _margins(page, line.start, page.lines[past - 1].last_end)
            for column in _columns(page, first, past):
                patch = _shifted(margins, lambda old, by=column - line.column: old + by)
                if patch and _gets_past_error(page, first, past, patch):
                    yield Reading(Slip.SHIFT_LINE if past == first + 1 else Slip.SHIFT_BLOCK, patch)


def _firsts(page: Page) -> list[int]:
    """The error's line, the lines that the one above is inside, and the eldest sibling of each."""
    found = [page.here]
    for number in page.above(page.here - 1)[:_MAX_LEVELS] if page.here else ():
        parent = [*page.above(number), -1][1]
        found += number, parent + 1
    return list(dict.fromkeys(found))


def _pasts(page: Page, first: int) -> list[int]:
    """Where the lines that move together may end."""
    column, lines = page.lines[first].column, range(first + 1, len(page.lines))
    shallower = next((n for n in lines if page.lines[n].column < column), len(page.lines))
    found = [first + 1, page.past(first), page.past(first, siblings=True), shallower, page.here]
    return [past for past in dict.fromkeys(found) if past > first]


def _columns(page: Page, first: int, past: int) -> list[int]:
    """Those that the lines above and below, and the same key elsewhere, suggest."""
    line, found = page.lines[first], [0]
    if first:
        for number in page.above(first - 1):
            found += page.lines[number].column, page.lines[number].inner
        found.append(page.lines[first - 1].inner + page.step)
    for below in page.lines[past : past + 1]:
        beside = below.column - (line.inner - line.column)
        found += below.column, beside, beside - page.step, below.inner, below.inner + page.step
    others = Counter(o.column for o in page.lines if _is_like(o, line) and o.column != line.column)
    found += (column for column, _ in others.most_common(1))
    return [column for column in dict.fromkeys(found) if 0 <= column != line.column]


def _is_like(one: Line, other: Line) -> bool:
    return (one.key, one.is_item) == (other.key, other.is_item)


def _margins(page: Page, start: int, end: int) -> list[re.Match[str]]:
    """Those of the lines in a span. Comments stay where they are."""
    tokens = page.tokens
    return [
        margin
        for margin in _MARGIN.finditer(page.text, start, end)
        if page.text[margin.end()] != "#" or tokens.starts[tokens.at(margin.end())] <= margin.end()
    ]


def _shifted(margins: list[re.Match[str]], width: Callable[..., int], tab: int = 2) -> Patch:
    widths = [width(len(margin[0].expandtabs(tab))) for margin in margins]
    splices = (Splice(*m.span(), " " * n) for m, n in zip(margins, widths, strict=True))
    changed = (s for s, margin in zip(splices, margins, strict=True) if s.text != margin[0])
    return () if min(widths, default=0) < 0 else tuple(changed)


def _gets_past_error(page: Page, first: int, past: int, patch: Patch) -> bool:
    """Most shifts fail, and libyaml is far quicker to say so. It sees only the lines at stake."""
    top, *outer = (page.lines[number] for number in page.above(max(first - 1, 0)))
    head = "".join(page.text[line.start : line.end + 1] for line in reversed(outer))
    end = page.lines[max(past - 1, page.here)].last_end
    fault = syntax_fault(head + spliced(page.text, patch, top.start, end) + "\n")
    goal = len(head) + moved(page.lines[page.here].last_end, patch) - top.start
    return fault is None or fault.offset > goal


def _text_moved(page: Page) -> Iterator[Reading]:
    """Lines of a long value have slipped out from under their key."""
    if not page.here:
        return
    text, line, owner = page.text, page.lines[page.here], page.lines[page.here - 1]
    least = owner.inner if owner.key else owner.column - (not owner.is_item)
    own_lines = _margins(page, owner.start, owner.last_end)[1:]
    later = [len(margin[0]) for margin in _margins(page, line.end, line.end + 2000)[:1]]
    columns = [*(len(margin[0]) for margin in own_lines[:1]), *later, least + page.step]
    column = next(column for column in columns if column > least)
    entries = (e for e in _ENTRY.finditer(text, line.end) if len(e["margin"] or "") <= least)
    for end in dict.fromkeys([*(entry.start() for entry in islice(entries, 2)), line.end]):
        margins = _margins(page, line.start, end)
        yield Reading(Slip.SHIFT_TEXT, _shifted(margins, lambda old: max(old, column)))
        yield Reading(Slip.SHIFT_TEXT, _shifted(margins, lambda old: old + column - line.column))
    if own_lines and line.column > least:  # or else the value's first lines are too deep
        yield Reading(Slip.SHIFT_TEXT, _shifted(own_lines, lambda old: min(old, line.column)))


def _without_tabs(page: Page) -> Iterator[Reading]:
    """All the lines in a row that have tabs, with a tab of each usual width."""
    line, past = page.lines[page.here], page.here
    for other in page.lines[page.here :]:
        if "\t" not in page.text[other.start : other.body]:
            break
        past += 1
    if past > page.here:
        margins = _margins(page, line.start, page.lines[past - 1].last_end)
        for tab in (2, 4, 8, 0):
            yield Reading(Slip.SHIFT_BLOCK, _shifted(margins, lambda old: old, tab))
