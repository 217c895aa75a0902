"""The early errors: what stops a text from loading although it fits the grammar.

One sweep takes the nodes that some check wants in the order of the text, each with its scope.
"""

from collections.abc import Iterator
from functools import partial
from operator import itemgetter

from tree_sitter import Node

from tidyhook.languages.javascript.early import exports, jumps, literals, members, names, words
from tidyhook.languages.javascript.early.checks import Check, Checks
from tidyhook.languages.javascript.early.scopes import SCOPES, File, Scope
from tidyhook.text.flaws import Flaw
from tidyhook.text.rules import Captures, Sweep, nodes_matching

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
    query = f"[{' '.join(f'({kind})' for kind in sorted(kinds))}] @early\n"
    return Sweep(query, partial(_flaws, checks, bool(typed)))


def _flaws(
    checks: Checks, is_typed: bool, root: Node, data: bytes, found: Captures
) -> Iterator[Flaw]:
    file = File(root, data, is_typed)
    for flaw in _swept(checks, file, found.get("early", [])):
        if not file.is_misread(flaw.offset) and not _is_excused(flaw, file):
            yield flaw


def _swept(checks: Checks, file: File, captured: list[Node]) -> Iterator[Flaw]:
    top = scope = Scope(file)
    for start, _, node, check in _visits(checks, file, captured):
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


def _visits(
    checks: Checks, file: File, captured: list[Node]
) -> list[tuple[int, int, Node, Check | None]]:
    """(start, minus the end, node, the check if a pattern found it), outer nodes first."""
    placed: list[tuple[Node, Check | None]] = [(node, None) for node in captured]
    for pattern, check in checks.by_pattern:
        placed += ((node, check) for node in nodes_matching(pattern, file.root, file.data))
    visits = ((node.start_byte, -node.end_byte, node, check) for node, check in placed)
    return sorted(visits, key=itemgetter(0, 1))


def _is_excused(flaw: Flaw, file: File) -> bool:
    """Whether a comment tells a build tool, or TypeScript, to pass over it."""
    if flaw.message.startswith("duplicate") and file.lines_with(_CONDITIONAL):
        return True
    if not file.is_typed:
        return False
    ignored = file.lines_with(rb"/[/*][/* \t]*+@ts-(?:ignore|expect-error)")
    is_ignored = bool(ignored) and file.line(flaw.offset) - 1 in ignored
    return is_ignored or bool(file.lines_with(rb"//+[ \t]*+@ts-nocheck"))
