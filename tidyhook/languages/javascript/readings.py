"""Readings of JSX, whose closing tags must repeat a name that no edit of tokens knows."""

import re
from collections.abc import Iterator

from tidyhook.text.lines import indentation, line_start
from tidyhook.text.reading import Reading, Slip
from tidyhook.text.splices import Splice
from tidyhook.text.tokens import Tokens

_LOOK_BACK = 2000
_MAX_OPEN = 2
_HTML_COMMENT = re.compile(r"(<!--)(?:(?!\*/)[\s\S]){0,4000}?(-->)")


def readings(tokens: Tokens, index: int) -> Iterator[Reading]:
    """At the error: the closing tag has the wrong name, or an element was never closed."""
    text = tokens.text
    if comment := html_comment(tokens, index):
        splices = Splice(*comment.span(1), "{/*"), Splice(*comment.span(2), "*/}")
        yield Reading(Slip.ALIAS, splices, "write the comment as {/* … */}", reflows=True)
    is_closing = tokens.spelling(index - 1) == "/" and tokens.spelling(index - 2) == "<"
    for opener, name in _open_elements(tokens, index)[-_MAX_OPEN:]:
        if is_closing and tokens.spelling(index) != name:
            start = int(tokens.starts[index])
            end = start if tokens.spelling(index) == ">" else int(tokens.ends[index])
            title = f"close <{name}> here"
            yield Reading(Slip.CLOSING_TAG, (Splice(start, end, name),), title, reflows=True)
        margin = indentation(text, int(tokens.starts[opener]))
        for place in _ends_of_element(tokens, opener, index - 2 * is_closing):
            at = int(tokens.ends[tokens.written(place - 1, -1)])
            one_line = line_start(text, at) <= tokens.starts[opener]
            tag = f"</{name}>" if one_line else f"\n{margin}</{name}>"
            yield Reading(
                Slip.CLOSING_TAG, (Splice(at, at, tag),), f"insert </{name}>", reflows=True
            )


def html_comment(tokens: Tokens, index: int) -> re.Match[str] | None:
    """`<!-- note -->` among children, where the error is just after its `<`."""
    return _HTML_COMMENT.match(tokens.text, tokens.starts[index - 1]) if index else None


def _open_elements(tokens: Tokens, past: int) -> list[tuple[int, str]]:
    """(`<`, name) of the elements that no closing tag has ended before this token."""
    first = max(past - _LOOK_BACK, 0)
    spelt = [text for _, text in tokens.spelt(first, past + 1)]
    found: list[tuple[int, str]] = []
    for at, (before, mark, after) in enumerate(zip(["", *spelt], spelt, spelt[1:], strict=False)):
        is_comparison = (
            before[-1:].isalnum() and tokens.lexer.names[tokens.kinds[first + at - 1]] == "NAME"
        )
        if mark == "<" and (after == ">" or after[:1].isalpha()) and not is_comparison:
            found.append((first + at, after.strip(">")))
        elif mark == "/" and found and first + at + 1 < past:
            name = after.strip(">")
            if before != "<" and after == ">":  # `<br />`
                found.pop()
            elif before == "<" and (same := [n for n, e in enumerate(found) if e[1] == name]):
                del found[same[-1]]
    return found


def _ends_of_element(tokens: Tokens, opener: int, limit: int) -> set[int]:
    """The first line that is no deeper than the element's own, and the error's place."""
    shallow = (
        index
        for index in range(opener + 1, limit)
        if tokens.leaders[index]
        and tokens.margins[index] <= tokens.margins[opener]
        and tokens.spelling(index) != ">"
    )
    return {next(shallow, limit), limit}
