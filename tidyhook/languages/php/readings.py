"""Slips that are PHP's own: in its tags, and in its two kinds of string."""

import re
from collections.abc import Iterator

from tidyhook.text.lexing.roles import Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import indentation, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_HTML = re.compile(r"<(?:/?[a-zA-Z][\w-]*+[\s/>]|!)")
_SPLIT_TAG = re.compile(r"(?i)<\?([ \t]++)php\b")
_QUOTED_KEY = re.compile(r"(?<![{\\])\$\w++(?:\[(?:'[^'\n]*+'|\$?\w++)\])++")
_TAKES_VARIABLE = (Role.ASSIGNMENT, Role.UPDATE, Role.ACCESSOR, Role.GROUP_CLOSER)
_INNER_QUOTES = re.compile(
    r"""(?P<quote>["']) [^"'$\\\n]*+
        (?: (?P=quote)[\w/\#][^"'$\\\n]*+(?P=quote) [^"'$\\\n]*+   # a pair
          | (?<=\w)"\w[^"'$\\\n]*+(?=(?P=quote)) ){1,20}            # inside a word
        (?P=quote)(?=[ ]*+[;,)])""",
    re.VERBOSE,
)
"""A string that has its own quote inside, and nothing that the other quote would read otherwise."""
_NEAR = 12
"""How many tokens before the error a tag or a string is looked for."""


def at_error(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    yield from _lost_dollar(tokens, error_token)
    yield from _quoted_keys(tokens, error_token)
    yield from _outer_quotes(tokens, error_token)
    for index in range(max(error_token - _NEAR, 0), error_token + 1):
        yield from _tags(tokens, index)


def at_token(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`'It's late'` → `'It\\'s late'`"""
    start, end = int(tokens.starts[index]), int(tokens.ends[index])
    if tokens.role(index) == Role.BAD_STRING and tokens.text[start] == "'":
        inner = re.compile(r"(?<=\w)'").finditer(tokens.text, start, end - 1)
        splices = tuple(Splice(quote.start(), quote.start(), "\\") for quote in inner)
        cause = "an apostrophe ends this string too early"
        yield Reading(splices, "escape the apostrophe", cause=cause)


def _tags(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`<? php` → `<?php`, and `f();⏎<p>` → `f();⏎?>⏎<p>`."""
    text, start = tokens.text, int(tokens.starts[index])
    if split := _SPLIT_TAG.match(text, start):
        yield Reading((Splice(*split.span(1), ""),), "write <?php", reflows=True)
    if index and _HTML.match(text, start):
        end = int(tokens.ends[index - 1])
        is_short = text.startswith("<?", line_start(text, end) + len(indentation(text, end)))
        if tokens.leaders[index] and not is_short:
            splice = Splice(start, start, f"?>\n{indentation(text, start)}")
        else:
            splice = Splice(end, end, " ?>")
        yield Reading((splice,), "insert '?>'", reflows=True)


def _lost_dollar(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`total = 1` → `$total = 1`, in a file that has `$total`."""
    if tokens.role(index) not in _TAKES_VARIABLE or tokens.role(index - 2) == Role.ACCESSOR:
        return
    name, start = tokens.spelling(index - 1), int(tokens.starts[index - 1])
    is_name = tokens.lexer.names[tokens.kinds[index - 1]] == "NAME"
    if is_name and re.search(rf"\${re.escape(name)}(?!\w)", tokens.text):
        cause = f"the variable ${name} has no '$' here"
        yield Reading((Splice(start, start, "$"),), f"write ${name}", cause=cause)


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
