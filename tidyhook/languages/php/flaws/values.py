"""Expressions that cannot be read, written to, or known before the program runs."""

import re
from collections.abc import Iterator

from tree_sitter import Node

from tidyhook.languages.php.flaws.nodes import CALLS, FUNCTIONS, RULES, child, folded, own_nodes
from tidyhook.text.trees.rules import any_of, enclosing, parent_type, parts, spelling
from tidyhook.text.verdict.flaws import Flaw

_ACCESSES = ("subscript_expression", "member_access_expression")
_VARIABLES = (
    *(*_ACCESSES, "variable_name", "dynamic_variable_name"),
    *("scoped_property_access_expression", "nullsafe_member_access_expression"),
)
_CONSTANTS = (
    *("name", "qualified_name", "class_constant_access_expression", "array_creation_expression"),
    *("string", "encapsed_string", "integer", "float", "boolean", "null"),
)
_READERS = (
    *("binary_expression", "conditional_expression", "unary_op_expression", "cast_expression"),
    *("echo_statement", "expression_statement", "if_statement", "unset_statement", *CALLS),
)
_AT_RUN_TIME = (
    *("variable_name", "dynamic_variable_name", "arrow_function", "print_intrinsic"),
    *("error_suppression_expression", "match_expression", "throw_expression", "clone_expression"),
    *(f"{word}_expression" for word in ("include", "include_once", "require", "require_once")),
)
_NAME_MEMBERS = ("class_constant_access_expression", "enum_case", "argument")
"""In these `exit` is only a name: `A::exit`, `case exit`, `exit: 1`."""
_WRITERS = (
    *("assignment_expression", "reference_assignment_expression", "list_literal"),
    *("augmented_assignment_expression", "update_expression"),
    *("unset_statement", "foreach_statement", "catch_clause"),
    *("global_declaration", "static_variable_declaration"),
)


@RULES.flaw(any_of(*_WRITERS))
def write_to_no_variable(writer: Node) -> Iterator[Flaw]:
    """`$this = 1`, `f() = 1`, `A::B[0] = 1`, `$a?->b = 1`"""
    is_update = writer.type in ("augmented_assignment_expression", "update_expression")
    for target in _targets(writer):
        base = target
        while base.type in _ACCESSES:
            base = base.children[0]
        if target.type == "variable_name":
            if not is_update and target.text == b"$this":
                yield Flaw(target.start_byte, "$this cannot be changed")
        elif target.type in CALLS:
            yield Flaw(target.start_byte, "the result of a call cannot be written to")
        elif base.type in _CONSTANTS:
            yield Flaw(target.start_byte, "a constant cannot be written to")
        elif base.type.startswith("nullsafe_"):
            yield Flaw(target.start_byte, "nothing can be written to through '?->'")


def _targets(writer: Node) -> list[Node]:
    match writer.type:
        case "unset_statement" | "global_declaration" | "catch_clause":
            found = parts(writer)
        case "list_literal":
            found = [item for item, is_key in _items(writer) if not is_key]
        case "foreach_statement":
            found = parts(target) if (target := parts(writer)[1]).type == "pair" else [target]
        case _:
            found = parts(writer)[:1]
    return [parts(each)[0] if each.type == "by_ref" else each for each in found]


def _items(pattern: Node) -> list[tuple[Node, bool]]:
    """The keys and targets of `['a' => $b]`, and whether each is a key."""
    code = [each for each in pattern.children if not each.is_extra]
    return [(each, code[n + 1].type == "=>") for n, each in enumerate(code) if each.is_named]


@RULES.flaw("(list_literal) @it")
def wrong_pattern(pattern: Node) -> Iterator[Flaw]:
    """`[] = $a`, `[$a, 'b' => $c] = $d`"""
    are_keys = [is_key for _, is_key in _items(pattern)]
    if not are_keys:
        yield Flaw(pattern.start_byte, "this list has nothing to assign to")
    elif sum(are_keys) * 2 not in (0, len(are_keys)):
        yield Flaw(pattern.start_byte, "either all or none of a list's items have keys")


