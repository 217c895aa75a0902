"""What Lua's parser rejects, and neither tree-sitter nor a plain query of its tree does."""

import re
from collections.abc import Iterator

from tree_sitter import Node

from tidyhook.languages.lua.scopes import Scope, find, resolved, variables
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice
from tidyhook.text.trees.repeats import repeats
from tidyhook.text.trees.rules import (
    Rules,
    enclosing,
    has_token,
    in_place_of,
    parent_type,
    parts,
    spelling,
)
from tidyhook.text.verdict.flaws import Flaw

RULES = Rules()
_FUNCTIONS = ("function_declaration", "function_definition")
_LOOPS = ("while_statement", "repeat_statement", "for_statement")
_TEXTS = ("string_content", "comment_content")
_MAX_LOCALS = 200
_MINIFIED = 500
"""No person writes so far to the right."""

# tree-sitter ends a number where it can, so it reads `10px` and `1..2` as several tokens.
RULES.doubt_outside(rb"[0-9](?<!\w[0-9])[0-9]*+\.?+[0-9]*+[A-Za-z_.][\w.]*+", "number", *_TEXTS)
# In `local a <const>= 1`, Lua sees a `>=`.
RULES.doubt_in(rb">=", "assignment_statement")
# tree-sitter ends a `--[[` that has no `]]` with its line.
RULES.doubt_in(rb"--\[=*+\[", "comment")


@RULES.flaw("(break_statement) @it")
def break_outside_loop(node: Node) -> Iterator[Flaw]:
    around = enclosing(node, (*_LOOPS, *_FUNCTIONS))
    if not around or around.type in _FUNCTIONS:
        doubt = "an 'end' above may have closed the loop too early"
        remedy = Reading(in_place_of(node, "return"), "replace 'break' with 'return'")
        is_last = node.parent and parts(node.parent)[-1] == node
        yield Flaw(node.start_byte, "'break' outside a loop", (remedy,) if is_last else (), doubt)


@RULES.flaw("(vararg_expression) @it")
def dots_without_parameter(node: Node) -> Iterator[Flaw]:
    """`function f() print(...) end`"""
    function = enclosing(node, _FUNCTIONS)
    parameters = function and function.child_by_field_name("parameters")
    if parameters and all(each.type != node.type for each in parts(parameters)):
        yield Flaw(node.start_byte, "'...' in a function that has no such parameter")


@RULES.flaw("(chunk) @it")
def wrong_jump(root: Node) -> Iterator[Flaw]:
    """A label is seen from its own block and those inside it, but not from another function."""
    if not re.search("goto|::", spelling(root)):
        return
    names = find("(label_statement (identifier) @it)", root)
    blocks = {name: enclosing(name, ("block", "chunk")) or root for name in names}
    yield from repeats("label", (((blocks[name], spelling(name)), name) for name in names))
    scopes = [Scope(block.start_byte, block.end_byte, name) for name, block in blocks.items()]
    passed = dict(pair for block in {*blocks.values()} for pair in _last_locals(block))
    for use, label in resolved(find("(goto_statement (identifier) @it)", root), scopes):
        if not label or enclosing(label, _FUNCTIONS) != enclosing(use, _FUNCTIONS):
            yield Flaw(use.start_byte, f"no label {spelling(use)!r} is visible from this 'goto'")
        elif (local := passed.get(label)) and use.start_byte < local.start_byte:
            line = local.start_point[0] + 1
            yield Flaw(use.start_byte, f"'goto' jumps into the scope of the 'local' on line {line}")


def _last_locals(block: Node) -> Iterator[tuple[Node, Node]]:
    """Each label, and the last `local` above it. At the block's end, no local is in scope."""
    statements, local = parts(block), None
    if parent_type(block) != "repeat_statement":
        while statements and statements[-1].type in ("label_statement", "empty_statement"):
            statements.pop()
    for statement in statements:
        if has_token(statement, "local"):
            local = statement
        elif local and statement.type == "label_statement":
            yield parts(statement)[0], local


@RULES.flaw("(chunk) @it")
def write_to_constant(root: Node) -> Iterator[Flaw]:
    """`local size <const> = 1; size = 2`"""
    if not re.search(r"<\s*+c(?:onst|lose)", spelling(root)):
        return
    constants = {*find("(variable_list (identifier) @it . (attribute))", root)}
    scopes = variables(root)
    declared = {scope.name for scope in scopes}
    targets = find("(variable_list (identifier) @it) (function_declaration (identifier) @it)", root)
    for target, name in resolved((each for each in targets if each not in declared), scopes):
        if name and name in constants:
            message = f"{spelling(name)!r} is declared constant on line {name.start_point[0] + 1}"
            yield Flaw(target.start_byte, f"{message}, and cannot be assigned to")


@RULES.flaw(rb"<\s*+close\s*+>(?=\s*+,)")
def closed_twice(attribute: Node) -> Iterator[Flaw]:
    """`local a <close>, b <close> = f()`"""
    later = attribute.next_named_sibling if attribute.type == "attribute" else None
    while later and not (later.type == "attribute" and "close" in spelling(later)):
        later = later.next_named_sibling
    if later:
        yield Flaw(later.start_byte, "one 'local' can have only one <close> variable")


@RULES.flaw("(chunk) @it")
def too_many_locals(root: Node) -> Iterator[Flaw]:
    """A long file reaches the limit at its top level. A `<const>` may need no room."""
    count = 0
    for statement in root.children_by_field_name("local_declaration"):
        if statement.type == "function_declaration":
            count += 1
        else:
            names = parts(statement)[0]
            names = names if names.type == "variable_list" else names.children[0]
            count += sum({"identifier": 1, "attribute": -1}.get(n.type, 0) for n in parts(names))
        if count > _MAX_LOCALS:
            yield Flaw(statement.start_byte, f"the limit is {_MAX_LOCALS} local variables")
            return


@RULES.flaw(rb"[0-9](?=(?:then|or|if|local|return|repeat|until|while|goto)\b)")
def keyword_at_number(number: Node) -> Iterator[Flaw]:
    """`1until` → `1 until`. Only Lua 5.2 and 5.3 take this, and minifiers make use of that."""
    if number.type == "number" and number.start_point[1] < _MINIFIED:
        end = number.end_byte
        remedy = Reading((Splice(end, end, " "),), "insert a space")
        yield Flaw(end, "a keyword touches this number, which most versions refuse", (remedy,))
