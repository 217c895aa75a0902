"""A name that is declared twice in one scope."""

from collections.abc import Iterator

from tree_sitter import Node

from tidyhook.languages.javascript.early.checks import ONLY_SOME_TOOLS, Checks
from tidyhook.languages.javascript.early.scopes import (
    FUNCTIONS,
    NAMESPACES,
    Block,
    Scope,
    strict_directive,
)
from tidyhook.text.trees.repeats import repeat
from tidyhook.text.trees.rules import has_token, parent_type, parts, spelling
from tidyhook.text.verdict.flaws import Flaw

CHECKS = Checks()
_NAMES = ("identifier", "type_identifier", "shorthand_property_identifier_pattern")
_NAME_FIELDS = {
    **dict.fromkeys(("variable_declarator", "class_declaration", "function_declaration"), "name"),
    **dict.fromkeys(("generator_function_declaration", "function_signature", *NAMESPACES), "name"),
    **dict.fromkeys(("abstract_class_declaration", "interface_declaration"), "name"),
    **dict.fromkeys(("enum_declaration", "type_alias_declaration"), "name"),
    **dict.fromkeys(("assignment_pattern", "object_assignment_pattern"), "left"),
    **dict.fromkeys(("required_parameter", "optional_parameter"), "pattern"),
    "pair_pattern": "value",
    "nested_identifier": "object",
}
_LISTS = {
    *("lexical_declaration", "variable_declaration", "using_declaration", "ambient_declaration"),
    *("formal_parameters", "object_pattern", "array_pattern", "rest_pattern", "import_statement"),
    *("import_clause", "named_imports", "namespace_import", "import_require_clause"),
}
_KINDS = {
    **dict.fromkeys(("lexical_declaration", "using_declaration"), "let"),
    **dict.fromkeys(("class_declaration", "abstract_class_declaration"), "class"),
    **dict.fromkeys(("import_statement", "import_alias"), "import"),
    **dict.fromkeys(NAMESPACES, "namespace"),
    "variable_declaration": "var",
    "function_signature": "signature",
    "interface_declaration": "interface",
    "type_alias_declaration": "type",
    "enum_declaration": "enum",
}


def _pairs(clashes: dict[str, str]) -> set[frozenset[str]]:
    return {frozenset((kind, other)) for kind in clashes for other in clashes[kind].split()}


# A `function` is one in a sloppy block. Elsewhere it counts as a `var` or as a `let`.
_CLASHES = _pairs(
    {
        "let": "let class import var function parameter catch",
        "class": "class import var function parameter catch",
        "import": "import var",
        "function": "var catch",
    }
)
# An import may be only a type, and then a value may have its name. `import * as` is a `let`.
_TYPED_CLASHES = _pairs(
    {
        "let": "let class enum var function signature parameter catch",
        "class": "class enum type import var parameter catch",
        "enum": "type interface import var function signature parameter",
        "type": "type interface",
        "function": "function var parameter",
        "signature": "var",
        "import": "import",
    }
)
_IMPORT_AND_VALUE = _pairs({"import": "let var function"})


def bound(node: Node | None) -> Iterator[Node]:
    """The names that a declaration or a pattern introduces, in the order of the text."""
    pending = [node]
    while pending:
        if (node := pending.pop()) is None:
            continue
        if (kind := node.type) in _NAMES:
            yield node
        elif kind in _NAME_FIELDS:
            pending.append(node.child_by_field_name(_NAME_FIELDS[kind]))
        elif kind in _LISTS:
            pending += reversed(node.named_children)
        elif kind in ("import_specifier", "import_alias"):
            yield parts(node)[-1 if kind == "import_specifier" else 0]


