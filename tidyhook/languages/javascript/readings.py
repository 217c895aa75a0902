"""An HTML comment among JSX elements."""

import re
from collections.abc import Iterator

from tidyhook.text.reading import Reading
from tidyhook.text.splices import Splice
from tidyhook.text.tokens import Tokens

_HTML_COMMENT = re.compile(r"(<!--)(?:(?!\*/)[\s\S]){0,4000}?(-->)")


def readings(tokens: Tokens, index: int) -> Iterator[Reading]:
    if comment := html_comment(tokens, index):
        splices = Splice(*comment.span(1), "{/*"), Splice(*comment.span(2), "*/}")
        yield Reading(splices, "write the comment as {/* … */}", reflows=True)


def html_comment(tokens: Tokens, index: int) -> re.Match[str] | None:
    """`<!-- note -->` among children, where the error is just after its `<`."""
    return _HTML_COMMENT.match(tokens.text, tokens.starts[index - 1]) if index else None
