"""What `--strict` reports in JSON: a key that is there twice, `NaN` and `Infinity`."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NoReturn

from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice
from tidyhook.text.verdict.flaws import MAX_FLAWS, Flaw, duplicate_key, may_repeat

_STRING = r'"(?:[^"\\]++|\\.)*+"'
_COMMENT = r"//[^\r\n]*+|/\*[\s\S]*?\*/"
_PIECE = (
    rf"(?P<key>{_STRING})(?=(?:\s|{_COMMENT})*+:)|{_STRING}|{_COMMENT}"
    r"|(?P<constant>NaN|-?Infinity)|[{}]"
)
_SIMPLE_MEMBER = rf"{_STRING}\s*+:\s*+(?:{_STRING}|[\w.+-]++)"


def flaws(text: str) -> list[Flaw]:
    with suppress(ValueError, RecursionError):  # the C reader is far quicker to find none
        json.loads(text, parse_int=len, parse_constant=_refuse, object_pairs_hook=_distinct)
        return []
    return [*islice(_flaws(text), MAX_FLAWS)]


def _refuse(constant: str) -> NoReturn:
    raise ValueError(constant)


def _distinct(members: list[tuple[str, object]]) -> None:
    if len(dict(members)) < len(members):
        raise ValueError("a key is repeated")


def _flaws(text: str) -> Iterator[Flaw]:
    objects: list[dict[str, int]] = []  # for each open one, where its keys stand
    for piece in re.finditer(_PIECE, text):
        if piece[0] == "{":
            objects.append({})
        elif piece[0] == "}":
            objects.pop()
        elif piece["constant"]:
            null = (Splice(*piece.span(), "null"),)
            remedy = Reading(null, "write null")
            yield Flaw(piece.start(), f"JSON has no {piece[0]}", (remedy,), "null is another value")
        elif piece["key"]:
            key, at = json.loads(piece[0]), piece.start()
            if (first := objects[-1].setdefault(key, at)) != at and not may_repeat(key):
                message = duplicate_key(text, key, first)
                yield Flaw(at, message, tuple(_without_copy(text, first, at)))


def _without_copy(text: str, first: int, second: int) -> Iterator[Reading]:
    """`{"a": 1, "a": 1}` says no more than `{"a": 1}`."""
    original, copy = (re.compile(_SIMPLE_MEMBER).match(text, at) for at in (first, second))
    comma = text.rfind(",", 0, second)
    if original and copy and original[0] == copy[0] and not text[comma + 1 : second].strip():
        is_in_comment = "//" in text[text.rfind("\n", 0, comma) + 1 : comma].rpartition('"')[2]
        if not is_in_comment:
            yield Reading((Splice(comma, copy.end(), ""),), "delete the copy")
