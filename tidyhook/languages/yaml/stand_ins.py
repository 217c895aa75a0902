"""Puts what libyaml can read in the place of what only YAML 1.2 allows. No offset moves."""

import re

from tidyhook.languages.yaml.libyaml import libyaml_fault
from tidyhook.text.verdict.fault import Fault

_STAND_INS = (
    # (pattern, the characters in a match that give way, what takes the place of each)
    (r"(?m)^ *+\t[ \t]*+(?=[#\r\n]|\Z)", r"\t", " "),  # a tab on an empty line
    (r"[\[{,]\s*+(?::|\?)(?=[^\s,\[\]{}])", r"[:?]", "x"),  # `[::1]`
    (r"(?m)^[ ]*+:(?=:)", ":", "x"),  # `::1` in a list in brackets, below a comment
    (r":(?=[,\]}])", ":", " "),  # `{debug:}`
    (r"""(?<![^\s\[{,])[&*][^\s,\[\]{}"'\\]*[^\s,\[\]{}"'\\:]""", r"(?<=.)[^\w-]", "_"),  # `&a.b`
    (r"\\u[dD][89a-fA-F]", "[dD]", "0"),  # `"\ud83d\ude00"`
    (r"(?m)^%(?!TAG\b|YAML\b)(?=[A-Z].*\n(?:[%#].*\n)*+---)", "%", "#"),  # `%OTHER`
)


def for_libyaml(text: str, fault: Fault | None) -> tuple[str, Fault | None]:
    """The text with those kinds of stand-ins that get libyaml past its fault, and the next one."""
    unused = [*_STAND_INS]
    while fault:
        for stand_in in unused:
            changed = _replaced(text, *stand_in)
            left = fault if changed == text else libyaml_fault(changed)
            if left is None or left.offset > fault.offset:
                text, fault = changed, left
                unused.remove(stand_in)
                break
        else:
            break
    return text, fault


def _replaced(text: str, pattern: str, old: str, new: str) -> str:
    return re.sub(pattern, lambda found: re.sub(old, new, found[0], flags=re.ASCII), text)
