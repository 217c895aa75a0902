"""Readings that only Python has: forms of Python 2, a block in braces, and one left empty."""

import re
from collections.abc import Iterator

from tidyhook.languages.python import backslashes
from tidyhook.text.lexing.roles import Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import indentation, line_end, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_BACKTICKS = re.compile(r"`[^`\n]+`")
_CODE = r"""(?:"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'|[^\n#;'"])"""
_OPEN_PRINT = re.compile(rf"print( +)(?![ >(]){_CODE}+,(?= *[\n#;])")
_EXEC = re.compile(rf"exec( +)(?![ =(.]|.* in ){_CODE}+(?<! )")
_OLD_EXCEPT = re.compile(r"\s*except\b[^:]+,\s*[a-z_]\w*\s*:.*")
_HEADERS = (Role.HEADER, Role.CLAUSE, Role.DEFINER)
_BRACED = re.compile(r"(?<=[^\s:=,(\[]) *\{(?= *(?:#.*)?\n)")
_UNBRACED = re.compile(r"[ \t]*(?P<closer>\} *)(?P<end>\n|\Z)?")
_COMMENTS = re.compile(r"(?:\n[ \t]*#.*)*")


def at_token(tokens: Tokens, index: int) -> Iterator[Reading]:
    text, word = tokens.text, tokens.spelling(index)
    start, end = int(tokens.starts[index]), int(tokens.ends[index])
    if quoted := _BACKTICKS.match(text, start):
        splices = [Splice(start, end, "repr("), Splice(quoted.end() - 1, quoted.end(), ")")]
        yield Reading(tuple(splices), "replace the backticks with repr()")
    elif re.fullmatch("0[0-7]*[1-7][0-7]+", word):
        yield Reading((Splice(start + 1, start + 1, "o"),), f"write 0o{word[1:]}")
    elif word == "print" and (statement := _OPEN_PRINT.match(text, start)):
        splices = [
            Splice(*statement.span(1), "("),
            Splice(statement.end(), statement.end(), ' end=" ")'),
        ]
        yield Reading(tuple(splices), 'call print() with end=" "', reflows=True)
    elif word == "exec" and (statement := _EXEC.match(text, start)):
        splices = [Splice(*statement.span(1), "("), Splice(statement.end(), statement.end(), ")")]
        yield Reading(tuple(splices), "call exec()")
    elif word == "," and _OLD_EXCEPT.fullmatch(
        text, line_start(text, start), line_end(text, start)
    ):
        splice = Splice(start, end, " as" + " " * (text[end] != " "))
        yield Reading((splice,), "replace ',' with 'as'")
    elif word.lower() == "ur" and text.startswith(("'", '"'), end):
        yield Reading((Splice(start, start + 1, ""),))
    elif word == "=" and (value := _value_over_lines(text, end)):
        splices = [Splice(value[0], value[0], "("), Splice(value[1], value[1], ")")]
        yield Reading(tuple(splices), "put the lines in parentheses", reflows=True)
    elif word == "{" and tokens.role(tokens.written(tokens.line_of(index).start, 1)) in _HEADERS:
        yield from _braced_block(tokens, index)
    elif word == ":":
        first, second = tokens.kinds[index + 1], tokens.kinds[min(index + 2, len(tokens) - 1)]
        if first == tokens.lexer.newline and second != tokens.lexer.indent:
            yield _empty_block(tokens, index)


def at_error(tokens: Tokens, index: int) -> Iterator[Reading]:
    return backslashes.readings(tokens, index)


def _value_over_lines(text: str, start: int) -> tuple[int, int] | None:
    """The span of a value that goes on in deeper lines of strings: `a = "b"⏎    "c"`."""
    margin = re.escape(indentation(text, start))
    value = re.compile(rf"""[ \t]*+(f?["'].*(?:\n{margin}[ \t]+f?["'].*)+)""").match(text, start)
    return value.span(1) if value and "#" not in value[1].rpartition("\n")[2] else None


def _braced_block(tokens: Tokens, opener: int) -> Iterator[Reading]:
    """`if a {⏎    b()⏎} else {⏎    c()⏎}` loses its braces, and keeps its indentation."""
    text, splices = tokens.text, list[Splice]()
    while head := _BRACED.match(text, tokens.ends[opener - 1]):
        closer = int(tokens.nesting.partners[opener])
        tail = closer > opener and _UNBRACED.match(text, line_start(text, tokens.starts[closer]))
        if not tail:
            return
        is_last = tail["end"] is not None
        splices += Splice(*head.span(), ":"), Splice(*tail.span(0 if is_last else "closer"), "")
        if is_last:
            title = "replace the braces with ':'"
            yield Reading(tuple(splices), title, reflows=True)
            return
        opener = tokens.written(tokens.line_of(closer).stop - 1, -1)


def _empty_block(tokens: Tokens, colon: int) -> Reading:
    text, first = tokens.text, colon
    while first and tokens.kinds[first - 1] not in tokens.lexer.blanks:
        first -= 1
    outer = indentation(text, int(tokens.starts[first]))
    inner = outer + tokens.indent_step(colon)
    place = line_end(text, int(tokens.ends[colon]))
    comments = _COMMENTS.match(text, place)
    if comments and comments[0].startswith(f"\n{inner}"):
        place = comments.end()
    splice = Splice(place, place, f"\n{inner}pass")
    return Reading((splice,), "fill the block with 'pass'", reflows=True)
