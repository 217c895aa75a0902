"""Guesses at a tag, comment or reference that is malformed in itself."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from html.entities import html5, name2codepoint
from itertools import islice

from tidyhook.languages.xml.guesses import replacing
from tidyhook.languages.xml.sections import of_cdata, of_comment, of_declaration
from tidyhook.languages.xml.tags import NAME, open_at
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice, spliced

_ATTRIBUTE = rf"""\s++(?P<name>{NAME})\s*+=\s*+(?:"[^"<]*+"|'[^'<]*+')"""
_SOUND_START = re.compile(rf"</{NAME}|<{NAME}(?P<attribute>{_ATTRIBUTE})*")
_VALUE_END = rf"""(?=\s++{NAME}\s*+=|\s*+[/?]?>)"""
_VALUE_ENDS = re.compile(rf"(?<![\s?])(?!(?<=/)>){_VALUE_END}")
_QUOTES = "\"'“”„‘’"
_ENTITIES = {"<": "&lt;", '"': "&quot;", "'": "&apos;"}
_SAME_IN_XML = ("amp", "lt", "gt", "quot", "apos")
_USUAL_ENTITIES = [f"{name};" for name in (*name2codepoint, "apos")]
_NUMBER = r"#[0-9]++|#x[0-9a-fA-F]++"
_REFERENCE = re.compile(
    rf"&(?:(?P<name>{NAME}|{_NUMBER});|(?P<cut>(?:{'|'.join(_SAME_IN_XML)})(?![\w=])|{_NUMBER}))?"
)
_CONTROLS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]++")
_MISTYPED_ANGLE = re.compile(r"/?[?.<](?=[ \t]*+\n)|/?[＞》]|<(?![\w/!?<])")
"""What stands for a tag's `>`: a key beside it, at the end of the line, or its look-alike."""
_LONGEST_NAME, _LONGEST_VALUE = 80, 20_000


def guesses(text: str, start: int, offset: int) -> Iterator[Reading]:
    """For an error that expat sees at `offset`, in a piece of markup or text from `start` on."""
    if text.startswith("<!--", start):
        yield from of_comment(text, start)
        return
    if text.startswith("<![CDATA[", start):
        yield from of_cdata(text, start)
        return
    if odd := _CONTROLS.match(text, offset):
        yield replacing(*odd.span(), "", f"delete U+{ord(odd[0][0]):04X}")
    yield from _of_references(text, start, offset)
    if text.startswith("<", start):
        yield from of_declaration(text, start)
        yield from _of_tag(text, start, offset)
        yield from _of_value(text, start, offset)
        yield from _of_values(text, start)
    elif text.endswith("]]>", 0, offset + 1):
        yield replacing(offset, offset + 1, "&gt;", "escape '>'")
    else:
        yield from _of_stray_text(text, offset)


def _of_references(text: str, start: int, offset: int) -> Iterator[Reading]:
    """`a & b` → `a &amp; b`, `&amp b` → `&amp; b`, and `&nbsp;` → `&#160;`."""
    first = min(start, max(text.rfind("&", line_start(text, offset), offset), 0) or offset)
    line = text[first : line_end(text, offset)].partition("<![CDATA[")[0].partition("<!--")[0]
    references = [*_REFERENCE.finditer(line)]
    if wrong := [found for found in references if _spelt_right(found) != found[0]]:
        begin, end = wrong[0].start(), references[-1].end()
        splices = (Splice(*found.span(), _spelt_right(found)) for found in wrong)
        new, title = spliced(line, splices, begin, end), f"write {_spelt_right(wrong[0])}"
        yield replacing(first + begin, first + end, new, title)
    if entity := re.compile(rf"&({NAME});").match(text, offset):  # `&ampp;`, `&emdash;`
        rest = text[offset : first + len(line)]
        end = offset + rest.rfind(entity[0]) + len(entity[0])
        meant = get_close_matches(f"{entity[1].lower()};", _USUAL_ENTITIES, n=1, cutoff=0.8)
        spellings = [_REFERENCE.sub(_spelt_right, f"&{name}") for name in meant]
        for new in [*spellings, f"&amp;{entity[1]};"]:
            mended = text[offset:end].replace(entity[0], new)
            yield replacing(offset, end, mended, f"write {new}")


