"""Slips in Lua that the text around the error leaves no doubt about."""

import re
from collections.abc import Iterator

from tidyhook.text.lexing.roles import CLOSERS, Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.readings import mistyped_names
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_FAR = 2000
"""How many tokens above an error its cause is sought."""
_HEADERS = {"if", "elseif", "while", "for", "else", "and", "or"}


def evident_readings(tokens: Tokens, index: int) -> list[Reading]:
    sources = (
        *(mistyped_names.readings, _stray_then, _decimal_point),
        *(_early_bracket, _doubled_end, _lacking_ends),
    )
    return [reading for source in sources for reading in source(tokens, index)] if index else []


def _stray_then(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`else then` → `else`, `else a then` → `elseif a then`, and `a then` → `if a then`."""
    if tokens.spelling(index) != "then":
        return
    first = tokens.line_of(index).start
    start, end = int(tokens.starts[first]), int(tokens.ends[first])
    words = [word for _, word in tokens.spelt(first, index)]
    if tokens.spelling(index - 1) == "else":
        splice = Splice(int(tokens.ends[index - 1]), int(tokens.ends[index]), "")
        yield Reading((splice,), "delete 'then'", cause="'else' takes no 'then'")
    elif words[:1] == ["else"] and "if" not in words:
        cause = "'else' takes no condition"
        yield Reading((Splice(start, end, "elseif"),), reflows=True, cause=cause)
    elif words and _HEADERS.isdisjoint(words) and _begins_statement(tokens, first):
        splice, cause = Splice(start, start, "if "), "this 'then' has no 'if'"
        yield Reading((splice,), "insert 'if'", True, cause)


def _begins_statement(tokens: Tokens, leader: int) -> bool:
    """Whether a line begins with a name that could not be a misspelt `if`."""
    is_word_alone = tokens.role(leader + 1) in (Role.NAME, Role.NEGATION, Role.GROUP_OPENER)
    goes_on = tokens.role(leader - 1) in (Role.CONNECTIVE, Role.COMPARISON, Role.SEPARATOR)
    return tokens.role(leader) == Role.NAME and not (is_word_alone or goes_on)


def _decimal_point(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`{ 1. 2 }` → `{ 1, 2 }`"""
    end, is_in_table = int(tokens.ends[index - 1]), tokens.spelling(tokens.nesting.parents[index])
    if is_in_table == "{" and tokens.role(index - 1) == Role.NUMBER and tokens.text[end - 1] == ".":
        cause = "the '.' after the number stands for a ','"
        yield Reading((Splice(end - 1, end, ","),), cause=cause)


def _early_bracket(tokens: Tokens, index: int) -> Iterator[Reading]:
    """The `]]` of `a[b[1]]` ends a comment or string that `[[` opens. It does not end a `[=[`."""
    text, offset = tokens.text, int(tokens.starts[index])
    if (opener := text.rfind("[[", 0, offset)) < 0:
        return
    depth = 0
    for bracket in re.compile(r"[\[\]]").finditer(text, opener + 2):
        depth += 1 if bracket[0] == "[" else -1
        if depth < 0:
            at = bracket.end()
            if offset <= at and text.startswith("]", at) and "]]" in text[opener:at]:
                splices = Splice(opener + 1, opener + 1, "="), Splice(at, at, "=")
                thing = "comment" if text.endswith("--", 0, opener) else "string"
                cause = f"a ']]' inside the {thing} ends it too early"
                yield Reading(splices, "use '[=[' and ']=]'", True, cause)
            return


def _doubled_end(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`end⏎end` → `end`, where each block above ends under its first line."""
    start = int(tokens.starts[index])
    is_copy = tokens.text.startswith("\nend\nend\n", max(start - len("\nend\n"), 0))
    if is_copy and not tokens.nesting.misfits[:index].any():
        splice, cause = Splice(start, start + len("end\n"), ""), "this 'end' closes nothing"
        yield Reading((splice,), "delete the line", True, cause)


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
