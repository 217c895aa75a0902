"""The members that javac refuses twice, whatever other files hold."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

from tree_sitter import Node

from tidyhook.text.trees.repeats import repeats
from tidyhook.text.verdict.flaws import Flaw

_KINDS = {
    "field_declaration": "field",
    "constant_declaration": "field",
    "enum_constant": "field",
    "method_declaration": "method",
    "annotation_type_element_declaration": "method",
    "constructor_declaration": "constructor",
    "compact_constructor_declaration": "constructor",
    "class_declaration": "class",
    "interface_declaration": "class",
    "enum_declaration": "class",
    "record_declaration": "class",
    "annotation_type_declaration": "class",
}
_BESIDE_TYPE = ("modifiers", "identifier", "variable_declarator")
"""The parts of a parameter that do not tell its type."""


def in_body(body: Node) -> Iterator[Flaw]:
    """Among a class's members, or a file's classes."""
    namesakes = defaultdict[tuple[str, bytes | None], list[tuple[Node, Node]]](list)
    for member in _members(body):
        if kind := _KINDS.get(member.type):
            for declarator in member.children_by_field_name("declarator") or [member]:
                if name := declarator.child_by_field_name("name"):
                    namesakes[kind, name.text].append((member, name))
    for (kind, _), members in namesakes.items():
        if len(members) > 1:
            may_overload = kind in ("method", "constructor")
            keyed = ((may_overload and _signature(member), name) for member, name in members)
            yield from repeats("constant" if members[0][0].type == "enum_constant" else kind, keyed)


def _members(body: Node) -> Iterator[Node]:
    for child in body.named_children:
        yield from child.named_children if child.type == "enum_body_declarations" else [child]


def _signature(method: Node) -> Hashable:
    """Its parameters' types as they are written, with its type parameters.

    Those count, since `<T extends A> f(T a)` and `<T extends B> f(T b)` are two methods.
    """
    types = [_tight(each) for each in method.children_by_field_name("type_parameters")]
    if not (parameters := method.child_by_field_name("parameters")):
        return None  # a record's compact constructor, or an annotation's element
    for parameter in parameters.named_children:
        if not parameter.is_extra:
            written = (part for part in parameter.children if part.type not in _BESIDE_TYPE)
            types.append(b"".join(map(_tight, written)))
    return tuple(types)


def _tight(node: Node) -> bytes:
    return b"".join((node.text or b"").split())