def _spelt_right(reference: re.Match[str]) -> str:
    if reference["cut"]:
        return f"{reference[0]};"
    name = reference["name"]
    if name and name not in _SAME_IN_XML and (characters := html5.get(f"{name};")):
        return "".join(f"&#{ord(character)};" for character in characters)
    return reference[0] if name else "&amp;"


def _of_tag(text: str, start: int, offset: int) -> Iterator[Reading]:
    """One mark is missing or surplus, as in `<a b="c"d="e">`, `</a` and `<<a>`."""
    sound = _SOUND_START.match(text, start)
    if not re.compile(rf"<+\s*+[/!?]|<{NAME}(?:\s*+[/<>\n]|\s++{NAME}=|=)|<<").match(text, start):
        yield replacing(start, start + 1, "&lt;", "escape '<'")
    if doubled := re.compile(r"<(?=[^<>\n]*+<)|<+(?=[ \t]*+\n)").match(text, start):  # `<a.png</b>`
        yield replacing(*doubled.span(), "", f"delete {doubled[0]!r}")
    if gap := re.compile(rf"</?(\s++)/?{NAME}[^<>]*+>").match(text, start):  # `< a>`
        yield replacing(*gap.span(1), "", "delete the space")
    if text.startswith(("</", "<\\"), start):
        yield from _of_end_tag(text, start)
    if not sound:
        return
    end = sound.end()
    yield from _endings(text, sound)
    if stray := re.compile(rf"\s*+(/)\s++{NAME}=").match(text, end):  # `<a b="c"/ d="e"/>`
        yield replacing(*stray.span(1), "", "delete '/'")
    if bare := re.compile(rf"\s++({NAME})=?(?=\s*+/?>|\s++{NAME}=)").match(text, end):  # `<a b>`
        yield replacing(*bare.span(), "", f"delete {bare[1]}")
    if not (mark := text[offset : offset + 1]).isalnum():
        yield replacing(offset, offset + 1, "", f"delete {mark!r}")
    if text.endswith(('=""', "=''"), 0, offset):  # `<a b=""c">`
        yield replacing(offset - 1, offset, "", "delete a quote")
    if re.match(NAME, mark):  # after a space, even the comma of `<a b="c"，d="e">` begins a name
        yield replacing(offset, offset, " ", "insert a space")
    if not sound["attribute"] and not text.startswith(
        ">", end
    ):  # `<itemname="a">`, `<size12</size>`
        mark = " " if text.startswith("=", end) else ">"
        places = range(start + 2, min(end, start + _LONGEST_NAME))
        known = [
            at
            for at in places
            if re.search(rf"</?{re.escape(text[start:at].lstrip('</'))}[ >]", text)
        ]
        for place in known or places:
            yield replacing(place, place, mark, f"insert {mark!r}")
    if found := re.compile(r"""\s++[\w:.-]*\w(\s*+[-+:]?\s*+)["']""").match(
        text, end
    ):  # `<a b"c">`
        yield replacing(*found.span(1), "=", "insert '='")
    yield from _of_repeats(text, start, end)


def _endings(text: str, tag: re.Match[str]) -> Iterator[Reading]:
    """The tag lacks its `>` or `/>` after its sound part, unless one follows that would be text."""
    end = tag.end()
    if mistyped := _MISTYPED_ANGLE.match(text, end):  # `</a?`
        yield replacing(mistyped.end() - 1, mistyped.end(), ">", "make it '>'")
        return
    rest = re.compile(r"(?P<slash>[ \t]*+/)?(?P<text>[^<]*+)").match(text, end)
    if not rest or ">" in rest["text"]:
        return
    place = rest.start("text")
    yield replacing(place, place, ">", "insert '>'")
    if not rest["slash"] and not rest["text"].strip():
        yield replacing(end, end, " />" if " />" in text else "/>", "insert '/>'")


