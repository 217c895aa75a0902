"""CSS. Its structure is checked, and not what its selectors and values mean."""

from __future__ import annotations

from functools import partial

from tidyhook.languages.base import Encodings, Language
from tidyhook.languages.css.blanking import blanked
from tidyhook.languages.css.structure import first_fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from tidyhook.text.lexing.tokens import Layout, Tokens
    from tidyhook.text.verdict.fault import Fault
    from tidyhook.text.verdict.flaws import Flaw, Strict


class Css(Language):
    encodings = Encodings.WIDE | Encodings.ANY

    def fault(self, text: str) -> Fault | None:
        return first_fault(text)

    def flaws(self, text: str, strict: Strict | None = None) -> Sequence[Flaw]:
        if not (spans := blanked(text).loose_addresses):
            return ()
        from tidyhook.languages.css.addresses import flaw
        from tidyhook.text.verdict.flaws import MAX_FLAWS

        return [flaw(text, *span) for span in spans[:MAX_FLAWS]]

    def judge(self, broken: str) -> Callable[[str], Fault | None]:
        from tidyhook.languages.css.addresses import fault_of_repair

        return partial(fault_of_repair, broken)

    def layout(self, tokens: Tokens) -> Layout:
        from tidyhook.languages.css.layout import layout

        return layout(tokens, self.parser())
