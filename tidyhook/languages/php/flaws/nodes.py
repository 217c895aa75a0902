"""What the rules share."""

from collections.abc import Iterator

from tree_sitter import Node

from tidyhook.text.trees.rules import Rules, parts

RULES = Rules()
FUNCTIONS = (
    *("function_definition", "method_declaration", "anonymous_function", "arrow_function"),
    "property_hook",
)
CLASSES = ("class_declaration", "interface_declaration", "trait_declaration", "enum_declaration")
CALLS = (
    *("function_call_expression", "member_call_expression", "scoped_call_expression"),
    "nullsafe_member_call_expression",
)


def folded(node: Node | None) -> str:
    """Its text in lower case. PHP folds only the letters of ASCII."""
    return (node.text or b"").lower().decode(errors="replace") if node else ""


def name_of(node: Node) -> Node:
    """The name that it declares, without a `&`."""
    name = node.child_by_field_name("name") or parts(node)[0]
    return parts(name)[0] if name.type == "by_ref" else name


def child(node: Node, kind: str) -> Node | None:
    return next((each for each in node.children if each.type == kind), None)


def own_nodes(node: Node) -> Iterator[Node]:
    """It and all below it, in order, but not the inside of a function or a class."""
    waiting = [node]
    while waiting:
        yield (node := waiting.pop())
        if node.type not in FUNCTIONS and node.type != "declaration_list":
            waiting += reversed(node.named_children)
