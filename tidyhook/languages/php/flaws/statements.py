"""Statements that are out of place, and jumps that lead nowhere."""

from collections.abc import Iterator
from typing import NamedTuple

from tree_sitter import Node

from tidyhook.languages.php.flaws.nodes import CLASSES, FUNCTIONS, RULES, folded, own_nodes
from tidyhook.text.trees.repeats import repeats
from tidyhook.text.trees.rules import any_of, parts, spelling
from tidyhook.text.verdict.flaws import Flaw

_LOOPS = {f"{word}_statement" for word in ("for", "foreach", "while", "do", "switch")}
_HOLDERS = {
    *(*_LOOPS, "compound_statement", "colon_block", "switch_block", "namespace_definition"),
    *(f"{word}_statement" for word in ("if", "case", "default", "try", "declare")),
    *(f"{word}_clause" for word in ("else", "else_if", "catch", "finally")),
}
_TOP_LEVEL = {
    "namespace_definition": "namespace",
    "namespace_use_declaration": "use",
    "const_declaration": "const",
}


class _Place(NamedTuple):
    """What is around a statement, within its function."""

    loops: int = 0
    """How many loops and switches a `break` may leave. It cannot leave a `finally`."""
    loop: Node | None = None
    final: Node | None = None
    """The innermost loop or switch, and the innermost `finally`."""
    is_top: bool = False
    """Whether it is directly in the file or in a namespace."""


def _statements(scope: Node) -> Iterator[tuple[Node, _Place]]:
    """The statements of a file or a function, in order, and some of their parts."""
    top = _Place(is_top=scope.type == "program")
    waiting = [(each, top) for each in reversed(scope.named_children)]
    while waiting:
        yield (last := waiting.pop())
        node, place = last
        if (kind := node.type) not in _HOLDERS:
            continue
        if kind == "namespace_definition":
            node = node.child_by_field_name("body") or node
        elif kind in _LOOPS:
            place = _Place(place.loops + 1, node, place.final)
        elif kind == "finally_clause":
            place = _Place(0, place.loop, node)
        elif place.is_top:
            place = _Place()
        waiting += ((each, place) for each in reversed(node.named_children))


@RULES.flaw(any_of("program", *FUNCTIONS))
def misplaced_statement(scope: Node) -> Iterator[Flaw]:
    labels, gotos, returns = list[tuple[Node, _Place]](), list[tuple[Node, _Place]](), list[Node]()
    for node, place in _statements(scope):
        kind = node.type
        if kind == "return_statement":
            returns.append(node)
        elif kind in ("break_statement", "continue_statement"):
            yield from _of_break(node, place)
        elif kind in ("named_label_statement", "goto_statement"):
            (gotos if kind == "goto_statement" else labels).append((parts(node)[0], place))
        elif kind in _TOP_LEVEL and not place.is_top:
            yield Flaw(node.start_byte, f"{_TOP_LEVEL[kind]!r} belongs at the top level of a file")
        elif kind in CLASSES and scope.type == "method_declaration":
            yield Flaw(node.start_byte, "a class cannot be declared inside another")
    yield from _of_returns(scope, returns)
    yield from repeats("label", ((spelling(name), name) for name, _ in labels))
    places = {spelling(name): place for name, place in labels}
    for name, place in gotos:
        if not (target := places.get(spelling(name))):
            yield Flaw(name.start_byte, f"there is no label {spelling(name)!r} for this 'goto'")
        elif target.loop and not target.loop.start_byte < name.start_byte < target.loop.end_byte:
            yield Flaw(name.start_byte, "'goto' cannot jump into a loop or a switch")
        elif target.final != place.final:
            yield Flaw(name.start_byte, "'goto' cannot jump into or out of a 'finally'")


def _of_break(jump: Node, place: _Place) -> Iterator[Flaw]:
    word, level = jump.children[0].type, "".join(map(spelling, parts(jump))) or "1"
    if not place.loop:
        yield Flaw(jump.start_byte, f"{word!r} outside a loop or a switch")
    elif level.isdecimal() and len(level) < 9 and not 0 < int(level) <= place.loops:
        yield Flaw(jump.start_byte, f"{word!r} cannot leave {level} of {place.loops} loops")


def _of_returns(function: Node, returns: list[Node]) -> Iterator[Flaw]:
    kind = function.child_by_field_name("return_type")
    is_void = folded(kind) == "void"
    wrong = [each for each in returns if bool(parts(each)) == is_void] if kind else []
    body = function.child_by_field_name("body")
    if wrong and body and all(each.type != "yield_expression" for each in own_nodes(body)):
        value = "with a value" if is_void else "without a value"
        message = f"'return' {value} in a function that returns {spelling(kind)!r}"
        yield from (Flaw(each.start_byte, message) for each in wrong)


@RULES.flaw(any_of("switch_block", "match_block", "try_statement"))
def last_resort_twice(node: Node) -> Iterator[Flaw]:
    """A second `default`, or a second `finally`."""
    kinds = ("default_statement", "match_default_expression", "finally_clause")
    return repeats("branch", (("", each.children[0]) for each in parts(node) if each.type in kinds))
