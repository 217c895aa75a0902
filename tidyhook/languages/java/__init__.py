"""Java."""

from __future__ import annotations

import re

from tidyhook.languages.base import Encodings, Language
from tidyhook.text.verdict.fault import Dialect, Fault

_ESCAPE = r"\\\\|\\u+([0-9a-fA-F]{4})"
_OLD_GUARD = r"(\bcase [\w.<>?\[\], ]{1,200} \w+ )&&"
"""As in `case String text && text.isEmpty()`, where `when` now stands."""


class Java(Language):
    encodings = Encodings.WIDE | Encodings.ANY

    def fault(self, text: str) -> Fault | None:
        """javac reads `\\u0041` as `A` before anything else, even in a keyword or a comment."""
        if (fault := super().fault(text)) is None or "\\u" not in text:
            return fault
        plain = re.sub(
            _ESCAPE, lambda found: chr(int(found[1], 16)) if found[1] else found[0], text
        )
        return None if plain != text and super().fault(plain) is None else fault

    def dialect(self, text: str, fault: Fault) -> Dialect | None:
        modern, guards = re.subn(_OLD_GUARD, r"\1when ", text)
        is_so = guards and not self.fault(modern)
        return Dialect("it uses a preview feature of Java 17") if is_so else None
