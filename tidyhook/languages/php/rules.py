"""What PHP's parser rejects, and neither tree-sitter nor a plain query of its tree does."""

import re

from tree_sitter import Node

from tidyhook.languages.php.flaws import RULES
from tidyhook.languages.php.strings import is_indented
from tidyhook.text.trees.rules import parent_type, parts, spelling

_KEYWORD = (
    rb"(?i)(?<![\w$\\\x80-\xff])(?<!::)(?<!->)(?:__halt_compiler|a(?:bstract|nd|rray|s)|break"
    rb"|c(?:allable|ase|atch|lass|lone|onst|ontinue)|d(?:eclare|efault|ie|o)"
    rb"|e(?:cho|lse(?:if)?|mpty|nd(?:declare|for|foreach|if|switch|while)|val|xit|xtends)"
    rb"|f(?:inal(?:ly)?|n|or(?:each)?|unction)|g(?:lobal|oto)"
    rb"|i(?:f|mplements|n(?:clude(?:_once)?|stanceof|steadof|terface)|sset)|list|match"
    rb"|n(?:amespace|ew)|or|p(?:rint|rivate|rotected|ublic)|re(?:adonly|quire(?:_once)?|turn)"
    rb"|s(?:tatic|witch)|t(?:hrow|rait|ry)|u(?:nset|se)|var|while|xor|yield)(?![\w\\\x80-\xff])"
)
_CAST = rb"(?i)\([ \t]*+(?:int|integer|bool|boolean|float|double|string|object)[ \t]*+\)"
_NAME_MEMBERS = ("method_declaration", "const_element", "enum_case", "argument")
_WANT_NAMES = ("namespace_use_clause", "named_type", "class_declaration", "base_clause")
_TAKE_STATIC = ("named_type", "object_creation_expression", "binary_expression")
_LEVELS = (("==", "!=", "<>", "===", "!==", "<=>"), ("<", "<=", ">", ">="))
_VARIABLES = ("variable_name", "subscript_expression", "_access_expression")
_HAVE_FIELDS = ("encapsed_string", "heredoc_body", "shell_command_expression")
_TEXTS = ("comment", "text", "string_content", "nowdoc_string", "escape_sequence")

# `$ total`, `App\ Cart`
RULES.doubt_in(rb"[$\\](?=[\s/#])", "$", "\\")
# In `f().1`, the dot belongs to the number.
RULES.doubt_in(rb"\.(?<![0-9]\.)(?=[0-9])", ".")
# `09`
RULES.doubt_in(rb"0(?<![\w.]0)[0-7_]*+[89]", "float", "integer")
# `(int) ?? 0`
RULES.doubt_outside(_CAST, "cast_expression", *_TEXTS)
# `function f(,)`. Only a pattern may leave out its first item: `[, $b] = $pair`.
RULES.doubt_outside(rb"[(\[]\s*+,", "list_literal", *_TEXTS)


@RULES.doubt(_KEYWORD)
def keyword_as_name(node: Node) -> bool:
    """`echo break;`"""
    if node.type != "name" or not (parent := node.parent):
        return False
    word = spelling(node).lower()
    if word in ("isset", "empty", "eval") and parent.type == "function_call_expression":
        count = len(parts(parent.child_by_field_name("arguments")))
        return count == 0 or (count > 1 and word != "isset")
    if word in ("exit", "die"):
        return parent.type in _WANT_NAMES
    if parent.type in _NAME_MEMBERS:
        is_named = node == (parent.child_by_field_name("name") or parent.child(0))
        return not is_named or (parent.type == "argument" and parent.child_count == 1)
    return word != "static" or parent.type not in _TAKE_STATIC


@RULES.doubt(rb"\\(?<=\s\\)")
def spaced_name(node: Node) -> bool:
    """`App \\Cart`, and `retrun \\App\\f();`"""
    return node.type == "\\" and node.parent is not None and node.parent.children[0] != node


@RULES.doubt(
    rb"\.(?<![\w)\]'\"]\.)(?=\s*+[^\w\s$'\"(])|\.(?=\s*+[,;)\]])|\._|_(?<=[0-9]_)(?![0-9])"
)
def malformed_number(node: Node) -> bool:
    """tree-sitter reads the dot of `f(.)` as a number."""
    number = spelling(node) if node.type in ("float", "integer") else "0"
    return not re.fullmatch(r"\.?[0-9](?:_?[^\W_]|[-+.])*+", number)


