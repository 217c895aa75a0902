"""What rustc's parser rejects, and neither tree-sitter nor a plain query of its tree does."""

from collections.abc import Iterator
from itertools import pairwise, takewhile

from tree_sitter import Node

from tidyhook.languages.rust import repeats
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice
from tidyhook.text.trees.rules import (
    Rules,
    ancestors,
    code_before,
    in_parentheses,
    parent_type,
    parts,
    spelling,
)
from tidyhook.text.verdict.flaws import Flaw

RULES = Rules()
_KEYWORDS = (
    "abstract as become box break const continue do else enum extern final fn for if impl in let"
    " loop macro match mod move mut override priv pub ref return static struct trait type typeof"
    " unsafe use virtual where while yield true false"
)
_QUOTED = " ".join(f'"{word}"' for word in _KEYWORDS.split())
_BEFORE_INNER = ("inner_attribute_item", "shebang", "{")
_NOT_DOCUMENTED = "] } ) . , ; && ||".split()
_LIKE_BLOCKS = ("block", "unsafe_block", "if_expression", "match_expression", "loop_expression")
_OPERATIONS = ("binary_expression", "type_cast_expression")
_MEMBERS = {
    *("function_item", "function_signature_item", "const_item", "type_item", "associated_type"),
    *("attribute_item", "inner_attribute_item", "macro_invocation"),
}


@RULES.doubt(f"([(identifier) (field_identifier) (type_identifier)] @it (#any-of? @it {_QUOTED}))")
def keyword_as_name(node: Node) -> bool:
    """`let type = 1;`. Lifetimes and macros may have any word: `'static`, `m!(else)`."""
    holder = parent_type(node)
    return holder != "lifetime" and not holder.startswith("token_")


@RULES.doubt("(inner_attribute_item) @it")
def late_inner_attribute(node: Node) -> bool:
    """`use a;⏎#![allow(b)]`"""
    above = code_before(node)
    return above is not None and above.type not in _BEFORE_INNER


@RULES.doubt("[(impl_item (declaration_list) @it) (trait_item (declaration_list) @it)]")
def foreign_member(body: Node) -> bool:
    """`impl A { struct B; }`. Only a macro's call leaves its `;` as a statement."""
    kinds = [part.type for part in parts(body)]
    return any(
        kind not in _MEMBERS and (above, kind) != ("macro_invocation", "empty_statement")
        for above, kind in pairwise(["", *kinds])
    )


@RULES.doubt(rb"\](?=(?:\s++|//.*+)*+(?:\}|\Z))")
def dangling_attribute(closer: Node) -> bool:
    """`#[test] }`"""
    return parent_type(closer) == "attribute_item"


@RULES.doubt(rb"_(?:(?<=\._)(?!\w)|(?<!\w_)(?=::))")
def blank_as_name(node: Node) -> bool:
    """`a._()`, `_::new()`"""
    return node.type.endswith("identifier") and not _is_in_macro(node)


@RULES.doubt(rb"#!(?<!\A#!)(?!\[)|crate(?=\s++\w)")
def out_of_place(node: Node) -> bool:
    """`#!a` below the first line, and `crate fn f()`."""
    return "shebang" in node.type or (node.type == "crate" and spelling(node.parent) == "crate")


@RULES.doubt(rb"'(?![^\W\d]|[^']')")
def lone_apostrophe(node: Node) -> bool:
    """`Timer<' a>`, `''`"""
    return node.type == "'" or spelling(node) == "''"


@RULES.doubt("[(token_repetition) (token_repetition_pattern)] @it")
def bracket_as_separator(node: Node) -> bool:
    """`$($a))+`. tree-sitter takes all up to the next `+`, `*` or `?` for the separator."""
    closer = [child for child in node.children if child.type == ")"][-1]
    separator = (node.text or b"")[closer.end_byte - node.start_byte :]
    return not set(separator).isdisjoint(b'()[]{}"')


@RULES.doubt(rb"\$\w")
def variable_outside_macro(node: Node) -> bool:
    """`let a = $b;`"""
    return node.type == "metavariable" and not _is_in_macro(node)


@RULES.flaw(rb"\\x[89a-fA-F][0-9a-fA-F]")
def byte_in_text(escape: Node) -> Iterator[Flaw]:
    """`"\\xe9"`. Only `b"…"` and `c"…"` hold bytes."""
    literal = spelling(escape.parent if escape.type == "escape_sequence" else escape)
    if escape.type in ("escape_sequence", "char_literal") and literal[0] in "\"'":
        yield Flaw(escape.start_byte, "outside a byte string, \\x goes up to 7f only")


