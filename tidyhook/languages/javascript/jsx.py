"""JSX. Where a `>`, a `}` or a tag is missing, names and indentation put the scan back in step."""

import re

from tidyhook.languages.javascript.cursor import Cursor, Frame, Mode, Token

_NAME = r"(?:[^\W\d]|\$)[\w$-]*+(?:[.:][\w$-]++)*+"
_ATTRIBUTE = re.compile(r"(?:[^\W\d]|\$)[\w$-]*+(?::[\w$-]++)?")
_NEXT = re.compile(r"\s*+")
_OPENING = re.compile(rf"<(?P<gap>\s*+)(?:(?P<name>{_NAME})|(?=>))")
_CLOSING = re.compile(rf"(?P<open><)?\s*+(?P<slash>/)\s*+(?P<name>{_NAME})?(?:\s*+(?P<close>>))?")
# These three tell, from what follows `<name`, whether it is a tag or a list of type parameters.
_SURELY_TAG = re.compile(rf"""\s*+/>|\s++(?:{_NAME}=["'{{]|\{{\.\.\.)""")
_TYPE_PARAMETER = re.compile(
    r"\s*+[,=]|: |\s++extends\s++[^=>/]|(?:(?<=\bconst)|(?<=<out)|(?<=<in))\s++[\w$]"
)
_PARAMETERS = re.compile(r">\s*+\(")
# A quote between `=` and a word opens the next value, so it does not close this one.
_STRING = re.compile(
    "|".join(
        rf"{q}[^{q}\n]*+(?:(?<!=){q}|{q}(?=[\s/>])|[^{q}]++(?<!=){q}(?=[\s/>]))" for q in "\"'"
    )
)
_SPREAD = re.compile(r"\{\s*+(?:\.\.\.|/[/*])")
# Text stops at a closing tag that lacks its `<`.
_TEXT = re.compile(r"(?:[^<>{}/\n]++|/(?![\w.-]*+>))++")
_CODE_GOES_ON = re.compile(r"\}|[)\]]++(?:[;,}]|\n|\Z| : )(?!\s*+</)")
# The next attribute, or the end of the tag and then its children.
_TAG_GOES_ON = re.compile(
    rf"""(?<=\s){_NAME}=["'{{]|/>|(?P<angle>>)(?=(?P<child>\s*+[<{{])|[ \t]*+\n|[^{{}}<>\n]*+</)"""
)
_REACH = 4000
"""How many characters are searched for a closing tag."""
_MAX_UNCLOSED = 100


def at_angle(cursor: Cursor, start: int) -> list[Token] | None:
    """The tag that a `<` in code begins, or None if it is an operator or opens a list of types."""
    text = cursor.text
    closing = _CLOSING.match(text, start)
    if closing and (closing["close"] or (closing["name"] and cursor.frames)):
        return _close(cursor, closing)
    if cursor.after_dot or not (opening := _OPENING.match(text, start)):
        return None
    end, typed = opening.end(), "JOINED_ANGLE" in cursor.lexer.kinds
    if cursor.after_operand and (start == cursor.position or opening["gap"]):
        return None
    if typed and _TYPE_PARAMETER.match(text, end):
        return None
    if cursor.after_operand or opening["gap"] or (typed and _PARAMETERS.match(text, end)):
        closed = text.find(f"</{opening['name'] or ''}>", end, end + _REACH) >= 0
        if not (closed or _SURELY_TAG.match(text, end)):
            return None
    in_child = cursor.is_in(Mode.FIELD) and cursor.is_in(Mode.CHILDREN, 2)
    if cursor.after_operand and in_child and not cursor.is_deeper(start, cursor.frames[-1].start):
        return cursor.leave()  # the field's `}` is missing
    return _open(cursor, opening)


def tag_goes_on(cursor: Cursor, start: int) -> bool:
    """Whether the text after an operand in a field is more of the tag, the `}` being missing."""
    text = cursor.text
    if not (cursor.is_in(Mode.TAG, 2) and (sign := _TAG_GOES_ON.match(text, start))):
        return False
    if not sign["angle"]:
        return True
    spaced = start > cursor.position and not cursor.starts_line(start)
    closes_types = text.rfind("<", cursor.frames[-1].start, start) >= 0
    return not closes_types and (sign["child"] is not None or not spaced)


