"""The early errors: what stops a text from loading although it fits the grammar.

One sweep takes the nodes that some check wants in the order of the text, each with its scope.
"""

from collections.abc import Iterator

from tree_sitter import Node

from tidyhook.languages.javascript.early import exports, jumps, literals, members, names, words
from tidyhook.languages.javascript.early.checks import Check, Checks
from tidyhook.languages.javascript.early.scopes import FUNCTIONS, SCOPES, File, Scope
from tidyhook.text.trees.rules import Find, Sweep, any_of, parent_type
from tidyhook.text.verdict.flaws import Flaw

_ONLY_UNTYPED = {"field_definition", "using_declaration"}
_ONLY_TYPED = {
    *("abstract_class_declaration", "ambient_declaration", "enum_declaration", "import_alias"),
    *("function_signature", "interface_declaration", "internal_module", "module"),
    *("public_field_definition", "type_alias_declaration"),
}
_CONDITIONAL = rb"/[/*]++ *+(?:[#@] ?(?:else|endif)|>>(?:in|ex)cludeEnd)\b"
"""`// #endif`: a build keeps only some of the lines, so a name may be there twice."""


def sweep(*typed: Checks) -> Sweep:
    """That of JavaScript, or of TypeScript if its further checks are given."""
    groups = [module.CHECKS for module in (names, jumps, words, members, literals)]
    checks = Checks(*groups, *typed)
    kinds = {*SCOPES, *checks.by_kind} - (_ONLY_UNTYPED if typed else _ONLY_TYPED)
    query = any_of(*sorted(kinds))

    def flaws(root: Node, data: bytes, find: Find) -> Iterator[Flaw]:
        file = File(root, data, is_typed=bool(typed))
        visits: list[tuple[Node, Check | None]] = [(node, None) for node in find(query)]
        visits += ((node, check) for place, check in checks.by_pattern for node in find(place))
        visits.sort(key=lambda visit: (visit[0].start_byte, -visit[0].end_byte))
        for flaw in _swept(checks, file, visits):
            if not file.is_misread(flaw.offset) and not _is_excused(flaw, file):
                yield flaw

    return Sweep(query, flaws, _is_function_body)


def _is_function_body(node: Node) -> bool:
    return node.type == "statement_block" and parent_type(node) in FUNCTIONS


def _swept(checks: Checks, file: File, visits: list[tuple[Node, Check | None]]) -> Iterator[Flaw]:
    """Outer nodes come first. One that a pattern has found comes with that pattern's check."""
    top = scope = Scope(file)
    for node, check in visits:
        start = node.start_byte
        if file.root.has_error and file.is_misread(start):
            continue
        while scope.outer and scope.end <= start:
            scope = scope.outer
        if check:
            yield from check(node, scope)
            continue
        for each in checks.by_kind.get(kind := node.type, ()):
            yield from each(node, scope)
        if kind in SCOPES:
            scope = scope.enter(node)
            for each in checks.on_entry.get(kind, ()):
                yield from each(node, scope)
    yield from exports.flaws(top)


def _is_excused(flaw: Flaw, file: File) -> bool:
    """Whether a comment tells a build tool, or TypeScript, to pass over it."""
    if flaw.message.startswith("duplicate") and file.lines_with(_CONDITIONAL):
        return True
    if not file.is_typed:
        return False
    ignored = file.lines_with(rb"/[/*][/* \t]*+@ts-(?:ignore|expect-error)")
    is_ignored = bool(ignored) and file.line(flaw.offset) - 1 in ignored
    return is_ignored or bool(file.lines_with(rb"//+[ \t]*+@ts-nocheck"))
