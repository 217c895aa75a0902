"""Files with XML's suffixes that are written in something else."""

import re

from tidyhook.languages.base import Language
from tidyhook.text.verdict.fault import Dialect, Fault

_SIGNS = {
    "it is a binary property list": r"\Abplist\d\d",
    "it is HTML": r"\A\s*+(?i:<!doctype html>)(?!\s*+<html[^>]*?xmlns)",
    # These tags would be code in other languages, so `identify` does not know them.
    "it is a Smarty template": r"\{/(?:if|foreach|section|literal)\}|<[\w.-]*+\{\$\w",
    "it is a Mako template": r"(?m)^[ \t]*+%[ ]?end(?:if|for)\b",
    "it is a Razor template": r"(?m)^[ \t]*+@(?:model [A-Z]|(?:foreach|if) ?\(.*\)\s*+\{)",
}
_CONTROL_REFERENCE = r"&#(?:x0*+(?:[1-8bcef]|1[\da-f])|0*+(?:[1-8]|1[124-9]|2\d|3[01]));"
_WITH_CONTROLS = {
    "it is XML 1.1, which expat cannot read": (
        r"""<\?xml\s++version=["']1\.1""",
        _CONTROL_REFERENCE,
    ),
    "it is a property list with control characters, which Apple's parser takes": (
        r"(?:\s++|<[?!][^>]*+>)*+<plist\b",
        rf"[\x01-\x08\x0b\x0c\x0e-\x1f]|{_CONTROL_REFERENCE}",
    ),
}
"""How a text that may have control characters begins, and how it may spell them."""
_PROPERTIES = r"(?:\s++|[#!].*+|(?:(?:[^\s<>?=:\\]|\\.)++[ \t]*+[=:](?:[^\\\n]|\\\r?[\s\S])*+))++"
"""Java's, which a `.props` file may hold. Comments and values may have tags: `a = <b>`."""
_TAG_OR_BLANK = r"(?m)^[^\w<\n]{0,200}+<|\A[^\n]*?<[?/]|\A\s*+\Z"


def dialect(xml: Language, text: str, fault: Fault) -> Dialect | None:
    """A fault that no repair could help, such as an expansion bomb, gets no search either."""
    if reason := next((reason for reason, sign in _SIGNS.items() if re.search(sign, text)), None):
        return Dialect(reason, is_certain=True)
    for reason, (beginning, control) in _WITH_CONTROLS.items():
        if re.match(beginning, text):
            plain = re.sub(control, lambda found: "?" * len(found[0]), text, flags=re.IGNORECASE)
            if plain != text:
                return Dialect(reason, xml.fault(plain), is_certain=True)
    if not re.search(_TAG_OR_BLANK, text):  # as in an old property list, which has braces
        return Dialect("it is not XML: it has no tags")
    if text.strip() and re.fullmatch(_PROPERTIES, text):
        return Dialect("it holds Java's properties")
    return Dialect(fault.reason, fault) if fault.reason else None
