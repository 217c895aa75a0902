"""Where inserted tokens go: inside a line, at its end or start, or on a line of their own."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tidyhook.context.error import ErrorContext
from tidyhook.repair.patching.spacing import Spacing
from tidyhook.text.lexing.roles import BINDERS, CLOSERS, DIVIDERS, OPENERS, Role
from tidyhook.text.lines import indentation, line_end, line_start
from tidyhook.text.splices import Splice

_AFTER_CLOSER = {*DIVIDERS, *BINDERS, *CLOSERS, Role.ACCESSOR, Role.CLAUSE} - {Role.BLOCK_CLOSER}
"""What starts a line only when a closing bracket has gone from before it, as `else` or `);`."""


class Placing:
    """`left` and `right` are the written tokens on each side of an insertion; -1 is none."""

    def __init__(self, context: ErrorContext) -> None:
        self.context, self.tokens, self.spacing = context, context.tokens, Spacing(context)
        self.text, self.lexer = self.tokens.text, self.tokens.lexer
        self.roles = self.lexer.roles

    @cached_property
    def step(self) -> str:
        return self.tokens.indent_step(self.context.error_token)

    def insertion(
        self, left: int, right: int, follows_left: bool, kinds: list[int], new: str
    ) -> list[Splice]:
        """Insert `new`. It `follows_left` if no layout token comes between the two."""
        tokens = self.tokens
        if left >= 0:
            gap = self.text[tokens.ends[left] : tokens.starts[right]]
            if "\n" not in gap and right < len(tokens) - 1:
                return [self._within_line(left, right, kinds, new)]
            if splice := (
                self._closers_on_own_lines(left, right, kinds)
                or (follows_left and self._block_opener(left, kinds))
                or self._at_line_end(left, right, follows_left, kinds, new)
            ):
                return [splice]
        return [self._before_next_line(left, right, kinds, new)]

    def _lead(self, left: int, kind: int) -> str:
        """A `;` comes after another only where a reading has deleted that one."""
        before = int(self.tokens.kinds[left])
        return (
            ""
            if before == kind and self.roles[kind] in DIVIDERS
            else self.spacing.gap(before, kind)
        )

    def _trail(self, kind: int, right: int) -> str:
        return self.spacing.gap(kind, int(self.tokens.kinds[right]))

    def _within_line(self, left: int, right: int, kinds: list[int], new: str) -> Splice:
        start, end = int(self.tokens.ends[left]), int(self.tokens.starts[right])
        gap, lead = self.text[start:end], self._lead(left, kinds[0])
        if gap.strip():  # `f(a /* note */ b)` → `f(a, /* note */ b)`
            return Splice(start, start, lead + new)
        is_bracket = kinds[0] in self.lexer.openers and not self.spacing.is_wordy(kinds[0])
        if is_bracket and self.tokens.nesting.parents[right] >= 0:
            lead = " " * self._is_padded(right)
        trail = self._gap_after(kinds[-1], right, gap, bool(lead))
        return self.spacing.trimmed(start, end, lead + new + trail)

    def _is_padded(self, right: int) -> bool:
        """A closer is padded as its opener is: `{ a: 1;` → `{ a: 1 };`."""
        tokens = self.tokens
        opener = tokens.nesting.parents[right]
        spaced = self.text[tokens.ends[opener]] == " " and not tokens.leaders[opener + 1]
        return bool(spaced and opener + 1 < right)

    def _gap_after(self, kind: int, right: int, gap: str, has_lead: bool) -> str:
        """The space after an insertion, where the author had `gap`."""
        lexer, following = self.lexer, int(self.tokens.kinds[right])
        if self.roles[kind] in DIVIDERS:  # `[1  2]` → `[1,  2]`
            return gap or self._trail(kind, right)
        if kind in lexer.openers and not self.spacing.is_wordy(following):  # `f(a+b` → `f(a)+b`
            return gap
        if has_lead or kind in lexer.closers or kind == lexer.newline:  # `print x` → `print(x`
            return self._trail(kind, right)
        return self.spacing.gap(kind, following, gap or None)

    def _block_opener(self, left: int, kinds: list[int]) -> Splice | None:
        """A brace after a header goes as the file's others do: `if (x) {`, or on the next line."""
        tokens, end, before = self.tokens, int(self.tokens.ends[left]), int(self.tokens.kinds[left])
        [kind, *more], is_wordy = kinds, self.spacing.is_wordy
        if more or self.roles[kind] != Role.BLOCK_OPENER or is_wordy(kind):
            return None
        if not is_wordy(before) and before not in self.lexer.openers:
            return None
        brace, (leads, ends) = self.lexer.spell(kind), self._places_in_line(kind)
        if 2 * (leads & ends).sum() > ends.sum():
            margin = indentation(self.text, end)[: tokens.nesting.anchors[left]]
            return Splice(line_end(self.text, end), line_end(self.text, end), f"\n{margin}{brace}")
        leading = {tokens.role(index) for index in tokens.line_of(left)[:2]}
        is_header = not leading.isdisjoint((Role.HEADER, Role.CLAUSE, Role.DEFINER))
        return Splice(end, end, (" " if is_header else self._lead(left, kind)) + brace)

    def _places_in_line(self, kind: int) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """For each such token nearby, whether it leads its line, and whether it ends it."""
        near = self.context.near
        leaders, found = self.tokens.leaders[near], self.tokens.kinds[near][:-1] == kind
        return leaders[:-1][found], leaders[1:][found]

    def _at_line_end(
        self, left: int, right: int, follows_left: bool, kinds: list[int], new: str
    ) -> Splice | None:
        """What `_trails` ends the upper line. So does a separator, unless the others lead."""
        separates = self.roles[kinds[0]] in DIVIDERS
        if self.roles[kinds[0]] == Role.SEPARATOR and right < len(self.tokens) - 1:
            leads, ends = self._places_in_line(kinds[0])
            if leads.sum() > 2 * ends.sum() + 1:
                return None
        if not separates and not (follows_left and self._trails(left, right, kinds[0])):
            return None
        end = int(self.tokens.ends[left])
        return Splice(end, end, self._lead(left, kinds[0]) + new)

    def _trails(self, left: int, right: int, kind: int) -> bool:
        """Whether a token between two lines belongs at the end of the upper."""
        tokens, role, is_word = self.tokens, self.roles[kind], self.spacing.is_wordy(kind)
        if left + 1 != right or right == len(tokens) - 1:  # the statement ends here: `if x:`
            return True
        if role in OPENERS and not is_word:  # `"rows": [` keeps its opener, but `},⏎{` does not
            return tokens.role(left) not in (*OPENERS, *DIVIDERS)
        if (
            role in CLOSERS
            and is_word
            and not self._opens_lines(tokens.nesting.parents[right], left)
        ):
            return True  # `CASE WHEN a THEN b END⏎, c`
        if tokens.role(left) in BINDERS or tokens.role(right) in DIVIDERS:  # `x = 0`
            return role not in CLOSERS or not tokens.leaders[right]
        if role in CLOSERS:  # one that has no line of its own: `if x then f() end`
            return True
        leads, ends = (int(places.sum()) for places in self._places_in_line(kind))
        if is_word:  # `if x then⏎  f()`
            return ends > leads or (ends == leads and tokens.margins[right] > tokens.margins[left])
        is_finished = tokens.role(left) in (Role.TERMINATOR, Role.BLOCK_OPENER, Role.BLOCK_CLOSER)
        return ends >= leads and role != Role.ACCESSOR and not is_finished  # `a +⏎b`

    def _before_next_line(self, left: int, right: int, kinds: list[int], new: str) -> Splice:
        at = int(self.tokens.starts[right])
        if right == len(self.tokens) - 1:
            return Splice(at, at, new.rstrip() + "\n")
        is_bracket = kinds[-1] in self.lexer.closers and not self.spacing.is_wordy(kinds[-1])
        margin = self._opening_margin(left, right) if is_bracket else None
        if margin is None:
            return Splice(at, at, new + self._trail(kinds[-1], right))
        at = line_start(self.text, at)
        return Splice(at, at, f"{margin}{new}\n")

    def _opening_margin(self, left: int, right: int) -> str | None:
        """The indentation for an opener on a line of its own, if the lines below leave room.

        They do in `[⏎    "id": 1`, with a step of two.
        """
        below = indentation(self.text, int(self.tokens.starts[right]))
        if left < 0:
            return "" if below else None
        above = indentation(self.text, int(self.tokens.starts[left]))
        above += self.step * (self.tokens.kinds[left] in self.lexer.closers)
        return above if len(below) > len(above) else None

    def _closers_on_own_lines(self, left: int, right: int, kinds: list[int]) -> Splice | None:
        """Closers go under their openers' lines, if what they close began on a later line."""
        lines, depth = self._closing_lines(left, right, kinds)
        if not lines:
            return None
        tokens, at = self.tokens, int(self.tokens.starts[right])
        goes_on = tokens.role(right) in _AFTER_CLOSER and 0 <= tokens.margins[right] - depth <= 1
        has_own_line = self.spacing.is_wordy(kinds[-1]) and tokens.role(right) == Role.CLAUSE
        if len(lines) == 1 and goes_on and not has_own_line:  # `} else {`, `end)`
            return Splice(line_start(self.text, at), at, lines[0] + self._trail(kinds[-1], right))
        at = self._end_of_block(left, depth)
        return Splice(at, at, "".join(f"\n{line}" for line in lines))

    def _closing_lines(self, left: int, right: int, kinds: list[int]) -> tuple[list[str], int]:
        """A line for each block that is closed, such as `});`, and the last one's depth."""
        tokens, lexer, anchors = self.tokens, self.lexer, self.tokens.nesting.anchors
        opener, lines = int(tokens.nesting.parents[right]), list[str]()
        depth = int(tokens.margins[left]) if tokens.kinds[left] in lexer.openers else -1
        for kind in kinds:
            if kind in lexer.openers and opener >= 0:
                if self._opens_lines(opener, left) and anchors[opener] != depth:
                    depth = int(anchors[opener])
                    lines.append(indentation(self.text, int(tokens.starts[opener]))[:depth])
                opener = int(tokens.nesting.parents[opener])
            elif self.roles[kind] not in (*DIVIDERS, Role.LINE_END):
                return [], depth
            if not lines:
                return [], depth
            lines[-1] += " " * (lines[-1].strip() != "" and lexer.spell(kind).isalpha())
            lines[-1] += self.context.spell(kind)
        return lines, depth

    def _opens_lines(self, opener: int, last: int) -> bool:
        """Whether its contents are on lines below: `{` ends its line, but `if x then` has more."""
        tokens = self.tokens
        if self.spacing.is_wordy(int(tokens.kinds[opener])):
            at = line_end(self.text, int(tokens.ends[last]))
            return bool(tokens.lines[last] > tokens.lines[opener]) or self._past_document(at) > at
        return bool(tokens.leaders[tokens.written(opener + 1, 1)]) and opener < last

    def _end_of_block(self, left: int, depth: int) -> int:
        """The end of a token's line, or of the comments below it that are indented in the block."""
        text, mark = self.text, self.lexer.manifest.line_comment
        at = self._past_document(line_end(text, int(self.tokens.ends[left])))
        while mark and (margin := len(indentation(text, at + 1))) > depth:
            if not text.startswith(mark, at + 1 + margin):
                break
            at = line_end(text, at + 1)
        return at

    def _past_document(self, at: int) -> int:
        """The end of a here-document that follows the line end `at`, or else `at`.

        A package's language has it among the comments, though it begins with no comment mark.
        """
        manifest, below = self.lexer.manifest, self.tokens.starts[self.tokens.at(at)]
        marks = ("#", manifest.line_comment, *manifest.block_comment[:1])
        for start, end in self.context.parsed.scan.comments(at, int(below))[:1]:
            if not self.text.startswith(marks, start):
                return line_end(self.text, end)
        return at
