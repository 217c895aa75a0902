"""The members of classes and objects, and what only their code may use."""

from collections.abc import Iterable, Iterator

from tree_sitter import Node

from tidyhook.languages.javascript.early.checks import Checks
from tidyhook.languages.javascript.early.scopes import FIELDS, Scope, member_name
from tidyhook.text.trees.repeats import repeat, repeats
from tidyhook.text.trees.rules import has_token, parent_type, parts, spelling, word
from tidyhook.text.verdict.flaws import Flaw

CHECKS = Checks()
_SIGNATURES = ("method_signature", "abstract_method_signature")
_SPECIAL_NAMES = ("constructor", "#constructor", "prototype")
_MAY_SHARE = ({"get", "set"}, {"signature"}, {"signature", "method"})


def key(member: Node) -> Node | None:
    """A member's name, unless that is computed."""
    is_bare = member.type.endswith(("identifier", "string"))
    name = member if is_bare else member_name(member) or member.child_by_field_name("key")
    return None if not name or name.type == "computed_property_name" else name


def unquoted(name: Node | None) -> str:
    return spelling(name)[1:-1] if name and name.type == "string" else spelling(name)


def _role(member: Node) -> str:
    """`get`, `set`, `signature`, `method` or `property`."""
    for child in member.children:
        if child.type in ("get", "set", "static get"):
            return child.type[-3:]
    if member.type in _SIGNATURES:
        return "signature"
    return "method" if member.type == "method_definition" else "property"


def _is_static(member: Node) -> bool:
    return any(child.type.startswith("static") for child in member.children)


def repeated_members(kind: str, members: Iterable[Node]) -> Iterator[Flaw]:
    """A getter and a setter may share a name, and so may overloads, and a static member."""
    earlier: dict[str, dict[tuple[str, bool], Node]] = {}
    for member in members:
        if not (name := key(member)):
            continue
        role, is_static = _role(member), _is_static(member)
        firsts = earlier.setdefault(unquoted(name), {})
        for (other, is_other_static), first in firsts.items():
            if is_static == is_other_static:
                clashes = {role, other} not in _MAY_SHARE
            else:
                clashes = name.type == "private_property_identifier"
            if clashes:
                yield repeat(kind, name, first)
                break
        firsts.setdefault((role, is_static), name)


@CHECKS.at("class_body")
def class_members(node: Node, scope: Scope) -> Iterator[Flaw]:
    """In JavaScript a later member replaces an earlier one, unless it is private."""
    unique = []
    for member in node.named_children:
        name = key(member)
        text = unquoted(name)
        if name and text in _SPECIAL_NAMES and (problem := _misnamed(member, text, scope)):
            yield Flaw(name.start_byte, problem)
        is_constructor = text == "constructor" and not _is_static(member)
        if scope.file.is_typed or is_constructor or spelling(name).startswith("#"):
            unique.append(member)
        if is_constructor and scope.file.is_typed:
            unique += _parameter_properties(member)
    yield from repeated_members("member", unique)


def _parameter_properties(constructor: Node) -> Iterator[Node]:
    """The `a` of `constructor(private a) {}`"""
    for parameter in parts(constructor.child_by_field_name("parameters")):
        is_property = any(has_token(parameter, m) for m in ("accessibility_modifier", "readonly"))
        if is_property and (name := parameter.child_by_field_name("pattern")):
            yield name


def _misnamed(member: Node, name: str, scope: Scope) -> str | None:
    if name == "prototype":
        is_wrong = _is_static(member) and not scope.file.is_typed
        return "a static member cannot be named 'prototype'" if is_wrong else None
    if name == "#constructor" or member.type in FIELDS:
        return f"only a constructor can be named {name!r}"
    is_special = any(has_token(member, mark) for mark in ("get", "set", "async", "*"))
    is_wrong = is_special and not _is_static(member)
    return "a constructor cannot be async, a generator or an accessor" if is_wrong else None


@CHECKS.at("private_property_identifier")
def undeclared_private(node: Node, scope: Scope) -> Iterator[Flaw]:
    if spelling(node) not in scope.private_names:
        yield Flaw(node.start_byte, f"no class around this declares {spelling(node)!r}")
    elif parent_type(node) in ("pair", "pair_pattern"):
        yield Flaw(node.start_byte, "an object cannot have a private name")


@CHECKS.matching(rb"__proto__(?=['\"]?\s*+:)")
def second_prototype(node: Node, scope: Scope) -> Iterator[Flaw]:
    """`{ __proto__: a, __proto__: b }`"""
    name = node.parent if node.type == "string_fragment" else node
    pair = name and name.parent
    if pair and pair.type == "pair" and not scope.file.is_typed:
        names = (key(other) for other in parts(pair.parent) if other.type == "pair")
        yield from repeats("key", ((None, n) for n in names if n and unquoted(n) == "__proto__"))


@CHECKS.at("super")
def misplaced_super(node: Node, scope: Scope) -> Iterator[Flaw]:
    home = scope.home
    if parent_type(node) != "call_expression":
        if not home or home.type not in ("method_definition", "class_static_block", *FIELDS):
            yield Flaw(node.start_byte, "'super' outside a method")
    elif not (home and _is_constructor(home)):
        yield Flaw(node.start_byte, "'super()' outside a constructor")
    elif not any(_extends(part) for part in parts(scope.class_node)):
        yield Flaw(node.start_byte, "'super()' in a class that extends none")


def _is_constructor(member: Node) -> bool:
    is_in_class = parent_type(member) == "class_body"
    return is_in_class and unquoted(key(member)) == "constructor" and not _is_static(member)


def _extends(part: Node) -> bool:
    return part.type == "class_heritage" and part.children[0].type.startswith("extends")


@CHECKS.matching(word("new") + rb"(?=\s*+\.)")
def misplaced_new_target(node: Node, scope: Scope) -> Iterator[Flaw]:
    if node.type == "new" and not scope.home and (scope.file.is_module or scope.file.is_typed):
        yield Flaw(node.start_byte, "'new.target' outside a function")
