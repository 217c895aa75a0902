"""An object that an arrow function is meant to return, and that is read as its block."""

from collections.abc import Iterator
from itertools import islice

from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.offsets import utf8
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Patch, Splice
from tidyhook.text.trees import sitter

_MAX_LEVELS = 20


def readings(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`row => { x: row.a, y: row.b }` → `row => ({ x: row.a, y: row.b })`"""
    if patch := _in_parentheses(tokens, index):
        yield Reading(patch, "put the object in parentheses", reflows=True)


def _in_parentheses(tokens: Tokens, index: int) -> Patch:
    """For the braces after `=>` that hold this token, if they are a whole object with a key."""
    for opener in islice(_openers(tokens, index), _MAX_LEVELS):
        closer = int(tokens.nesting.partners[opener])
        if (tokens.spelling(opener - 1), tokens.spelling(opener)) == ("=>", "{") and closer > 0:
            start, end = int(tokens.starts[opener]), int(tokens.ends[closer])
            has_key = any(
                word in (":", "...") and tokens.nesting.parents[at] == opener
                for at, (_, word) in enumerate(tokens.spelt(opener, closer), opener)
            )
            if has_key and _is_expression(tokens, tokens.text[start:end]):
                return Splice(start, start, "("), Splice(end, end, ")")
            break
    return ()


def _openers(tokens: Tokens, index: int) -> Iterator[int]:
    """The brackets that are open before a token, the innermost first."""
    index = min(index, len(tokens) - 1)
    if 0 <= (partner := int(tokens.nesting.partners[index])) < index:
        yield (index := partner)
    yield from tokens.open_brackets(index)


def _is_expression(tokens: Tokens, code: str) -> bool:
    root = sitter.parse(tokens.lexer.manifest.tree_sitter, utf8(f"({code})"))
    return root is not None and not root.has_error
