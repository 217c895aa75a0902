"""What HCL's parser rejects and tree-sitter does not. Above all, tree-sitter ignores line ends."""

import re
from collections.abc import Iterator
from itertools import pairwise

from tree_sitter import Node

from tidyhook.text.trees.repeats import repeats
from tidyhook.text.trees.rules import Rules, parts, spelling
from tidyhook.text.verdict.flaws import Flaw

RULES = Rules()
_TAKE_LINE_ENDS = frozenset({"config_file", "body", "block", "object", "comment"})
_IGNORE_LINE_ENDS = frozenset(
    {"tuple", "for_tuple_expr", "for_object_expr", "function_arguments", "new_index"}
    | {"heredoc_template", "template_interpolation", "template_if_intro", "template_for_start"}
)
_TEXTS = ("template_literal", "comment")
_ITEMS = frozenset({"attribute", "object_elem", "block"})

# tree-sitter takes the ends of `10.0.0.1` and `rows.0.1` for indices.
RULES.doubt_outside(rb"\.[0-9]++\.[0-9]", *_TEXTS)
# A line end inside `/* */` parts no attributes, though they are on different lines.
RULES.doubt_in(rb"\*/[ \t]*+\S", "body", "block", "object")
# tree-sitter skips any white space, and HCL only spaces and tabs.
RULES.doubt_outside(rb"[\x00-\x08\x0b\x0c\x0e-\x1f\x80-\xff]++", "identifier", *_TEXTS)


@RULES.doubt("(config_file) @it")
def ignored_line_end(root: Node) -> bool:
    """`size =⏎1`. Only brackets let an expression run over lines."""
    for gap in re.finditer(rb"\n\s*+", root.text or b""):
        offset = root.start_byte + gap.start()
        around = root.descendant_for_byte_range(offset, offset + 1)
        if around and around.type not in _TAKE_LINE_ENDS and not _is_in_brackets(around, offset):
            return True
    return False


def _is_in_brackets(node: Node | None, offset: int) -> bool:
    while node and node.type not in _ITEMS and node.type not in ("string_lit", "quoted_template"):
        if node.type in _IGNORE_LINE_ENDS:
            return True
        marks = [child.type for child in node.children if child.end_byte <= offset]
        if marks.count("(") > marks.count(")"):
            return True
        node = node.parent
    return False


@RULES.doubt("(strip_marker) @it")
def loose_strip_marker(marker: Node) -> bool:
    """The `~` of `${~` and `~}` must touch its bracket."""
    before, after = marker.prev_sibling, marker.next_sibling
    if before and before.type.endswith("_start"):
        return before.end_byte != marker.start_byte
    return not after or spelling(after) != "}" or after.start_byte != marker.end_byte


@RULES.doubt("[(body) (object)] @it")
def shared_line(node: Node) -> bool:
    """`a = 1 b = 2`. In an object a comma may part them, but not one that begins its line."""
    items = [child for child in node.children if not child.is_extra]
    for before, after in pairwise(items):
        is_on_same_line = before.end_point.row == after.start_point.row
        if after.type == "," and not is_on_same_line:
            return True
        if is_on_same_line and {before.type, after.type} <= _ITEMS:
            return True
    return False


@RULES.doubt("(block) @it")
def misplaced_brace(block: Node) -> bool:
    """A block is `a { b = 1 }` on one line, or else its braces end and begin their lines."""
    *_, opener, last, closer = parts(block)
    if last.type == "block_start":
        return last.start_point.row != block.start_point.row
    items = parts(last)
    is_tight = opener.start_point.row == items[0].start_point.row
    return (
        opener.start_point.row != block.start_point.row
        or is_tight != (items[-1].end_point.row == closer.start_point.row)
        or (is_tight and [item.type for item in items] != ["attribute"])
    )


@RULES.flaw("(body) @it")
def repeated_attribute(body: Node) -> Iterator[Flaw]:
    """HCL refuses an attribute that its block has set already. An object may repeat a key."""
    names = (each.children[0] for each in body.named_children if each.type == "attribute")
    return repeats("attribute", ((spelling(name), name) for name in names))
