"""Template literals. A missing backtick or `}` is noticed at once, and spoils no later line."""

import re

from tidyhook.languages.javascript.cursor import Cursor, Frame, Mode, Token

_TEXT = r"(?:[^`\\$]++|\\[\s\S]|\$(?!\{))"
_CHUNK = re.compile(rf"{_TEXT}*+(?:`|\$(?=\{{))")
# The text ends first, or the next backtick is followed by what no template can be.
_UNCLOSED = re.compile(
    rf"""`(?:{_TEXT}|\$\{{(?:[^`{{}}]++|\{{[^`{{}}]*+\}})*+\}})*+
    (?:\\?\Z|`(?!(?:in|instanceof|as|satisfies)\b|/[/*]|!=|<=)[\w$<\#/\\@%'"!{{])""",
    re.VERBOSE,
)
# A backtick that code follows, and no operator precedes, is the end of a template.
_LAST_BACKTICK = r"(?<![?:&|>,] )(?<![(\[?:,{])`(?: ?[;,)\]}]| [+:])[^`\n]*+(?!`)"
_REGEX_ARGUMENT = r"\(/(?:[^/\\\[\n]|\\.|\[[^\]\n]*+\])++/(?=[a-z]*+[,).])"
# A line on which the next substitution or the template's end comes before any `}`.
_UNCLOSED_SUBSTITUTION = re.compile(
    rf"""(?:'[^'`}}\n]*+'|"[^"`}}\n]*+"|{_REGEX_ARGUMENT}|\\.|[^{{}}`\n$]|\$(?!\{{))*+
    (?:\$\{{|(?-x:{_LAST_BACKTICK})|(?<![?:&|>,] )(?<=[\w.!'")\] ])`(?P<line_end>\n)(?!\s*+<))""",
    re.VERBOSE,
)
# As much of an unclosed substitution as is taken for code.
_SIMPLE_EXPRESSION = re.compile(
    r"""[ ]?(?:\w|\??\.(?=\w)|\((?:[^()`\n]|\([^()`\n]*+\))*+\)|\[[^\[\]`\n]*+\]
    |[ ](?:[-+*/%?:]|[=!]==?|[<>]=?|\|\||&&|\?\?)[ ](?:'[^'`\n]*+'|"[^"`\n]*+"|(?=[\w(])))*+""",
    re.VERBOSE,
)
_BAD_ESCAPE = re.compile(r"(?:[^\\]++|\\(?![xu][^0-9a-fA-F{])[\s\S])*+\\")
"""As in `C:\\users`, which only a tag could make sense of."""
_NO_TAG = re.compile(rf"""(?<=['"`}}])`|{_LAST_BACKTICK}""")


def at_backtick(cursor: Cursor, start: int) -> list[Token]:
    """Begin a template, unless this backtick ends one whose `}` is missing."""
    text = cursor.text
    if cursor.after_operand and cursor.is_in(Mode.SUBSTITUTION) and _NO_TAG.match(text, start):
        return cursor.leave()
    escaped = text[start - 1 : start] == "\\"
    if escaped or _UNCLOSED.match(text, start) or not (chunk := _CHUNK.match(text, start + 1)):
        cursor.after_operand = True
        return [cursor.take("OPEN_STRING", start, start + 1)]
    is_tagged = cursor.after_operand or text.endswith(">", 0, start)
    cursor.frames.append(Frame(Mode.TEMPLATE, start))
    if not is_tagged and text[chunk.end() - 1] == "`" and _BAD_ESCAPE.match(chunk[0]):
        return cursor.leave([cursor.take("BAD_STRING", start, chunk.end())])
    return _chunk(cursor, start, chunk.end(), "TEMPLATE_START", "TEMPLATE")


def in_template(cursor: Cursor) -> list[Token]:
    """Go on after a substitution."""
    if chunk := _CHUNK.match(cursor.text, cursor.position):
        return _chunk(cursor, *chunk.span(), "TEMPLATE_TEXT", "TEMPLATE_END")
    return cursor.leave(frames=len(cursor.frames))


def _chunk(cursor: Cursor, start: int, end: int, if_more: str, if_last: str) -> list[Token]:
    text = cursor.text
    if text[end - 1] == "`":
        return cursor.leave([cursor.take(if_last, start, end)])
    tokens = [cursor.take(if_more, start, end), cursor.take("{", end, end + 1)]
    unclosed = _UNCLOSED_SUBSTITUTION.match(text, end + 1)
    if unclosed and not (unclosed["line_end"] and cursor.is_deeper(unclosed.end(), than=end)):
        expression = _SIMPLE_EXPRESSION.match(text, end + 1)
        return tokens + cursor.take_plainly(expression.end() if expression else end + 1)
    cursor.frames.append(Frame(Mode.SUBSTITUTION, end))
    cursor.after_operand = False
    return tokens
