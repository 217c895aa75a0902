"""Slips in PHP that the text around the error leaves no doubt about."""

import re
from collections.abc import Iterator

from tidyhook.text.lexing.roles import CLOSERS, Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.readings import mistyped_names
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_QUOTED_KEY = re.compile(r"(?<![{\\])\$\w++(?:\[(?:'[^'\n]*+'|\$?\w++)\])++")
_OVERESCAPED = re.compile(r"""(?<!\\)(?:\\\\)++(?=["'](?![;,)]\s*$))""", re.MULTILINE)
_EMPTY_BEFORE_TEXT = re.compile(r"""(["'])\1(?=\w)(?P<text>[^"'\n]*?)(?P<closer>\1?)[;,][ \t]*+$""")
_TAKES_VARIABLE = (Role.ASSIGNMENT, Role.UPDATE, Role.ACCESSOR, Role.GROUP_CLOSER)
_INNER_QUOTES = re.compile(
    r"""(?P<quote>["']) [^"'$\\\n]*+
        (?: (?P=quote)[\w/\#][^"'$\\\n]*+(?P=quote) [^"'$\\\n]*+   # a pair
          | (?<=\w)"\w[^"'$\\\n]*+(?=(?P=quote)) ){1,20}            # inside a word
        (?P=quote)(?=[ ]*+[;,)])""",
    re.VERBOSE,
)
"""A string that has its own quote inside, and nothing that the other quote would read otherwise."""
_LONGEST_LINE = 4000
_NEAR, _FAR = 8, 4000
"""How many tokens before an error a string is looked for, and a block."""


def evident_readings(tokens: Tokens, index: int) -> list[Reading]:
    offset = int(tokens.starts[index])
    if not index or line_end(tokens.text, offset) - line_start(tokens.text, offset) > _LONGEST_LINE:
        return []
    sources = (
        mistyped_names.readings,
        _lost_dollar,
        _quoted_member,
        _lost_brace,
        _outer_quotes,
        _quoted_keys,
        _overescaped,
        _mark_in_string,
        _early_closing_quote,
        _quotes_in_long_string,
    )
    return [reading for source in sources for reading in source(tokens, index)]


