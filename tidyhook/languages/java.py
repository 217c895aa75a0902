"""Java."""

import re

from tidyhook.languages.base import Language
from tidyhook.text.fault import Fault

_OLD_GUARD = r"\bcase [\w.<>?\[\], ]{1,200} \w+ $"
"""What comes before the `&&` of `case String text && text.isEmpty()`."""


class Java(Language):
    may_be_wide = has_any_encoding = True

    def dialect(self, text: str, fault: Fault) -> str | None:
        before = text[max(fault.offset - 300, 0) : fault.offset]
        if text.startswith("&&", fault.offset) and re.search(_OLD_GUARD, before):
            return "it uses a preview feature of Java 17"
        return None
