"""The form of a regular expression, with the leniency that Annex B gives one without `u`."""

import re
from collections.abc import Iterator
from itertools import islice

from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice
from tidyhook.text.verdict.flaws import Flaw

_ESCAPE = rb"\\(?:[pPu]\{[\w=]*\}|k<[^>()]*>|u[0-9a-fA-F]{4}|x[0-9a-fA-F]{2}|c[a-zA-Z]|\d+|.)"
_PIECE = (
    rb"(?s)(?P<escape>%b)|(?P<set>\[(?:[^\]\\]|\\.)*+\])"
    rb"|(?P<group>\((?:\?(?:<?[=!]|<[^>]+>|[ims]*+-?[ims]*+:))?)"
    rb"|(?P<repeat>(?:[*+?]|\{(?P<least>\d{1,9})(?:,(?P<most>\d{0,9}))?\})\??)|." % _ESCAPE
)
_UNICODE_ESCAPE = rb"\\(?:[bBdDsSwWfnrtv^$\\.*+?()\[\]{}|/]|\d+|..+)"
_DOUBT = "only you know what the pattern should match"


def flaws(literal: bytes, offset: int) -> Iterator[Flaw]:
    """The first in `/pattern/flags`, which stands at this offset."""
    pattern, _, flags = literal[1:].rpartition(b"/")
    if flags.strip(b"dgimsuvy") or len(set(flags)) < len(flags) or {*b"uv"} <= {*flags}:
        yield Flaw(offset + len(pattern) + 2, "invalid flags of a regular expression")
    elif b"v" not in flags:  # its sets nest
        for at, problem, remedies in islice(_problems(pattern, b"u" in flags, offset + 1), 1):
            yield Flaw(offset + 1 + at, f"invalid regular expression: {problem}", remedies, _DOUBT)


def _problems(
    pattern: bytes, unicode: bool, offset: int
) -> Iterator[tuple[int, str, tuple[Reading, ...]]]:
    def escaped(at: int) -> Reading:
        splice = Splice(offset + at, offset + at, "\\")
        return Reading((splice,), f"escape the {chr(pattern[at])!r}")

    groups: list[re.Match[bytes]] = []
    can_repeat = False
    for piece in re.finditer(_PIECE, pattern):
        at, text = piece.start(), piece[0]
        if piece["repeat"] and not can_repeat:
            yield at, "nothing to repeat", (escaped(at),)
        elif piece["most"] and int(piece["most"]) < int(piece["least"]):
            yield at, "the counts are out of order", ()
        elif piece["set"]:
            yield from ((at + inner, problem, ()) for inner, problem in _in_set(text, unicode))
        elif piece["escape"] and unicode and not _is_unicode_escape(text, pattern):
            yield at, "with the flag u, this escape is not allowed", ()
        elif unicode and text in (b"{", b"}", b"]"):
            yield at, f"with the flag u, {text.decode()!r} needs a backslash", (escaped(at),)
        can_repeat = not (piece["repeat"] or piece["group"] or text in (b"^", b"$", b"|", rb"\b"))
        if piece["group"]:
            groups.append(piece)
        elif text == b")" and groups:
            looks = (b"(?<=", b"(?<!", *((b"(?=", b"(?!") if unicode else ()))
            can_repeat = groups.pop()[0] not in looks
        elif text == b")":
            gone = (Splice(offset + at, offset + at + 1, ""),)
            yield at, "unmatched ')'", (Reading(gone, "delete ')'"), escaped(at))
    for group in groups:
        end = offset + len(pattern) - (pattern.endswith(b"$") and not pattern.endswith(rb"\$"))
        closed = Reading((Splice(end, end, ")"),), "insert ')'")
        yield group.start(), "'(' is never closed", (closed, escaped(group.start()))


def _is_unicode_escape(text: bytes, pattern: bytes) -> bool:
    refers_to_nothing = text[1:].isdigit() and int(text[1:10]) > pattern.count(b"(")
    return bool(re.fullmatch(_UNICODE_ESCAPE, text)) and not refers_to_nothing


def _in_set(text: bytes, unicode: bool) -> Iterator[tuple[int, str]]:
    """`[z-a]`"""
    if b"-" not in text:
        return
    atom = rb"(?:%b|[\x80-\xff]+|[^\\])" % _ESCAPE
    start = 1 + text.startswith(b"[^")
    for found in re.compile(rb"(%b)(?:-(%b))?" % (atom, atom)).finditer(text, start, len(text) - 1):
        low, high = _character(found[1]), _character(found[2] or b"")
        is_class = any(re.fullmatch(rb"\\[dDsSwW]", end or b"") for end in found.groups())
        if (low and high and low > high) or (unicode and found[2] and is_class):
            yield found.start(), "this is no range of characters"


def _character(atom: bytes) -> bytes:
    """The ASCII character that an atom plainly stands for, if there is one."""
    is_plain = len(atom) == 1 or (len(atom) == 2 and atom[:1] == b"\\" and not atom[1:].isalnum())
    return atom[-1:] if is_plain and atom.isascii() else b""
