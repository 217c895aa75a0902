"""Statements that the verdict accepts and our grammar does not, such as the hack `size: *`.

The grammar is strict, so that it writes only good CSS. These statements are no errors, so the
layout puts an ODDITY on each side of them, and between those the grammar takes anything.
"""

import re
from collections.abc import Iterator

import numpy as np

from tidyhook.engine.arrays import ROOT
from tidyhook.engine.parser import Parser
from tidyhook.languages.css.structure import first_fault
from tidyhook.text.lexing.roles import Role
from tidyhook.text.lexing.tokens import FIRM, Layout, Tokens

_LOST_BRACE = re.compile(r"\A@.*[^,\s][ \t]*+\n\s*+\S|={7}")
"""`@media print⏎a {` lacks a brace, and so does a rule above the `=======` that a merge left."""


def layout(tokens: Tokens, parser: Parser) -> Layout:
    places = [place for span in _oddities(tokens, parser) for place in span]
    return Layout(places, [tokens.lexer.kinds["ODDITY"]] * len(places), [FIRM] * len(places))


def _oddities(tokens: Tokens, parser: Parser) -> Iterator[tuple[int, int]]:
    """The first token and the closing mark of each, down to the first real error."""
    lexer, kinds = tokens.lexer, tokens.kinds.copy()
    opener, closer, semicolon = (lexer.literals[mark] for mark in "{};")
    ends = np.flatnonzero(tokens.among([opener, closer, semicolon]))
    depths = np.cumsum((kinds == opener).astype(np.int32) - (kinds == closer))
    trail, optional = np.full(len(kinds) + 1, ROOT, np.int32), np.zeros(len(kinds), np.uint8)
    first, done = 0, -1
    while (number := int(ends.searchsorted(parser.run(kinds, optional, trail, first)))) < len(ends):
        first, past = int(ends[number - 1]) + 1 if number else 0, int(ends[number])
        if not done < first < past or not _is_accepted(tokens, first, past, depths[first] > 0):
            return
        yield first, past
        # The parser goes on as if these were a plain selector, or empty statements.
        kinds[first:past] = lexer.kinds["NAME"] if kinds[past] == opener else semicolon
        done = first


def _is_accepted(tokens: Tokens, first: int, past: int, is_nested: bool) -> bool:
    """Whether the verdict takes this statement, and it is no sign of an error that shows later."""
    statement = tokens.text[tokens.starts[first] : tokens.starts[past]]
    if not tokens.lexer.accepted.issuperset(tokens.kinds[first:past].tolist()):
        return False
    is_rule = tokens.spelling(past) == "{"
    is_declaration = tokens.role(first) == Role.KEY and not statement.startswith("--")
    if is_rule and (is_declaration or _LOST_BRACE.search(statement)):
        return False
    whole = statement + ("{}" if is_rule else ";")
    return not first_fault(f"a {{ {whole} }}" if is_nested else whole)
