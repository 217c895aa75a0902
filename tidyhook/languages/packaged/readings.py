"""Slips that only a package's scanner sees, so that no edit of our tokens undoes them."""

import re
from collections.abc import Iterator

from tidyhook.text.lexing.roles import Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import indentation, line_end
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_MARKED_WORD = re.compile(r"[^\w\s]\w+")
_DOCUMENT = re.compile(r"""<<[~-]?(['"]?)([A-Z_]+)\1""")
_MAX_DOCUMENTS = 200


def at_error(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    yield from _spaced_call(tokens, error_token)
    yield from _marked_key(tokens, error_token)
    yield from _open_documents(tokens)


def _spaced_call(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    """`f (a, b)` → `f(a, b)`, also if the bracket is on the next line."""
    for opener in (error_token, *[*tokens.open_brackets(error_token)][:1]):
        name = tokens.written(opener - 1, -1)
        if name >= 0 and (tokens.role(name), tokens.role(opener)) == (Role.NAME, Role.GROUP_OPENER):
            gap = Splice(int(tokens.ends[name]), int(tokens.starts[opener]), "")
            if tokens.text[gap.start : gap.end].isspace():
                yield Reading((gap,), "join the bracket to its name", reflows=True)


def _marked_key(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    """`:name: 1` → `name: 1`"""
    is_colon = error_token and tokens.role(error_token) == Role.COLON
    if is_colon and _MARKED_WORD.fullmatch(tokens.spelling(error_token - 1)):
        start = int(tokens.starts[error_token - 1])
        yield Reading((Splice(start, start + 1, ""),), reflows=True)


def _open_documents(tokens: Tokens) -> Iterator[Reading]:
    """`x = <<~EOS⏎  text⏎end`: a here-document that lacks its last line ends with its block."""
    text, lexer = tokens.text, tokens.lexer
    closers = "|".join(re.escape(lexer.names[kind]) for kind in lexer.openers)
    for found in [*_DOCUMENT.finditer(text)][:_MAX_DOCUMENTS]:
        if tokens.starts[tokens.at(found.start())] != found.start():
            continue
        margin = indentation(text, found.start())
        ending = rf"\n(?:[ \t]*({found[2]})\b|[ \t]{{0,{len(margin)}}}(?:{closers})[ \t]*\n)"
        last = re.compile(ending).search(text, line_end(text, found.end()))
        if last and not last[1]:
            splice = Splice(last.start(), last.start(), f"\n{margin}{found[2]}")
            yield Reading((splice,), f"end the text with {found[2]}", reflows=True)
