"""White space within a line, as the file and the language's corpus have it."""

from collections.abc import Sequence
from itertools import pairwise

from tidyhook.context.error import ErrorContext
from tidyhook.text.lexing.roles import CLOSERS, Role
from tidyhook.text.lines import line_start
from tidyhook.text.splices import Splice

_LEADERS = (Role.DEFINER, Role.EXIT, Role.HEADER)
"""They begin a statement, which stands apart from its block's `{`."""


class Spacing:
    def __init__(self, context: ErrorContext) -> None:
        self.context, self.tokens = context, context.tokens
        self.text, self.lexer = self.tokens.text, self.tokens.lexer

    def is_wordy(self, kind: int) -> bool:
        return self.lexer.names[kind].isidentifier()

    def gap(self, left: int, right: int, old: str | None = None) -> str:
        """The space between two terminals. Where usage is divided, as in `a=1`, the `old` one."""
        if self.lexer.newline in (left, right):
            return ""
        is_apart = self._would_merge(left, right) or self._is_block_word(right)
        is_apart |= (
            self.lexer.roles[left] == Role.BLOCK_OPENER and self.lexer.roles[right] in _LEADERS
        )
        chance = 1.0 if is_apart else self.context.space(left, right)
        if old is not None and 0.25 < chance < 0.75:
            return old
        return (old or " ") if chance > 0.5 else ""

    def respaced(self, gap: str, left: int, right: int, new: tuple[int, int]) -> str:
        """The gap between two tokens, once one is replaced so that their terminals are `new`."""
        old = int(self.tokens.kinds[left]), int(self.tokens.kinds[right])
        holds_comment = bool(gap.strip())
        has_no_choice = self.lexer.newline in new or self._would_merge(*new)
        is_reshaped = all(
            self.lexer.roles[kind] in CLOSERS for kind in (old[1], new[1])
        )  # `a]` → `a}`
        if holds_comment or (not has_no_choice and (is_reshaped or self._is_quirk(gap, old, new))):
            return gap
        return self.gap(*new, gap)

    def _is_quirk(self, gap: str, old: tuple[int, int], new: tuple[int, int]) -> bool:
        """Whether the author's unusual gap suits the new pair as well: `if a=b` → `if a==b`."""
        usual = self.context.space(*old)
        is_unusual = usual < 0.1 if gap else usual > 0.75
        is_known = all(kind in self.lexer.accepted for kind in old)
        return is_unusual and is_known and abs(usual - self.context.space(*new)) < 0.3

    def _would_merge(self, left: int, right: int) -> bool:
        """`not x` needs its space."""
        return self.is_wordy(left) and self.is_wordy(right)

    def _is_block_word(self, kind: int) -> bool:
        """The `end` of `f() end` would parse without its space, but nobody writes it so."""
        return kind in self.lexer.openers and self.is_wordy(kind)

    def trimmed(self, start: int, end: int, new: str) -> Splice:
        """The splice without the white space that it would leave as it is."""
        while start < end and new[:1] == self.text[start] in " \t":
            start, new = start + 1, new[1:]
        while start < end and new[-1:] == self.text[end - 1] in " \t":
            end, new = end - 1, new[:-1]
        return Splice(start, end, new)

    def spelt(self, kinds: Sequence[int], margin: str) -> str:
        texts = [f"\n{margin}" if k == self.lexer.newline else self.context.spell(k) for k in kinds]
        gaps = ["", *(self.gap(a, b) for a, b in pairwise(kinds))]
        return "".join(gap + text for gap, text in zip(gaps, texts, strict=False))

    def deletion(
        self, first: int, past: int, before: str, after: str, opens_line: bool, ends_line: bool
    ) -> Splice:
        """Delete tokens that have the gaps `before` and `after`, and the space that they needed."""
        start, end = int(self.tokens.starts[first]), int(self.tokens.ends[past - 1])
        if opens_line:
            return self._leading_deletion(start, end, after)
        if ends_line or (before + after).strip():  # `f(x) )  # note` → `f(x)  # note`
            return Splice(start - len(before) + len(before.rstrip(" \t")), end, "")
        left, right = int(self.tokens.kinds[first - 1]), int(self.tokens.kinds[past])
        if before == after and (before or not self._would_merge(left, right)):
            gap = before  # `a + + b` → `a + b`, and `f(a,,b)` → `f(a,b)`
        else:
            gap = self.gap(left, right, before or after)
        return self.trimmed(start - len(before), end + len(after), gap)

    def _leading_deletion(self, start: int, end: int, after: str) -> Splice:
        line, blank = line_start(self.text, start), len(after) - len(after.lstrip(" \t"))
        if after[blank : blank + 1] == "\n" and not self.text[line:start].strip():
            return Splice(line, end + blank + 1, "")  # a lone `}` takes its line along
        if start == line and (blank > 1 or after.startswith("\t")):
            return Splice(start, end, "")  # in `+    return x`, the indentation stays
        return Splice(start, end + blank, "")
