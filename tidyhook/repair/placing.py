"""Where inserted tokens go: inside a line, at its end or start, or on a line of their own."""

from functools import cached_property

from tidyhook.languages.splices import Splice, indentation, line_end, line_start
from tidyhook.ranking.scene import Scene
from tidyhook.repair.spacing import Spacing

_TRAILING = (",", ";")
_AFTER_CLOSER = ", ; ) ] . : -> => = ? + % else catch finally as".split()
"""What starts a line only when a closing bracket has gone from before it."""


class Placing:
    def __init__(self, scene: Scene) -> None:
        self.scene, self.tokens, self.text = scene, scene.draft.tokens, scene.draft.text
        self.lexer = self.tokens.lexer
        self.spacing = Spacing(scene)

    @cached_property
    def step(self) -> str:
        return self.tokens.indent_step(self.scene.culprit)

    def insertion(
        self, left: int, right: int, place: int, kinds: list[int], new: str
    ) -> list[Splice]:
        tokens, text = self.tokens, self.text
        start, end = int(tokens.ends[left]) if left >= 0 else 0, int(tokens.starts[right])
        gap, at_end = text[start:end], right == len(tokens) - 1
        lead = self.spacing.gap(int(tokens.kinds[left]), kinds[0])
        trail = self.spacing.gap(kinds[-1], int(tokens.kinds[right]))
        if left >= 0 and not at_end and "\n" not in gap:
            if gap.strip():
                return [Splice(start, start, lead + new)]
            lead, trail = self._inline_gaps(right, kinds, gap, lead, trail)
            return [self.spacing.trimmed(start, end, lead + new + trail)]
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
        """The usual spaces around an insertion, amended by the author's own `gap` and brackets."""
        tokens, lexer, following = self.tokens, self.lexer, int(self.tokens.kinds[right])
        if kinds[0] in lexer.openers and (opener := tokens.nesting.parents[right]) >= 0:
            padded = self.text[tokens.ends[opener]] == " " and not tokens.leaders[opener + 1]
            lead = " " * bool(padded and opener + 1 < right)
        if lexer.names[kinds[-1]] in _TRAILING:
            return lead, gap or trail
        if kinds[-1] in lexer.openers and (
            following in lexer.openers or not self.spacing.is_wordy(following)
        ):
            return lead, gap
        if lead or kinds[-1] in lexer.closers or kinds[-1] == lexer.newline:
            return lead, trail
        return lead, self.spacing.gap(kinds[-1], following, gap or None)

    def _block_opener(self, left: int, lead: str) -> Splice | None:
        """A brace after a header goes as the others do: on a line of its own, or after a space."""
        tokens, near = self.tokens, self.scene.near
        if (
            not self.spacing.is_wordy(int(tokens.kinds[left]))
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
        return not self.spacing.is_wordy(kind) and self.lexer.names[kind] not in (
            ".",
            "@",
            "#",
            "<",
        )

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
                    lines[0] + self.spacing.gap(kinds[-1], int(tokens.kinds[right])),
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
