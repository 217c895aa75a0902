"""A body that only its indentation marks, in a language that wants braces around it."""

import re
from collections.abc import Iterator

from tidyhook.text.lexing.roles import Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import indentation
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_MAX_CLAUSES = 6


def readings(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    """`if a⏎  b()⏎else⏎  c()` → `if a {⏎  b()⏎} else {⏎  c()⏎}`. A `:` gives way to the `{`."""
    brace = tokens.lexer.literals.get("{")
    if tokens.lexer.indent >= 0 or set(tokens.lexer.having(Role.BLOCK_OPENER)) != {brace}:
        return
    places = {tokens.written(error_token - 1, -1), tokens.written(error_token, -1)}
    for leader in sorted({tokens.written(tokens.line_of(max(at, 0)).start, 1) for at in places}):
        if tokens.role(leader) in (Role.HEADER, Role.CLAUSE) and (
            splices := _braces(tokens, leader)
        ):
            yield Reading(splices, "put the body in braces", reflows=True)


def _braces(tokens: Tokens, leader: int) -> tuple[Splice, ...]:
    text, splices = tokens.text, list[Splice]()
    margin = indentation(text, int(tokens.starts[leader]))
    body = re.compile(rf"(?:\n*{margin}[ \t]+\S.*\n)++")
    for _ in range(_MAX_CLAUSES):
        last = tokens.written(tokens.line_of(leader).stop - 1, -1)
        end = int(tokens.ends[last])
        found = body.match(text, text.find("\n", end) + 1 or len(text))
        if not found or tokens.role(last) == Role.BLOCK_OPENER:
            break
        leader = tokens.written(tokens.at(found.end()), 1)
        is_beside = text.startswith(margin, found.end()) and tokens.starts[
            leader
        ] == found.end() + len(margin)
        if is_beside and tokens.role(leader) == Role.BLOCK_CLOSER:  # only the opener is lost
            break
        splices.append(Splice(end - (tokens.role(last) == Role.COLON), end, " {"))
        if not is_beside or tokens.role(leader) != Role.CLAUSE:
            return *splices, Splice(found.end(), found.end(), f"{margin}}}\n")
        splices.append(Splice(int(tokens.starts[leader]), int(tokens.starts[leader]), "} "))
    return ()
