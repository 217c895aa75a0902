"""Literals, comments and marks that are wrong for their spelling or their place."""

import re
from collections.abc import Iterator

from tree_sitter import Node

from tidyhook.languages.javascript import regexes
from tidyhook.languages.javascript.early.checks import Checks
from tidyhook.languages.javascript.early.scopes import Scope
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice
from tidyhook.text.trees.rules import before, code_before, in_place_of, parent_type, spelling
from tidyhook.text.verdict.flaws import Flaw

CHECKS = Checks()


@CHECKS.at("regex")
def invalid_pattern(node: Node, scope: Scope) -> Iterator[Flaw]:
    """`/(a/`"""
    yield from regexes.flaws(spelling(node).encode(), node.start_byte)


@CHECKS.at("html_comment")
def html_comment_in_module(node: Node, scope: Scope) -> Iterator[Flaw]:
    """A script may have `<!-- note -->`, for the sake of the first browsers."""
    if parent_type(node).startswith("jsx_"):
        return
    code = code_before(node)
    if spelling(node).startswith("-->") and code and code.end_point.row == node.start_point.row:
        yield Flaw(node.start_byte, "'-->' begins a comment only at the start of a line")
    elif scope.file.is_module:
        note = spelling(node).removeprefix("<!--").removesuffix("-->").strip()
        remedy = Reading(in_place_of(node, f"// {note}"), "start the comment with //")
        yield Flaw(node.start_byte, "a module cannot have HTML comments", (remedy,))


@CHECKS.matching(rb"0(?<![\w.$]0)[0-9]++")
def octal_number(node: Node, scope: Scope) -> Iterator[Flaw]:
    """`0755` → `0o755`. But `08`, and `07` beside it, are padded decimals."""
    if node.type == "number" and spelling(node).isdigit() and _is_modern(scope):
        digits = spelling(node).lstrip("0") or "0"
        is_octal = len(digits) > 1 and max(digits) < "8"
        new = f"0o{digits}" if is_octal else digits
        remedy = Reading(in_place_of(node, new), f"write {new}")
        yield Flaw(node.start_byte, "strict code allows no number with a leading zero", (remedy,))


@CHECKS.matching(rb"\\(?:[1-9]|0(?=[0-9]))")
def octal_escape(node: Node, scope: Scope) -> Iterator[Flaw]:
    """`"\\033[0m"` → `"\\x1b[0m"`"""
    code = re.fullmatch(r"\\([0-3][0-7]{0,2}|[4-7][0-7]?|[89])", spelling(node))
    if node.type == "escape_sequence" and code and _allows_no_octal(node.parent or node, scope):
        is_character = len(code[1]) > 1
        new = f"\\x{int(code[1], 8):02x}" if is_character else f"\\{code[0]}"
        doubt = "" if is_character else "it would change the string's value"
        remedy = Reading(in_place_of(node, new), f"write {new}")
        yield Flaw(node.start_byte, "an octal escape is not allowed here", (remedy,), doubt)


def _allows_no_octal(string: Node, scope: Scope) -> bool:
    if string.type == "template_string":
        return parent_type(string) != "call_expression"
    return _is_modern(scope)


def _is_modern(scope: Scope) -> bool:
    return scope.is_strict or scope.file.is_typed


@CHECKS.matching(rb"=>(?<=[\s/]=>)(?<![\w)>\]}] =>)")
def arrow_on_next_line(node: Node, scope: Scope) -> Iterator[Flaw]:
    """`(a)⏎=> b` → `(a) => b`"""
    head = code_before(node)
    if node.type != "=>" or not head or parent_type(node) != "arrow_function":
        return
    if head.end_point.row < node.start_point.row:
        join = Reading((Splice(head.end_byte, node.start_byte, " "),), "join the lines")
        remedies = (join,) if head == node.prev_sibling else ()
        yield Flaw(node.start_byte, "'=>' must be on the line of its parameters", remedies)


@CHECKS.matching(rb">\s*+<(?![/=<])")
def elements_side_by_side(node: Node, scope: Scope) -> Iterator[Flaw]:
    """`<a/> <b>{c}`, which tree-sitter takes for two comparisons."""
    if node.type == "binary_expression" and node.children[0].type.startswith("jsx_"):
        message = "elements side by side need a fragment, <>…</>, around them"
        yield Flaw(node.children[1].start_byte, message)


@CHECKS.at("switch_body")
def second_default(node: Node, scope: Scope) -> Iterator[Flaw]:
    defaults = [case for case in node.named_children if case.type == "switch_default"]
    return (Flaw(case.start_byte, "a switch can have only one 'default'") for case in defaults[1:])


@CHECKS.matching(rb"in(?<=[0-9]in)(?:stanceof)?\b")
def word_against_number(node: Node, scope: Scope) -> Iterator[Flaw]:
    """`3in list`"""
    if node.type in ("in", "instanceof"):
        remedy = Reading(before(node, " "), "insert a space")
        yield Flaw(node.start_byte, "a word cannot touch a number", (remedy,))
