"""The verdict of the interpreter that we run on. The text is parsed, and never run."""

import _ast
import _symtable  # type: ignore[import-not-found]
import warnings

from tidyhook.text.fault import Fault, Fitness
from tidyhook.text.lines import offset_of

_MAX_COMPILED = 4000
_PARSER_SAYS = ("invalid syntax", "Missing paren", "expected ", "unexpected ", "unmatched", "'('")


def cpython_fault(text: str) -> Fault | None:
    """The parser's verdict, mostly without building a tree of objects.

    The symbol table is quicker, but has complaints of its own, so only the parser's are believed.
    """
    with warnings.catch_warnings(action="ignore"):
        try:
            _symtable.symtable(text, "<text>", "exec")
        except SyntaxError as error:
            if error.msg.startswith(_PARSER_SAYS):
                return Fault(offset_of(text, error.lineno or 1, error.offset or 1), error.msg)
        except (ValueError, RecursionError, MemoryError):
            pass
        else:
            return None
    return _parser_fault(text)


def _parser_fault(text: str) -> Fault | None:
    with warnings.catch_warnings(action="ignore"):
        try:
            compile(text, "<text>", "exec", _ast.PyCF_ONLY_AST, dont_inherit=True)
        except SyntaxError as error:
            offset = offset_of(text, error.lineno or 1, error.offset or 1)
            if "\0" in text:
                return Fault(text.index("\0"), error.msg)
            too_deep = error.msg.startswith("too many ")
            return Fault(
                offset, error.msg, "CPython allows no deeper nesting" if too_deep else None
            )
        except ValueError as error:
            return Fault(getattr(error, "start", max(text.find("\0"), 0)), str(error))
        except MemoryError:
            return Fault(0, "nested too deeply", "CPython's parser cannot follow this nesting")
        except RecursionError:
            pass  # it parsed, but its tree is too deep to hand over
    return None


def fitness(text: str, start: int, end: int) -> Fitness:
    """See `Language.fitness`. Only the top-level statements around the span are compiled."""
    import re

    top_level = re.compile(r"\n(?=(?!el(?:se|if)|except|finally)\w)")
    floor = max(start - _MAX_COMPILED, 0)
    above = [match.end() for match in top_level.finditer(text, floor, start)]
    below = top_level.search(text, end)
    code = text[above[-1] if above else 0 : below.end() if below else len(text)]
    if len(code) > _MAX_COMPILED:
        return Fitness.UNKNOWN
    with warnings.catch_warnings(action="ignore"):
        try:
            compile(code, "<text>", "exec", dont_inherit=True)
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            return Fitness.REJECTED if _parser_fault(code) else Fitness.PARSES
    return Fitness.COMPILES
