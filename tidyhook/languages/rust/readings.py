"""Forms from other languages, where Rust needs more than another token."""

import re
from collections.abc import Iterator

from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Patch, Splice

_ARGUMENTS = re.compile(r"(?<=\w)<[\w&'(\[][\w\s&',:;()\[\]<>]{0,200}?(?<=>)(?:::|\()")


def at_token(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`parse<u8>()` → `parse::<u8>()`"""
    start = int(tokens.starts[index])
    if _ARGUMENTS.match(tokens.text, start):
        splice, cause = Splice(start, start, "::"), "type arguments in an expression need '::'"
        yield Reading((splice,), "insert '::'", reflows=True, cause=cause)


def at_error(tokens: Tokens, arrow: int) -> Iterator[Reading]:
    """`map(n => n * 2)` → `map(|n| n * 2)`"""
    if patch := _with_bars(tokens, arrow):
        yield Reading(patch, "put the closure's parameters between '|'")


def _with_bars(tokens: Tokens, arrow: int) -> Patch:
    """The patch that makes it a Rust closure, if parameters and an arrow begin a value here."""
    if arrow < 2 or tokens.spelling(arrow) not in ("=>", "->"):
        return ()
    last = arrow - 1
    first = int(tokens.nesting.partners[last]) if tokens.spelling(last) == ")" else last
    is_bare = first == last
    if first < 1 or tokens.spelling(first - 1) not in ("(", ",", "="):
        return ()
    if is_bare and not tokens.spelling(last).isidentifier():
        return ()
    start, end = int(tokens.starts[first]), int(tokens.ends[last])
    return (
        Splice(start, start + (not is_bare), "|"),
        Splice(end - (not is_bare), int(tokens.ends[arrow]), "|"),
    )
