"""Readings of the backslashes and control characters in a string."""

import re
from collections.abc import Iterator

from tidyhook.text.lexer import Lexer
from tidyhook.text.reading import Reading, Slip
from tidyhook.text.splices import Splice

_ESCAPE = re.compile(r"\\(?:[uUx][0-9a-fA-F]{0,8}|.)|[\x00-\x09\x0b-\x1f]")
_CONTROLS = {"\t": r"\t", "\f": r"\f", "\b": r"\b"}


def escapes(lexer: Lexer, text: str, quote: str, opener: int, end: int) -> Iterator[Reading]:
    """For the string in these quotes, from `opener` to `end`."""

    def is_valid(inside: str) -> bool:
        kinds = [lexeme[0] for lexeme in lexer.scan(f"{quote}{inside}{quote}", 0, {})]
        return len(kinds) == 1 and kinds[0] in lexer.accepted

    found = [*_ESCAPE.finditer(text, opener, end)][:200]
    slashes = [
        match for match in found if match[0][0] == "\\" and match[0][1] not in (quote[0], "\\")
    ]
    bad = [match for match in found if not is_valid(match[0])]
    if slashes:
        splices = tuple(Splice(match.start(), match.start(), "\\") for match in slashes)
        yield Reading(Slip.ESCAPE_ALL, splices, "escape the backslashes")
    if not bad:
        return
    splices = tuple(
        Splice(match.start(), match.start(), "\\")
        if match[0][0] == "\\"
        else Splice(*match.span(), _CONTROLS.get(match[0], f"\\u{ord(match[0]):04x}"))
        for match in bad
    )
    thing = "backslash" if bad[0][0][0] == "\\" else "tab" if bad[0][0] == "\t" else "character"
    yield Reading(Slip.ESCAPE_BAD, splices, f"escape the {thing}")
    splices = tuple(Splice(match.start(), match.start() + 1, "") for match in bad)
    # Before anything but a quote, the backslash means something to whoever reads the value: `\\.`
    if all(match[0][1:] in "'\"`" and match[0] != "\t" for match in bad):
        yield Reading(Slip.UNESCAPE, splices, f"delete the {thing}")
    for other in lexer.manifest.quotes:
        if other not in text[opener:end] and len(quote) == 1:
            splices = tuple(Splice(at, at + 1, other) for at in (opener, end - 1))
            yield Reading(Slip.RAW_STRING, splices, f"put the string in {other} quotes")
