"""HCL, the language of Terraform, Packer and Nomad."""

from __future__ import annotations

from functools import cached_property

from tidyhook.languages.base import Language
from tidyhook.text.verdict.fault import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from tidyhook.languages.hcl.lexer import HclLexer
    from tidyhook.text.verdict.flaws import Flaw, Strict

_LONGEST_FOR_TREE = 200_000
"""tree-sitter makes a node of each character in a string or a gap, which takes some 180 bytes."""


class Hcl(Language):
    def fault(self, text: str) -> Fault | None:
        """The word that ends a heredoc counts only if a line end follows it."""
        if (fault := super().fault(text)) or text.endswith("\n") or "<<" not in text:
            return fault
        word = text.rpartition("\n")[2].strip().replace("-", "_")
        if word.isidentifier():  # in valid text, no other word is last and alone
            return Fault(len(text), "the last line of a heredoc needs a line end")
        return None

    def looks_valid(self, text: str) -> bool:
        return len(text) <= _LONGEST_FOR_TREE and super().looks_valid(text)

    def flaws(self, text: str, strict: Strict | None = None) -> Sequence[Flaw]:
        if len(text) <= _LONGEST_FOR_TREE:
            return super().flaws(text)
        from tidyhook.text.history import PatchHistory
        from tidyhook.text.newlines import Newlines
        from tidyhook.text.splices import spliced

        newlines = Newlines(text)
        history = PatchHistory(tuple(self.lexer.hollowing(newlines.plain)))
        found = super().flaws(spliced(newlines.plain, history.applied))
        return [flaw._replace(offset=newlines.saved(history.offset(flaw.offset))) for flaw in found]

    @cached_property
    def lexer(self) -> HclLexer:
        from tidyhook.languages.hcl.lexer import HclLexer

        return HclLexer(self.grammar, self.manifest)
