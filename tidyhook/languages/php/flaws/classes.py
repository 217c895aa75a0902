"""Classes, interfaces, traits and enums, and their members."""

from collections.abc import Iterator

from tree_sitter import Node

from tidyhook.languages.php.flaws.nodes import CLASSES, RULES, child, folded, name_of
from tidyhook.text.trees.repeats import repeats
from tidyhook.text.trees.rules import any_of, parts, spelling
from tidyhook.text.verdict.flaws import Flaw

_VISIBILITIES = {"public", "protected", "private"}
_SETTERS = {f"{word}(set)" for word in _VISIBILITIES}
_OF_PROPERTIES = {*_VISIBILITIES, *_SETTERS, "final", "readonly"}
_MODIFIERS = {
    "class_declaration": {"abstract", "final", "readonly"},
    "method_declaration": {*_VISIBILITIES, "abstract", "final", "static"},
    "const_declaration": {*_VISIBILITIES, "final"},
    "property_declaration": {*_OF_PROPERTIES, "abstract", "static", "var"},
    "property_promotion_parameter": _OF_PROPERTIES,
}
_EXCLUSIVE = (
    *(_VISIBILITIES | {"var"}, _SETTERS),
    *({"abstract", "final", "var"}, {"static", "readonly", "var"}),
)
"""A declaration has at most one modifier of each set."""
_MAGIC_PARAMETERS = {
    **dict.fromkeys(("__destruct", "__clone", "__tostring", "__debuginfo", "__serialize"), 0),
    **dict.fromkeys(("__sleep", "__wakeup"), 0),
    **dict.fromkeys(("__get", "__isset", "__unset", "__unserialize", "__set_state"), 1),
    **dict.fromkeys(("__set", "__call", "__callstatic"), 2),
}
_MAGIC = {*_MAGIC_PARAMETERS, "__construct", "__invoke"}


def _modifiers(node: Node) -> list[Node]:
    """A `&` is none, whatever tree-sitter calls it."""
    found = (each for each in node.children if each.type.endswith("_modifier"))
    return [each for each in found if each.type != "reference_modifier"]


def _words(node: Node) -> set[str]:
    return set(map(folded, _modifiers(node)))


@RULES.flaw(any_of(*_MODIFIERS))
def wrong_modifier(declaration: Node) -> Iterator[Flaw]:
    """`public private $a;`, `static const A = 1;`"""
    earlier = set[str]()
    for modifier in _modifiers(declaration):
        word = folded(modifier)
        rivals = [rival for each in _EXCLUSIVE if word in each for rival in each & earlier]
        if word not in _MODIFIERS[declaration.type]:
            yield Flaw(modifier.start_byte, f"this declaration cannot be {word!r}")
        elif word in earlier:
            yield Flaw(modifier.start_byte, f"duplicate modifier {word!r}")
        elif rivals:
            yield Flaw(modifier.start_byte, f"{word!r} cannot go with {rivals[0]!r}")
        earlier.add(word)


@RULES.flaw(any_of(*CLASSES, "anonymous_class"))
def wrong_member(owner: Node) -> Iterator[Flaw]:
    names: dict[str, list[tuple[str, Node]]] = {"method": [], "property": [], "constant": []}
    for member in parts(owner.child_by_field_name("body")):
        if member.type == "method_declaration":
            names["method"].append((key := folded(name_of(member)), name_of(member)))
            parameters = parts(member.child_by_field_name("parameters"))
            kind, elements = "property", [p for p in parameters if "promotion" in p.type]
            message = _of_method(member, owner) or _of_magic(member, key, parameters)
        elif member.type == "enum_case":
            kind, elements, message = "constant", [member], _of_case(member, owner)
        elif member.type == "property_declaration":
            kind, elements = "property", [p for p in parts(member) if p.type == "property_element"]
            message = _of_property(member, owner, elements)
        elif member.type == "const_declaration":
            kind, elements = "constant", [p for p in parts(member) if p.type == "const_element"]
            message = _of_constant(member, owner)
        else:
            is_wrong = owner.type == "interface_declaration"
            elements, message = [], "an interface cannot use a trait" if is_wrong else None
        for name in map(name_of, elements):
            names[kind].append((spelling(name), name))
        if message:
            yield Flaw(_place(member), message)
    for kind, found in names.items():
        yield from repeats(kind, found)
    if owner.type != "interface_declaration" and (bases := parts(child(owner, "base_clause")))[1:]:
        yield Flaw(bases[1].start_byte, "a class can extend only one other")


def _place(member: Node) -> int:
    """Where it starts, after its attributes."""
    return next(each for each in member.children if each.type != "attribute_list").start_byte


def _of_method(method: Node, owner: Node) -> str | None:
    words, has_body = _words(method), method.child_by_field_name("body") is not None
    if owner.type == "interface_declaration":
        if wrong := words - {"public", "static"}:
            return f"an interface's method cannot be {min(wrong)!r}"
        return "an interface's method cannot have a body" if has_body else None
    if "abstract" not in words:
        return None if has_body else "a method that is not abstract must have a body"
    if has_body:
        return "an abstract method cannot have a body"
    if owner.type == "trait_declaration":
        return None
    if "abstract" not in _words(owner):
        return "only an abstract class may have an abstract method"
    return "an abstract method cannot be private" if "private" in words else None


def _of_magic(method: Node, name: str, parameters: list[Node]) -> str | None:
    """`function __get() {}`"""
    if name not in _MAGIC:
        return None
    shown, count = spelling(name_of(method)), sum("variadic" not in p.type for p in parameters)
    if count != (wanted := _MAGIC_PARAMETERS.get(name, count)):
        return f"{shown}() takes {wanted} parameter{'s' * (wanted != 1)}"
    if (is_static := "static" in _words(method)) != (name in ("__callstatic", "__set_state")):
        return f"{shown}() {'cannot' if is_static else 'must'} be static"
    if name in ("__construct", "__destruct") and method.child_by_field_name("return_type"):
        return f"{shown}() cannot have a return type"
    return None


def _of_case(case: Node, enum: Node) -> str | None:
    if (has_type := bool(child(enum, ":"))) == bool(child(case, "=")):
        return None
    return "this enum's cases need a value" if has_type else "this enum has no type for a value"


def _of_property(member: Node, owner: Node, elements: list[Node]) -> str | None:
    words = _words(member)
    if owner.type == "enum_declaration":
        return "an enum cannot have a property"
    is_abstract = "abstract" in words or owner.type == "interface_declaration"
    if is_abstract and not child(member, "property_hook_list"):
        return "an abstract property, or an interface's, must have hooks"
    if "readonly" in words or child(owner, "readonly_modifier"):
        if not member.child_by_field_name("type"):
            return "a readonly property must have a type"
        if any(child(each, "=") for each in elements):
            return "a readonly property cannot have a default"
    return None


def _of_constant(member: Node, owner: Node) -> str | None:
    words = _words(member)
    if owner.type == "interface_declaration" and words & {"protected", "private"}:
        return "an interface's constant must be public"
    return "a private constant cannot be final" if words >= {"final", "private"} else None