@RULES.flaw(rb"///(?!/).*+\s*+(?=[]}).,;]|&&|\|\||\Z)")
def dangling_doc_comment(node: Node) -> Iterator[Flaw]:
    """Nothing follows it that it could document."""
    last = next((part for part in reversed(node.children) if part.type == "line_comment"), None)
    comment = node if node.type == "line_comment" else last
    if not comment or not _is_doc(comment, "outer"):
        return
    following = comment.next_sibling
    if (following and following.type not in _NOT_DOCUMENTED) or _is_in_macro(comment):
        return
    splices: list[Splice] = []
    while comment and comment.type == "line_comment" and _is_doc(comment, "outer"):
        splices.insert(0, Splice(comment.start_byte, comment.start_byte + 1, ""))
        comment = comment.prev_sibling
    remedy = Reading(tuple(splices), "start the comment with //")
    yield Flaw(splices[0].start, "this doc comment documents nothing", (remedy,))


@RULES.flaw(rb"/[/*]!")
def late_inner_comment(comment: Node) -> Iterator[Flaw]:
    """`use a;⏎//! Helpers.` Such a comment must begin its file or its braces."""
    above = _above(comment) if _is_doc(comment, "inner") else None
    is_first = not above or above.child_by_field_name("inner") or above.type in _BEFORE_INNER
    if not is_first and not _is_in_macro(comment):
        yield Flaw(comment.start_byte, "a //! comment must come before all items: move it up")


@RULES.flaw("(inner_attribute_item) @it")
def documented_inner_attribute(node: Node) -> Iterator[Flaw]:
    """`/// Tests.⏎#![cfg(test)]`"""
    if (above := _above(node)) and _is_doc(above, "outer"):
        yield Flaw(above.start_byte, "a /// comment cannot come before '#![': write //!")


def _above(node: Node) -> Node | None:
    """Its last sibling that is code or a doc comment."""
    above = node.prev_sibling
    while above and above.is_extra and not (_is_doc(above, "inner") or _is_doc(above, "outer")):
        above = above.prev_sibling
    return above


def _is_doc(comment: Node, kind: str) -> bool:
    """Whether it is an outer doc comment, as `///` is, or an inner one, as `//!` is."""
    return comment.is_extra and comment.child_by_field_name(kind) is not None


def _is_in_macro(node: Node) -> bool:
    return any(parent.type.startswith(("token_", "macro_")) for parent in ancestors(node))


@RULES.flaw('(binary_expression left: (type_cast_expression) @it operator: ["<" "<<"])')
def cast_before_angle(cast: Node) -> Iterator[Flaw]:
    """In `a as usize < b`, the `<` begins the type's arguments."""
    if parts(cast)[-1].type in ("primitive_type", "type_identifier", "scoped_type_identifier"):
        remedy = Reading(in_parentheses(cast), "put the cast in parentheses")
        yield Flaw(cast.end_byte, "'<' after a cast begins the type's arguments", (remedy,))


@RULES.flaw(rb"\}(?=\s*+(?:as\b|[+%^>]|/(?![/*])|[=!]=))")
def statement_as_operand(closer: Node) -> Iterator[Flaw]:
    """`unsafe { a() } as u8`: what begins a statement and ends in `}` is the whole statement."""
    ending = takewhile(lambda node: node.end_byte == closer.end_byte, ancestors(closer))
    *_, operand = closer, *ending
    *_, whole = operand, *takewhile(lambda node: node.type in _OPERATIONS, ancestors(operand))
    is_first_operand = whole is not operand and whole.start_byte == operand.start_byte
    is_statement = parent_type(whole) in ("block", "expression_statement")
    if operand.type in _LIKE_BLOCKS and is_first_operand and is_statement:
        remedy = Reading(in_parentheses(operand), "put it in parentheses")
        yield Flaw(closer.start_byte, "the statement ends at this '}'", (remedy,))


@RULES.flaw("(call_expression function: (await_expression) arguments: (arguments) @it)")
def await_as_method(arguments: Node) -> Iterator[Flaw]:
    """`.await()` → `.await`. Before there was `async`, a method could have that name."""
    if not parts(arguments) and any(map(_is_async, ancestors(arguments))):
        remedy = Reading((Splice(*arguments.byte_range, ""),), "delete '()'")
        yield Flaw(arguments.start_byte, "'await' is no method", (remedy,))


def _is_async(node: Node) -> bool:
    modifiers = (child for child in node.children if child.type == "function_modifiers")
    return node.type == "async_block" or "async" in "".join(map(spelling, modifiers))


@RULES.flaw('(let_declaration value: (_) @it "else")')
def brace_before_else(value: Node) -> Iterator[Flaw]:
    """`let Some(a) = match b { … } else { … };`"""
    if spelling(value).endswith("}"):
        remedy = Reading(in_parentheses(value), "put the value in parentheses")
        yield Flaw(value.end_byte - 1, "no '}' may come before the 'else' of a 'let'", (remedy,))


RULES.flaw("(source_file) @it")(repeats.in_file)
