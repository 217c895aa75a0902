"""The top level of a file: its namespaces, and the names that they import and declare."""

import re
from collections.abc import Iterator
from itertools import dropwhile
from typing import NamedTuple

from tree_sitter import Node

from tidyhook.languages.php.flaws.nodes import CLASSES, RULES, child, folded, name_of
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice
from tidyhook.text.trees.repeats import repeat, repeats
from tidyhook.text.trees.rules import in_place_of, parts, spelling
from tidyhook.text.verdict.flaws import Flaw

_LATE_TAG = r"""(?isx) ([ \t\r\n]++) <\?php
    (?: \s++ | /\*.*?\*/ | (?://|\#)(?:[^?\r\n]|\?(?!>))*+ )++
    (?: namespace\s | declare\s*+\(\s*+strict_types )"""
_RESERVED = "bool false float int iterable mixed null object parent self string true void".split()


class _Name(NamedTuple):
    kind: str
    """`class`, `function` or `const`. Each kind has names of its own."""
    node: Node
    meaning: str
    """The full name that it stands for, in lower case."""
    is_import: bool = False

    @property
    def key(self) -> tuple[str, str]:
        return self.kind, spelling(self.node) if self.kind == "const" else folded(self.node)


def late_tag(text: str) -> list[Flaw]:
    """`⏎<?php namespace Shop;` → `<?php namespace Shop;`"""
    if not (found := re.match(_LATE_TAG, text)):
        return []
    remedy = Reading((Splice(*found.span(1), ""),), "delete the white space")
    message = "nothing may come before '<?php' in a file with a namespace or strict types"
    return [Flaw(found.end(1), message, (remedy,))]


@RULES.flaw("(program) @it")
def misplaced_namespace(program: Node) -> Iterator[Flaw]:
    statements = _after_declares(program)
    namespaces = [each for each in statements if each.type == "namespace_definition"]
    if not namespaces:
        return
    if statements[0] != namespaces[0]:
        yield Flaw(namespaces[0].start_byte, "the namespace must come before all other statements")
    elif any(child(each, "compound_statement") for each in namespaces):
        for each in statements:
            if folded(each).startswith("__halt_compiler"):
                return
            if each.type != "namespace_definition" or not child(each, "compound_statement"):
                yield Flaw(each.start_byte, "all code must be inside a namespace's braces")
                return


@RULES.flaw(rb"namespace\s++\\")
def rooted_namespace(name: Node) -> Iterator[Flaw]:
    """`namespace \\Shop;` → `namespace Shop;`"""
    if name.type == "relative_name":
        backslash = name.children[1]
        remedy = Reading(in_place_of(backslash, ""), "delete the backslash")
        yield Flaw(backslash.start_byte, "a namespace cannot begin with a backslash", (remedy,))


@RULES.flaw("(declare_statement) @it")
def misplaced_strict_types(statement: Node) -> Iterator[Flaw]:
    directive, *rest = parts(statement)
    if not child(directive, "strict_types") or not (parent := statement.parent):
        return
    first = _after_declares(parent)[:1]
    if parent.type != "program" or (first and first[0].start_byte < statement.start_byte):
        yield Flaw(statement.start_byte, "strict_types must come before all other statements")
    elif any(map(_is_code, rest)):
        yield Flaw(directive.end_byte, "strict_types is for the whole file, so a ';' must follow")
    elif not re.fullmatch(r"(?:0[xbo]?)?0*[01]", folded(parts(directive)[0])):
        yield Flaw(directive.start_byte, "strict_types must be 0 or 1")


def _after_declares(program: Node) -> list[Node]:
    """Its statements, from the first that is no `declare`. HTML counts as one."""
    statements = filter(_is_code, program.named_children)
    return [*dropwhile(lambda each: each.type == "declare_statement", statements)]


def _is_code(node: Node) -> bool:
    if node.type == "text_interpolation":
        return child(node, "text") is not None
    if node.type == "text":
        return not spelling(node).startswith("#!")
    return node.type not in ("php_tag", "comment", "empty_statement")


@RULES.flaw("(program) @it")
def name_in_use(program: Node) -> Iterator[Flaw]:
    """`use A\\Cart; use B\\Cart;`, `use A\\Cart; class Cart {}`, and a function twice.

    A declaration in an `if` may never run. A class that is there twice fails only when it does.
    """
    functions = list[tuple[str, Node]]()
    for namespace, statements in _namespaces(program):
        firsts: dict[tuple[str, str], _Name] = {}
        imports: dict[tuple[str, str], _Name] = {}
        for name in (name for each in statements for name in _names(each, namespace)):
            if name.kind == "class" and folded(name.node) in _RESERVED:
                yield Flaw(name.node.start_byte, f"the name {spelling(name.node)!r} is reserved")
            if name.is_import and (first := imports.setdefault(name.key, name)) is not name:
                yield repeat("import", name.node, first.node)
            elif (first := firsts.setdefault(name.key, name)).meaning != name.meaning:
                yield repeat("name", name.node, first.node)
            if name.kind == "function" and not name.is_import:
                functions.append((name.meaning, name.node))
    yield from repeats("function", functions)


def _namespaces(program: Node) -> list[tuple[str, list[Node]]]:
    """Each namespace's name, and its statements."""
    found: list[tuple[str, list[Node]]] = [("", [])]
    for statement in parts(program):
        if statement.type == "namespace_definition":
            name, body = map(statement.child_by_field_name, ("name", "body"))
            found.append((folded(name), parts(body)))
        else:
            found[-1][1].append(statement)
    return found


def _names(statement: Node, namespace: str) -> Iterator[_Name]:
    def declared(kind: str, node: Node) -> _Name:
        return _Name(kind, name_of(node), _joined(namespace, folded(name_of(node))))

    if statement.type in CLASSES:
        yield declared("class", statement)
    elif statement.type == "function_definition":
        yield declared("function", statement)
    elif statement.type == "const_declaration":
        yield from (declared("const", e) for e in parts(statement) if e.type == "const_element")
    elif statement.type == "namespace_use_declaration":
        yield from _imports(statement)


def _imports(statement: Node) -> Iterator[_Name]:
    """In `use function a, b;` the tree has `function` in the first clause, but it is for both."""
    group = statement.child_by_field_name("body")
    prefix, clauses = folded(child(statement, "namespace_name")), parts(group or statement)
    shared = (statement if group else clauses[0]).child_by_field_name("type")
    for clause in clauses:
        kind = folded(clause.child_by_field_name("type") or shared) or "class"
        path = parts(clause)[0]
        name = clause.child_by_field_name("alias") or child(path, "name") or path
        yield _Name(kind, name, _joined(prefix, folded(path)), is_import=True)


def _joined(namespace: str, name: str) -> str:
    return f"{namespace}\\{name}".lstrip("\\")
