"""The text under repair, with each error so far either repaired or masked."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from tidyhook.context.error import ErrorContext
from tidyhook.languages.base import Language
from tidyhook.models.model import Model
from tidyhook.repair.locating import locate
from tidyhook.text.history import PatchHistory
from tidyhook.text.lexing.parsed import ParsedText
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.newlines import Newlines
from tidyhook.text.offsets import utf8
from tidyhook.text.splices import Patch, Splice, moved, spliced
from tidyhook.text.trees.reparsing import reparse
from tidyhook.text.trees.sitter import MAX_LEXED
from tidyhook.text.verdict.fault import Fault
from tidyhook.text.verdict.flaws import MAX_FLAWS, Flaw


class WorkingText:
    def __init__(
        self,
        language: Language,
        model: Model,
        parsed: ParsedText,
        committed: str | None,
        sides: Sequence[str] = (),
    ) -> None:
        self.sides = [Newlines(side).plain for side in sides]
        self.language, self.model = language, model
        self.original = self.parsed = parsed
        self.judge = language.judge(parsed.text)
        is_sound = committed and self._is_sound(committed)
        self.committed = Newlines(committed).plain if committed and is_sound else None
        self.fault = self._verdict(parsed)
        self.history = PatchHistory()
        self.earlier = Counter[tuple[int, object]]()

    @property
    def is_valid(self) -> bool:
        return self.fault is None

    def next_error(self) -> ErrorContext:
        """The first error that is left."""
        assert self.fault
        fault, token = locate(self.parsed, self.fault, self.judge)
        return self.context(fault, token)

    def context(self, fault: Fault, token: int) -> ErrorContext:
        known = self.committed, self.earlier.copy(), self.sides
        return ErrorContext(self.language, self.parsed, self.model, fault, token, *known)

    def flaw_context(self, flaw: Flaw) -> ErrorContext:
        return self.context(Fault(flaw.offset, flaw.message), self.parsed.tokens.at(flaw.offset))

    def mends_flaw(self, patch: Patch) -> bool:
        """Whether the text still parses with a patch, and has fewer flaws."""
        self.parsed.tokens.deadline.check()
        text = spliced(self.parsed.text, patch)
        if self.judge(text) if self.judge else not self.parsed.patched(patch).parses:
            return False
        left = len(self.language.flaws(text))
        return left < max(self._flaws_left, 1) + (self._flaws_left == MAX_FLAWS)

    def adopt(self, context: ErrorContext, patch: Patch, goal: int) -> bool:
        """Apply a patch, if that gets our grammar to the offset `goal` and ends the fault."""
        if not (original := self.history.original(patch)):
            return False
        parsed = context.parsed.patched(patch)
        if parsed.stop_offset < moved(goal, patch):
            return False
        fault = self._verdict(parsed)
        if fault and (
            fault.is_new
            or _is_on_patch(context, patch, parsed, fault)
            or _stays(context, patch, fault)
        ):
            return False
        if not fault and self._makes_flaw(parsed.text, patch):
            return False
        self.parsed, self.fault, self.history = parsed, fault, self.history.extended(original)
        self.earlier[context.shape(patch)] += 1
        return True

    def adopt_instead(self, context: ErrorContext, patch: Patch, history: PatchHistory) -> bool:
        """Put a patch in the last one's place, if the text then has neither a fault nor a flaw.

        `history` is that of before the last one.
        """
        parsed, original = context.parsed.patched(patch), history.original(patch)
        if not original or self._verdict(parsed) or self.language.flaws(parsed.text):
            return False
        self.parsed, self.history = parsed, history.extended(original)
        return True

    @property
    def has_only_flaws(self) -> bool:
        return self.is_valid and bool(self.language.flaws(self.parsed.text))

    def _is_sound(self, committed: str) -> bool:
        """An earlier text that was broken itself does not tell where the mistake came in."""
        grammar = self.language.manifest.tree_sitter
        if grammar and not self.judge and len(committed) <= MAX_LEXED:
            root = reparse(grammar, utf8(committed))
            if root and not root.has_error:  # a second look would cost as much again
                return True
        return self.language.fault(committed) is None

    def _makes_flaw(self, text: str, patch: Patch) -> bool:
        """Such as a `yield` outside a generator, or a pattern that is none."""
        start, end = patch[0].start, moved(patch[-1].end, patch)
        flaws = (flaw.offset for flaw in self.language.flaws(text))
        return any(start - 1 <= offset <= end for offset in flaws)

    def accepts(self, splices: Sequence[Splice]) -> bool:
        """Whether the original text is valid with these splices, and has no further flaw."""
        text = spliced(self.original.text, splices)
        parses = self.judge(text) is None if self.judge else self.original.patched(splices).parses
        return parses and len(self.language.flaws(text)) <= self._flaws_left

    @cached_property
    def _flaws_left(self) -> int:
        """With every first repair. Nobody asks before all errors are mended."""
        return len(self.language.flaws(self.parsed.text))

    def _verdict(self, parsed: ParsedText) -> Fault | None:
        return self.judge(parsed.text) if self.judge else parsed.fault


def _is_on_patch(context: ErrorContext, patch: Patch, patched: ParsedText, fault: Fault) -> bool:
    """Whether the language's parser rejects the patched lines, though our grammar takes them.

    `f(a=1 b)` → `f(a=1, b)` is such a patch: a positional argument follows a keyword.
    """
    offset = int(context.tokens.starts[context.error_token])
    start = line_start(patched.text, min(patch[0].start, moved(offset, patch)))
    end = line_end(patched.text, moved(max(patch[-1].end - 1, offset), patch))
    return start <= fault.offset <= end < patched.stop_offset


def _stays(context: ErrorContext, patch: Patch, fault: Fault) -> bool:
    """Whether a fault that only the language's parser sees is still there.

    Our grammar takes `b"é"`, and so takes any patch beside it too.
    """
    old = context.fault
    same = fault.message == old.message and fault.offset == moved(old.offset, patch)
    return same and not context.at_stop
