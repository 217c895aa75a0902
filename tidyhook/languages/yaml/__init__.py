"""YAML. A text is valid if libyaml or YAML 1.2 takes it, and a repair must satisfy libyaml."""

from __future__ import annotations

from tidyhook.languages.base import Encodings, Language
from tidyhook.languages.yaml.libyaml import libyaml_fault
from tidyhook.text.verdict.fault import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from tidyhook.text.verdict.flaws import Flaw, Strict
    from tidyhook.text.verdict.regions import Region


class Yaml(Language):
    is_data = True
    encodings = Encodings.WIDE

    def fault(self, text: str) -> Fault | None:
        if text.startswith("$ANSIBLE_VAULT;"):  # it would pass for one long string
            return Fault(0, "it is encrypted")
        if (fault := libyaml_fault(text)) is None:
            return None
        from tidyhook.languages.yaml.standard import standard_fault

        return fault if fault.reason else standard_fault(self.manifest, text, fault)

    def judge(self, broken: str) -> Callable[[str], Fault | None]:
        return libyaml_fault

    def flaws(self, text: str, strict: Strict | None = None) -> Sequence[Flaw]:
        if not strict:
            return ()
        from tidyhook.languages.yaml.strict import flaws

        return flaws(text)

    def regions(self, text: str, strict: Strict | None = None) -> Sequence[Region]:
        if not strict or "steps" not in text:
            return ()
        from tidyhook.languages.yaml.workflows import scripts

        return scripts(text)
