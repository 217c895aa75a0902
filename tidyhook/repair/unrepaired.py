"""Reporting an error that there is no search for. This imports no numpy."""

from tidyhook.results import Error
from tidyhook.text.fault import Fault
from tidyhook.text.newlines import Newlines

OUT_OF_TIME = "the time budget ran out"


def unrepaired(text: str, fault: Fault, reason: str) -> Error:
    above = Newlines(text[: fault.offset])
    line, column = above.position(len(above.plain))
    return Error(line, column, fault.message, reason != OUT_OF_TIME, (), reason)
