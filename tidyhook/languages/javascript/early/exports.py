"""A name that a module exports twice, or does not have."""

from collections.abc import Iterator

from tree_sitter import Node

from tidyhook.languages.javascript.early.checks import NEVER_DECLARED
from tidyhook.languages.javascript.early.names import bound
from tidyhook.languages.javascript.early.scopes import Scope
from tidyhook.text.trees.repeats import repeat, repeats
from tidyhook.text.trees.rules import has_token, parts, spelling
from tidyhook.text.verdict.flaws import Flaw

_MERGING = ("interface_declaration", "function_signature")


def flaws(top: Scope) -> Iterator[Flaw]:
    """`top` is the file's scope, once all its names are declared."""
    statements = [node for node in top.file.statements if node.type == "export_statement"]
    listed = [name for statement in statements for name in _listed(statement)]
    yield from repeats("export", ((spelling(name).strip("'\""), name) for name in listed))
    yield from _listed_and_declared(statements, listed, top)
    assignments = (mark for node in statements for mark in node.children if mark.type == "=")
    yield from repeats("export", (("=", mark) for mark in assignments))
    for name in [] if top.file.root.has_error else _local_names(statements):
        if spelling(name) not in top.block.names:
            yield Flaw(name.start_byte, repr(spelling(name)) + NEVER_DECLARED)


def _listed(statement: Node) -> Iterator[Node]:
    """The exported names that are not those of a declaration: `default`, `{ a as b }`, `* as c`.

    An interface or an overload may share the default export.
    """
    for child in statement.children:
        if child.type == "default" and parts(statement)[-1].type not in _MERGING:
            yield child
        elif child.type == "namespace_export":
            yield child.children[-1]
        elif child.type == "export_clause":
            yield from (specifier.children[-1] for specifier in parts(child))


def _listed_and_declared(statements: list[Node], listed: list[Node], top: Scope) -> Iterator[Flaw]:
    """`export const a = 1; export { a }`

    TypeScript may export a type beside a value, so there both must be the one local declaration.
    """
    if top.file.is_typed:
        local, declared = {*_local_names(statements)}, top.block.names
        listed = [n for n in listed if n in local and len(declared.get(spelling(n), ())) == 1]
    firsts = {spelling(name).strip("'\""): name for name in reversed(listed)}
    for statement in statements:
        declaration = statement.child_by_field_name("declaration")
        for name in () if has_token(statement, "default") else bound(declaration):
            if other := firsts.get(spelling(name)):
                first, second = sorted((name, other), key=lambda node: node.start_byte)
                yield repeat("export", second, first)
            elif declaration and declaration.type == "variable_declaration":
                firsts[spelling(name)] = name


def _local_names(statements: list[Node]) -> Iterator[Node]:
    """The `a` of `export { a as b }`, where no `from` follows."""
    for statement in statements:
        for clause in [] if statement.child_by_field_name("source") else statement.children:
            for specifier in parts(clause) if clause.type == "export_clause" else ():
                yield specifier.child_by_field_name("name") or specifier
