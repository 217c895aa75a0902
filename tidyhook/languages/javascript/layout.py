"""Automatic semicolons: a NEWLINE wherever one statement or member could end and another begin.

It is OPTIONAL, as in the specification: read only if the next token cannot be. It is FIRM where
a restricted production forbids the next token to go on the line above. None is needed before `}`
or at the end of the text, where the grammar asks for no semicolon.
"""

import re
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from tidyhook.engine.arrays import Ints
from tidyhook.languages.javascript.lexer import JavaScriptLexer
from tidyhook.text.lexing.tokens import FIRM, OPTIONAL, Layout, Tokens
from tidyhook.text.lines import line_start

_RESTRICTED = "return throw break continue yield"
_ENDS = f"TEMPLATE TEMPLATE_END ++ -- > debugger void const {_RESTRICTED}"
_STARTS = (
    "NAME NUMBER STRING PRIVATE_NAME REGEX META TEMPLATE TEMPLATE_START ( [ { + - ++ -- ! ~ * @ <"
)
_STATEMENTS = "break const continue export for if let return switch throw try var while"
# After these, the grammar itself sees that `++` cannot be a suffix.
_NO_TARGET = ") } > STRING NUMBER REGEX TEMPLATE TEMPLATE_END"
_SIGNATURE = re.compile(r"<(?:\n|(?:const )?[\w$]++(?:>\(|,| extends | = ))")
_NAMED_MEMBER = re.compile(r"""(?:readonly )?(?:[\w$]++|"[^"\n]*+"|'[^'\n]*+')\??(?:: |\()""")
_TYPE_AT_END = re.compile(
    r"(?:(?<![\w$.])(?:as|satisfies)|\b(?:let|var) [\w$]++:|\btype [\w$]++ =) "
    r"(?:[\w$.|]|(?<=\|) | (?=\|)|\[[^\[\]]*+\]|<[^<>]*+>|\{[^{}]*+\})++\Z"
)
_COMPUTED_MEMBER = re.compile(
    r"\[\s*+(?:[\w$]++\s*+:|(?:[\w$.]++|'[^'\n]*+'|\"[^\"\n]*+\")\s*+\]\??[:(<])"
)


def continues(last: str) -> bool:
    """A line end stops nothing that can go on, except in the restricted productions."""
    return last not in _RESTRICTED.split()


def layout(tokens: Tokens) -> Layout:
    lexer, places = tokens.lexer, np.flatnonzero(tokens.leaders)[1:]
    assert isinstance(lexer, JavaScriptLexer)
    above, below = tokens.kinds[places - 1], tokens.kinds[places]

    def among(kinds: Ints, names: str, more: Iterable[int] = ()) -> NDArray[np.bool_]:
        table = np.zeros(len(lexer.names), np.bool_)
        table[[*(lexer.kinds[name] for name in names.split()), *more]] = True
        return table[kinds]

    ends, starts = among(above, _ENDS, lexer.operand_ends), among(below, _STARTS, lexer.keywords)
    firm = among(above, _RESTRICTED)
    firm |= ends & among(below, "++ --") & ~among(above, _NO_TARGET)
    # Elements follow each other in JSX, where a NEWLINE would only slow the search.
    after_element = among(below, "<") & among(above, "> }")
    wanted = ends & ~after_element
    # A repair may close the bracket above, or delete what ends that line.
    wanted |= among(below, _STATEMENTS) & ~among(above, "; {")
    # Or close a quote on that line, whatever its text looks like now: `a = "https://b.org`.
    open_lines = tokens.lines[tokens.kinds == lexer.kinds["OPEN_STRING"]]
    wanted |= np.isin(tokens.lines[places - 1], open_lines)
    after_opener = among(above, "( [ {") & starts
    wanted[after_opener] = (tokens.margins[places] <= tokens.margins[places - 1])[after_opener]
    if lexer.typed:
        for line in np.flatnonzero(ends & among(below, "< [")).tolist():
            if _begins_member(tokens, places[line]) or _follows_type(tokens, places[line]):
                wanted[line], firm[line] = True, not after_element[line]
        for line in np.flatnonzero(among(above, ">") & starts).tolist():
            firm[line] |= _follows_type_arguments(tokens, places[line])
    wanted &= starts
    return Layout(
        places[wanted].astype(np.int32),
        np.full(int(wanted.sum()), lexer.newline, np.int32),
        np.where(firm[wanted], FIRM, OPTIONAL).astype(np.uint8),
    )


def _begins_member(tokens: Tokens, place: int) -> bool:
    """Whether this `[` or `<` begins a member, and so cannot go on the type on the line above."""
    start = int(tokens.starts[place])
    if _SIGNATURE.match(tokens.text, start):
        return bool(tokens.margins[place] <= tokens.margins[place - 1])
    return _COMPUTED_MEMBER.match(tokens.text, start) is not None


def _follows_type(tokens: Tokens, place: int) -> bool:
    """In `a as T⏎[b, c] = d`, the `[` begins a statement: no type goes on with one below it."""
    end = int(tokens.ends[place - 1])
    start = max(line_start(tokens.text, end), end - 200)
    return tokens.spelling(place) == "[" and bool(_TYPE_AT_END.search(tokens.text, start, end))


def _follows_type_arguments(tokens: Tokens, place: int) -> bool:
    """In `f<{ a: B<C>⏎d: E }>()`, the line end parts two members, though `C > d` would parse."""
    is_tight = tokens.starts[place - 1] == tokens.ends[place - 2]
    is_level = tokens.margins[place] <= tokens.margins[place - 1]
    return bool(is_tight and is_level and _NAMED_MEMBER.match(tokens.text, tokens.starts[place]))
