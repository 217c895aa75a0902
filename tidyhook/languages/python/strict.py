"""What `--strict` reports in Python: syntax that is too new for the project."""

import ast
import re
import warnings
from collections.abc import Iterator

from tidyhook.languages.base import Language
from tidyhook.languages.python.cpython import error_offset
from tidyhook.languages.python.newer import SINCE, newer_constructs
from tidyhook.text.splices import spliced
from tidyhook.text.verdict.flaws import Flaw

_OWN_REQUIREMENT = r"""(?m)^# /// script\r?\n(?:#.*\n)*?# requires-python *= *["']([^"']*)"""
_LOWER_BOUND = r"(?:>=?|~=|===?) *3(?:\.(\d{1,3}))?"
_OLDEST_KNOWN = 7
"""`ast` cannot tell the versions before 3.7 apart."""


def too_new(language: Language, text: str, requires_python: str) -> Iterator[Flaw]:
    if own := re.search(_OWN_REQUIREMENT, text):
        requires_python = own[1]
    if minors := re.findall(_LOWER_BOUND, requires_python):
        oldest = max(_OLDEST_KNOWN, *(int(minor or 0) for minor in minors))
        promise = f"but requires-python is {requires_python!r}"
        rewrites = newer_constructs(language, text)
        for feature, splices in rewrites:
            if SINCE[feature] > (3, oldest):
                message = f"this needs Python 3.{SINCE[feature][1]}, {promise}"
                yield Flaw(splices[0].start, message)
        older = spliced(text, (splice for rewrite in rewrites for splice in rewrite.splices))
        if error := _error_in(older, oldest):
            yield Flaw(error_offset(older, error), f"{error.msg}, {promise}")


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
