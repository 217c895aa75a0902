"""The text under repair, in a language that a tree-sitter package judges.

Its recovered grammar is only a guide: it takes some text that the parser rejects, and may stop at
some that the parser takes. The parser, for its part, says little of where an error is.
"""

from tidyhook.context.error import ErrorContext
from tidyhook.languages.packaged import PackageLanguage
from tidyhook.repair.working import WorkingText
from tidyhook.text.lines import line_end
from tidyhook.text.splices import Patch, moved, spliced

_LINES_APART = 3


class JudgedText(WorkingText):
    language: PackageLanguage

    def next_error(self) -> ErrorContext:
        assert self.fault
        parsed, tokens = self.parsed, self.parsed.tokens
        fault, token = parsed.fault, parsed.stop
        theirs = tokens.at(self.fault.offset)
        if not fault or tokens.lines[token] > tokens.lines[theirs] + _LINES_APART:
            fault, token = self.fault, theirs  # our grammar lets this error through
        return self.context(fault, token)

    def adopt(self, context: ErrorContext, patch: Patch, goal: int) -> bool:
        """Apply a patch, if tree-sitter then finds no error down to the lines that it changes."""
        try:
            return self._adopt(context, patch, goal)
        except TimeoutError:  # the patched text is too ambiguous for our grammar
            return False

    def _adopt(self, context: ErrorContext, patch: Patch, goal: int) -> bool:
        if not (original := self.history.original(patch)):
            return False
        text = spliced(context.parsed.text, patch)
        judgement, parsed = self.language.judgement(text), context.parsed.patched(patch)
        if judgement.errors and parsed.stop_offset < moved(goal, patch):
            return False
        fault, end = judgement.fault, moved(max(patch[-1].end, context.fault.offset), patch)
        if fault and (fault.offset <= line_end(text, end) or not text[end:].strip()):
            return False
        if fault and self.fault and fault.offset == moved(self.fault.offset, patch) < len(text):
            return False  # it only suits our grammar
        self.parsed = self.language.parse(text) if fault else parsed
        self.fault, self.history = fault, self.history.extended(original)
        self.earlier[context.shape(patch)] += 1
        return True