def _declare(node: Node | None, kind: str, scope: Scope) -> Iterator[Flaw]:
    """A `var` is declared in each block up to its function."""
    for name in bound(node):
        text = spelling(name)
        if text == "let" and kind in ("let", "class"):
            yield Flaw(name.start_byte, "'let' cannot be a name here")
        block: Block | None = scope.block
        while block:
            if earlier := block.names.setdefault(text, {}):
                yield from _clash(name, kind, earlier, scope)
            earlier.setdefault(kind, name)
            block = block.outer if kind == "var" else None


def _clash(name: Node, kind: str, earlier: dict[str, Node], scope: Scope) -> Iterator[Flaw]:
    for other, first in earlier.items():
        pair, flaw = frozenset((kind, other)), repeat("name", name, first)
        if pair in (_TYPED_CLASHES if scope.file.is_typed else _CLASHES):
            yield flaw
            return
        if pair in _IMPORT_AND_VALUE:
            is_sure = any(_is_whole_module(each) for each in (name, first))
            yield flaw if is_sure else flaw._replace(message=flaw.message + ONLY_SOME_TOOLS)
            return


def _is_whole_module(name: Node) -> bool:
    """`import * as a`"""
    return parent_type(name) == "namespace_import"


@CHECKS.at(*_KINDS)
def declaration(node: Node, scope: Scope) -> Iterator[Flaw]:
    return _declare(node, _KINDS[node.type], scope)


@CHECKS.at("function_declaration", "generator_function_declaration")
def function(node: Node, scope: Scope) -> Iterator[Flaw]:
    """Sloppy code may declare one twice, and may have one as the body of an `if` or a label."""
    holder, block = parent_type(node), scope.block
    is_sloppy = not scope.is_strict and node.children[0].type == "function"
    is_sloppy &= node.type == "function_declaration"
    if holder in ("if_statement", "else_clause", "labeled_statement") and not is_sloppy:
        yield Flaw(node.start_byte, "this function needs braces around it")
    elif scope.file.is_typed:
        yield from _declare(node, "function", scope)
    elif not block.outer and not (scope.file.is_module and block is scope.top_block):
        yield from _declare(node, "var", scope)
    elif holder not in ("if_statement", "else_clause"):
        yield from _declare(node, "function" if is_sloppy else "let", scope)


@CHECKS.inside("for_in_statement")
def loop_variable(node: Node, scope: Scope) -> Iterator[Flaw]:
    if keyword := node.child_by_field_name("kind"):
        kind = "var" if keyword.type == "var" else "let"
        yield from _declare(node.child_by_field_name("left"), kind, scope)
    if (value := node.child_by_field_name("value")) and scope.is_strict:
        yield Flaw(value.start_byte, "this loop's variable cannot have a first value")


@CHECKS.inside("catch_clause")
def caught_error(node: Node, scope: Scope) -> Iterator[Flaw]:
    """A `var` may have its name, unless it is a pattern."""
    caught = node.child_by_field_name("parameter")
    return _declare(caught, "catch" if caught and caught.type == "identifier" else "let", scope)


@CHECKS.inside(*FUNCTIONS)
def parameters(node: Node, scope: Scope) -> Iterator[Flaw]:
    """Only a plain function of sloppy code may repeat one, as in `function (_, _, index)`."""
    given = node.child_by_field_name("parameters") or node.child_by_field_name("parameter")
    for name in bound(given):
        first = scope.block.names.setdefault(spelling(name), {"parameter": name})["parameter"]
        if first is name:
            continue
        is_modern = node.type in ("arrow_function", "method_definition") or not _are_simple(given)
        if is_modern or scope.is_strict or scope.file.is_typed:
            yield repeat("parameter", name, first)
    directive = scope.file.says_strict and strict_directive(node.child_by_field_name("body"))
    if directive and not _are_simple(given):
        message = "'use strict' cannot follow parameters with a default, a pattern or '...'"
        yield Flaw(directive.start_byte, message)


def _are_simple(given: Node | None) -> bool:
    return not any(
        has_token(each, "=")
        or (each.child_by_field_name("pattern") or each).type not in ("identifier", "this")
        for each in parts(given)
    )
