"""From changes of tokens to splices of text, spaced as the author would have typed them."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from tidyhook.languages.splices import Splice, indentation, line_end, line_start
from tidyhook.ranking.scene import Change, Scene
from tidyhook.repair.indenting import reindent

_TRAILING = (",", ";")
_AFTER_CLOSER = ", ; ) ] . : -> => = ? + % else catch finally as".split()
"""What starts a line only when a closing bracket has gone from before it."""


class Patcher:
    def __init__(self, scene: Scene) -> None:
        self.scene, self.tokens, self.text = scene, scene.draft.tokens, scene.draft.text
        self.lexer = self.tokens.lexer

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
            if (moves := reindent(self.tokens, plain, self.step)) is None:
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

    @cached_property
    def step(self) -> str:
        return self.tokens.indent_step(self.scene.culprit)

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
        margin = indentation(self.text, int(tokens.starts[first])) + self.step * deeper
        new = self._spelt(kinds, margin)
        if first == last:
            return self._insertion(left, right, place, kinds, new) if kinds else []
        start, end = int(tokens.starts[first]), int(tokens.ends[last - 1])
        if not kinds:
            return [self._deletion(first, last, before, after, opens_line, ends_line)]
        if not opens_line:
            new = self._respaced(before, left, first, int(tokens.kinds[left]), kinds[0]) + new
            start -= len(before)
        if not ends_line:
            gap = self._respaced(after, last - 1, right, kinds[-1], int(tokens.kinds[right]))
            new, end = new + gap, end + len(after)
        return [self._trimmed(start, end, new)]

    def _spelt(self, kinds: Sequence[int], margin: str) -> str:
        texts = [f"\n{margin}" if k == self.lexer.newline else self.lexer.spell(k) for k in kinds]
        gaps = ["", *(self._gap(a, b) for a, b in pairwise(kinds))]
        return "".join(gap + text for gap, text in zip(gaps, texts, strict=False))

    def _wordy(self, kind: int) -> bool:
        return self.lexer.names[kind].isidentifier()

    def _gap(self, left: int, right: int, old: str | None = None) -> str:
        """The space between two terminals. Where usage is divided, the gap that was there."""
        if self.lexer.newline in (left, right):
            return ""
        chance = 1.0 if self._wordy(left) and self._wordy(right) else self.scene.space(left, right)
        if old is not None and 0.25 < chance < 0.75:
            return old
        return (old or " ") if chance > 0.5 else ""

    def _respaced(self, gap: str, first: int, second: int, left: int, right: int) -> str:
        """The gap beside a replaced token. It stays, unless it suited the old and not the new."""
        old = int(self.tokens.kinds[first]), int(self.tokens.kinds[second])
        if gap.strip():
            return gap
        if self.lexer.newline in (left, right) or (self._wordy(left) and self._wordy(right)):
            return self._gap(left, right, gap)
        unusual = self.scene.space(*old) < 0.1 if gap else self.scene.space(*old) > 0.75
        known = all(kind in self.lexer.accepted for kind in old)
        return (
            gap
            if unusual and known and self._alike(old, (left, right))
            else self._gap(left, right, gap)
        )

    def _alike(self, old: tuple[int, int], new: tuple[int, int]) -> bool:
        """Whether a pair was replaced by one that is spaced the same way, as `=` is by `==`."""
        return abs(self.scene.space(*old) - self.scene.space(*new)) < 0.3

    def _trimmed(self, start: int, end: int, new: str) -> Splice:
        """The splice without the white space that it would leave as it is."""
        while start < end and new[:1] == self.text[start] in " \t":
            start, new = start + 1, new[1:]
        while start < end and new[-1:] == self.text[end - 1] in " \t":
            end, new = end - 1, new[:-1]
        return Splice(start, end, new)

    def _deletion(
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
        gap = self._gap(int(tokens.kinds[first - 1]), int(tokens.kinds[last]), before or after)
        gap = (
            before
            if before == after != ""
            else gap
            if before or after or self._glues(first, last)
            else ""
        )
        return self._trimmed(start - len(before), end + len(after), gap)

    def _glues(self, first: int, last: int) -> bool:
        return self._wordy(int(self.tokens.kinds[first - 1])) and self._wordy(
            int(self.tokens.kinds[last])
        )

    def _insertion(
        self, left: int, right: int, place: int, kinds: list[int], new: str
    ) -> list[Splice]:
        tokens, text = self.tokens, self.text
        start, end = int(tokens.ends[left]) if left >= 0 else 0, int(tokens.starts[right])
        gap, at_end = text[start:end], right == len(tokens) - 1
        lead = self._gap(int(tokens.kinds[left]), kinds[0])
        trail = self._gap(kinds[-1], int(tokens.kinds[right]))
        if left >= 0 and not at_end and "\n" not in gap:
            if gap.strip():
                return [Splice(start, start, lead + new)]
            lead, trail = self._inline_gaps(right, kinds, gap, lead, trail)
            return [self._trimmed(start, end, lead + new + trail)]
        if left >= 0 and (own_lines := self._closing_lines(left, right, kinds)):
            return own_lines
        if (
            left >= 0
            and place == left + 1
            and new == "{"
            and (block := self._block_opener(left, lead))
        ):
            return [block]
        separates = self.lexer.names[kinds[0]] in _TRAILING
        if left >= 0 and (separates or (place == left + 1 and self._trails(left, right, kinds[0]))):
            return [Splice(start, start, lead + new)]
        if at_end:
            return [Splice(end, end, new.rstrip() + "\n")]
        if (
            kinds[-1] in self.lexer.closers
            and (margin := self._opening_margin(left, right)) is not None
        ):
            at = line_start(text, end)
            return [Splice(at, at, f"{margin}{new}\n")]
        return [Splice(end, end, new + trail)]

    def _inline_gaps(
        self, right: int, kinds: list[int], gap: str, lead: str, trail: str
    ) -> tuple[str, str]:
        """The usual spaces around an insertion, as the author's own `gap` and brackets amend them."""
        tokens, lexer, following = self.tokens, self.lexer, int(self.tokens.kinds[right])
        if kinds[0] in lexer.openers and (opener := tokens.nesting.parents[right]) >= 0:
            padded = self.text[tokens.ends[opener]] == " " and not tokens.leaders[opener + 1]
            lead = " " * bool(padded and opener + 1 < right)
        if lexer.names[kinds[-1]] in _TRAILING:
            return lead, gap or trail
        if kinds[-1] in lexer.openers and (
            following in lexer.openers or not self._wordy(following)
        ):
            return lead, gap
        if lead or kinds[-1] in lexer.closers or kinds[-1] == lexer.newline:
            return lead, trail
        return lead, self._gap(kinds[-1], following, gap or None)

    def _block_opener(self, left: int, lead: str) -> Splice | None:
        """A brace after a header goes as the others do: on a line of its own, or after a space."""
        tokens, near = self.tokens, self.scene.near
        if (
            not self._wordy(int(tokens.kinds[left]))
            and tokens.kinds[left] not in self.lexer.openers
        ):
            return None
        opens = (tokens.kinds[near] == self.lexer.kinds["{"])[:-1] & tokens.leaders[near][1:]
        end = int(tokens.ends[left])
        if 2 * (opens & tokens.leaders[near][:-1]).sum() > opens.sum():
            margin = indentation(self.text, end)[: tokens.nesting.anchors[left]]
            return Splice(line_end(self.text, end), line_end(self.text, end), f"\n{margin}{{")
        header = self.text[line_start(self.text, end) : end].lstrip("} \t").partition(" ")[0]
        return Splice(
            end, end, (" " if header in ("if", "for", "else", "func", "switch") else lead) + "{"
        )

    def _trails(self, left: int, right: int, kind: int) -> bool:
        """Whether a token between two lines belongs at the end of the upper."""
        if left + 1 != right or right == len(self.tokens) - 1:
            return True
        before = int(self.tokens.kinds[left])
        if kind in self.lexer.closers:
            return before not in self.lexer.closers and self.lexer.names[before] not in _TRAILING
        if self.lexer.names[before] in ("=", ":") or self.tokens.spelling(right) in _TRAILING:
            return kind not in self.lexer.openers or not self.tokens.leaders[right]
        return not self._wordy(kind) and self.lexer.names[kind] not in (".", "@", "#", "<")

    def _opening_margin(self, left: int, right: int) -> str | None:
        """The indentation for an opener on a line of its own, if the lines below leave room."""
        below = indentation(self.text, int(self.tokens.starts[right]))
        if left < 0:
            return "" if below else None
        above = indentation(self.text, int(self.tokens.starts[left]))
        above += self.step * (self.tokens.kinds[left] in self.lexer.closers)
        return above if len(below) > len(above) else None

    def _closing_lines(self, left: int, right: int, kinds: list[int]) -> list[Splice]:
        """Closers go under their openers' lines, if those lines end with the openers."""
        tokens, text, lexer = self.tokens, self.text, self.lexer
        parents, anchors = tokens.nesting.parents, tokens.nesting.anchors
        opener, lines = int(parents[right]), list[str]()
        last = int(tokens.margins[left]) if tokens.kinds[left] in lexer.openers else -1
        for kind in kinds:
            if kind in lexer.openers and opener >= 0:
                block = tokens.leaders[tokens.written(opener + 1, 1)] and opener < left
                if block and anchors[opener] != last:
                    margin = indentation(text, int(tokens.starts[opener]))[: anchors[opener]]
                    lines.append(margin)
                    last = int(anchors[opener])
                opener = int(parents[opener])
            elif lexer.names[kind] not in (*_TRAILING, "NEWLINE"):
                return []
            if not lines:
                return []
            lines[-1] += lexer.spell(kind)
        word = tokens.spelling(right)
        follows = word in _AFTER_CLOSER
        if len(lines) == 1 and follows and tokens.margins[right] - last in (0, 1):
            at = int(tokens.starts[right])
            return [
                Splice(
                    line_start(text, at),
                    at,
                    lines[0] + self._gap(kinds[-1], int(tokens.kinds[right])),
                )
            ]
        at = line_end(text, int(tokens.ends[left]))
        while text.startswith(
            lexer.manifest.line_comment or "\0", at + 1 + len(indentation(text, at + 1))
        ):
            if len(indentation(text, at + 1)) <= last:
                break
            at = line_end(text, at + 1)  # a comment that is indented like the block belongs to it
        return [Splice(at, at, "".join(f"\n{line}" for line in lines))]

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
        return [Splice(start, end, self._gap(last, int(tokens.kinds[right])))]
