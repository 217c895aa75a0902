"""The errors that CPython's compiler finds in a text that parses, such as a stray `return`."""

import ast
import re
import sys
import warnings
from collections.abc import Iterator

from tidyhook.languages.base import Language
from tidyhook.languages.python.cpython import compiler_error, error_of
from tidyhook.languages.python.dialects import has_cells
from tidyhook.languages.python.newer import is_beyond_us, newer_constructs
from tidyhook.text.lines import offset_of
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice, spliced
from tidyhook.text.verdict.flaws import Flaw

_NEEDS_ASYNC = ("outside async function", "outside of an asynchronous function")


def compiler_flaws(language: Language, text: str, *, is_cell: bool) -> Iterator[Flaw]:
    """The first one, as the compiler stops there."""
    rewrites = filter(is_beyond_us, newer_constructs(language, text))
    readable = spliced(text, (splice for rewrite in rewrites for splice in rewrite.splices))
    error = compiler_error(readable)
    if not isinstance(error, SyntaxError) or not (tree := _tree(readable)):
        return
    if is_cell or has_cells(text):
        error = _error_in_cell(tree)
    if isinstance(error, SyntaxError) and not _is_allowed_since(readable, error):
        remedies = _made_async(text, tree, error) if error.msg.endswith(_NEEDS_ASYNC) else ()
        if error.msg.startswith("from __future__ imports must"):
            remedies = _moved_to_top(text, tree, error)
        yield Flaw(_offset(readable, error), error.msg, tuple(remedies))


def _is_allowed_since(text: str, error: SyntaxError) -> bool:
    """Whether a newer compiler may take it: over 20 nested blocks, or `[__a := b for b in c]`."""
    if error.msg.startswith("no binding for nonlocal"):
        return not text.startswith("nonlocal", _offset(text, error))
    return error.msg == "too many statically nested blocks" and sys.version_info < (3, 13)


def _tree(text: str) -> ast.Module | None:
    with warnings.catch_warnings(action="ignore"):
        try:
            return ast.parse(text)
        except (SyntaxError, RecursionError, MemoryError):
            return None


def _error_in_cell(tree: ast.Module) -> Exception | None:
    """IPython compiles each statement by itself, and lets it `await`."""
    modules = (ast.Module([statement], []) for statement in tree.body)
    errors = (error_of(module, ast.PyCF_ALLOW_TOP_LEVEL_AWAIT) for module in modules)
    return next(filter(None, errors), None)


def _offset(text: str, error: SyntaxError) -> int:
    """Unlike the parser, the compiler counts a column in bytes."""
    start, size = offset_of(text, error.lineno or 1, 1), max((error.offset or 1) - 1, 0)
    return start + len(text[start : start + size].encode()[:size].decode(errors="ignore"))


def _made_async(text: str, tree: ast.Module, error: SyntaxError) -> Iterator[Reading]:
    """`def load():⏎    await get()`. Python calls `__init__` and its like without `await`."""
    kinds = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda | ast.ClassDef
    around = [
        node
        for node in ast.walk(tree)
        if isinstance(node, kinds) and node.lineno <= (error.lineno or 0) <= (node.end_lineno or 0)
    ]
    if around and isinstance(function := around[-1], ast.FunctionDef):
        at = offset_of(text, function.lineno, function.col_offset + 1)
        if not re.fullmatch(r"__(?!a|call)\w+__", function.name):
            yield Reading((Splice(at, at, "async "),), "make the function async")


def _moved_to_top(text: str, tree: ast.Module, error: SyntaxError) -> Iterator[Reading]:
    """`import re⏎from __future__ import annotations`. Only a docstring may stay above it."""
    first = tree.body[ast.get_docstring(tree) is not None]
    for own in (node for node in tree.body if node.lineno == error.lineno and not node.col_offset):
        lines = first.lineno, own.lineno, (own.end_lineno or 0) + 1
        top, start, end = (offset_of(text, line, 1) for line in lines)
        if top < start and text[end - 1] in "\r\n":
            splices = Splice(top, top, text[start:end]), Splice(start, end, "")
            yield Reading(splices, "move this line to the top")
