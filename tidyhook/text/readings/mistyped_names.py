"""Names that a stray or a missed key has changed. The file has the true one elsewhere."""

import re
from collections.abc import Iterator

from tidyhook.text.lexing.roles import Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_LONGEST, _SHORTEST_PART = 80, 3


def readings(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    if error_token and tokens.role(error_token - 1) == Role.NAME:
        yield from _parted(tokens, error_token)
        yield from _lost_parenthesis(tokens, error_token)


def _parted(tokens: Tokens, second: int) -> Iterator[Reading]:
    """`is Ready()` → `isReady()`"""
    gap = int(tokens.ends[second - 1]), int(tokens.starts[second])
    name = tokens.spelling(second - 1) + tokens.spelling(second)
    is_parted = tokens.role(second) == Role.NAME and tokens.text[slice(*gap)] == " "
    if is_parted and _has(tokens.text, name, r"(?!\w)"):
        cause = f"a space parts the name {name!r}"
        yield Reading((Splice(*gap, ""),), f"write {name}", cause=cause)


def _lost_parenthesis(tokens: Tokens, closer: int) -> Iterator[Reading]:
    """`setColourRED)` → `setColour(RED)`, where the second half begins a word of its own."""
    word, start = tokens.spelling(closer - 1), int(tokens.starts[closer - 1])
    if tokens.spelling(closer) != ")" or len(word) > _LONGEST or tokens.text.count(word) > 1:
        return
    for cut in range(len(word) - 1, _SHORTEST_PART - 1, -1):
        is_boundary = word[cut - 1].islower() and word[cut].isupper()
        if is_boundary and word[cut:].isupper() and _has(tokens.text, word[:cut], r"\("):
            splice, cause = Splice(start + cut, start + cut, "("), f"{word[:cut]!r} has no '('"
            yield Reading((splice,), "insert '('", cause=cause)
            return


def _has(text: str, name: str, follower: str) -> bool:
    return re.search(rf"(?<!\w){re.escape(name)}{follower}", text) is not None
