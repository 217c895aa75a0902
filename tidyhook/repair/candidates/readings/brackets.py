"""Readings of brackets. A pair in the wrong shape is one mistake: `f[a=1]` → `f(a=1)`."""

from collections.abc import Iterator

from tidyhook.context.misplaced import misplaced_brackets
from tidyhook.text.lexing.roles import BINDERS, CLOSERS, Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_LONGEST = 9
"""A longer pair would crowd the lattice, so it is parsed whole, and only where it is likely."""


def readings(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    lexer, partners = tokens.lexer, tokens.nesting.partners
    yield from _early_closers(tokens, error_token)
    for opener in sorted(
        {error_token, int(tokens.nesting.parents[error_token]), int(partners[error_token - 1])}
    ):
        closer = int(partners[opener])
        is_long = closer > opener + _LONGEST
        if not 0 <= opener < closer or (
            is_long and not _is_first_item(tokens, opener, error_token)
        ):
            continue
        old = tokens.spelling(opener), tokens.spelling(closer)
        spans = [(int(tokens.starts[at]), int(tokens.ends[at])) for at in (opener, closer)]
        for pair in lexer.closers.items():
            new = lexer.spell(pair[0]), lexer.spell(pair[1])
            if new[0] != old[0] and new[1] != old[1] and new[0].isalpha() == old[0].isalpha():
                gap = " … " * old[0].isalpha()
                splices = Splice(*spans[0], new[0]), Splice(*spans[1], new[1])
                title = f"replace {gap.join(old)} with {gap.join(new)}"
                yield Reading(splices, title, is_long)


def _early_closers(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    """Where line ends are tokens, a closer on a line of its own goes with its line end."""
    for place in misplaced_brackets(tokens, error_token) if tokens.lexer.newline >= 0 else ():
        text, offset, closer = tokens.text, int(tokens.starts[place]), tokens.spelling(place)
        start, end = line_start(text, offset), line_end(text, offset)
        if tokens.role(place) in CLOSERS and text[start:end].strip() == closer:
            yield Reading((Splice(start, min(end + 1, len(text)), ""),), f"delete {closer!r}")


def _is_first_item(tokens: Tokens, opener: int, error_token: int) -> bool:
    """Whether the error comes as soon as it would in a wrong bracket: `{"a", "b"}`, `["a": 1]`."""
    is_inside = tokens.nesting.parents[error_token] == opener
    at_separator = tokens.role(error_token) in (Role.SEPARATOR, *BINDERS)
    return bool(is_inside and at_separator and not tokens.nesting.items[error_token])