@RULES.doubt(rb"(?:\.\.\.|\?)(?=\s*+[,;)\]])")
def lone_placeholder(node: Node) -> bool:
    """`...` stands alone only in `f(...)`, and `?` never does."""
    before = node.parent.prev_sibling if node.parent else None
    return node.type == "?" or (node.type == "..." and not (before and before.type == "("))


@RULES.doubt(rb"[=!]==?|<=?>|[<>]=?(?<![-=?]>)")
def chained_comparison(node: Node) -> bool:
    """`1 < $a < 3`"""
    level = next((level for level in _LEVELS if node.type in level), None)
    operands = parts(node.parent) if level else ()
    inner = (part.child_by_field_name("operator") for part in operands)
    return any(level and operator and operator.type in level for operator in inner)


@RULES.doubt(rb"\\u\{")
def code_point(node: Node) -> bool:
    """`"\\u{zz}"`. Such escapes are rare, so our lexer judges all that are not plainly right."""
    return node.type != "comment" and not re.fullmatch(r"\\u\{[0-9a-fA-F]{1,5}\}", spelling(node))


@RULES.doubt("[(heredoc) (nowdoc)] @it")
def shallow_line(node: Node) -> bool:
    """A line of the body is indented less than the closer."""
    body, _, closer = spelling(node).partition("\n")[2].rpartition("\n")
    return not is_indented(body, closer[: len(closer) - len(closer.lstrip(" \t"))])


@RULES.doubt(rb"\+\+|--")
def step_of_no_variable(node: Node) -> bool:
    """`count++`, `f()--`, and `A--1`, where tree-sitter takes the operator apart."""
    if node.type in ("binary_expression", "unary_op_expression"):
        return True
    operands = parts(node.parent) if node.type in ("++", "--") else ()
    return not all(operand.type.endswith(_VARIABLES) for operand in operands)


@RULES.doubt(rb"\{(?=\$)")
def field_of_no_variable(node: Node) -> bool:
    """`"{$a + 1}"`"""
    is_field = node.type == "{" and parent_type(node) in _HAVE_FIELDS
    field = node.next_named_sibling if is_field else None
    return bool(field and not field.type.endswith((*_VARIABLES, "call_expression")))


@RULES.doubt("(foreach_statement) @it")
def loop_over_no_variable(node: Node) -> bool:
    """`foreach ($rows as $id = $row)`, `foreach ($rows as row)`"""
    target = parts(node)[1]
    targets = parts(target) if target.type == "pair" else [target]
    return not all(each.type.endswith((*_VARIABLES, "by_ref", "list_literal")) for each in targets)


@RULES.doubt("[(break_statement (_) @it) (continue_statement (_) @it)]")
def level_of_no_number(node: Node) -> bool:
    """`break⏎$a = 1;`"""
    return node.type != "integer"


@RULES.doubt(rb"\?>")
def cut_short(node: Node) -> bool:
    """tree-sitter passes over `?> … <?php` anywhere. To PHP, `?>` ends a statement."""
    tag = node.parent if node.type in ("?>", "php_end_tag") else None
    if not tag or not tag.parent:
        return False
    around, before = tag.parent, tag.prev_sibling
    while before and before.type == "comment":
        before = before.prev_sibling
    if before and before.type == "text_interpolation":
        return around.type == "switch_block"
    if around.type in ("switch_block", "declaration_list"):
        return not before or before.type not in ("case_statement", "default_statement")
    if not before or around.type in ("program", "compound_statement", "colon_block"):
        return False
    if before.type == "compound_statement":  # `} ?> <?php else {`
        return True
    is_statement = before.type.endswith(("_statement", "colon_block", "_clause"))
    return not (is_statement or (before.type == ":" and around.type.endswith("_statement")))


@RULES.doubt(rb"<\?=")
def echo_of_nothing(node: Node) -> bool:
    """`<?= echo $a ?>`, `<?= ?>`"""
    if node.type != "php_tag":
        return False
    tag = node.parent if node.parent and node.parent.type == "text_interpolation" else node
    while not tag.next_sibling and tag.parent:
        tag = tag.parent
    return not tag.next_sibling or tag.next_sibling.type != "expression_statement"
