"""Slips, and habits from other languages, where Lua needs more than another token."""

import re
from collections.abc import Iterator

from tidyhook.text.lexing.roles import CLOSERS, OPERATORS, Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_UPDATE = re.compile(r"[ \t]*+(?P<target>[\w.\[\]]++) *+(?P<mark>(?P<operator>[-+*/%^]|\.\.)=)")
_TEXTS = (Role.STRING, Role.NUMBER)
_OPENERS = {")": "(", "]": "["}
_NEAR = 40
"""How many tokens before a stray closer its opener may be lost."""
_FAR = 2000
"""How many tokens above an error its cause is sought."""
_LONGEST_LINE = 2000
"""In tokens."""


def at_error(tokens: Tokens, index: int) -> Iterator[Reading]:
    yield from _lacking_ends(tokens, index)
    yield from _keys(tokens, index)
    yield from _other_mark(tokens, index)
    yield from _update(tokens, index)
    yield from _openers_in_names(tokens, index)


def _is_keyword(tokens: Tokens, index: int) -> bool:
    word = tokens.spelling(index)
    return word.isalpha() and word in tokens.lexer.literals and word != "goto"


def _keys(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`{ end = 1, "a b" = 2 }` → `{ ["end"] = 1, ["a b"] = 2 }`, for all the keys of a line."""
    splices: list[Splice] = []
    for key in tokens.line_of(index)[:_LONGEST_LINE]:
        if not 0 < key < len(tokens) - 1 or tokens.spelling(key + 1) != "=":
            continue
        quote = '"' * _is_keyword(tokens, key)
        if tokens.spelling(key - 1) in ("{", ",", ";") and (quote or tokens.role(key) in _TEXTS):
            start, end = int(tokens.starts[key]), int(tokens.ends[key])
            splices += Splice(start, start, f"[{quote}"), Splice(end, end, f"{quote}]")
    title = f"put the key{'s' * (len(splices) > 2)} in brackets"
    yield Reading(tuple(splices), title, reflows=len(splices) > 2)


def _other_mark(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`if a = b then` → `if a == b then`, and `while a then` → `while a do`."""
    word, line = tokens.spelling(index), [*map(tokens.spelling, tokens.line_of(index))]
    is_loop = "for" in line or "while" in line
    meant = {("then", True): "do", ("do", False): "then"}.get((word, is_loop))
    if word == "=" and not {"if", "elseif", "while", "until", "then", "and", "or"}.isdisjoint(line):
        meant = "=="
    if meant:
        yield Reading((Splice(int(tokens.starts[index]), int(tokens.ends[index]), meant),))


def _openers_in_names(tokens: Tokens, index: int) -> Iterator[Reading]:
    """A lost bracket joins two names: `printtotal)` → `print(total)`, if `print(` is elsewhere."""
    line = tokens.line_of(index)[:_LONGEST_LINE]
    strays = [at for at in line if tokens.spelling(at) in _OPENERS and not tokens.is_matched(at)]
    for closer in strays[:1]:
        opener = _OPENERS[tokens.spelling(closer)]
        owners = dict.fromkeys(re.findall(rf"\b\w++(?=\{opener})", tokens.text))
        for at in range(line.start, closer)[-_NEAR:]:
            name, start = tokens.spelling(at), int(tokens.starts[at])
            is_suspect = name.isidentifier() and name not in owners
            for owner in filter(name.startswith, owners) if is_suspect else ():
                splice = Splice(start + len(owner), start + len(owner), opener)
                yield Reading((splice,), f"insert {opener!r} after {owner!r}")


def _update(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`a += 1` → `a = a + 1`, and `a *= b + 1` → `a = a * (b + 1)`."""
    if not (
        found := _UPDATE.match(tokens.text, line_start(tokens.text, int(tokens.starts[index])))
    ):
        return
    value = range(tokens.at(found.end()), tokens.line_of(index).stop)
    if not value or tokens.role(value.stop % len(tokens)) in OPERATORS:
        return
    splices = [Splice(*found.span("mark"), f"= {found['target']} {found['operator']}")]
    if any(tokens.role(each) in OPERATORS for each in value):
        last = value[-1] - (tokens.role(value[-1]) == Role.TERMINATOR)
        start, end = int(tokens.starts[value[0]]), int(tokens.ends[last])
        splices += Splice(start, start, "("), Splice(end, end, ")")
    yield Reading(tuple(splices), f"spell out the {found['mark']!r}")


def _lacking_ends(tokens: Tokens, index: int) -> Iterator[Reading]:
    """An `if` takes the `end` of the block around it, so the error shows far below.

    `else if` → `elseif`, and `if a then b()⏎c()` → `if a then b() end⏎c()`. Together, they must
    account for all the blocks that are left open.
    """
    lacking = int(tokens.have(Role.BLOCK_OPENER).sum() - tokens.have(Role.BLOCK_CLOSER).sum())
    if lacking <= 0 or tokens.role(index) not in (Role.END, Role.CLAUSE, *CLOSERS):
        return
    first = max(index - _FAR, 0) if tokens.role(index) != Role.END else 0
    headers = first + tokens.among([tokens.lexer.kinds["if"]])[first:index].nonzero()[0]
    for mending, title, cause in (
        (_else_if, "replace 'else if' with 'elseif'", "'else if' needs an 'end' of its own"),
        (_one_line_if, "insert 'end'", "an 'if' on one line has no 'end'"),
    ):
        splices = tuple(filter(None, (mending(tokens, each) for each in headers[-_FAR:].tolist())))
        if len(splices) == lacking:
            yield Reading(splices, title, True, cause)


def _else_if(tokens: Tokens, header: int) -> Splice | None:
    """Unless two `end`s close it, that stand no further left than it does."""
    if tokens.spelling(header - 1) != "else" or tokens.leaders[header]:
        return None
    closer = int(tokens.nesting.partners[header])
    is_followed = closer > 0 and tokens.spelling(closer + 1) == "end"
    if is_followed and tokens.margins[closer + 1] >= tokens.margins[header]:
        return None
    return Splice(int(tokens.starts[header - 1]), int(tokens.ends[header]), "elseif")


def _one_line_if(tokens: Tokens, header: int) -> Splice | None:
    """Its body is on its line, and the next line is a statement that is no deeper."""
    past = tokens.line_of(header).stop
    if not tokens.leaders[header] or past >= len(tokens) or tokens.nesting.parents[past] != header:
        return None
    words = [word for _, word in tokens.spelt(header, past)]
    depth, goes_on = tokens.margins[past], tokens.role(past) in (Role.CLAUSE, Role.BLOCK_CLOSER)
    is_outside = depth < tokens.margins[header] + (not goes_on)
    end = int(tokens.ends[past - 1])
    return Splice(end, end, " end") if is_outside and "then" in words[:-1] else None
