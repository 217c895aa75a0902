"""Tabs that YAML 1.2 takes for white space, and that PyYAML and ruamel.yaml refuse."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

import yaml

from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice
from tidyhook.text.verdict.flaws import Flaw

_EMPTY_LINE = r"(?<![^\r\n])(?P<empty> *+\t[ \t]*+)(?=[#\r\n]|\Z)"
_BLANKS = re.compile(rf"{_EMPTY_LINE}|(?<!\S)#[^\r\n]*+|(?P<blanks>(?<! ) *+\t[ \t]*+)")
_HEADER = re.compile(r"[^|>]*+[|>][-+]?(\d?)[^\r\n]*+")
_FIRST_MARGIN = re.compile(r"[\r\n]( *+)[^\s]")


def stray_tabs(text: str, events: Iterable[Any]) -> Iterator[Flaw]:
    """A tab may stand in quotes, in a comment, in a block scalar and between bracketed items."""
    position = brackets = 0
    for event in events:
        start, end = event.start_mark.index, event.end_mark.index
        is_scalar = type(event) is yaml.ScalarEvent
        if not brackets:
            yield from _tabs(text, position, start)
        position = max(position, start)
        if is_scalar and event.style in ("|", ">"):
            yield from _tabs_in_block(text, start, end)
        elif is_scalar and not event.style:
            yield from _tabs(text, start, end, in_value=True)
        elif isinstance(event, yaml.CollectionStartEvent):
            brackets += bool(event.flow_style)
        elif isinstance(event, yaml.CollectionEndEvent) and brackets:
            brackets -= 1
        position = max(position, end) if is_scalar else position


def _tabs(text: str, start: int, end: int, *, in_value: bool = False) -> Iterator[Flaw]:
    if text.find("\t", start, end) < 0:
        return
    for found in _BLANKS.finditer(text, start, end):
        if found["empty"]:
            yield _on_empty_line(found)
        elif found["blanks"]:
            is_last = text[found.end() : found.end() + 1] in "\r\n"
            title, new = ("delete the tab", "") if is_last else ("write a space", " ")
            doubt = "it may change the value" if in_value else "many tools read it as it is"
            remedy = Reading((Splice(*found.span(), new),), title)
            at = text.index("\t", found.start())
            yield Flaw(at, "Python's loaders refuse a tab outside quotes", (remedy,), doubt)


def _tabs_in_block(text: str, start: int, end: int) -> Iterator[Flaw]:
    """Below `key: |`, a tab is text unless it is left of the block's margin."""
    if text.find("\t", start, end) < 0 or not (header := _HEADER.match(text, start)):
        return
    yield from _tabs(text, start, header.end())
    first = _FIRST_MARGIN.search(text, header.end(), end)
    margin = int(header[1] or (len(first[1]) if first else 1))
    for found in re.compile(_EMPTY_LINE).finditer(text, header.end(), end):
        if found[0].index("\t") < margin:
            yield _on_empty_line(found)


def _on_empty_line(found: re.Match[str]) -> Flaw:
    remedy = Reading((Splice(*found.span(), ""),), "delete the tab")
    at = found.start() + found[0].index("\t")
    return Flaw(at, "most loaders refuse a tab on a line with no data", (remedy,))
