"""From changes of tokens to splices of text, spaced as the author would have typed them."""

from collections.abc import Iterator, Sequence

from tidyhook.languages.splices import Splice, indentation
from tidyhook.ranking.scene import Change, Scene
from tidyhook.repair.indenting import reindent
from tidyhook.repair.placing import Placing


class Patcher:
    def __init__(self, scene: Scene) -> None:
        self.scene, self.tokens, self.text = scene, scene.draft.tokens, scene.draft.text
        self.lexer = self.tokens.lexer
        self.placing = Placing(scene)
        self.spacing = self.placing.spacing

    def splices(self, changes: Sequence[Change]) -> tuple[Splice, ...]:
        """The patch, in order; empty if the changes cannot be put into text."""
        found = [
            splice for change in changes if change.reading for splice in change.reading.splices
        ]
        plain = [change for change in changes if not change.reading]
        for first, last, kinds in self._stretches(plain):
            found += self._stretch(first, last, kinds)
        for number, change in enumerate(changes):
            if self._drops_line_end(change):
                found += self._joined(change, changes[: number + 1])
        if self.lexer.indent >= 0:
            if (moves := reindent(self.tokens, plain, self.placing.step)) is None:
                return ()
            found = moves + found
        found.sort(key=lambda splice: splice[:2])
        merged: list[Splice] = []
        for splice in found:
            if merged and splice.start < merged[-1].end:
                return ()
            if merged and splice.start == merged[-1].end:
                earlier = merged.pop()
                splice = Splice(earlier.start, splice.end, earlier.text + splice.text)
            merged.append(splice)
        return tuple(s for s in merged if s.text != self.text[s.start : s.end])

    def _drops_line_end(self, change: Change) -> bool:
        replaces = not change.reading and change.last > change.first
        return replaces and self.tokens.kinds[change.first] == self.lexer.newline

    def _stretches(self, changes: Sequence[Change]) -> Iterator[tuple[int, int, list[int]]]:
        """Neighbouring changes as one: (first, last, new terminals). None spans a line end."""
        first, last, kinds = 0, -1, list[int]()
        for change in changes:
            blank = (
                change.last > change.first and self.tokens.kinds[change.first] in self.lexer.blanks
            )
            if change.first != last or (self.tokens.leaders[last] and first < last < change.last):
                if first < last or kinds:
                    yield first, last, kinds
                first, kinds = change.first, []
            kinds += change.kinds
            last = change.first if blank else change.last
        if first < last or kinds:
            yield first, last, kinds

    def _stretch(self, first: int, last: int, kinds: list[int]) -> list[Splice]:
        tokens, lexer = self.tokens, self.lexer
        left, right = tokens.written(first - 1, -1), tokens.written(last, 1)
        splits = kinds.count(lexer.newline)
        deeper = lexer.indent in kinds
        kinds = [kind for kind in kinds if kind == lexer.newline or kind not in lexer.blanks]
        before = self.text[
            tokens.ends[left] if left >= 0 else 0 : tokens.starts[first if last > first else right]
        ]
        after = self.text[tokens.ends[last - 1] : tokens.starts[right]] if last > first else before
        opens_line, ends_line = (
            left < 0 or "\n" in before,
            "\n" in after or right == len(tokens) - 1,
        )
        place = first
        if splits and ends_line and kinds[-1] == lexer.newline and first - 1 == left:
            kinds.pop()  # that line end is in the text already
        elif splits and opens_line and kinds[0] == lexer.newline:
            kinds.pop(0)
            place = -1
        margin = indentation(self.text, int(tokens.starts[first])) + self.placing.step * deeper
        new = self.spacing.spelt(kinds, margin)
        if first == last:
            return self.placing.insertion(left, right, place, kinds, new) if kinds else []
        start, end = int(tokens.starts[first]), int(tokens.ends[last - 1])
        if not kinds:
            return [self.spacing.deletion(first, last, before, after, opens_line, ends_line)]
        if not opens_line:
            new = (
                self.spacing.respaced(before, left, first, int(tokens.kinds[left]), kinds[0]) + new
            )
            start -= len(before)
        if not ends_line:
            gap = self.spacing.respaced(after, last - 1, right, kinds[-1], int(tokens.kinds[right]))
            new, end = new + gap, end + len(after)
        return [self.spacing.trimmed(start, end, new)]

    def _joined(self, change: Change, so_far: Sequence[Change]) -> list[Splice]:
        """Join the lines around a dropped NEWLINE, unless the statement now goes on by itself."""
        tokens, lexer = self.tokens, self.lexer
        depth, opener = 0, tokens.nesting.parents[change.first]
        while opener >= 0:
            depth, opener = depth + 1, tokens.nesting.parents[opener]
        last = int(tokens.kinds[change.first - 1])
        for earlier in so_far:
            for kind in earlier.kinds:
                depth += (kind in lexer.closers) - (kind in lexer.openers)
                last = kind if earlier.last >= change.first else last
            for index in range(earlier.first, earlier.last):
                depth -= tokens.kinds[index] in lexer.closers
                depth += tokens.kinds[index] in lexer.openers and tokens.nesting.parents[index] >= 0
        right = tokens.written(change.last, 1)
        if (
            self.scene.draft.language.continues(lexer.names[last], depth)
            or right == len(tokens) - 1
        ):
            return []
        start, end = int(tokens.starts[change.first]), int(tokens.starts[right])
        return [Splice(start, end, self.spacing.gap(last, int(tokens.kinds[right])))]
