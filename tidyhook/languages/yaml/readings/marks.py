"""Readings of the marks that give a line its role: its dash, its colon and the space after each."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

from tidyhook.languages.yaml.readings.lines import YamlPage
from tidyhook.text.readings.page import Line
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_WORD = r"""(?:[\w./-]++|"[^"\n]*+"|'[^'\n]*+')"""
_VALUE = r"""["'](?:[^"'\n]*\{\{|[.~]*/[^"'\n]*["']:/)"""
_KEY = rf"""(?!{_VALUE}){_WORD}(?: (?!(?:is|in|not)\b)\w++){{0,3}}"""
"""What could be a key. `"{{ root }}":/data` is a value, and `name is defined` a condition."""
_AT_CONTENT = [
    (rf"{_KEY}:(?P<at>)(?!//)\S", " "),  # port:80
    (r"-(?P<at>)[^\s-]", " "),  # -name
    (rf"{_KEY}(?P<at>)(?:[ \t]++#.*|[ \t]*+)$", ":"),  # ports
    (rf"{_WORD}(?P<at>)[ \t]++(?!(?:is|in|not)\b)[^\s:=#]", ":"),  # port 80
    (rf"{_WORD}(?P<at> *+[=;：] *+)(?=\S)", ": "),  # port = 80
    (rf"{_WORD}(?P<at> *+[=;：]) *+$", ":"),  # ports;
    (r"(?P<at>[=*+_•–—]) ", "-"),  # * item
    (r"(?P<at>--|-{4,}|—)[ \t]*+$", "---"),
    (r".*?\S(?P<at> ?:)[ \t]*+$", ""),  # id: 7:
    (rf"{_WORD}:(?P<at> ?[:,;.])(?=\s|$)", ""),  # port: : 80
    (rf"{_WORD}:(?P<at> ++(?:\{{\}}|\[\]))[ \t]*+(?:#.*)?$", ""),  # limits: {}
    (r'"[\w./-]++(?P<at>):(?:\s|$)', '"'),  # "port: 80
    (r"'[\w./-]++(?P<at>):(?:\s|$)", "'"),
    (rf"(?P<at>(?P<key>{_WORD}): )(?P=key):", ""),  # port: port: 80
]
"""(a pattern from a line's content on, what takes the place of its group `at`)"""
_LATER_ENTRY = re.compile(r"(?P<gap> *+)(?P<dash>- +)?(?<![\w/-])[A-Za-z_][\w.-]*+:(?=\s)")
_ODD = re.compile("[\xa0\u2000-\u200a\u3000]|(?P<unseen>[\x00-\x08\x0b-\x1f\x7f-\x9f\u200b\ufeff])")
_BLANK_WITH_TAB = re.compile(r"^[ ]*+\t[ \t]*+(?=#|$)", re.MULTILINE)


def readings(page: YamlPage) -> Iterator[Reading]:
    for number in page.suspects:
        line = page.lines[number]
        yield from _by_pattern(page.text, line)
        yield from _dashes(page.text, line)
        yield from _mark_in_margin(page.text, line)
        yield from _line_breaks(page, number)
        yield from _long_value(page, number)
        yield from _misspelt_alias(page.text, line)
        yield from _odd_characters(page.text, line)
    yield from _tabs_between(page)


def _by_pattern(text: str, line: Line) -> Iterator[Reading]:
    for pattern, new in _AT_CONTENT:
        if found := re.compile(pattern).match(text, line.content, min(line.end, line.body + 2000)):
            yield Reading((Splice(*found.span("at"), new),))


def _dashes(text: str, line: Line) -> Iterator[Reading]:
    """Add or delete a dash. The content either keeps its column, or moves by the dash's width."""
    if line.is_item:
        width = line.content - line.body
        for new in (" " * width, ""):
            yield Reading((Splice(line.body, line.content, new),), "delete the '-'")
        if width > 2:  # `-  name: a⏎  run: b`
            yield Reading((Splice(line.body + 2, line.content, ""),))
        return
    for taken in dict.fromkeys([0, min(line.body - line.start, 2)]):
        yield Reading((Splice(line.body - taken, line.body, "- "),), "insert '-'")


