"""Python, judged by CPython."""

from __future__ import annotations

from functools import cached_property

from tidyhook.languages.base import Encodings, Language
from tidyhook.languages.python.cpython import compiler_error, cpython_fault
from tidyhook.text.verdict.fault import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from tidyhook.text.verdict.flaws import Flaw, Strict


class Python(Language):
    encodings = Encodings.CODING_LINE
    is_cell = False

    @cached_property
    def in_region(self) -> Python:
        language = Python(self.name, self.folder)
        language.is_cell = True
        return language

    def fault(self, text: str) -> Fault | None:
        if not compiler_error(text) or (fault := cpython_fault(text)) is None:
            return None
        from tidyhook.languages.python.newer import fault_in_latest

        return fault_in_latest(self, text, fault)

    def flaws(self, text: str, strict: Strict | None = None) -> Sequence[Flaw]:
        found: list[Flaw] = []
        if compiler_error(text):
            from tidyhook.languages.python.flaws import compiler_flaws

            found += compiler_flaws(self, text, is_cell=self.is_cell)
        if strict:
            from tidyhook.languages.python.strict import too_new

            found += too_new(self, text, strict.requires_python)
        return found

    def judge(self, broken: str) -> Callable[[str], Fault | None]:
        from tidyhook.languages.python.judging import judge_like

        return judge_like(self, broken)
