"""TOML, judged by tomli."""

from __future__ import annotations

import tomli

from tidyhook.languages.base import Language
from tidyhook.text.lines import offset_of
from tidyhook.text.verdict.fault import Dialect, Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from tidyhook.text.verdict.flaws import Flaw, Strict

_TOO_DEEP = "tomli cannot follow this nesting"


class Toml(Language):
    is_data = True

    def fault(self, text: str) -> Fault | None:
        try:
            tomli.loads(text)
        except tomli.TOMLDecodeError as error:
            if (alone := text.replace("\r\n", "\n\n").find("\r")) >= 0:
                message = "a line ends in CR alone, which TOML does not allow"
                return Fault(alone, message, "save the file with LF or CRLF line ends")
            offset = offset_of(text, error.lineno, error.colno)
            if error.msg.startswith(("Cannot ", "Duplicate ")):
                from tidyhook.languages.toml.keys import repeated_key

                return repeated_key(text, offset, error.msg)
            if error.msg.startswith("Invalid date"):
                return Fault(offset, "there is no such date", "only the author knows the right one")
            return Fault(offset, error.msg[0].lower() + error.msg[1:])
        except RecursionError:
            return Fault(0, "nested too deeply", _TOO_DEEP)
        except ValueError:
            return Fault(0, "a number is too long", "TOML's integers have 64 bits")
        return None

    def flaws(self, text: str, strict: Strict | None = None) -> Sequence[Flaw]:
        if not strict or strict.name != "pyproject.toml":
            return ()
        from tidyhook.languages.toml.newer import flaws

        return [*flaws(text)]

    def dialect(self, text: str, fault: Fault) -> Dialect | None:
        """A text beyond the parser's limit may well be valid, if its brackets add up."""
        is_balanced = sum(map(text.count, "[{")) == sum(map(text.count, "]}"))
        is_too_deep = fault.reason == _TOO_DEEP and is_balanced
        return Dialect(_TOO_DEEP, is_certain=True) if is_too_deep else None

    def judge(self, broken: str) -> Callable[[str], Fault | None]:
        from tidyhook.languages.toml.newer import judge_like

        return judge_like(self, broken)