def _mark_in_margin(text: str, line: Line) -> Iterator[Reading]:
    """A diff's `+`, or a stray key, before the indentation: `+    run: b`."""
    if line.column < 2 and re.compile(r"\S   ").match(text, line.body):
        for new in dict.fromkeys(["", " ", " " * (line.column + 1)]):
            splice = Splice(line.start, line.body + 1, new)
            yield Reading((splice,), f"delete {text[line.body]!r}")


def _line_breaks(page: YamlPage, number: int) -> Iterator[Reading]:
    """`name: a run: b` is two lines, and so are `server: port: 80` and `steps: - a`."""
    text, line = page.text, page.lines[number]
    title, cause = "break the line", "two lines seem to be joined here"
    if line.key and text.startswith("- ", line.value):
        yield Reading((_break(text, line.value, line.inner + page.step),), title)
    for entry in [*_LATER_ENTRY.finditer(text, line.value, line.end)][:2] if line.key else ():
        at = entry.end("gap")
        if text.count('"', line.value, at) % 2:  # `run: echo "Version: 1"`
            continue
        column = line.inner + page.step * (at == line.value)
        if entry["dash"] and at > line.value:
            column = max(line.inner - len(entry["dash"]), 0)
        outer = (page.lines[n].inner for n in page.above(number))
        columns = [column, *(each for each in outer if each == len(entry["gap"]) > 1)]
        yield from (Reading((_break(text, at, c),), title, cause=cause) for c in columns)


def _break(text: str, at: int, column: int) -> Splice:
    start = at
    while text[start - 1] in " \t":
        start -= 1
    return Splice(start, at, "\n" + " " * column)


def _long_value(page: YamlPage, number: int) -> Iterator[Reading]:
    """Lines of text that lack their `|`, or that begin beside it."""
    text, line = page.text, page.lines[number]
    below = page.lines[number + 1 : page.past(number)]
    column = below[0].column if below else line.inner + page.step
    if header := re.compile(r"[|>][-+]?[ \t]*+(?=[^\s#])").match(text, line.value, line.end):
        yield Reading((_break(text, header.end(), column),), "break the line")
    if line.is_item or not (holders := page.above(number)[1:]):
        return
    owner, block = page.lines[holders[0]], page.lines[holders[0] + 1 : page.past(holders[0])]
    has_prose = any(not other.key and not other.is_item for other in block)
    if has_prose and owner.key and text[owner.last_end - 1] == ":":
        splice = Splice(owner.last_end, owner.last_end, " |")
        cause = f"the lines under `{owner.key}:` are text, but lack the '|'"
        yield Reading((splice,), "mark the lines as text with '|'", cause=cause)


def _misspelt_alias(text: str, line: Line) -> Iterator[Reading]:
    """`<<: *defualts` → `<<: *defaults`"""
    if alias := re.compile(r"\*([\w-]++)").match(text, line.value):
        anchors = re.compile(r"(?<=\s&)[\w-]++").findall(text, 0, line.start)
        for name in get_close_matches(alias[1], anchors, n=1, cutoff=0.8):
            yield Reading((Splice(*alias.span(1), name),))


def _odd_characters(text: str, line: Line) -> Iterator[Reading]:
    found = _ODD.finditer(text, line.start, max(line.end, line.last_end))
    marks = (odd for odd in found if odd["unseen"] or odd.start() <= line.content + 40)
    splices = tuple(Splice(*odd.span(), "" if odd["unseen"] else " ") for odd in marks)
    yield Reading(splices)


def _tabs_between(page: YamlPage) -> Iterator[Reading]:
    """libyaml minds a tab even on a line that is blank, or has only a comment."""
    lines = page.lines[max(page.here - 1, 0) : page.here + 2]
    end = lines[-1].end if page.here + 1 < len(page.lines) else len(page.text)
    for blank in [*_BLANK_WITH_TAB.finditer(page.text, lines[0].start * bool(page.here), end)][:4]:
        is_comment = page.text.startswith("#", blank.end())
        splice = Splice(*blank.span(), blank[0].expandtabs(2) * is_comment)
        yield Reading((splice,), "take the tab out")
