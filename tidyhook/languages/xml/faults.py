"""Puts expat's complaints into plain words, at the start of what is wrong."""

import re
from collections.abc import Callable
from itertools import accumulate, takewhile
from typing import TypeAlias

from tidyhook.languages.xml.tags import (
    NAME,
    loose_angles,
    markup,
    open_at,
    paired,
    tags_of,
)
from tidyhook.text.verdict.fault import Fault
from tidyhook.text.verdict.flaws import Flaw

Judge: TypeAlias = Callable[[str], Fault | None]

MISMATCH = "mismatched tag"
UNFINISHED = "no element found"
AFTER_ROOT = "junk after document element"
_WITHOUT_REPAIR = {
    "limit on input amplification": ("its entities expand far too much", "they were not expanded"),
    "recursive entity": ("an entity refers to itself", "only the author can tell what is meant"),
}
_PLAINER = {
    "XML or text declaration not at start of entity": "the XML declaration must come first",
    "XML declaration not well-formed": "malformed XML declaration",
    "unclosed CDATA section": "a CDATA section has no ']]>'",
}
_NO_ROOT = "the elements need one root around them, whose name only the author knows"
_FORBIDDEN = r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"


def explained(text: str, offset: int, complaint: str) -> Fault:
    for beginning, (message, reason) in _WITHOUT_REPAIR.items():
        if complaint.startswith(beginning):
            return Fault(offset, message, reason)
    if complaint in (MISMATCH, UNFINISHED):
        return _unclosed(text, offset)
    if complaint == "undefined entity" and (name := re.match(rf"&{NAME};", text[offset:][:99])):
        return Fault(offset, f"the entity {name[0]} is not declared")
    start = piece_start(text, offset)
    if complaint == AFTER_ROOT:
        why = _NO_ROOT if _is_fragment(text) else None
        return Fault(start, "more follows the end of the root element", why)
    if complaint.startswith(("not well-formed", "unclosed token", "syntax error")):
        return _malformed(text, start, offset)
    if complaint == "unclosed CDATA section":
        offset = start
    return Fault(offset, _PLAINER.get(complaint, complaint))


def namespace_flaw(text: str, offset: int, complaint: str) -> Flaw:
    """expat points at the tag that has an undeclared prefix, and does not say which it is."""
    if complaint != "unbound prefix" or not (tag := next(markup(text[offset:]), None)):
        return Flaw(offset, f"a parser that knows namespaces refuses this: {complaint}")
    names = re.sub(r""""[^"]*+"|'[^']*+'""", "", tag[0])
    prefixes = re.findall(r"[<\s](?!xml(?:ns)?:)([^\s<:=]++):", names) or [""]
    around = [text[opener.start : opener.end] for opener in open_at(text, offset)]
    declared = set(re.findall(r"\sxmlns:([^\s=]++)", "".join([*around, names])))
    prefix = next((prefix for prefix in prefixes if prefix not in declared), prefixes[0])
    return Flaw(offset, f"the prefix {prefix!r} is not declared: no xmlns:{prefix} is in scope")


def keeping_tags(judge: Judge, broken: str) -> Judge:
    """The judge, but it also rejects a repair that makes a tag into text: `</a>` → `a>`."""
    most = loose_angles(broken)

    def strictly(text: str) -> Fault | None:
        if loose_angles(text) > most:
            return Fault(0, "a tag has become text", is_new=True)
        return judge(text)

    return strictly


def piece_start(text: str, offset: int) -> int:
    """The `<` of the tag or comment that an error is in. For an error in text, its own offset."""
    whole = (found.end() for found in markup(text) if _is_closed(found[0]))
    start = text.find("<", max(takewhile(lambda end: end <= offset, whole), default=0), offset + 1)
    return offset if start < 0 else start


def _is_closed(piece: str) -> bool:
    """A comment, CDATA section or instruction that lacks its end takes all the rest."""
    return piece.endswith({"<!-": "-->", "<![": "]]>"}.get(piece[:3], (">", "[")))


def _is_fragment(text: str) -> bool:
    """Whether several elements stand side by side at the top, each whole and in line."""
    tags = tags_of(text)
    pairs, unclosed = paired(tags)
    depths = [*accumulate(tag.step for tag in tags)]
    is_whole = all(a.name == b.name for a, b in pairs) and not unclosed
    tops = zip(tags, depths, strict=True)
    margins = [tag.margin for tag, depth in tops if depth == tag.step >= 0]
    return is_whole and len(margins) > 1 and min(depths) == 0 and len(set(margins)) == 1


def _unclosed(text: str, offset: int) -> Fault:
    unclosed = open_at(text, offset)
    if not unclosed:
        return Fault(offset, "there is no root element", "only the author knows what belongs here")
    wanted = f"</{unclosed[-1].name}>"
    if found := re.compile(NAME).match(text, offset):
        return Fault(offset - 2, f"expected {wanted}, not </{found[0]}>")
    return Fault(offset, f"the text ends without {wanted}")


def _malformed(text: str, start: int, offset: int) -> Fault:
    if character := re.compile(_FORBIDDEN).match(text, offset):
        return Fault(offset, f"XML does not allow the character U+{ord(character[0]):04X}")
    if text.startswith("<!--", start):
        return Fault(start, "a comment has no '-->', or has '--' inside")
    ampersand = text.rfind("&", max(offset - 200, 0), offset)
    if ampersand >= 0 and re.fullmatch(r"&[\w#.:-]*+", text[ampersand:offset]):
        return Fault(ampersand, "a '&' that begins no reference")
    if (tag := re.compile(rf"</{NAME}>").match(text, start)) and tag.end() > offset:
        return Fault(start, f"{tag[0]} closes nothing")
    if text.startswith("<", start):
        is_tag = re.compile(rf"<(?:[/!?]|{NAME})").match(text, start)
        return Fault(start, "malformed tag" if is_tag else "a '<' that begins no tag")
    if text.endswith("]]>", 0, offset + 1):
        return Fault(offset - 2, "']]>' outside a CDATA section")
    return Fault(offset, "text outside the root element")
