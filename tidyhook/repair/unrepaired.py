"""Reporting an error that there is no search for. This imports no numba."""

from tidyhook.languages.base import Fault
from tidyhook.languages.newlines import Newlines
from tidyhook.results import Error

OUT_OF_TIME = "the time budget ran out"


def unrepaired(text: str, fault: Fault, reason: str) -> Error:
    above = Newlines(text[: fault.offset])
    line, column = above.position(len(above.plain))
    return Error(line, column, fault.message, reason != OUT_OF_TIME, (), reason)
