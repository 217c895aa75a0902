"""What Go's parser rejects, and neither tree-sitter nor a plain query of its tree does."""

import re
from collections.abc import Iterator

from tree_sitter import Node

from tidyhook.languages.go import repeats
from tidyhook.text.readings.reading import Reading
from tidyhook.text.trees.rules import (
    Rules,
    code_before,
    has_late_header,
    in_parentheses,
    parts,
    spelling,
)
from tidyhook.text.verdict.flaws import Flaw

RULES = Rules()
_LINE_END = (
    rb"""(?:[\w"'`)\]}]|(?<=\+)\+|(?<=-)-)(?:[ \t\r]*+(?://.*+)?\n)++[ \t]*+(?=([^\w/]|else\b)?)"""
)
"""From what may end a statement to the next line's code, captured unless it is a word."""
_TAKE_SEMICOLONS = frozenset(
    {"source_file", "block", "statement_list", "field_declaration_list", "interface_type"}
    | {"import_spec_list", "const_declaration", "var_spec_list", "type_declaration"}
    | {"expression_switch_statement", "type_switch_statement", "select_statement"}
)
_TEXTS = ("comment", "raw_string_literal")
_NOT_IN_PATH = re.compile(r"[\s!#$%&'()*,:;<=>?\[\]^{|}]")

# `return a  case 2:`
RULES.doubt_in(rb"[^\s;{:][ \t]++(?:case|default)\b", *_TAKE_SEMICOLONS)


@RULES.doubt("(source_file) @it")
def misplaced_header(root: Node) -> bool:
    lacks_package = any(first.type != "package_clause" for first in parts(root)[:1])
    return lacks_package or has_late_header(root, "package_clause", "import_declaration")


@RULES.doubt("(source_file) @it")
def ignored_line_end(root: Node) -> bool:
    """tree-sitter reads past a semicolon, as it does where a last comma is missing."""
    for gap in re.finditer(_LINE_END, root.text or b""):
        start, end = root.start_byte + gap.start(), root.start_byte + gap.end()
        around = root.descendant_for_byte_range(start, end + 1) if gap[1] else None
        if around and around.type not in _TAKE_SEMICOLONS and not around.type.startswith(_TEXTS):
            last = root.descendant_for_byte_range(start, start + 1)
            if last and last.type not in ("comment", "case") and last.end_byte == start + 1:
                return True
    return False


@RULES.doubt(
    """[(var_spec type: (_) @it) (const_spec type: (_) @it) (type_spec type: (_) @it)
    (parameter_declaration name: (_) type: (_) @it)]"""
)
def type_below_name(kind: Node) -> bool:
    """`var count⏎int`"""
    name = code_before(kind)
    return name is not None and name.end_point.row < kind.start_point.row


@RULES.doubt("[(defer_statement) (go_statement)] @it")
def no_call(node: Node) -> bool:
    """`defer file.Close`"""
    return parts(node)[0].type != "call_expression"


@RULES.flaw(
    """[(if_statement condition: (binary_expression (composite_literal) @it))
    (range_clause right: (composite_literal) @it)
    (expression_switch_statement value: (composite_literal) @it)]
    (_ initializer: (_ right: (expression_list (composite_literal) @it)))"""
)
def literal_in_header(literal: Node) -> Iterator[Flaw]:
    """In `if a == T{} {`, the first `{` opens the block. After `[]T` it does not."""
    kind, value = parts(literal)
    if kind.type in ("type_identifier", "qualified_type"):
        remedy = Reading(in_parentheses(literal), "put the literal in parentheses")
        yield Flaw(value.start_byte, "this '{' opens the block, and not a literal", (remedy,))


@RULES.flaw("(import_spec path: (_) @it)")
def bad_import_path(path: Node) -> Iterator[Flaw]:
    """`import "net/http "`"""
    if odd := _NOT_IN_PATH.search(spelling(path)[1:-1]):
        yield Flaw(path.start_byte, f"an import path cannot hold {odd[0]!r}")
    elif not spelling(path)[1:-1]:
        yield Flaw(path.start_byte, "an import path cannot be empty")


@RULES.flaw("(source_file) @it")
def only_comments(root: Node) -> Iterator[Flaw]:
    """One such file stops its whole package from building."""
    if root.child_count and not parts(root):
        yield Flaw(0, "expected 'package', but the file has only comments")


RULES.flaw("(source_file) @it")(repeats.in_file)
RULES.flaw("[(field_declaration_list) (interface_type)] @it")(repeats.in_type)
