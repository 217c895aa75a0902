"""What TypeScript refuses beyond JavaScript's early errors, whatever the types are."""

from collections.abc import Iterator

from tree_sitter import Node

from tidyhook.languages.javascript.early.checks import Checks
from tidyhook.languages.javascript.early.members import key, repeated_members, unquoted
from tidyhook.languages.javascript.early.names import bound
from tidyhook.languages.javascript.early.scopes import FUNCTIONS, Scope, member_name
from tidyhook.text.trees.repeats import repeats
from tidyhook.text.trees.rules import has_token, parent_type, parts, spelling
from tidyhook.text.verdict.flaws import Flaw

CHECKS = Checks()


@CHECKS.at("object", "object_type", "interface_body", "enum_body")
def repeated_key(node: Node, scope: Scope) -> Iterator[Flaw]:
    """`{ a: 1, a: 2 }`"""
    if node.named_child_count < 2:
        return
    members = [member for member in node.named_children if member.type != "index_signature"]
    names = [unquoted(name) for name in map(key, members) if name]
    if len(set(names)) < len(names):  # seldom, and this is quick to see
        yield from repeated_members("key" if node.type == "object" else "member", members)


@CHECKS.at("type_parameters")
def repeated_type_parameter(node: Node, scope: Scope) -> Iterator[Flaw]:
    names = (each.child_by_field_name("name") for each in node.named_children)
    return repeats("type parameter", ((name.text, name) for name in names if name))


@CHECKS.at("formal_parameters")
def repeated_parameter(node: Node, scope: Scope) -> Iterator[Flaw]:
    """Those of a signature or a function's type, which open no scope."""
    if node.named_child_count > 1 and scope.node.child_by_field_name("parameters") != node:
        yield from repeats("parameter", ((spelling(name), name) for name in bound(node)))


@CHECKS.at("optional_parameter")
def misplaced_question_mark(node: Node, scope: Scope) -> Iterator[Flaw]:
    """`(a?: A = b)`, `(...a?: A[])`, `(a?: A, b: B)`, and the same in a tuple."""
    following = node.next_named_sibling
    if has_token(node, "=") or has_token(node, "rest_pattern"):
        yield Flaw(node.start_byte, "a parameter with a default or with '...' takes no '?'")
    elif following and following.type == "required_parameter":
        is_required = not has_token(following, "=") and not has_token(following, "rest_pattern")
        if is_required:
            yield Flaw(following.start_byte, "what is required cannot follow what is optional")


@CHECKS.at("lexical_declaration")
def constant_without_value(node: Node, scope: Scope) -> Iterator[Flaw]:
    """`const a: A;`. A declaration file may export one, or have one in a namespace."""
    if scope.is_ambient or node.children[0].type != "const":
        return
    bare = [each for each in parts(node) if not each.child_by_field_name("value")]
    is_in_function = scope.owner and scope.owner.type in FUNCTIONS
    if bare and (is_in_function or parent_type(node) == "program"):
        yield Flaw(bare[0].start_byte, "a constant needs a value")


@CHECKS.at("function_declaration", "method_definition")
def ambient_body(node: Node, scope: Scope) -> Iterator[Flaw]:
    """`declare function f() {}`"""
    if scope.is_ambient:
        yield Flaw(node.children[-1].start_byte, "a function under 'declare' cannot have a body")


@CHECKS.at("internal_module", "module", "ambient_declaration")
def nested_namespace(node: Node, scope: Scope) -> Iterator[Flaw]:
    """`function f() { declare const a: A }`"""
    if scope.owner and scope.owner.type in FUNCTIONS:
        yield Flaw(node.start_byte, f"{node.children[0].type!r} cannot be inside a function")


@CHECKS.at("class_body")
def odd_members(node: Node, scope: Scope) -> Iterator[Flaw]:
    for member in node.named_children:
        if (name := member_name(member)) and (problem := _oddity(member, spelling(name), scope)):
            yield Flaw(name.start_byte, problem)


def _oddity(member: Node, name: str, scope: Scope) -> str | None:
    """What a member of a class has that its kind cannot have."""
    has = {child.type for child in member.children}
    is_constructor = name == "constructor" and "static" not in has
    if "abstract" in has and scope.node.type != "abstract_class_declaration":
        return "only an abstract class can have an abstract member"
    if "=" in has and has & {"abstract", "!"}:
        return "a field with 'abstract' or '!' cannot have a value"
    if {"readonly", "formal_parameters"} <= has:
        return "a method cannot be 'readonly'"
    if "type_annotation" in has and (is_constructor or "set" in has):
        return "a constructor or a setter cannot have a return type"
    if "type_parameters" in has and (is_constructor or has & {"get", "set"}):
        return "a constructor or an accessor cannot have type parameters"
    if "accessibility_modifier" in has and name.startswith("#"):
        return "a name with '#' cannot be public, protected or private"
    return None
