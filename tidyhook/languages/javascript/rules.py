"""What a JavaScript parser rejects, and neither tree-sitter nor a plain query of its tree does."""

from tree_sitter import Node

from tidyhook.languages.javascript.early import sweep
from tidyhook.text.trees.rules import Rules, ancestors, parent_type, parts, spelling, word

RULES = Rules(sweep())
_NAMES = ("identifier", "shorthand_property_identifier", "shorthand_property_identifier_pattern")
_PATTERN_PARTS = ("pattern", "parameter")
_NAMESPACES = ("module", "internal_module", "ambient_declaration")
_LIKE_STATEMENTS = ("object", "function_expression", "generator_function", "class")
_OPERATIONS = frozenset(
    f"{kind}_expression" for kind in ("as", "satisfies", "binary", "call", "member", "subscript")
)

# `a?.b = 1`
RULES.doubt_in(rb"\?\.[\w$.]*+(?=\s*+(?:[-+*/|&?]{0,2}=(?![=>])|\+\+|--|`))", "member_expression")
# `new a?.b()`
RULES.doubt_in(rb"new [\w$.]++(?<=\w)\?\.", "new_expression", *_OPERATIONS)
# `throw⏎error`
RULES.doubt_in(rb"throw[ \t]*+(?=[\r\n]|/[/*])", "throw", "throw_statement")
# `yield⏎*items`
RULES.doubt_in(rb"yield(?=[ \t\r]*+\n\s*+\*)", "yield")
# A carriage return alone ends a line too.
RULES.doubt_in(rb"\r(?!\n)", "string", "string_fragment")
# `text.split("⏎")`: tree-sitter lets white space come before a closing quote.
RULES.doubt_in(rb"""\n[ \t]*+["']""", "string")


@RULES.doubt("(statement_block [(import_statement) (export_statement)] @it)")
def nested_export(node: Node) -> bool:
    """`function f() { export const a = 1 }`"""
    return parent_type(node.parent or node) not in _NAMESPACES


@RULES.doubt(rb"\}(?=\s*+(?:[-+*%&|^?.(\[]|[=!]=|[<>/] )| (?:as|satisfies|in|instanceof) )")
def operand_as_statement(closer: Node) -> bool:
    """`{a: 1, b: 2}[key]` and `function () {}.call(a)`: what begins a statement is no operand.

    Nor is an arrow function: `() => {} as T`.
    """
    node = closer.parent if closer.type == "}" else None
    if node and node.type in ("statement_block", "class_body"):
        node = node.parent
    if node and node.type == "arrow_function":
        return node.next_sibling is not None and parent_type(node) in _OPERATIONS
    return node is not None and node.type in _LIKE_STATEMENTS and _stands_for_statement(node)


@RULES.doubt("(sequence_expression) @it")
def sequence_as_statement(node: Node) -> bool:
    """`{a: 1, b: 2}, c`"""
    return node.children[0].type in _LIKE_STATEMENTS and _stands_for_statement(node.children[0])


def _stands_for_statement(node: Node) -> bool:
    """Whether it begins a statement, or is an object that begins an arrow function's body."""
    for parent in ancestors(node):
        if parent.type == "expression_statement":
            return True
        if parent.start_byte < node.start_byte:
            return parent.type == "arrow_function" and node.type == "object"
    return False


@RULES.doubt(
    """(array_pattern [(member_expression) (subscript_expression)] @it)
    (pair_pattern value: [(member_expression) (subscript_expression)] @it)"""
)
def member_as_binding(node: Node) -> bool:
    """`const [a.b] = c`, but not `[a.b] = c`."""
    user = next(parent for parent in ancestors(node) if not parent.type.endswith(_PATTERN_PARTS))
    return user.type != "assignment_expression"


@RULES.doubt(rb"\?\?")
def mixed_logic(node: Node) -> bool:
    """`a || b ?? c`"""
    whole = node.parent if node.type == "??" else None
    beside = [*whole.children, whole.parent] if whole else []
    return any(spelling(n and n.child_by_field_name("operator")) in ("&&", "||") for n in beside)


@RULES.doubt(rb"\*\*(?<!/\*\*)")
def unary_power(node: Node) -> bool:
    """`-a ** b`"""
    base = node.prev_sibling if node.type == "**" else None
    return base is not None and base.type in ("unary_expression", "await_expression")


@RULES.doubt(rb"et(?<=\b[gs]et)(?= +[\w$#]++ *\()")
def accessor_parameters(node: Node) -> bool:
    """`get size(a) {}`, `set size() {}`"""
    if not node.parent or node.parent.type != "method_definition":
        return False
    given = parts(node.parent.child_by_field_name("parameters"))
    return len(given) != (node.type == "set") or any(spelling(p)[:3] == "..." for p in given)


@RULES.doubt(word("super") + rb"(?![.\[])")
def bare_super(node: Node) -> bool:
    """`super + 1`, `new super()`"""
    return node.type == "super" and parent_type(node) != "call_expression"


@RULES.doubt("(call_expression function: (import) arguments: (arguments) @it)")
def odd_import_call(node: Node) -> bool:
    """`import()`"""
    given = parts(node)
    return len(given) not in (1, 2) or any(part.type == "spread_element" for part in given)


@RULES.doubt(word("default") + rb"(?![ \t]*+:| (?:function|class|async)\b)")
def default_as_name(node: Node) -> bool:
    """`const { default } = a`, but not `export { default } from "a"`."""
    if parent_type(node) != "export_specifier":
        return node.type in _NAMES
    specifier, _, statement, *_ = ancestors(node)
    return node == specifier.children[0] and not statement.child_by_field_name("source")


@RULES.doubt(rb"<!--")
def html_comment_in_jsx(node: Node) -> bool:
    """`<p><!-- note --></p>`"""
    return parent_type(node).startswith("jsx_")


COMMON_DOUBTS = tuple(RULES.doubts)
"""Those above hold for TypeScript too."""


@RULES.doubt(rb"\xe2(?:\x80\x8b|\x81\xa0)")
def invisible_space(node: Node) -> bool:
    """U+200B or U+2060 between tokens, which tree-sitter skips. tsc skips the first too."""
    return node.child_count > 0
