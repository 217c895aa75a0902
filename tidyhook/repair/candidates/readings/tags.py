"""Readings of closing tags. They must repeat a name, which no edit of tokens knows."""

import re
from collections.abc import Iterator

from tidyhook.text.lexing.roles import Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import indentation, line_end
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_LOOK_BACK = 2000
_MAX_OPEN = 2
_ROOT = re.compile(r"(?:\(|=>?|\breturn)\s*+(?=<[A-Za-z])")
"""What comes before the outermost element of an expression."""
_TAG = re.compile(r"<(?P<slash>/?)(?P<name>[^\W\d][\w.:-]*+|(?=>))|/>")


def readings(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    """`<a></b>` → `<a></a>`, and `<a><b></a>` → `<a><b></b></a>`."""
    if not tokens.lexer.manifest.has_tags:
        return
    yield from _fragment(tokens, error_token)
    tags = _tags(tokens, error_token)
    limit = max(tags, default=0)
    wrong = tags.get(limit)
    if wrong and wrong["slash"] and tokens.starts[error_token] <= wrong.end():
        del tags[limit]
    else:
        limit, wrong = error_token, None
    for opener, name in _open_elements(tokens, tags)[-_MAX_OPEN:]:
        if wrong and wrong["name"] != name:
            splice = Splice(*wrong.span("name"), name)
            yield Reading((splice,), f"close <{name}> here", reflows=True)
        margin = indentation(tokens.text, int(tokens.starts[opener]))
        end = _end_by_indentation(tokens, opener, limit)
        has_indented_lines = tokens.leaders[opener + 1 : end].any()
        for place in [end] if has_indented_lines else sorted({end, limit}):
            last = tokens.written(place - 1, -1)
            at, is_below = int(tokens.ends[last]), tokens.lines[last] > tokens.lines[opener]
            splice = Splice(at, at, f"\n{margin}" * bool(is_below) + f"</{name}>")
            yield Reading((splice,), f"insert </{name}>", reflows=True)


def _fragment(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    """`(<a/><b/>)` → `(<><a/><b/></>)`. On lines of their own, the two marks get lines too."""
    text, offset = tokens.text, int(tokens.starts[error_token])
    roots = [*_ROOT.finditer(text, max(offset - 20 * _LOOK_BACK, 0), offset + 1)]
    for root in roots[-_MAX_OPEN:]:
        start, margin = root.end(), indentation(text, root.end())
        if "\n" in root[0]:
            rest = re.compile(rf".*(?:\n(?:{margin}[^)\n].*|[ \t]*$))*+", re.MULTILINE).match(
                text, start
            )
            end = start + len(rest[0].rstrip()) if rest else start
            splices = Splice(start, start, f"<>\n{margin}"), Splice(end, end, f"\n{margin}</>")
        else:
            end = text.rfind(">", start, line_end(text, start)) + 1
            splices = Splice(start, start, "<>"), Splice(end, end, "</>")
        if start < offset <= end + len(margin) + 1:
            yield Reading(splices, "wrap them in <>…</>", True, "several elements need one parent")


def _tags(tokens: Tokens, last: int) -> dict[int, re.Match[str]]:
    """Each `<name`, `</name` and `/>` up to a token, by its first token. `a<b` is none."""
    first = max(last - _LOOK_BACK, 0)
    return {
        index: tag
        for index, start in enumerate(tokens.starts[first : last + 1].tolist(), first)
        if (tag := _TAG.match(tokens.text, start)) and tokens.ends[index] > start
        if tag["slash"] != "" or tokens.role(index - 1) != Role.NAME
    }


def _open_elements(tokens: Tokens, tags: dict[int, re.Match[str]]) -> list[tuple[int, str]]:
    """(first token, name) of those that no tag closes. Among namesakes, indentation decides."""
    found: list[tuple[int, str]] = []
    for index, tag in tags.items():
        if tag["slash"] == "":
            found.append((index, tag["name"]))
        elif not tag["slash"]:  # `<br />`
            del found[-1:]
        elif named := [element for element in found if element[1] == tag["name"]]:
            in_line = [e for e in named if tokens.margins[e[0]] == tokens.margins[index]]
            found.remove(((tokens.leaders[index] and in_line) or named)[-1])
    return found


def _end_by_indentation(tokens: Tokens, opener: int, limit: int) -> int:
    """The first line that is no deeper than the element's own, unless it only ends the tag."""
    shallow = (
        index
        for index in range(opener + 1, limit)
        if tokens.leaders[index] and tokens.margins[index] <= tokens.margins[opener]
        if tokens.spelling(index) != ">"
    )
    return next(shallow, limit)
