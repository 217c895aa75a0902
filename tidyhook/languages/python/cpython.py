"""The verdict of the interpreter that we run on. The text is parsed or compiled, and never run."""

import _ast
import _symtable  # type: ignore[import-not-found]
import warnings
from functools import lru_cache

from tidyhook.text.lines import offset_of
from tidyhook.text.verdict.fault import Fault

_PARSER_SAYS = ("invalid syntax", "Missing paren", "expected ", "unexpected ", "unmatched", "'('")


@lru_cache(2)  # the verdict asks, and then the flaws do
def compiler_error(text: str) -> Exception | None:
    """What compiling a text raises. For a valid file this is the only pass."""
    return error_of(text)


def error_of(code: str | _ast.Module, flags: int = 0) -> Exception | None:
    with warnings.catch_warnings(action="ignore"):
        try:
            compile(code, "<text>", "exec", flags, dont_inherit=True, optimize=0)
        except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
            return error.with_traceback(None)
    return None


def cpython_fault(text: str) -> Fault | None:
    """The parser's verdict, mostly without building a tree of objects.

    The symbol table is quicker, but has complaints of its own, so only the parser's are believed.
    """
    with warnings.catch_warnings(action="ignore"):
        try:
            _symtable.symtable(text, "<text>", "exec")
        except SyntaxError as error:
            if error.msg.startswith(_PARSER_SAYS):
                return Fault(error_offset(text, error), error.msg)
        except (ValueError, RecursionError, MemoryError):
            pass
        else:
            return None
    return parser_fault(text)


def parser_fault(text: str) -> Fault | None:
    error = error_of(text, _ast.PyCF_ONLY_AST)
    if isinstance(error, SyntaxError):
        if "\0" in text:
            return Fault(text.index("\0"), error.msg)
        reason = "CPython allows no deeper nesting" if error.msg.startswith("too many ") else None
        return Fault(error_offset(text, error), error.msg, reason)
    if isinstance(error, ValueError):
        return Fault(getattr(error, "start", max(text.find("\0"), 0)), str(error))
    if isinstance(error, MemoryError):
        return Fault(0, "nested too deeply", "CPython's parser cannot follow this nesting")
    return None  # after a RecursionError it has parsed, but its tree is too deep to hand over


def error_offset(text: str, error: SyntaxError) -> int:
    return offset_of(text, error.lineno or 1, error.offset or 1)
