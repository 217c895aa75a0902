"""Errors in a text that parses: no grammar sees that `10000000000` is too large for an `int`."""

import re
from typing import NamedTuple

from tidyhook.text.lines import position
from tidyhook.text.readings.reading import Reading

MAX_FLAWS = 100
"""No more are reported of one text."""

_MAY_REPEAT = r"(?is)\$\{\{.*\}\}|(?://+|#+)(?: .*)?|(?:[_$@]+|//)comments?_*"


def may_repeat(key: str) -> bool:
    """Whether a key names no data, so that nothing is lost if it is there twice.

    It is an expression that a tool expands, `${{ else }}`, or a comment: `//`, `# why`, `_comment`.
    """
    return re.fullmatch(_MAY_REPEAT, key) is not None


def duplicate_key(text: str, key: str, first: int) -> str:
    """The message for a key that the text already has at the offset `first`."""
    return f"duplicate key {key!r}: it is also on line {position(text, first)[0]}"


def twin_line(message: str) -> int:
    """The 4 of "duplicate key 'a': it is also on line 4", or 0 for any other kind of message."""
    found = re.search(r"is also on line (\d+)$", message)
    return int(found[1]) if found else 0


class Flaw(NamedTuple):
    offset: int
    message: str
    remedies: tuple[Reading, ...] = ()
    doubt: str = ""
    """Why only the author can choose a remedy, as in "many tools read it as it is"."""


class Strict(NamedTuple):
    """Asks for the flaws that only `--strict` reports, and tells what they depend on."""

    name: str
    """The file's, without its folder."""
    requires_python: str = ""
    """That of the project around it, such as `>=3.9`."""
