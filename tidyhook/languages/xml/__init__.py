"""XML, judged by expat. It must be well-formed; no schema or DTD is asked whether it is valid."""

from __future__ import annotations

from tidyhook.languages.base import Encodings, Language
from tidyhook.languages.xml.expat import complaint, namespace_complaint

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from tidyhook.text.verdict.fault import Fault
    from tidyhook.text.verdict.flaws import Flaw, Strict


class Xml(Language):
    is_data = True
    encodings = Encodings.WIDE | Encodings.XML_DECLARATION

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