@RULES.flaw(rb"\[(?<=[\w)\]]\[)\](?!\s*+=[^=>])")
def read_of_new_item(item: Node) -> Iterator[Flaw]:
    """`$a[] + 1`. An argument may be a reference, and so may what a `function &` gives."""
    whole = item
    while (user := whole.parent) and user.type in (*_ACCESSES, "parenthesized_expression"):
        whole = user
    if item.type != "subscript_expression" or not user:
        return
    is_first = parts(user)[0] == whole
    match user.type:
        case "assignment_expression" | "augmented_assignment_expression":
            is_read = not is_first and parts(user)[0].type != "list_literal"
        case "foreach_statement":
            is_read = is_first and "&" not in spelling(parts(user)[1])
        case "return_statement" | "array_element_initializer":
            function = enclosing(user, FUNCTIONS)
            is_read = not (function and child(function, "reference_modifier"))
        case "argument":
            call = user.parent and user.parent.parent
            is_read = bool(call) and folded(parts(call)[0]) in ("isset", "empty")
        case other:
            is_read = other in _READERS
    if is_read:
        yield Flaw(item.end_byte - 2, "'[]' can only be written to")


@RULES.flaw(rb"isset(?=\s*+\()")
def isset_of_no_variable(name: Node) -> Iterator[Flaw]:
    """`isset($a && $b)`"""
    call = name.parent
    if call and call.type == "function_call_expression" and spelling(name) == "isset":
        for argument in parts(call.child_by_field_name("arguments")):
            while argument.type in ("argument", "parenthesized_expression"):
                argument = parts(argument)[-1]
            if argument.type not in _VARIABLES:
                yield Flaw(argument.start_byte, "isset() takes only variables")


@RULES.flaw(
    any_of(
        *("const_element", "property_element", "enum_case", "attribute"),
        *("simple_parameter", "property_promotion_parameter"),
    )
)
def unconstant_value(holder: Node) -> Iterator[Flaw]:
    """`const A = f();`. Since PHP 8.5 a static closure and `f(...)` are constant."""
    value = holder.child_by_field_name("default_value")
    if holder.type in ("const_element", "enum_case", "attribute"):
        value = parts(holder)[-1]
    for node in own_nodes(value) if value else ():
        if _is_unconstant(node, holder):
            yield Flaw(node.start_byte, "only a constant expression may stand here")
            return


def _is_unconstant(node: Node, holder: Node) -> bool:
    match node.type:
        case "name":
            return folded(node) in ("exit", "die") and parent_type(node) not in _NAME_MEMBERS
        case "subscript_expression":
            return len(parts(node)) == 1
        case "anonymous_function":
            return not child(node, "static_modifier")
        case "relative_scope":
            return folded(node) == "static"
        case "object_creation_expression":
            owner = holder.parent and holder.parent.parent
            return bool(owner and owner.type.endswith("declaration_list"))
        case other:
            return other in _AT_RUN_TIME or (other in CALLS and not folded(node).endswith("...)"))


@RULES.flaw("(argument name: (_)) @it (argument (variadic_unpacking)) @it")
def arguments_out_of_order(argument: Node) -> Iterator[Flaw]:
    """`f(a: 1, 2)`, `f(...$a, 2)`, `f(a: 1, ...$b)`"""
    following = argument.next_named_sibling
    while following and following.is_extra:
        following = following.next_named_sibling
    if not following or child(following, ":"):
        return
    if child(argument, ":"):
        yield Flaw(following.start_byte, "only named arguments may follow a named one")
    elif not child(following, "variadic_unpacking"):
        yield Flaw(following.start_byte, "a plain argument cannot follow an unpacked one")


@RULES.flaw("(conditional_expression) @it")
def chained_conditions(outer: Node) -> Iterator[Flaw]:
    """`$a ? 1 : $b ? 2 : 3`. Only `$a ?: $b ?: $c` needs no parentheses."""
    inner = outer.children[0]
    if inner.type == outer.type and any(e.child_by_field_name("body") for e in (inner, outer)):
        yield Flaw(inner.end_byte, "one '? :' inside another needs parentheses")


@RULES.flaw(rb"__(?:FILE|DIR|LINE|CLASS|TRAIT|FUNCTION|METHOD|NAMESPACE)__(?=\s*+\()")
def call_of_magic_constant(name: Node) -> Iterator[Flaw]:
    """`__FILE__()`"""
    is_whole = name.type == "name" and re.fullmatch("__[A-Z]++__", spelling(name))
    if is_whole and parent_type(name) == "function_call_expression":
        yield Flaw(name.end_byte, f"{spelling(name)} is a constant, and cannot be called")