def _of_repeats(text: str, start: int, end: int) -> Iterator[Reading]:
    """`<a b="1" b="1">` → `<a b="1">`"""
    attributes = [*re.compile(_ATTRIBUTE).finditer(text, start, end)]
    firsts = {found["name"]: found for found in reversed(attributes)}
    if repeats := [found for found in attributes if firsts[found["name"]] != found]:
        splices = tuple(Splice(*found.span(), "") for found in repeats)
        yield Reading(splices, f"delete the second {repeats[0]['name']}")


def _of_end_tag(text: str, start: int) -> Iterator[Reading]:
    """`<a></>`, `<a><\\a>` and `<a></a/>` → `<a></a>`."""
    found = re.compile(rf"<[/\\]++(?:{NAME})?/?>?").match(text, start)
    unclosed = open_at(text, start)
    if found and unclosed and not re.compile(r"[^<]*?>").match(text, found.end()):
        name = unclosed[-1].name
        yield replacing(*found.span(), f"</{name}>", f"close <{name}> here")


def _of_value(text: str, start: int, offset: int) -> Iterator[Reading]:
    """An attribute's quotes are missing, unlike, or curly, or its value needs escapes."""
    starts = [*re.compile(rf"\s{NAME}\s*+=\s*+").finditer(text, start, offset + 1)]
    for first in (found.end() for found in starts[-2:]):
        ends = _VALUE_ENDS.finditer(text, first, offset + _LONGEST_VALUE)
        places = [found.start() for found in islice(ends, 4)]
        for number, end in enumerate(places):
            typed = text[first:end]
            opens, closes = typed[:1] in _QUOTES, len(typed) > 1 and typed[-1] in _QUOTES
            quote = typed[0] if typed[:1] in ('"', "'") else '"'
            if typed and not (number and not closes):
                inner = typed[opens : len(typed) - closes]
                if closes and typed[-1] != quote and inner.count(typed[-1]) % 2:  # `"'a' == 'b'`
                    inner += typed[-1]
                yield from _requoted(first, typed, quote, inner)


def _of_values(text: str, start: int) -> Iterator[Reading]:
    """Several plain values of one tag have wrong quotes or none: `<a b=1 c=“2”>`."""
    plain = re.compile(
        rf"""\s++{NAME}\s*+=\s*+(?:"[^"<=]*+"|'[^'<=]*+'|"""
        rf"(?P<typed>[{_QUOTES}][^{_QUOTES}<=]*+[{_QUOTES}]|[\w#.%:-]++)){_VALUE_END}"
    )
    name = re.compile(rf"<\??{NAME}").match(text, start)
    splices, position = [], name.end() if name else start
    while found := plain.match(text, position):
        position = found.end()
        if found["typed"]:
            splices.append(Splice(*found.span("typed"), f'"{found["typed"].strip(_QUOTES)}"'))
    if len(splices) > 1:
        yield Reading(tuple(splices), "mend the values' quotes")


def _requoted(start: int, typed: str, quote: str, inner: str) -> Iterator[Reading]:
    """Nothing if the value would take in another attribute or tag, as `"a" b "c"` would."""
    takes_in = rf"""\s{NAME}=["']|{quote}\s*+(?:/?>|{NAME}=)|[>\n]\s*+<"""
    is_quotation = re.fullmatch(
        rf"(?:[^{quote}]*+(?<!\w){quote}[^{quote}]*+{quote})*+[^{quote}]*+", inner
    )
    if is_quotation and not re.search(takes_in, inner):
        escaped = re.sub(f"[<{quote}]", lambda found: _ENTITIES[found[0]], inner)
        title = "mend the value's quotes" if escaped == inner else "escape the marks in the value"
        yield replacing(start, start + len(typed), quote + escaped + quote, title)


def _of_stray_text(text: str, offset: int) -> Iterator[Reading]:
    """A few marks outside the root, as in `?<?xml` and `</a>>`, or a tag without its `<`."""
    start = text.rfind(">", 0, offset) + 1
    start += len(text[start:offset]) - len(text[start:offset].lstrip())
    found = re.compile(r"[^\w<\s]{1,3}(?=\s*+(?:<|\Z))").match(text, start)
    if found:
        yield replacing(*found.span(), "", f"delete {found[0]!r}")
    yield replacing(start, start, "<", "insert '<'")
