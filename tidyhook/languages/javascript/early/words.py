"""Words that are names in some places and not in others, and what else strict code forbids."""

from collections.abc import Iterator

from tree_sitter import Node

from tidyhook.languages.javascript.early.checks import Checks
from tidyhook.languages.javascript.early.scopes import FIELDS, Scope
from tidyhook.text.trees.rules import parts, spelling, word
from tidyhook.text.verdict.flaws import Flaw

CHECKS = Checks()
_NAMES = (
    *("identifier", "statement_identifier", "shorthand_property_identifier"),
    "shorthand_property_identifier_pattern",
)
_RESERVED = b"implements interface let package private protected public static yield".split()
_STRICT_WORDS = rb"(?:i(?:mplements|nterface)|p(?:ackage|r(?:ivate|otected)|ublic)|static)\b"
_TARGETS = {
    *("variable_declarator", "assignment_expression", "augmented_assignment_expression"),
    *("assignment_pattern", "object_assignment_pattern", "for_in_statement", "pair_pattern"),
    *("function_declaration", "function_expression", "generator_function", "arrow_function"),
    *("generator_function_declaration", "class", "class_declaration", "catch_clause"),
    *("required_parameter", "optional_parameter"),
}
"""These bind or assign to the name in one of the fields below."""
_TARGET_FIELDS = ("name", "left", "parameter", "pattern")
_ALL_TARGETS = {
    *("formal_parameters", "array_pattern", "object_pattern", "rest_pattern", "update_expression"),
    *("import_clause", "namespace_import", "import_specifier"),
}


def _is_own_name(node: Node) -> bool:
    """Not a property, an element's name, or what another module calls a thing."""
    if node.type not in _NAMES or not (holder := node.parent):
        return False
    if holder.type == "import_specifier":
        return node == holder.children[-1]
    is_tag = holder.type.startswith("jsx_") and holder.type != "jsx_expression"
    return not is_tag and holder.type not in ("export_specifier", "namespace_export")


def _scope_of_name(node: Node, scope: Scope) -> Scope:
    """The name of a declared function belongs to the code around it."""
    is_declared = scope.node.type.endswith("function_declaration") and node.parent == scope.node
    return scope.outer if is_declared and scope.outer else scope


@CHECKS.matching(_STRICT_WORDS, word("let") + rb"(?!\s*+[\w$\[{])", word("yield"))
def reserved_name(node: Node, scope: Scope) -> Iterator[Flaw]:
    """`const package = require("./package.json")`"""
    is_checked = scope.is_strict and not scope.is_ambient
    if is_checked and _is_own_name(node) and node.text in _RESERVED:
        yield Flaw(node.start_byte, f"{spelling(node)!r} cannot be a name in strict code")


@CHECKS.matching(word("yield"))
def yield_as_name(node: Node, scope: Scope) -> Iterator[Flaw]:
    """`function* f(yield) {}`"""
    if not scope.is_strict and _is_own_name(node) and _scope_of_name(node, scope).owner_is("*"):
        yield Flaw(node.start_byte, "'yield' cannot be a name in a generator")


@CHECKS.matching(word("await") + rb"(?!\s*+(?:[\w$\[({]|/[/*]))")
def await_as_name(node: Node, scope: Scope) -> Iterator[Flaw]:
    """`export const await = 1`"""
    if scope.is_ambient or not _is_own_name(node):
        return
    if scope.file.is_module or _scope_of_name(node, scope).owner_is("async"):
        yield Flaw(node.start_byte, "'await' cannot be a name in a module or an async function")


@CHECKS.matching(word("eval"), word("arguments"))
def eval_or_arguments(node: Node, scope: Scope) -> Iterator[Flaw]:
    """`function f(...arguments) {}`, `class A { b = arguments }`"""
    if not scope.is_strict or scope.is_ambient or not _is_own_name(node):
        return
    home = scope.home.type if scope.home else ""
    if _is_target(node):
        yield Flaw(node.start_byte, f"strict code cannot declare or change {spelling(node)!r}")
    elif spelling(node) == "arguments" and home in (*FIELDS, "class_static_block"):
        yield Flaw(node.start_byte, "a field or a static block has no 'arguments'")


def _is_target(name: Node) -> bool:
    holder = name.parent or name
    fields = ("value",) if holder.type == "pair_pattern" else _TARGET_FIELDS
    if holder.type in _TARGETS:
        return name in map(holder.child_by_field_name, fields)
    return holder.type in _ALL_TARGETS


@CHECKS.at("with_statement")
def with_statement(node: Node, scope: Scope) -> Iterator[Flaw]:
    if scope.is_strict or scope.file.is_typed:
        yield Flaw(node.start_byte, "strict code cannot have 'with'")


@CHECKS.matching(word("delete"))
def undeletable(node: Node, scope: Scope) -> Iterator[Flaw]:
    """`delete a`, `delete this.#a`"""
    if node.type != "delete" or not scope.is_strict:
        return
    operand = parts(node.parent)[-1]
    while operand.type == "parenthesized_expression":
        operand = parts(operand)[0]
    if operand.type == "identifier":
        yield Flaw(node.start_byte, "strict code can delete only a property")
    elif spelling(operand.child_by_field_name("property")).startswith("#"):
        yield Flaw(node.start_byte, "a private member cannot be deleted")
