"""Readings that only Python has: forms of Python 2, backslashes, and a block left empty."""

import re
from collections.abc import Iterator

from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import indentation, line_end, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_BACKTICKS = re.compile(r"`[^`\n]+`")
_CODE = r"""(?:"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'|[^\n#;'"])"""
_OPEN_PRINT = re.compile(rf"print( +)(?![ >(]){_CODE}+,(?= *[\n#;])")
_OLD_EXCEPT = re.compile(r"\s*except\b[^:]+,\s*[a-z_]\w*\s*:.*")
_JOINT = re.compile(r" *\\(?P<spaces>[ \t]*)(?=\n)")
_LINES_ABOVE = 2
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
    elif word == "," and _OLD_EXCEPT.fullmatch(
        text, line_start(text, start), line_end(text, start)
    ):
        splice = Splice(start, end, " as" + " " * (text[end] != " "))
        yield Reading((splice,), "replace ',' with 'as'")
    elif word.lower() == "ur" and text.startswith(("'", '"'), end):
        yield Reading((Splice(start, start + 1, ""),))
    elif word == ":":
        first, second = tokens.kinds[index + 1], tokens.kinds[min(index + 2, len(tokens) - 1)]
        if first == tokens.lexer.newline and second != tokens.lexer.indent:
            yield _empty_block(tokens, index)


def at_error(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    """The backslash that joins a line to the next is astray, or has a space after it."""
    text, offset = tokens.text, int(tokens.starts[error_token])
    above = line_start(text, offset)
    for _ in range(_LINES_ABOVE):
        above = line_start(text, max(above - 1, 0))
    for joint in _JOINT.finditer(text, above, line_end(text, offset) + 1):
        if joint["spaces"]:
            title = "delete the spaces after the backslash"
            yield Reading((Splice(*joint.span("spaces"), ""),), title, True)
        yield Reading((Splice(*joint.span(), ""),), "delete the backslash", True)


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
