"""Which declaration each variable or label refers to."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tree_sitter import Node

from tidyhook.text.trees import sitter
from tidyhook.text.trees.rules import spelling

GRAMMAR = "tree_sitter_lua.language"
_DECLARED = """
    (variable_declaration (variable_list (identifier) @it))
    (variable_declaration (assignment_statement (variable_list (identifier) @it)))
    (function_declaration ["local" "global"] name: (identifier) @it)
    (parameters (identifier) @it)
    (for_numeric_clause name: (identifier) @it)
    (for_generic_clause (variable_list (identifier) @it))
"""
_NO_VARIABLES = """
    (dot_index_expression field: (_) @it) (method_index_expression method: (_) @it)
    (field . name: (_) @it) (attribute (_) @it) (goto_statement (_) @it) (label_statement (_) @it)
"""


class Scope(NamedTuple):
    """A declared name, and the bytes in which it is visible."""

    start: int
    end: int
    name: Node


def find(query: str, root: Node) -> list[Node]:
    """What a query captures as `@it`, in order."""
    found = sitter.captures(GRAMMAR, query, root).get("it", [])
    return sorted(found, key=lambda node: node.start_byte)


def resolved(uses: Iterable[Node], scopes: Iterable[Scope]) -> Iterator[tuple[Node, Node | None]]:
    """Each use of a name, with the innermost name that declares it. The uses are in order."""
    waiting = sorted(scopes, key=lambda scope: (-scope.start, scope.end, -scope.name.start_byte))
    opened: dict[str, list[Scope]] = defaultdict(list)
    for use in uses:
        while waiting and waiting[-1].start <= use.start_byte:
            opened[spelling(waiting[-1].name)].append(waiting[-1])
            waiting.pop()
        stack = opened[spelling(use)]
        while stack and stack[-1].end <= use.start_byte:
            stack.pop()
        yield use, stack[-1].name if stack else None


def variables(root: Node) -> list[Scope]:
    return [_scope(name) for name in find(_DECLARED, root)]


def _scope(name: Node) -> Scope:
    """In `local a = a`, the value does not see the new variable. After `repeat`, `until` does."""
    above = name
    while above.type not in ("variable_declaration", "function_declaration") and above.parent:
        part, above = above, above.parent
        if above.type == "for_statement" or part.type == "parameters":
            return Scope(part.end_byte, above.end_byte, name)
    block = above.parent or above
    if block.parent and block.parent.type == "repeat_statement":
        block = block.parent
    is_function = above.type == "function_declaration"
    return Scope(name.end_byte if is_function else above.end_byte, block.end_byte, name)


def undeclared(root: Node) -> Node | None:
    """In Lua 5.5, once `global a` is in force, every variable needs a declaration or `global *`."""
    declarations = [word.parent or word for word in find('"global" @it', root)]
    if any(each.type == "implicit_variable_declaration" for each in declarations):
        return None
    scopes = variables(root)
    others = {*find(_NO_VARIABLES, root), *(scope.name for scope in scopes)}
    end = 0
    uses = (name for name in find("(identifier) @it", root) if name not in others)
    declarations.reverse()
    for use, declaration in resolved(uses, scopes):
        while declarations and declarations[-1].end_byte <= use.start_byte:
            end = max(end, (declarations.pop().parent or root).end_byte)
        if not declaration and use.start_byte < end and spelling(use) not in ("self", "_ENV"):
            return use
    return None
