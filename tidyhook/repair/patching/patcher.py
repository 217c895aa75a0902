"""From changes of tokens to splices of text, spaced as the author would have typed them."""

from collections.abc import Iterator, Sequence

from tidyhook.context.changes import Change
from tidyhook.context.error import ErrorContext
from tidyhook.repair.patching.placing import Placing
from tidyhook.text.lexing.roles import Role
from tidyhook.text.lexing.tokens import OPTIONAL
from tidyhook.text.lines import indentation
from tidyhook.text.splices import Splice, tidied


class Patcher:
    def __init__(self, context: ErrorContext) -> None:
        self.context, self.tokens, self.text = context, context.tokens, context.parsed.text
        self.lexer = self.tokens.lexer
        self.placing = Placing(context)
        self.spacing = self.placing.spacing

    def splices(self, changes: Sequence[Change]) -> tuple[Splice, ...]:
        """The patch, in order; empty if the changes cannot be put into text."""
        found = [
            splice for change in changes if change.reading for splice in change.reading.splices
        ]
        plain = [change for change in changes if not change.reading]
        opened = -1  # the line on which the patch has opened a block before more code
        for first, past, kinds in self._stretches(plain):
            found += self._stretch(first, past, kinds, self.tokens.lines[first - 1] == opened)
            roles = [self.lexer.roles[kind] for kind in kinds]
            if Role.BLOCK_OPENER in roles and not self.tokens.leaders[past]:
                opened = self.tokens.lines[past]
        for number, change in enumerate(changes):
            if self._drops_line_end(change):
                found += self._joined(change, changes[: number + 1])
        return tidied(self.text, found)

    def _drops_line_end(self, change: Change) -> bool:
        replaces = not change.reading and change.past > change.first
        is_needed = self.tokens.firmness[change.first] != OPTIONAL
        return replaces and is_needed and self.tokens.kinds[change.first] == self.lexer.newline

    def _stretches(self, changes: Sequence[Change]) -> Iterator[tuple[int, int, list[int]]]:
        """Neighbouring changes as one: (first, past, new terminals). None spans a line end."""
        first, past, kinds = 0, -1, list[int]()
        for change in changes:
            blank = (
                change.past > change.first and self.tokens.kinds[change.first] in self.lexer.blanks
            )
            if change.first != past or (self.tokens.leaders[past] and first < past < change.past):
                if first < past or kinds:
                    yield first, past, kinds
                first, kinds = change.first, []
            kinds += change.kinds
            past = change.first if blank else change.past
        if first < past or kinds:
            yield first, past, kinds

    def _stretch(self, first: int, past: int, kinds: list[int], inline: bool) -> list[Splice]:
        tokens, lexer = self.tokens, self.lexer
        left, right = tokens.written(first - 1, -1), tokens.written(past, 1)
        splits = kinds.count(lexer.newline)
        before = self.text[
            tokens.ends[left] if left >= 0 else 0 : tokens.starts[first if past > first else right]
        ]
        after = self.text[tokens.ends[past - 1] : tokens.starts[right]] if past > first else before
        opens_line, ends_line = (
            left < 0 or "\n" in before,
            "\n" in after or right == len(tokens) - 1,
        )
        follows_left = first == left + 1
        if splits and ends_line and kinds[-1] == lexer.newline and first - 1 == left:
            kinds.pop()  # that line end is in the text already
        elif splits and opens_line and kinds[0] == lexer.newline:
            kinds.pop(0)
            follows_left = False
        margin = indentation(self.text, int(tokens.starts[first]))
        new = self.spacing.spelt(kinds, margin)
        closes_block = [lexer.roles[kind] for kind in kinds] == [Role.BLOCK_CLOSER]
        if first == past and inline and closes_block and ends_line:  # `-> { return; }`
            return [Splice(int(tokens.ends[left]), int(tokens.ends[left]), f" {new}")]
        if first == past:
            return self.placing.insertion(left, right, follows_left, kinds, new) if kinds else []
        start, end = int(tokens.starts[first]), int(tokens.ends[past - 1])
        if not kinds:
            return [self.spacing.deletion(first, past, before, after, opens_line, ends_line)]
        if not opens_line:
            new = (
                self.spacing.respaced(before, left, first, (int(tokens.kinds[left]), kinds[0]))
                + new
            )
            start -= len(before)
        if not ends_line:
            gap = self.spacing.respaced(
                after, past - 1, right, (kinds[-1], int(tokens.kinds[right]))
            )
            new, end = new + gap, end + len(after)
        return [self.spacing.trimmed(start, end, new)]

    def _joined(self, change: Change, so_far: Sequence[Change]) -> list[Splice]:
        """Join the lines around a dropped NEWLINE, unless the statement now goes on by itself."""
        tokens, lexer = self.tokens, self.lexer
        depth, opener = 0, tokens.nesting.parents[change.first]
        while opener >= 0:
            depth, opener = depth + 1, tokens.nesting.parents[opener]
        final = int(tokens.kinds[change.first - 1])
        for earlier in so_far:
            for kind in earlier.kinds:
                depth += (kind in lexer.closers) - (kind in lexer.openers)
                final = kind if earlier.past >= change.first else final
            for index in range(earlier.first, earlier.past):
                depth -= tokens.kinds[index] in lexer.closers
                depth += tokens.kinds[index] in lexer.openers and tokens.nesting.parents[index] >= 0
        right = tokens.written(change.past, 1)
        if self.context.language.continues(lexer.names[final], depth) or right == len(tokens) - 1:
            return []
        start, end = int(tokens.starts[change.first]), int(tokens.starts[right])
        return [Splice(start, end, self.spacing.gap(final, int(tokens.kinds[right])))]
