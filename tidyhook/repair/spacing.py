"""White space within a line, as the file and the language's corpus have it."""

from collections.abc import Sequence
from itertools import pairwise

from tidyhook.languages.splices import Splice, line_start
from tidyhook.ranking.scene import Scene


class Spacing:
    def __init__(self, scene: Scene) -> None:
        self.scene, self.tokens, self.text = scene, scene.draft.tokens, scene.draft.text
        self.lexer = self.tokens.lexer

    def is_wordy(self, kind: int) -> bool:
        return self.lexer.names[kind].isidentifier()

    def gap(self, left: int, right: int, old: str | None = None) -> str:
        """The space between two terminals. Where usage is divided, the gap that was there."""
        if self.lexer.newline in (left, right):
            return ""
        chance = (
            1.0 if self.is_wordy(left) and self.is_wordy(right) else self.scene.space(left, right)
        )
        if old is not None and 0.25 < chance < 0.75:
            return old
        return (old or " ") if chance > 0.5 else ""

    def respaced(self, gap: str, first: int, second: int, left: int, right: int) -> str:
        """The gap beside a replaced token. It stays, unless it suited the old and not the new."""
        old = int(self.tokens.kinds[first]), int(self.tokens.kinds[second])
        if gap.strip():
            return gap
        if self.lexer.newline in (left, right) or (self.is_wordy(left) and self.is_wordy(right)):
            return self.gap(left, right, gap)
        unusual = self.scene.space(*old) < 0.1 if gap else self.scene.space(*old) > 0.75
        known = all(kind in self.lexer.accepted for kind in old)
        return (
            gap
            if unusual and known and self._alike(old, (left, right))
            else self.gap(left, right, gap)
        )

    def _alike(self, old: tuple[int, int], new: tuple[int, int]) -> bool:
        """Whether a pair was replaced by one that is spaced the same way, as `=` is by `==`."""
        return abs(self.scene.space(*old) - self.scene.space(*new)) < 0.3

    def trimmed(self, start: int, end: int, new: str) -> Splice:
        """The splice without the white space that it would leave as it is."""
        while start < end and new[:1] == self.text[start] in " \t":
            start, new = start + 1, new[1:]
        while start < end and new[-1:] == self.text[end - 1] in " \t":
            end, new = end - 1, new[:-1]
        return Splice(start, end, new)

    def spelt(self, kinds: Sequence[int], margin: str) -> str:
        texts = [f"\n{margin}" if k == self.lexer.newline else self.lexer.spell(k) for k in kinds]
        gaps = ["", *(self.gap(a, b) for a, b in pairwise(kinds))]
        return "".join(gap + text for gap, text in zip(gaps, texts, strict=False))

    def _glues(self, first: int, last: int) -> bool:
        return self.is_wordy(int(self.tokens.kinds[first - 1])) and self.is_wordy(
            int(self.tokens.kinds[last])
        )

    def deletion(
        self, first: int, last: int, before: str, after: str, opens_line: bool, ends_line: bool
    ) -> Splice:
        text, tokens = self.text, self.tokens
        start, end = int(tokens.starts[first]), int(tokens.ends[last - 1])
        blank = len(after) - len(after.lstrip(" \t"))
        if (
            opens_line
            and after[blank : blank + 1] == "\n"
            and not text[line_start(text, start) : start].strip()
        ):
            return Splice(line_start(text, start), end + blank + 1, "")
        if opens_line:
            # What follows a mark in the first column is the line's own indentation.
            in_margin = start == line_start(text, start) and (blank > 1 or after.startswith("\t"))
            return Splice(start, end + blank * (not in_margin), "")
        if ends_line or (before + after).strip():
            return Splice(start - len(before) + len(before.rstrip(" \t")), end, "")
        gap = self.gap(int(tokens.kinds[first - 1]), int(tokens.kinds[last]), before or after)
        gap = (
            before
            if before == after != ""
            else gap
            if before or after or self._glues(first, last)
            else ""
        )
        return self.trimmed(start - len(before), end + len(after), gap)