def in_tag(cursor: Cursor) -> list[Token]:
    text, tag, start = cursor.text, cursor.frames[-1], _next(cursor)
    if word := _ATTRIBUTE.match(text, start):
        return [cursor.take("NAME", *word.span())]
    if start == len(text) or text.startswith(";\n", start) or _is_left(cursor, start):
        return cursor.leave()
    mark = text[start]
    if mark == "=":
        return [cursor.take("=", start, start + 1), *_value(cursor)]
    if mark in "\"'":
        return _string(cursor, start)
    if mark == "/" and not text.startswith(("//", "/*"), start):
        tokens = [cursor.take("/", start, start + 1)]
        if text.startswith(">", start := _next(cursor)):
            return cursor.leave([*tokens, cursor.take(">", start, start + 1)])
        return cursor.leave(tokens) if cursor.starts_line(start) else tokens
    if _SPREAD.match(text, start) or (mark == "{" and _follows_name(cursor, start)):
        return _enter(cursor, Mode.FIELD, start)
    if mark == "<" and start == tag.start + 1 + len(tag.name) and _opens_types(cursor, start):
        return _enter(cursor, Mode.TYPE_ARGUMENTS, start)
    if mark in "<>{":
        cursor.frames[-1] = tag._replace(mode=Mode.CHILDREN)
        return [cursor.take(">", start, start + 1)] if mark == ">" else []
    kind, start, cursor.position, _ = next(cursor.lexer.cut(text, start, len(text), {}))
    return [(kind, start, cursor.position)]


def in_children(cursor: Cursor) -> list[Token]:
    text, start = cursor.text, _next(cursor)
    if start == len(text) or _is_left(cursor, start):
        return cursor.leave()
    if run := _TEXT.match(text, start):
        if text.startswith("}", run.end()):  # a field without its `{`
            return cursor.take_plainly(run.end() + 1)
        return [cursor.take("JSX_TEXT", start, start + len(run[0].rstrip()))]
    if text[start] == "{":
        return _enter(cursor, Mode.FIELD, start)
    if closing := _CLOSING.match(text, start):
        return _close(cursor, closing)
    if opening := _OPENING.match(text, start):
        return _open(cursor, opening)
    return [cursor.take(text[start], start, start + 1)]


def _next(cursor: Cursor) -> int:
    blanks = _NEXT.match(cursor.text, cursor.position)
    return blanks.end() if blanks else cursor.position


def _is_left(cursor: Cursor, start: int) -> bool:
    """Whether this line closes a bracket of the code around an element that was never closed."""
    return (
        _CODE_GOES_ON.match(cursor.text, start) is not None
        and cursor.starts_line(start)
        and not cursor.is_deeper(start, than=cursor.frames[-1].start)
    )


def _follows_name(cursor: Cursor, start: int) -> bool:
    """Whether a brace touches an attribute's name, the `=` being missing."""
    tag = cursor.frames[-1]
    return (
        tag.start + 1 + len(tag.name) < start == cursor.position
        and cursor.text[start - 1].isalnum()
    )


def _opens_types(cursor: Cursor, start: int) -> bool:
    return "JOINED_ANGLE" in cursor.lexer.kinds and not cursor.text.startswith("</", start)


def _enter(cursor: Cursor, mode: Mode, start: int) -> list[Token]:
    cursor.frames.append(Frame(mode, start))
    cursor.after_operand = False
    return [cursor.take(cursor.text[start], start, start + 1)]


def _value(cursor: Cursor) -> list[Token]:
    """The beginning of an attribute's value, unless that is a string."""
    start = _next(cursor)
    if opening := _OPENING.match(cursor.text, start):
        return _open(cursor, opening)
    return _enter(cursor, Mode.FIELD, start) if cursor.text.startswith("{", start) else []


def _string(cursor: Cursor, start: int) -> list[Token]:
    if string := _STRING.match(cursor.text, start):
        return [cursor.take("STRING", *string.span())]
    return [cursor.take("OPEN_STRING", start, start + 1)]


def _open(cursor: Cursor, opening: re.Match[str]) -> list[Token]:
    start = opening.start()
    cursor.frames.append(Frame(Mode.TAG, start, opening["name"] or ""))
    tokens = [cursor.take("<", start, start + 1)]
    return [*tokens, cursor.take("NAME", *opening.span("name"))] if opening["name"] else tokens


def _close(cursor: Cursor, closing: re.Match[str]) -> list[Token]:
    """Close the element of this name, and all that was left open in it."""
    name, frames = closing["name"] or "", cursor.frames
    depths = range(1, min(len(frames), _MAX_UNCLOSED) + 1)
    depth = next(
        (d for d in depths if cursor.is_in(Mode.CHILDREN, d) and frames[-d].name == name), 0
    )
    terminals = {
        "open": "<",
        "slash": "/",
        "name": "NAME" if depth else "BAD_CLOSING_TAG",
        "close": ">",
    }
    tokens = [
        cursor.take(kind, *closing.span(part)) for part, kind in terminals.items() if closing[part]
    ]
    outermost = cursor.is_in(Mode.CHILDREN) and not cursor.is_in(Mode.CHILDREN, 2)
    if depth or outermost:
        return cursor.leave(tokens, depth or 1)
    cursor.after_operand = True
    return tokens
