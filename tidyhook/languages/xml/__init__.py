"""XML, judged by expat. It must be well-formed; no schema or DTD is asked whether it is valid."""

from __future__ import annotations

from tidyhook.languages.base import Language
from tidyhook.languages.xml.expat import complaint, namespace_complaint

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from tidyhook.text.verdict.fault import Fault
    from tidyhook.text.verdict.flaws import Flaw, Strict


class Xml(Language):
    is_data = is_markup = may_be_wide = True
    coding_declaration = r"""<\?xml[^>]*\sencoding\s*=\s*["']([A-Za-z][-\w.]*)["']"""
    seconds_per_megabyte = 1.5
    verdict_speed = 12

    def fault(self, text: str) -> Fault | None:
        if (found := complaint(text)) is None:
            return None
        from tidyhook.languages.xml.faults import explained

        return explained(text, *found)

    def flaws(self, text: str, strict: Strict | None = None) -> Sequence[Flaw]:
        if not strict or not (found := namespace_complaint(text)):
            return ()
        from tidyhook.languages.xml.faults import namespace_flaw

        return [namespace_flaw(text, *found)]

    def judge(self, broken: str) -> Callable[[str], Fault | None]:
        from tidyhook.languages.xml.faults import keeping_tags

        return keeping_tags(self.fault, broken)
