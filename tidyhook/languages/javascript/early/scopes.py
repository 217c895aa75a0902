"""What holds at a place in the text: its function, its loops, its names, and whether it is strict.

A file with no `import` or `export` may be a script, a module, or the body of a function that some
tool wraps around it. So it is sloppy code, and may `return` and `await` at its top.
"""

import re
from bisect import bisect
from collections.abc import Mapping
from functools import cached_property
from itertools import takewhile

from tree_sitter import Node

from tidyhook.text.trees.rules import has_token, parts, spelling

FUNCTIONS = (
    *("function_declaration", "function_expression", "arrow_function", "method_definition"),
    *("generator_function_declaration", "generator_function"),
)
CLASSES = ("class", "class_declaration", "abstract_class_declaration")
FIELDS = ("field_definition", "public_field_definition")
LOOPS = ("for_statement", "for_in_statement", "while_statement", "do_statement")
NAMESPACES = ("module", "internal_module")
_OWNERS = {*FUNCTIONS, *FIELDS, *NAMESPACES, "class_static_block"}
_WITH_BODY = {*_OWNERS, "catch_clause"}
_KEYS = ("computed_property_name", "decorator")
_BLOCKS = {"statement_block", "switch_body", "catch_clause", "for_statement", "for_in_statement"}
SCOPES = {
    *(*_OWNERS, *_BLOCKS, *CLASSES, *LOOPS, *_KEYS),
    *("class_body", "labeled_statement", "ambient_declaration"),
}
"""The kinds of node that open a scope."""


class File:
    def __init__(self, root: Node, data: bytes, is_typed: bool) -> None:
        self.root, self.data, self.is_typed = root, data, is_typed
        self.statements = sound_statements(root) if root.has_error else root.named_children
        self.is_module = any(
            node.type in ("import_statement", "export_statement") for node in self.statements
        )
        self.says_strict = b"use strict" in data
        self._lines_with: dict[bytes, set[int]] = {}

    def is_misread(self, offset: int) -> bool:
        """Whether tree-sitter lacks some syntax of the statement here, and so misreads it."""
        if not self.root.has_error:
            return False
        past = bisect(self.statements, offset, key=lambda statement: statement.start_byte)
        return not past or self.statements[past - 1].end_byte <= offset

    def lines_with(self, pattern: bytes) -> set[int]:
        if pattern not in self._lines_with:
            found = re.finditer(pattern, self.data)
            self._lines_with[pattern] = {self.line(match.start()) for match in found}
        return self._lines_with[pattern]

    def line(self, offset: int) -> int:
        return bisect(self._line_starts, offset)

    @cached_property
    def _line_starts(self) -> list[int]:
        return [match.start() for match in re.finditer(rb"(?m)^", self.data)]


def sound_statements(root: Node) -> list[Node]:
    """Those that share no line with an error, up to one that loses count of the braces."""
    statements, bad_rows = [], set()
    for node in [] if root.is_error else root.children:
        if not node.has_error:
            statements.append(node)
            continue
        bad_rows |= {node.start_point.row, node.end_point.row}
        if (text := spelling(node)).count("{") != text.count("}"):
            break
    return [s for s in statements if bad_rows.isdisjoint((s.start_point.row, s.end_point.row))]


class Block:
    """The names that are declared in one pair of braces."""

    def __init__(self, outer: "Block | None") -> None:
        self.outer = outer
        """Where a `var` goes on to. None at the top of a function or a file."""
        self.names: dict[str, dict[str, Node]] = {}
        """For each name, its first declaration of each kind."""


class Scope:
    outer: "Scope | None" = None
    owner: Node | None = None
    """The function, field, static block or namespace whose code this is."""
    home: Node | None = None
    """The nearest owner that is no arrow function. `super` and `arguments` are its own."""
    class_node: Node | None = None
    """The class whose body is nearest."""
    private_names: frozenset[str] = frozenset()
    labels: Mapping[str, Node] = {}
    can_break = can_continue = is_ambient = False

    def __init__(self, file: File) -> None:
        self.file, self.node, self.end = file, file.root, file.root.end_byte
        self.block = self.top_block = Block(None)
        self.is_strict = file.is_module or bool(file.says_strict and strict_directive(file.root))

    def enter(self, node: Node) -> "Scope":
        """The scope that a node opens in this one."""
        kind, around = node.type, self.node.type
        is_key = kind in _KEYS and self.node == self.owner
        inner = Scope.__new__(Scope)
        vars(inner).update(vars(self.outer if is_key else self))
        inner.outer, inner.node, inner.end = self, node, node.end_byte
        if kind in _OWNERS:
            inner._begin_owner(node)
        elif kind == "statement_block" and around == "ambient_declaration":
            inner.block = Block(None)  # declare global { }
        elif kind in _BLOCKS and not (kind == "statement_block" and around in _WITH_BODY):
            inner.block = Block(self.block)
        elif kind in CLASSES:
            inner.is_strict = True
        elif kind == "class_body":
            inner.class_node = self.node
            inner.private_names |= _private_names(node)
        elif kind == "labeled_statement":
            inner.labels = {**self.labels, spelling(node.children[0]): node}
        elif kind == "ambient_declaration":
            inner.is_ambient = True
        if kind in LOOPS or kind == "switch_body":
            inner.can_break = True
            inner.can_continue |= kind in LOOPS
        return inner

    def _begin_owner(self, node: Node) -> None:
        self.owner, self.block = node, Block(None)
        self.labels, self.can_break, self.can_continue = {}, False, False
        if node.type != "arrow_function":
            self.home = node
        if self.file.says_strict and not self.is_strict:
            self.is_strict = bool(strict_directive(node.child_by_field_name("body")))

    def owner_is(self, modifier: str) -> bool:
        """Whether the code is that of a function with `async`, or with `*`."""
        return self.owner is not None and has_token(self.owner, modifier)


def strict_directive(body: Node | None) -> Node | None:
    """The `"use strict"` among the strings that begin a file or a function's body."""
    statements = (child for child in parts(body) if child.type != "hash_bang_line")
    firsts = (s.children[0] if s.type == "expression_statement" else s for s in statements)
    strings = takewhile(lambda first: first.type == "string" and first.parent != body, firsts)
    return next((string for string in strings if spelling(string)[1:-1] == "use strict"), None)


def member_name(member: Node) -> Node | None:
    return member.child_by_field_name("name") or member.child_by_field_name("property")


def _private_names(body: Node) -> set[str]:
    names = map(member_name, body.named_children)
    return {spelling(name) for name in names if name and name.type == "private_property_identifier"}
