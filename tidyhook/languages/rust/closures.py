"""Closures written as in JavaScript or Java: `map(n => n * 2)` and `fold(0, (a, b) -> a + b)`."""

from collections.abc import Iterator

from tidyhook.text.reading import Reading
from tidyhook.text.splices import Patch, Splice
from tidyhook.text.tokens import Tokens


def readings(tokens: Tokens, arrow: int) -> Iterator[Reading]:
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
