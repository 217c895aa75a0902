"""What TypeScript refuses in a file with JSX."""

from collections.abc import Iterator

from tree_sitter import Node

from tidyhook.languages.javascript.early.checks import Checks
from tidyhook.languages.javascript.early.scopes import Scope
from tidyhook.text.readings.reading import Reading
from tidyhook.text.trees.repeats import repeats
from tidyhook.text.trees.rules import before, has_token, parent_type, parts
from tidyhook.text.verdict.flaws import Flaw

CHECKS = Checks()


@CHECKS.at("type_parameters")
def lone_type_parameter(node: Node, scope: Scope) -> Iterator[Flaw]:
    """`<T>(a: T) => a` → `<T,>(a: T) => a`"""
    is_of_arrow = scope.node.type == "arrow_function" and node.parent == scope.node
    if is_of_arrow and not has_token(node, ",") and len(parts(parts(node)[0])) == 1:
        closer = node.children[-1]
        remedy = Reading(before(closer, ","), "insert ','")
        yield Flaw(closer.start_byte, "in TSX, this opens an element", (remedy,))


@CHECKS.at("sequence_expression")
def comma_in_field(node: Node, scope: Scope) -> Iterator[Flaw]:
    """`<p>{a, b}</p>`"""
    if parent_type(node) == "jsx_expression":
        yield Flaw(node.start_byte, "the comma operator cannot stand in an element's braces")


@CHECKS.at("jsx_opening_element", "jsx_self_closing_element")
def repeated_attribute(node: Node, scope: Scope) -> Iterator[Flaw]:
    """`<a id="b" id="c" />`"""
    names = (each.children[0] for each in node.named_children if each.type == "jsx_attribute")
    return repeats("attribute", ((name.text, name) for name in names))
