"""JSON, judged by the standard library, and JSON with comments."""

from __future__ import annotations

import json
import re

from tidyhook.languages.base import Encodings, Language
from tidyhook.text.verdict.fault import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from tidyhook.text.verdict.flaws import Flaw, Strict

_STRING = r'"(?:[^"\\\r\n]|\\.)*+"?'
_OPEN_COMMENT = r"/\*(?:[^*]|\*(?!/))*+\Z"


def _fault(text: str) -> Fault | None:
    try:
        # No value is wanted, and `int` refuses numbers of many digits.
        json.JSONDecoder(parse_int=len, object_pairs_hook=len).decode(text)
    except json.JSONDecodeError as error:
        message = error.msg.removesuffix(" at").removesuffix(" starting")
        return Fault(error.pos, message[0].lower() + message[1:])
    except RecursionError:
        from tidyhook.languages.json.deep import is_valid

        if not is_valid(text):
            reason = "Python's JSON reader cannot follow this nesting"
            return Fault(0, "there is an error in deeply nested brackets", reason)
    return None


class Json(Language):
    is_data = True
    encodings = Encodings.WIDE

    def fault(self, text: str) -> Fault | None:
        return _fault(text)

    def flaws(self, text: str, strict: Strict | None = None) -> Sequence[Flaw]:
        if not strict:
            return ()
        from tidyhook.languages.json.strict import flaws

        return flaws(text)

    def judge(self, broken: str) -> Callable[[str], Fault | None]:
        return self.fault


class Jsonc(Json):
    def fault(self, text: str) -> Fault | None:
        def blank(match: re.Match[str]) -> str:
            return match[1] or " " * len(match[0])

        text = re.sub(rf"({_STRING}|{_OPEN_COMMENT})|//[^\r\n]*|/\*[\s\S]*?\*/", blank, text)
        text = re.sub(rf"({_STRING}|[\[{{,:]\s*+,)|,(?=\s*+[\]}}])", blank, text)
        return _fault(text) if text.strip(" \t\r\n") else None
