"""The errors in tree-sitter's tree of a text."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tree_sitter import Node

_LONGEST_SHOWN = 30
_FEW_LINES = 2


class Mark(NamedTuple):
    """A token that fits in no rule, or the place of one that is missing."""

    line: int
    text: bytes


class TreeError(NamedTuple):
    """`start`, `end` and `offset` count bytes, and lines count from 0."""

    start: int
    end: int
    lines: range
    offset: int
    """Where it is reported."""
    message: str
    marks: tuple[Mark, ...]

    @property
    def is_vague(self) -> bool:
        """Whether the parser gave up on many lines, as it does on all blocks that are open."""
        return len(self.lines) > _FEW_LINES


GAVE_UP = TreeError(0, 0, range(1), 0, "the parser gave up on this file", (Mark(0, b""),))


def errors_in(root: Node) -> Iterator[TreeError]:
    """Every error node and missing token of a tree, including those inside another error."""
    nodes = [root] * root.has_error
    for node in nodes:  # it grows
        children = node.children
        faulty = [child for child in children if child.has_error or child.is_error]
        nodes += (child for child in faulty if child.child_count or not node.is_error)
        if node.is_error:
            loose = [child for child in children if not child.child_count and not child.is_extra]
            yield _at(node, "invalid syntax near {word!r}", loose or [node])
        elif node.is_missing:
            thing = node.type.strip("_").replace("_", " ") if node.is_named else repr(node.type)
            mark = Mark(node.start_point.row, node.type.encode())
            yield _at(node, "", [node])._replace(message=f"missing {thing}", marks=(mark,))
        elif not faulty:  # a missing token that is hidden has no node
            yield _at(node, "something is missing near {word!r}", [node])


def misused_words(root: Node, data: bytes, reserved: Sequence[str]) -> Iterator[TreeError]:
    """The parser takes a keyword for a name where it expects no keyword, as with a stray `end`."""
    words = "|".join(map(re.escape, reserved)).encode() or b"(?!)"
    for found in re.finditer(rb"(?m)^[ \t]*+(%s)(?![\w:?!])" % words, data):
        node = root.descendant_for_byte_range(*found.span(1))
        if node and node.type == "identifier" and node.byte_range == found.span(1):
            before = node.prev_sibling
            if not before or not before.type.endswith("."):  # `range.⏎  end`
                yield _at(node, "unexpected {word!r}", [node])


def open_document(root: Node) -> Iterator[TreeError]:
    """The parser lets a here-document end with the file, though it lacks its last line."""
    node = root
    while node.child_count:
        body, node = node, node.children[-1]
    if node.type == "heredoc_end" and not (node.text or b"").strip():
        error = _at(body, "", [body])
        yield error._replace(lines=error.lines[:1], message="this here-document never ends")


def _at(node: Node, message: str, tokens: Sequence[Node]) -> TreeError:
    lines = range(node.start_point.row, node.end_point.row + 1)
    marks = tuple(Mark(token.start_point.row, _first_word(token.text or b"")) for token in tokens)
    message = message.format(word=marks[0].text.decode(errors="ignore"))
    return TreeError(node.start_byte, node.end_byte, lines, tokens[0].start_byte, message, marks)


def _first_word(data: bytes, start: int = 0) -> bytes:
    return b"".join(data[start : start + _LONGEST_SHOWN].split()[:1])


def pinpointed(error: TreeError, data: bytes, stops: Sequence[int]) -> TreeError:
    """Move a vague error to the first of the parser's `stops` that lies in it or just after it."""
    at = bisect_left(stops, error.start)
    if not error.is_vague or at == len(stops) or stops[at] > _past_spaces(data, error.end):
        return error
    offset = _past_spaces(data, stops[at])
    word = _first_word(data, offset).decode(errors="ignore")
    message = f"invalid syntax near {word!r}" if word else "unexpected end of file"
    return error._replace(offset=offset, message=message)


def _past_spaces(data: bytes, offset: int) -> int:
    found = re.compile(rb"\S").search(data, offset)
    return found.start() if found else len(data)
