"""Habits from other languages, and from other parts of Go."""

from collections.abc import Iterator

from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice


def at_token(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`for a in b` → `for _, a := range b`, and outside a function `a := 1` → `var a = 1`."""
    word, name, start = (
        tokens.spelling(index),
        int(tokens.starts[index - 1]),
        int(tokens.starts[index]),
    )
    if word == "in" and index > 1 and tokens.spelling(index - 2) == "for":
        splices = Splice(name, name, "_, "), Splice(start, start + 2, ":= range")
        yield Reading(splices, "loop with 'range'")
    elif word == ":=" and index and tokens.leaders[index - 1] and not tokens.margins[index]:
        splices = Splice(name, name, "var "), Splice(start, start + 2, "=")
        yield Reading(splices, "declare it with 'var'")
