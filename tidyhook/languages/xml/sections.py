"""Guesses at a malformed comment, CDATA section or XML declaration."""

import re
from collections.abc import Iterator

from tidyhook.languages.xml.guesses import replacing
from tidyhook.languages.xml.tags import open_at
from tidyhook.text.lines import line_end
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_MARRED_END = re.compile(r"(?:-{3,}|-- |--!|(?<!-)-|—|–)>(?=[ \t]*+(?:<|\n|\Z))|--(?=[ \t]*+\n)")


def of_comment(text: str, start: int) -> Iterator[Reading]:
    """`<!-- a ->` → `<!-- a -->`, `<!-- a` → `<!-- a -->`, and `<!-- a -- b -->` → `a - - b`."""
    body, end_of_line = start + 4, line_end(text, start)
    closer, opener = (_find(text, mark, body) for mark in ("-->", "<!--"))
    words = text[body:end_of_line].strip()
    if marred := _MARRED_END.search(
        text, closer - 1 if closer < opener else body, min(closer + 3, opener)
    ):
        yield replacing(*marred.span(), "-->", "end the comment with '-->'")
    elif closer < opener:
        spaced = re.sub(r"-(?=-|\Z)", "- ", text[body:closer])
        yield replacing(body, closer, spaced, "space out the dashes")
    elif words and "<" not in words and text[end_of_line:].lstrip().startswith("<"):
        yield replacing(end_of_line, end_of_line, " -->", "insert '-->'")
    else:
        last = opener if opener < len(text) else max(text.rfind("</"), body)
        for end in (end_of_line, len(text[:last].rstrip())):
            yield replacing(end, end, " -->", "insert '-->'")


def of_cdata(text: str, start: int) -> Iterator[Reading]:
    """`<a><![CDATA[b]></a>` and `<a><![CDATA[b</a>` → `<a><![CDATA[b]]></a>`."""
    for tag in open_at(text, start)[-1:]:
        closer = rf"(?:\]\]?>?|\]\] >)?(?=\s*+</{re.escape(tag.name)}>)"
        if found := re.compile(closer).search(text, start):
            yield replacing(*found.span(), "]]>", "end it with ']]>'")


def of_declaration(text: str, start: int) -> Iterator[Reading]:
    """An XML declaration comes first, and ends with `?>`. A comment begins with `<!--`."""
    if found := re.compile(r"<\?xml\s[^<>]*?(?P<end>\??>|\??(?=\s*+<))\n?").match(text, start):
        if found["end"] != "?>":
            yield replacing(*found.span("end"), "?>", "end it with '?>'")
        elif start and not text[:start].strip():
            yield replacing(0, start, "", "delete the white space before it")
        elif start and "<?xml " not in text[:start]:
            moved = Splice(0, 0, found[0]), Splice(*found.span(), "")
            yield Reading(moved, "move it to the top")
    elif found := re.compile(r"<[?!]?\s?\w{0,4}(?=\sversion=[^<>]*?\?>)").match(text, start):
        yield replacing(*found.span(), "<?xml", "begin it with '<?xml'")
    elif found := re.compile(r"<![-—–]?(?=(?:(?!<!--).)*?-->)").match(text, start):
        yield replacing(*found.span(), "<!--", "begin the comment with '<!--'")


def _find(text: str, mark: str, start: int) -> int:
    """The offset of the next such mark, or else the end of the text."""
    return found if (found := text.find(mark, start)) >= 0 else len(text)
