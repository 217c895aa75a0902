"""What `--strict` reports in Python: the compiler's errors, and syntax that is too new."""

import ast
import re
import warnings
from collections.abc import Iterator

from tidyhook.languages.base import Language
from tidyhook.languages.python.newer import SINCE, is_beyond_us, newer_constructs
from tidyhook.text.flaws import PROBABLE, Flaw, Remedy
from tidyhook.text.lines import offset_of
from tidyhook.text.splices import Splice, spliced

_OWN_REQUIREMENT = r"""(?m)^# /// script\r?\n(?:#.*\n)*?# requires-python *= *["']([^"']*)"""
_LOWER_BOUND = r"(?:>=?|~=|===?) *3(?:\.(\d{1,3}))?"
_NEEDS_ASYNC = ("outside async function", "outside of an asynchronous function")
_OLDEST_KNOWN = 7
"""`ast` cannot tell the versions before 3.7 apart."""


def flaws(language: Language, text: str, requires_python: str) -> Iterator[Flaw]:
    rewrites = newer_constructs(language, text)
    readable = spliced(text, (s for r in rewrites if is_beyond_us(r) for s in r.splices))
    yield from _compiler_errors(readable)
    if own := re.search(_OWN_REQUIREMENT, text):
        requires_python = own[1]
    if minors := re.findall(_LOWER_BOUND, requires_python):
        oldest = max(_OLDEST_KNOWN, *(int(minor or 0) for minor in minors))
        promise = f"but requires-python is {requires_python!r}"
        for feature, splices in rewrites:
            if SINCE[feature] > (3, oldest):
                message = f"this needs Python 3.{SINCE[feature][1]}, {promise}"
                yield Flaw(splices[0].start, message)
        older = spliced(text, (splice for rewrite in rewrites for splice in rewrite.splices))
        if error := _error_in(older, oldest):
            yield Flaw(_offset(older, error), f"{error.msg}, {promise}")


def _error_in(text: str, minor: int) -> SyntaxError | None:
    """The parser's complaint, as it would be in an older version."""
    with warnings.catch_warnings(action="ignore"):
        try:
            ast.parse(text, feature_version=(3, minor))
        except SyntaxError as error:
            return error if "only supported in" in error.msg else None
        except (RecursionError, MemoryError):
            pass
    return None


def _offset(text: str, error: SyntaxError) -> int:
    return offset_of(text, error.lineno or 1, error.offset or 1)


def _compiler_errors(text: str) -> Iterator[Flaw]:
    """The text is compiled, and never run."""
    with warnings.catch_warnings(action="ignore"):
        try:
            compile(text, "<text>", "exec", dont_inherit=True)
        except SyntaxError as error:
            remedies = _made_async(text, error) if error.msg.endswith(_NEEDS_ASYNC) else ()
            yield Flaw(_offset(text, error), error.msg, tuple(remedies))
        except (RecursionError, MemoryError):
            pass


def _made_async(text: str, error: SyntaxError) -> Iterator[Remedy]:
    """`def load():⏎    await get()`. Python calls `__init__` and its like without `await`."""
    kinds = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda | ast.ClassDef
    around = [
        node
        for node in ast.walk(ast.parse(text))
        if isinstance(node, kinds) and node.lineno <= (error.lineno or 0) <= (node.end_lineno or 0)
    ]
    if around and isinstance(function := around[-1], ast.FunctionDef):
        at = offset_of(text, function.lineno, function.col_offset + 1)
        if not re.fullmatch(r"__(?!a|call)\w+__", function.name):
            yield Remedy("make the function async", (Splice(at, at, "async "),), PROBABLE)
