"""Parameters, types, and what a function may refer to."""

import re
from collections.abc import Iterator

from tree_sitter import Node

from tidyhook.languages.php.flaws.nodes import FUNCTIONS, RULES, child, folded, name_of, own_nodes
from tidyhook.text.trees.repeats import repeats
from tidyhook.text.trees.rules import any_of, enclosing, parts, spelling
from tidyhook.text.verdict.flaws import Flaw

_PREDEFINED = "$this $GLOBALS $_GET $_POST $_COOKIE $_FILES $_SERVER $_ENV $_REQUEST".split()
_TYPES_OF_LITERAL = {
    "integer": {"int", "float"},
    "float": {"float"},
    "string": {"string"},
    "encapsed_string": {"string"},
    "boolean": {"bool", "true", "false"},
    "array_creation_expression": {"array", "iterable"},
    "null": {"null"},
}
_NO_GENERATORS = {"array", "bool", "callable", "float", "int", "null", "string", "void"}


def _alternatives(kind: Node | None) -> list[str]:
    """`?Cart` → `null`, `cart`"""
    return folded(kind).replace("?", "null|").replace("|", " ").split()


@RULES.flaw("(formal_parameters) @it")
def wrong_parameter(node: Node) -> Iterator[Flaw]:
    """The variables that a closure uses count as its parameters."""
    if not (function := node.parent):
        return
    parameters = parts(node)
    uses = parts(child(function, "anonymous_function_use_clause"))
    names = [*map(name_of, parameters), *(child(each, "variable_name") or each for each in uses)]
    keyed = [(spelling(name), name) for name in names]
    yield from repeats("parameter", keyed)
    for key, name in keyed:
        if key in _PREDEFINED:
            yield Flaw(name.start_byte, f"{key} cannot be a parameter")
    for each in parameters:
        if each.type == "variadic_parameter" and each != parameters[-1]:
            yield Flaw(each.start_byte, "only the last parameter can be variadic")
        elif each.type == "property_promotion_parameter" and not _is_constructor(function):
            yield Flaw(each.start_byte, "only a constructor's parameter can be a property")


def _is_constructor(function: Node) -> bool:
    is_method = function.type == "method_declaration" and child(function, "compound_statement")
    return bool(is_method) and folded(name_of(function)) == "__construct"


@RULES.flaw(any_of("simple_parameter", "property_promotion_parameter", "property_declaration"))
def unfit_type(node: Node) -> Iterator[Flaw]:
    """`void $a`, `int $a = 'one'`. A plain parameter of any type may default to null."""
    if not (kind := node.child_by_field_name("type")):
        return
    types, is_property = {*_alternatives(kind)}, node.type != "simple_parameter"
    if wrong := types & {"void", "static", "callable" if is_property else ""}:
        holder = "property" if is_property else "parameter"
        yield Flaw(kind.start_byte, f"a {holder} cannot have the type {min(wrong)!r}")
    types |= set() if is_property else {"null"}
    value = (child(node, "property_element") or node).child_by_field_name("default_value")
    fitting = _TYPES_OF_LITERAL.get(value.type) if value else None
    if value and fitting and types.isdisjoint({*fitting, "mixed"}):
        yield Flaw(value.start_byte, f"this default is not of the type {spelling(kind)!r}")


@RULES.flaw(any_of("union_type", "optional_type", "intersection_type"))
def wrong_combined_type(node: Node) -> Iterator[Flaw]:
    """`int|int`, `?mixed`, `array&Countable`"""
    members = [(folded(each), each) for each in parts(node)]
    yield from repeats("type", members)
    for name, each in members:
        is_builtin = each.type == "primitive_type" and node.type == "intersection_type"
        if is_builtin or name in ("mixed", "void"):
            yield Flaw(each.start_byte, f"the type {name!r} cannot be combined in this way")


@RULES.flaw("(yield_expression) @it")
def misplaced_yield(node: Node) -> Iterator[Flaw]:
    if not (function := enclosing(node, FUNCTIONS)):
        yield Flaw(node.start_byte, "'yield' outside a function")
    elif (kind := function.child_by_field_name("return_type")) and _NO_GENERATORS.issuperset(
        _alternatives(kind)
    ):
        yield Flaw(node.start_byte, f"'yield' in a function that returns {spelling(kind)!r}")


@RULES.flaw("(function_definition) @it")
def scope_without_class(function: Node) -> Iterator[Flaw]:
    """`function f() { self::g(); }`. A closure or a file's own code may get a class as it runs."""
    for word in _scopes(function, "self|static|parent"):
        yield Flaw(word.start_byte, f"{spelling(word)!r} in a function outside a class")


@RULES.flaw(any_of("class_declaration", "anonymous_class"))
def parent_without_base(owner: Node) -> Iterator[Flaw]:
    members = () if child(owner, "base_clause") else parts(owner.child_by_field_name("body"))
    for method in (each for each in members if each.type == "method_declaration"):
        for word in _scopes(method, "parent"):
            yield Flaw(word.start_byte, "'parent' in a class that extends none")


def _scopes(function: Node, words: str) -> Iterator[Node]:
    """Where its body has one of these words before a `::`. Defaults are looked at only later."""
    body = function.child_by_field_name("body")
    if not body or not re.search(f"(?:{words})::", spelling(body)):
        return
    default_end = 0
    for node in own_nodes(body):
        if node.type == "static_variable_declaration":
            default_end = node.end_byte
        is_scope = node.type == "relative_scope" and node.start_byte >= default_end
        if is_scope and folded(node) in words.split("|"):
            yield node
