"""`return`, `break`, `continue`, `await` and `yield` where they cannot be."""

import re
from collections.abc import Iterator

from tree_sitter import Node

from tidyhook.languages.javascript.early.checks import ONLY_SOME_TOOLS, Checks
from tidyhook.languages.javascript.early.scopes import FUNCTIONS, LOOPS, Scope
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice
from tidyhook.text.trees.repeats import repeat
from tidyhook.text.trees.rules import before, has_token, parent_type, spelling, word
from tidyhook.text.verdict.flaws import Flaw

CHECKS = Checks()
_COMMON_JS = rb"\A#!|\brequire\(|\bmodule\.exports\b|\bexports\.\w"
_AWAIT_AS_NAME = re.compile(rb"await[ \t]*+(?:[(\[`+\-\r\n]|/[/*])")
_YIELD_AS_NAME = re.compile(rb"yield[ \t]*+(?:[(\[`+\-*/<\r\n)\]},;:.?=]|\Z|in\b|instanceof\b)")


@CHECKS.at("return_statement")
def misplaced_return(node: Node, scope: Scope) -> Iterator[Flaw]:
    """CommonJS wraps a file in a function. A browser does not."""
    message, file = "'return' outside a function", scope.file
    if scope.owner and scope.owner.type in FUNCTIONS:
        return
    if scope.owner or file.is_module or file.is_typed:
        yield Flaw(node.start_byte, message)
    elif not file.lines_with(_COMMON_JS):
        yield Flaw(node.start_byte, message + ONLY_SOME_TOOLS)


@CHECKS.at("break_statement", "continue_statement")
def misplaced_jump(node: Node, scope: Scope) -> Iterator[Flaw]:
    keyword, label = node.children[0].type, spelling(node.child_by_field_name("label"))
    if not label or "\r" in spelling(node):  # tree-sitter takes no lone CR for a line end
        if not (scope.can_break if keyword == "break" else scope.can_continue):
            yield Flaw(node.start_byte, f"{keyword!r} outside a loop")
    elif label not in scope.labels:
        yield Flaw(node.start_byte, f"no statement around this has the label {label!r}")
    elif keyword == "continue" and _labelled(scope.labels[label]).type not in LOOPS:
        yield Flaw(node.start_byte, f"{label!r} is not the label of a loop")


def _labelled(node: Node) -> Node:
    while node.type == "labeled_statement":
        node = node.children[-1]
    return node


@CHECKS.at("labeled_statement")
def misplaced_label(node: Node, scope: Scope) -> Iterator[Flaw]:
    """`a: while (b) { a: c() }`, `while (a) b: function c() {}`"""
    label, holder = node.children[0], parent_type(node)
    if first := scope.labels.get(spelling(label)):
        yield repeat("label", label, first)
    is_body = holder in (*LOOPS, "if_statement", "else_clause", "with_statement")
    if is_body and _labelled(node).type == "function_declaration":
        yield Flaw(node.start_byte, "this function needs braces around it")


@CHECKS.at("await_expression", "for_in_statement")
def await_expression(node: Node, scope: Scope) -> Iterator[Flaw]:
    if node.type == "await_expression" or has_token(node, "await"):
        yield from _misplaced_await(node, scope)


@CHECKS.matching(word("await") + rb"(?=\s*+\()")
def await_as_call(node: Node, scope: Scope) -> Iterator[Flaw]:
    """tree-sitter takes `await (a).b` for a call."""
    if node.type == "identifier" and parent_type(node) == "call_expression":
        yield from _misplaced_await(node, scope)


def _misplaced_await(node: Node, scope: Scope) -> Iterator[Flaw]:
    """In a script, `await (a)` may call a function of that name."""
    file, start = scope.file, node.start_byte
    if scope.owner_is("async"):
        yield from _among_parameters("await", node, scope)
    elif scope.owner and (file.is_module or not _AWAIT_AS_NAME.match(file.data, start)):
        remedies, doubt = tuple(_made_async(scope.owner)), "its callers would then get a promise"
        yield Flaw(start, "'await' outside an async function", remedies, doubt)


def _made_async(function: Node) -> Iterator[Reading]:
    name = function.child_by_field_name("name")
    is_special = spelling(name) == "constructor" or any(
        has_token(function, keyword) for keyword in ("get", "set")
    )
    if function.type in FUNCTIONS and not is_special:
        stars = (child for child in function.children if child.type == "*")
        start = next(stars, name) if function.type == "method_definition" else None
        splices = before(start or function, "async ")
        yield Reading(splices, "make the function async")


@CHECKS.at("yield_expression")
def misplaced_yield(node: Node, scope: Scope) -> Iterator[Flaw]:
    """In sloppy code, `yield (a)` and `yield * a` may be a call and a product."""
    if scope.owner_is("*"):
        yield from _among_parameters("yield", node, scope)
    elif scope.is_strict or not _YIELD_AS_NAME.match(scope.file.data, node.start_byte):
        remedies, doubt = tuple(_starred(scope.owner)), "its callers would then get an iterator"
        yield Flaw(node.start_byte, "'yield' outside a generator", remedies, doubt)


def _starred(function: Node | None) -> Iterator[Reading]:
    for child in function.children if function else ():
        if child.type == "function":
            splice = Splice(child.end_byte, child.end_byte, "*")
            yield Reading((splice,), "make the function a generator")


def _among_parameters(keyword: str, node: Node, scope: Scope) -> Iterator[Flaw]:
    """`async function f(a = await b) {}`"""
    body = scope.owner and scope.owner.child_by_field_name("body")
    if body and node.start_byte < body.start_byte:
        yield Flaw(node.start_byte, f"{keyword!r} cannot be among the parameters")
