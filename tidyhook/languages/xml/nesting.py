"""Guesses at tags that do not pair: one is missing, surplus or misspelt, or lacks a mark."""

import re
from collections.abc import Iterator, Sequence

from tidyhook.languages.xml.endings import (
    closing,
    end_by_indentation,
    end_of_words,
    end_tag,
    from_remains,
)
from tidyhook.languages.xml.guesses import replacing
from tidyhook.languages.xml.tags import Tag, is_askew, paired, tags_of
from tidyhook.text.lines import indentation, line_end, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_SUSPECTS = 4
"""How many of the open tags are suspected, and how many pairs that are out of line."""
_EMPTY_IN_HTML = ("br", "hr", "img", "wbr")


def guesses(text: str, offset: int) -> Iterator[Reading]:
    """For the tag at this offset that expat rejects, or for the end of the text.

    The mistake may lie far above. An inner `<li>` without its end tag takes that of an outer one,
    and then only their indentation shows it.
    """
    tags = tags_of(text)
    above = [tag for tag in tags if tag.end <= offset]
    pairs, unclosed = paired(above)
    rejected = next((tag for tag in tags[len(above) :][:1] if tag.step < 0), None)
    askew = [pair for pair in pairs if is_askew(*pair)]
    suspects = askew[-_SUSPECTS:] + (pairs[-1:] if not unclosed else [])
    openers = unclosed[-_SUSPECTS:] + [opener for opener, _ in suspects]
    closers = [*filter(None, [rejected]), *(closer for _, closer in suspects)]
    limit = rejected.start if rejected else len(text)
    for opener in openers:
        yield from _of_opener(text, tags, opener, limit)
    for closer in closers:
        yield from _of_closer(text, tags, closer)
    for count in range(1, min(len(unclosed), 3 * _SUSPECTS) + 1):
        yield closing(text, above, unclosed[-count:], limit, is_flat=True)
        if count > 1:
            yield closing(text, above, unclosed[-count:], limit)
    if rejected and unclosed:
        yield from _renamings(unclosed[-1], rejected)
        if text.startswith(inner := f"</{unclosed[-1].name}>", rejected.end):  # `<b><i></b></i>`
            swapped = inner + text[rejected.start : rejected.end]
            yield replacing(rejected.start, rejected.end + len(inner), swapped, "swap the end tags")


def _of_opener(text: str, tags: Sequence[Tag], tag: Tag, limit: int) -> Iterator[Reading]:
    """The ways in which a start tag may have come to lack its end tag."""
    name, end = tag.name, end_by_indentation(text, tags, tag, limit)
    if end > tag.end:
        yield closing(text, tags, [tag], limit)
    following = next((other for other in tags if tag.end <= other.start < limit), None)
    first_end = end_of_words(text, following.start if following else limit)
    is_empty_in_html = name in _EMPTY_IN_HTML and not any(
        t.name == name and t.step < 0 for t in tags
    )
    if first_end == tag.end or is_empty_in_html:  # `<a b="c">` → `<a b="c"/>`
        yield Reading((end_tag(text, tag, tag.end),), f"make <{name}> an empty tag")
    for place in (first_end, end_of_words(text, limit)):
        if place not in (tag.end, end):
            yield Reading((end_tag(text, tag, place),), f"insert </{name}>")
    if not tag.has_attributes:
        yield replacing(tag.start + 1, tag.start + 1, "/", f"make it </{name}>")  # `<a>1<a>`
        yield _deleting(text, tag)
    if first_end == tag.end and following and _is_twin(text, tag, following):
        yield _deleting(text, tag)
    if remains := from_remains(text, tag, limit):
        yield Reading((remains,), f"make it </{name}>")


def _is_twin(text: str, tag: Tag, other: Tag) -> bool:
    """Whether a tag was typed twice, as in `<a b="c"><a b="c">`."""
    return tag.margin == other.margin and text[tag.start : tag.end] == text[other.start : other.end]


def _of_closer(text: str, tags: Sequence[Tag], tag: Tag) -> Iterator[Reading]:
    """The ways in which an end tag may have come to lack its start tag."""
    name, above = tag.name, [other for other in tags if other.end <= tag.start]
    yield _deleting(text, tag)
    if not re.compile(r"\s++</").match(text, tag.end):  # `</a>1</a>`
        yield replacing(tag.start + 1, tag.start + 2, "", f"make it <{name}>")
    namesake = next((other for other in reversed(above) if other.name == name), None)
    if namesake and namesake.step == 0:  # `<a/>1</a>`
        title = f"keep <{name}> open"
        yield replacing(namesake.end - 2, namesake.end - 1, "", title)
    elif namesake and namesake.step < 0:  # `<a></a>1</a>`, or `</a>1</a>`
        yield _deleting(text, namesake)
    bare = re.compile(rf"(?<![\w<:/.-]){re.escape(name)}(?:\s[^<>]*+)?>")
    if found := bare.search(text, namesake.end if namesake else 0, tag.start):  # `a>1</a>`
        yield replacing(found.start(), found.start(), "<", "insert '<'")
    if tag.leads:
        yield from _openings(text, tags, tag)


def _openings(text: str, tags: Sequence[Tag], closer: Tag) -> Iterator[Reading]:
    """A start tag above the lines that are deeper than an end tag."""
    title, new = f"insert <{closer.name}>", f"<{closer.name}>"
    margin = indentation(text, closer.start)
    first = None
    for tag in reversed([tag for tag in tags if tag.end <= closer.start]):
        if tag.leads and tag.margin <= closer.margin:
            break
        first = tag if tag.leads else first
    if first:
        start = line_start(text, first.start)
        yield replacing(start, start, f"{margin}{new}\n", title)


def _renamings(opener: Tag, closer: Tag) -> Iterator[Reading]:
    """`<a></b>` → `<a></a>` or `<b></b>`."""
    renamed = Splice(*closer.name_span, opener.name)
    yield Reading((renamed,), f"close <{opener.name}> here")
    title = f"make its start <{closer.name}>"
    yield replacing(*opener.name_span, closer.name, title)


def _deleting(text: str, tag: Tag) -> Reading:
    """A tag that has a line to itself takes that with it."""
    start, end = tag.start, tag.end
    if tag.leads and not text[end : line_end(text, end)].strip() and line_start(text, start):
        start, end = line_start(text, start) - 1, line_end(text, end)
    title = f"delete {text[tag.start : tag.end]}"
    return replacing(start, end, "", title)
