"""YAML that other tools bend, and the template tags that its strings hold."""

import re
from collections.abc import Iterator

from tidyhook.languages.base import Language
from tidyhook.text.lines import line_start
from tidyhook.text.verdict.fault import Dialect, Fault

# What each tool adds. Without it, the text must be YAML.
_ADDITIONS = {
    "it is written for Unity": r"(?m)(?<=^--- )!u!\d+ &-?\d+(?: stripped)?",
    "it is written for OpenCV": r"\A%YAML:1\.\d",
}
_DASHES = r"(?P<margin>[ \t]*+(?:- ++)*+)"
_ENTRY = re.compile(
    rf"""{_DASHES}(?:(?:"[^"]*+"|'[^']*+'|[^\s#'"{{][^#'"{{]*?):(?:\s++|$)|(?<=- ))(?P<value>.*)"""
)
_BLOCK_HEADER = re.compile(r"(?:[&!]\S*+ ++)*+[|>][-+\d]{0,2}\s*+(?:#.*)?")
_LINES_ABOVE = 500


def dialect(yaml: Language, text: str, fault: Fault) -> Dialect | None:
    if fault.reason:
        return Dialect(fault.reason, is_certain=True)
    for reason, addition in _ADDITIONS.items():
        plain, count = re.subn(addition, lambda found: " " * len(found[0]), text)
        if count:
            return Dialect(reason, yaml.fault(plain), is_certain=True)
    return None


def string_around(text: str, tag: int) -> int | None:
    """The entry whose value a bare Jinja or Go tag may be a part of.

    The value may lack its quotes (`name: {{ a }}`) or its `>`, or the tag's line may have fallen
    out of a block scalar. No such slip explains `{% if a %}` on a line of its own below `b: 1`.
    """
    if not text.startswith(("{{", "{%", "{#", "${{"), tag):
        return None
    start = line_start(text, tag)
    column = len(text[start:tag]) - len(text[start:tag].lstrip())
    owner, outer = None, None
    for offset, entry in _entries_above(text, tag):
        depth, value = len(entry["margin"]), entry["value"].strip()
        if outer is None and (offset == start or (column >= depth and _is_open(value))):
            owner = offset
        if outer is None or depth < outer:
            if _BLOCK_HEADER.fullmatch(value):
                return offset
            outer = depth
    return owner


def _entries_above(text: str, end: int) -> Iterator[tuple[int, re.Match[str]]]:
    """The lines that have a key or a dash, from the one that ends here upward."""
    for _ in range(_LINES_ABOVE):
        start = line_start(text, end)
        if entry := _ENTRY.match(text[start:end].rstrip("\r")):
            yield start, entry
        if not start:
            return
        end = start - 1


def _is_open(value: str) -> bool:
    """Whether the next line could go on with it: it is empty, or its quote is not closed."""
    return value[:1] in ("", "#") or (value[0] in "\"'" and value.count(value[0]) % 2 == 1)
