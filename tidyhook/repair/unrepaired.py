"""Reports a fault as an error without repairs. This imports no numpy."""

from tidyhook.results import Error
from tidyhook.text.lines import position
from tidyhook.text.verdict.fault import OUT_OF_TIME, Fault


def unrepaired(text: str, fault: Fault, reason: str) -> Error:
    return Error(*position(text, fault.offset), fault.message, reason != OUT_OF_TIME, (), reason)
