"""What javac's parser rejects, and neither tree-sitter nor a plain query of its tree does."""

import re
from collections.abc import Iterator
from itertools import islice

from tree_sitter import Node

from tidyhook.languages.java import repeats
from tidyhook.text.readings.reading import Reading
from tidyhook.text.spelling import is_within
from tidyhook.text.splices import Splice
from tidyhook.text.trees.rules import (
    Rules,
    ancestors,
    before,
    has_late_header,
    in_place_of,
    parent_type,
    parts,
    spelling,
    word,
)
from tidyhook.text.verdict.flaws import Flaw

RULES = Rules()
_RADIXES = {"hex": 16, "octal": 8, "binary": 2, "decimal": 10}
_TAKE_NO_VAR = ("field_declaration", "constant_declaration", "method_declaration", "array_type")
_AT_TOP = {
    f"{kind}_declaration"
    for kind in "package import module class interface enum record annotation_type".split()
}


@RULES.doubt(
    """(expression_statement
      [(identifier) (field_access) (array_access) (binary_expression) (unary_expression)
       (ternary_expression) (cast_expression) (parenthesized_expression) (lambda_expression)
       (string_literal) (decimal_integer_literal) (this) (true) (false) (null_literal)]) @it"""
)
def no_statement(node: Node) -> bool:
    """`count + 1;`, but not `case 1 -> count + 1;`"""
    return parent_type(node) != "switch_rule"


@RULES.doubt("(program) @it")
def misplaced_at_top(root: Node) -> bool:
    """A statement or a member outside a class, or an import below one."""
    has_stray = any(part.type not in _AT_TOP for part in parts(root))
    return has_stray or has_late_header(root, "package_declaration", "import_declaration")


@RULES.doubt("[(package_declaration) (import_declaration)] @it")
def nested_import(node: Node) -> bool:
    return parent_type(node) != "program"


@RULES.doubt(rb"<\s*+>")
def misplaced_diamond(node: Node) -> bool:
    """`List<> items`"""
    users = [parent.type for parent in islice(ancestors(node), 2)]
    return node.type == "type_arguments" and "object_creation_expression" not in users


@RULES.flaw("(constructor_declaration name: (identifier) @it)")
def no_return_type(name: Node) -> Iterator[Flaw]:
    """`static main() {}` is a method without its type, or a constructor under another name."""
    constructor, *outer = ancestors(name)
    holder = next((node for node in outer if node.type.endswith("_declaration")), name)
    typed, wanted = spelling(name), spelling(holder.child_by_field_name("name"))
    if typed == wanted or "\\" in typed + wanted:
        return
    remedies = []
    if typed[0].islower() and not re.search(r"\breturn\s*+[^;\s]", spelling(constructor)):
        remedies.append(Reading(before(name, "void "), "insert 'void'"))
    if typed[0].isupper() or is_within(typed.lower(), wanted.lower(), 1):
        remedies.append(Reading(in_place_of(name, wanted), f"write {wanted}"))
    message = f"{typed!r} needs a return type, or as a constructor the name {wanted!r}"
    yield Flaw(name.start_byte, message, tuple(remedies))


@RULES.flaw(rb"[0-9](?<![\w.][0-9])\w{9,}+")
def number_too_large(node: Node) -> Iterator[Flaw]:
    """`10000000000` → `10000000000L`"""
    if not node.type.endswith("_integer_literal"):
        return
    text, radix = spelling(node).replace("_", ""), _RADIXES[node.type.partition("_")[0]]
    value = int(text.rstrip("lL")[:99], radix)
    is_negated = node.prev_sibling is not None and node.prev_sibling.type == "-"

    def fits(bits: int) -> bool:
        return value < 1 << bits if radix != 10 else value < (1 << bits - 1) + is_negated

    if not fits(64 if text[-1] in "lL" else 32):
        longer = Reading((Splice(node.end_byte, node.end_byte, "L"),), "insert 'L'")
        yield Flaw(node.start_byte, "integer number too large", (longer,) * fits(64))


@RULES.flaw(word("var"))
def misplaced_var(node: Node) -> Iterator[Flaw]:
    """Only a local variable or a lambda's parameter can do without its type."""
    if node.type == "type_identifier":
        holder, *outer = (parent.type for parent in ancestors(node))
        is_parameter = holder == "formal_parameter" and outer[1] != "lambda_expression"
        if holder in _TAKE_NO_VAR or is_parameter:
            yield Flaw(node.start_byte, "'var' is not allowed here")


@RULES.flaw('(modifiers "static" "static" @it) (modifiers "final" "final" @it)')
def repeated_modifier(node: Node) -> Iterator[Flaw]:
    start = (node.prev_sibling or node).end_byte
    remedy = Reading((Splice(start, node.end_byte, ""),), f"delete the second {node.type!r}")
    yield Flaw(node.start_byte, "repeated modifier", (remedy,))


RULES.flaw("[(program) (class_body) (interface_body) (enum_body) (annotation_type_body)] @it")(
    repeats.in_body
)
