"""CSS with a filler in place of the text in which marks mean nothing. Offsets stay the same."""

import re
from functools import lru_cache
from typing import NamedTuple

OPEN, OPEN_URL = '"', "\\"
"""What is left of an unterminated string or comment, and of an address without its `)`."""

_ESCAPE = r"\\ (?: [0-9a-fA-F]{1,6}+ (?:\r\n|\s)?+ | \r\n | . )"
"""White space after the digits, even a line end, is a part of it: `\\41 b` is `Ab`."""
_TAG = r"@ | [^)\n]{0,200}? (?: \$[\w({] | [#@{]\{ | [{<]% | <\?(?!xml) )"
"""An address that a tool fills in before a browser sees it: `$(dir)/a`, `{{ dir }}/a`, `@a + b`."""
_OPAQUE = re.compile(
    rf"""(?=[/"'\\(]) (?:
      (?P<comment> /\* (?:[^*]++|\*(?!/))*+ \*/ )
    | " (?:[^"\\\r\n\f]++|{_ESCAPE})*+ " | ' (?:[^'\\\r\n\f]++|{_ESCAPE})*+ '
    | \( (?<=[uU][rR][lL]\() (?<![-\w]....) \s*+ (?!["']) (?:
        (?:[^\0-\ "'()\\\x7f]++|(?!\\[\r\n]){_ESCAPE})*+ \s*+ \)
      | (?!{_TAG}) (?:
          (?P<loose> (?:[^()\\\r\n]++|\\.|\([^()\r\n]*+\))*+ ) \s*+ \)
        | (?P<url> .* ) ) )
    | (?P<escape> {_ESCAPE} | \\ )
    | (?P<open> (?:/\*|["']) .* )
    )""",
    re.VERBOSE | re.DOTALL | re.ASCII,
)


class Blanked(NamedTuple):
    code: str
    """A comment is spaces, an escape is `_`s, and a string or address is `'`s.

    It ends at the first `OPEN` or `OPEN_URL`.
    """
    loose_addresses: list[tuple[int, int]]
    """The spans of those that would need quotes, as in `url(my logo.png)`."""


@lru_cache(1)  # the verdict and the flaws are asked for one after the other
def blanked(text: str) -> Blanked:
    loose = []

    def filler(found: re.Match[str]) -> str:
        kind = found.lastgroup
        if kind == "loose":
            loose.append(found.span(kind))
        elif kind in ("open", "url"):
            return OPEN if kind == "open" else f"({OPEN_URL}"
        return (" " if kind == "comment" else "_" if kind == "escape" else "'") * len(found[0])

    return Blanked(_OPAQUE.sub(filler, text), loose)