def _lost_dollar(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`total = 1` → `$total = 1`, in a file that has `$total`."""
    if tokens.role(index) not in _TAKES_VARIABLE or tokens.role(index - 2) == Role.ACCESSOR:
        return
    name, start = tokens.spelling(index - 1), int(tokens.starts[index - 1])
    is_name = tokens.lexer.names[tokens.kinds[index - 1]] == "NAME"
    if is_name and re.search(rf"\${re.escape(name)}(?!\w)", tokens.text):
        cause = f"the variable ${name} has no '$' here"
        yield Reading((Splice(start, start, "$"),), f"write ${name}", cause=cause)


def _quoted_member(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`$row->'name'` → `$row['name']`"""
    if tokens.spelling(index - 1) == "->" and tokens.role(index) == Role.STRING:
        end = int(tokens.ends[index])
        splices = Splice(int(tokens.starts[index - 1]), int(tokens.starts[index]), "[")
        title, cause = "put the key in brackets", "a key in quotes goes in brackets"
        yield Reading((splices, Splice(end, end, "]")), title, cause=cause)


def _lost_brace(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`if ($a)⏎  b();⏎}` → `if ($a) {⏎  b();⏎}`, in a file that has one `}` too many."""
    if tokens.have(Role.BLOCK_CLOSER).sum() != tokens.have(Role.BLOCK_OPENER).sum() + 1:
        return
    first, outer = max(index - _FAR, 0), list[int]()
    for leader in (first + tokens.leaders[first : index + 1].nonzero()[0]).tolist():
        above = outer[-1:]
        while outer and tokens.margins[outer[-1]] > tokens.margins[leader]:
            outer.pop()
        if outer and tokens.margins[outer[-1]] == tokens.margins[leader]:
            header = outer.pop()
            if [header] != above and _lacks_brace(tokens, header, leader):
                end = int(tokens.ends[tokens.line_of(header)[-1]])
                splice, cause = Splice(end, end, " {"), "a block has its '}' and no '{'"
                yield Reading((splice,), "insert '{'", cause=cause)
        outer.append(leader)


def _lacks_brace(tokens: Tokens, leader: int, closer: int) -> bool:
    """Whether a line is a whole header, and the `}` under it closes something further up."""
    if tokens.spelling(closer) != "}" or tokens.nesting.partners[closer] >= leader:
        return False
    keyword = leader + (tokens.spelling(leader) == "}")
    is_whole = tokens.spelling(tokens.line_of(leader)[-1]) in (")", "else")
    return is_whole and tokens.role(keyword) in (Role.HEADER, Role.CLAUSE)


def _outer_quotes(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`"a "b" c"` → `'a "b" c'`, in a file that escapes no such quote."""
    for at in range(max(index - _NEAR, tokens.line_of(index).start), index):
        if found := _INNER_QUOTES.match(tokens.text, int(tokens.starts[at])):
            quote, (start, end) = found["quote"], found.span()
            if end > tokens.starts[index] and f"\\{quote}" not in tokens.text:
                other = "'" if quote == '"' else '"'
                splices = Splice(start, start + 1, other), Splice(end - 1, end, other)
                title, cause = (
                    f"put the string in {other} quotes",
                    "a quote ends the string too early",
                )
                yield Reading(splices, title, True, cause)
            return


def _quoted_keys(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`"Hi $row['name']"` → `"Hi {$row['name']}"`"""
    if tokens.lexer.names[tokens.kinds[index]] not in ("BAD_STRING", "BAD_HEREDOC"):
        return
    start, end = int(tokens.starts[index]), int(tokens.ends[index])
    splices = tuple(
        Splice(at, at, brace)
        for item in _QUOTED_KEY.finditer(tokens.text, start, end)
        if "'" in item[0] and tokens.text[start] != "'"
        for at, brace in zip(item.span(), "{}", strict=True)
    )
    if splices:
        cause = "inside a string, a key may have quotes only within braces"
        yield Reading(splices, "put the variable in braces", True, cause)


def _overescaped(tokens: Tokens, index: int) -> Iterator[Reading]:
    r"""`"a \\"b\\" c"` → `"a \"b\" c"`"""
    text, start = tokens.text, int(tokens.starts[index - 1])
    if tokens.spelling(index - 1)[-3:] in (r'\\"', r"\\'") and tokens.role(index) == Role.NAME:
        runs = _OVERESCAPED.finditer(text, start, line_end(text, start))
        splices = tuple(Splice(run.start() + 1, run.end(), "") for run in runs)
        if splices:
            cause = "a doubled backslash escapes no quote"
            yield Reading(splices, "leave one backslash", True, cause)


def _mark_in_string(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`$a = 'b;'⏎` → `$a = 'b';⏎`, and `f('b)'` → `f('b')`."""
    is_closing = tokens.leaders[index] or tokens.role(index) in (Role.TERMINATOR, *CLOSERS)
    for at in range(index - 1, max(index - _NEAR, 0), -1) if is_closing else ():
        string, end = tokens.spelling(at), int(tokens.ends[at])
        if tokens.role(at) != Role.STRING or len(string) < 4:
            continue
        # The `;` of a query, a style or an entity belongs to its text.
        is_stray = at == index - 1 and re.fullmatch(r"""["'][^;:&=(]*[^\w\s"'];.""", string)
        is_argument = tokens.spelling(at - 1) == "(" and string[-2] == ")" and "(" not in string
        if (is_stray and tokens.leaders[index]) or (is_argument and tokens.leaders[at + 1]):
            splice = Splice(end - 2, end, string[-1] + string[-2])
            title = f"move the {string[-2]!r} out of the string"
            cause = f"the {string[-2]!r} is inside the string"
            yield Reading((splice,), title, cause=cause)


def _early_closing_quote(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`""Hello";` → `"Hello";`, and `""Hello;` → `"Hello";`"""
    text, start = tokens.text, int(tokens.starts[index - 1])
    if found := _EMPTY_BEFORE_TEXT.match(text, start, line_end(text, start)):
        splices: tuple[Splice, ...] = (Splice(start + 1, start + 2, ""),)
        title = "delete the second quote"
        if not found["closer"]:
            splices += (Splice(found.end("text"), found.end("text"), found[1]),)
            title = "move the closing quote to the end"
        yield Reading(splices, title, True, "the string is closed before its text")


def _quotes_in_long_string(tokens: Tokens, index: int) -> Iterator[Reading]:
    """A string of many lines holds a script or a query, one of whose lines has the same quotes."""
    text, string, end = tokens.text, tokens.spelling(index - 1), int(tokens.ends[index - 1])
    if (
        tokens.role(index - 1) != Role.STRING
        or string.count("\n") < 2
        or tokens.starts[index] > end
    ):
        return
    quotes = re.compile(rf"(?<!\\){string[-1]}").finditer(text, end - 1, line_end(text, end))
    splices = tuple(Splice(quote.start(), quote.start(), "\\") for quote in quotes)
    if splices and not len(splices) % 2:
        title, cause = "escape the quotes inside the string", "a quote ends the string too early"
        yield Reading(splices, title, True, cause)
