"""Macros, which tree-sitter does not expand. They cause most of its false alarms in C and C++."""

import re

from tidyhook.text.lines import line_end, line_start

MACRO = re.compile(r"\b(?:[A-Z][A-Z\d]*_\w*|[A-Z]{3,}[a-z]?\d*|_[_A-Z]\w+)\b")
"""`LIST_FOREACH`, `EXPORT`, `PRIu64` and `__unused`"""
_CALL = r"(?:\s*\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\))?"
_MACRO_USE = re.compile(rf"({MACRO.pattern}){_CALL}\s*")
_AS_OPERAND = re.compile(r"[-+*/%|&^<>=!?:.\[]\s*\Z|\b(?:return|case)\s+\Z")
_TWO_WORDS = re.compile(r"(?:[\s*&]*+\w++){0,2}[\s*&]*+")
_TYPE_ARGUMENT = re.compile(
    r"""[(,] \s*+ (?:const\s++)? (?:
          (?:(?:(?:un)?signed|long|short|int|char|float|double)\b\s*+)++ \**+  # unsigned long
        | (?:struct|union|enum) \s++ \w++ \s*+ \**+                            # struct node
        | \w++ \s*+ \*++                                                       # size_t *
    ) \s*+ (?=[,)])""",
    re.VERBOSE,
)
"""Only a macro takes a type, whatever its name is: `va_arg(ap, unsigned long)`."""
_NEAR = 400
_CONDITIONAL = re.compile(r"(?m)^[ \t]*#[ \t]*(?:if|el|endif)")


def conditional(text: str, offset: int) -> str | None:
    """Why an error beside an `#if` may be none."""
    if _CONDITIONAL.search(text, *_around(text, offset)):
        return "the parser reads all branches of an `#if`, so this may be right as it is"
    return None


def macro(text: str, *offsets: int) -> str | None:
    """Why code within two words of a macro, or in its argument, may be right as it is."""
    for at in offsets:
        for use in _MACRO_USE.finditer(text, *_around(text, at)):
            gap = text[at : use.start()] + text[use.end() : at]
            if _could_be_syntax(text, use) and _TWO_WORDS.fullmatch(gap):
                return f"{use[1]} may be a macro, which the parser does not expand"
        arguments = _TYPE_ARGUMENT.finditer(text, *_around(text, at))
        if any(argument.start() < at <= argument.end() for argument in arguments):
            return "it may be a type that is given to a macro, which the parser does not expand"
    return None


def _around(text: str, offset: int) -> tuple[int, int]:
    """Its line, with the one above and the one below."""
    start = line_start(text, max(line_start(text, offset) - 1, 0))
    end = line_end(text, line_end(text, offset) + 1)
    return max(start, offset - _NEAR), min(end, offset + _NEAR)


def _could_be_syntax(text: str, use: re.Match[str]) -> bool:
    """Whether a macro may stand for more than a value, as it does not in `a = MAX_SIZE`."""
    is_item = use[0].rstrip() == use[1] and text[use.end() : use.end() + 1] in (",", ")", ";")
    return not is_item and not _AS_OPERAND.search(text, max(use.start() - 20, 0), use.start())
