"""A text's tokens as arrays, and how they are kept up to date as the text is patched."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from tidyhook.engine.arrays import Bytes, Ints
from tidyhook.engine.deadline import NEVER, Deadline
from tidyhook.grammar.network import END
from tidyhook.languages.lexer import COMMENT, Leaves, Lexeme, Lexer
from tidyhook.languages.nesting import Nesting, nesting, roles
from tidyhook.languages.splices import Splice, line_end, line_start, moved, spliced

FIRM, OPTIONAL, DOUBTFUL = range(3)
"""How sure a layout token is. A parser reads an OPTIONAL one only where it must, like
JavaScript's automatic semicolon. A DOUBTFUL one is a guess, which a repair drops for free."""

_BATCH = 128
_FAR = 2000
"""How far along its line a change is taken to affect the lexer."""


class Layout(NamedTuple):
    """Tokens of no width, each to go before the token at its place. Places do not fall."""

    places: Sequence[int] | Ints
    kinds: Sequence[int] | Ints
    doubts: Sequence[int] | Bytes


@dataclass(frozen=True)
class Tokens:
    """The terminals of a text, END last."""

    lexer: Lexer
    text: str
    kinds: Ints
    starts: Ints
    ends: Ints
    doubts: Bytes

    def __len__(self) -> int:
        return len(self.kinds)

    def spelling(self, index: int) -> str:
        return self.text[self.starts[index] : self.ends[index]]

    def at(self, offset: int) -> int:
        """The first token that ends after this offset, or else END."""
        return min(int(np.searchsorted(self.ends, np.int32(offset), "right")), len(self) - 1)

    def among(self, kinds: Sequence[int] | set[int]) -> NDArray[np.bool_]:
        """Whether each token is of one of these kinds."""
        table = np.zeros(len(self.lexer.names), np.bool_)
        table[[kind for kind in kinds if kind >= 0]] = True
        return table[self.kinds]

    @cached_property
    def newlines(self) -> Ints:
        """The offset of each `\\n`."""
        encoded = np.frombuffer(self.text.encode("ascii", "replace"), np.uint8)
        return np.flatnonzero(encoded == ord("\n")).astype(np.int32)

    @cached_property
    def lines(self) -> Ints:
        """The line that each token starts on, from 0."""
        return np.searchsorted(self.newlines, self.starts).astype(np.int32)

    @cached_property
    def leaders(self) -> NDArray[np.bool_]:
        """Whether each token is the first that is written on its line."""
        written = np.flatnonzero(self.ends > self.starts)
        last_lines = np.searchsorted(self.newlines, self.ends[written])
        leaders = np.zeros(len(self), np.bool_)
        leaders[written] = self.lines[written] > np.concatenate([[-1], last_lines[:-1]])
        return leaders

    @cached_property
    def margins(self) -> Ints:
        """The column of the last token that led a line, at each token."""
        columns = self.starts - np.append(np.int32(-1), self.newlines)[self.lines] - 1
        leader = np.maximum.accumulate(np.where(self.leaders, np.arange(len(self)), 0))
        margins: Ints = columns[leader].astype(np.int32)
        return margins

    @cached_property
    def nesting(self) -> Nesting:
        return nesting(roles(self.lexer)[self.kinds], self.margins, self.leaders)

    def written(self, index: int, step: int) -> int:
        """The nearest token of some width, from this one on (1) or back (-1); else END or -1."""
        while 0 <= index < len(self) - 1 and self.starts[index] == self.ends[index]:
            index += step
        return index

    def indent_step(self, index: int) -> str:
        """One level of indentation, as the lines around this token have it."""
        near = slice(max(index - 1000, 0), index + 1000)
        steps = np.diff(self.margins[near])
        if not (deeper := np.flatnonzero(steps > 0)).size:
            return "    "
        counts = np.bincount(np.minimum(steps[deeper], 9), minlength=10)
        step = max((4, 2, 1, 3, 8), key=lambda size: counts[size])
        if self.text[self.starts[near][deeper[0] + 1] - 1] == "\t":
            return "\t"
        return " " * (step if counts[step] > 1 or step == 2 else 4)

    def laid_out(self, layout: Layout) -> Self:
        """With the layout's tokens: a NEWLINE ends the token before, and others start the next."""
        if not len(layout.places):
            return self
        places, kinds = np.asarray(layout.places), np.asarray(layout.kinds)
        offsets = np.where(kinds == self.lexer.newline, self.ends[places - 1], self.starts[places])
        columns: Iterator[tuple[Any, Any]] = zip(
            (self.kinds, self.starts, self.ends, self.doubts),
            (kinds, offsets, offsets, layout.doubts),
            strict=True,
        )
        return type(self)(self.lexer, self.text, *(np.insert(a, places, b) for a, b in columns))


def line_ends(tokens: Tokens) -> Layout:
    """A NEWLINE after each line that has a token, if the grammar knows NEWLINE."""
    if tokens.lexer.newline < 0 or len(tokens) == 1:
        return Layout((), (), ())
    places = np.append(np.flatnonzero(tokens.leaders)[1:], len(tokens) - 1).astype(np.int32)
    kinds = np.full(len(places), tokens.lexer.newline, np.int32)
    return Layout(places, kinds, np.zeros(len(places), np.uint8))


@dataclass(frozen=True)
class Scan:
    """What the lexer made of a text, comments included and layout not."""

    lexer: Lexer
    text: str
    lexemes: Ints
    """(4, lexemes): the fields of `Lexeme`."""
    leaves: Leaves
    """Those of tree-sitter's that the patterns would not find again."""

    @classmethod
    def of(cls, lexer: Lexer, text: str, deadline: Deadline = NEVER) -> Self:
        """Lex a text. Raises TimeoutError once the deadline passes."""
        leaves = lexer.leaves(text)
        lexemes = _table(lexer.scan(text, 0, leaves), deadline)
        return cls(lexer, text, lexemes, lexer.beyond_patterns(text, leaves))

    @classmethod
    def up_to_malformed(cls, lexer: Lexer, text: str) -> Self:
        """Lex no further than the first token that no rule accepts. What follows may be slow."""

        def lexemes() -> Iterator[Lexeme]:
            for lexeme in lexer.scan(text, 0, lexer.leaves(text)):
                yield lexeme
                if lexeme[0] not in lexer.accepted and lexeme[0] != COMMENT:
                    return

        return cls(lexer, text, _table(lexemes(), NEVER), {})

    def tokens(self) -> Tokens:
        kinds, starts, ends, _ = self.lexemes
        code = kinds != COMMENT
        size = np.int32(len(self.text))
        return Tokens(
            self.lexer,
            self.text,
            np.append(kinds[code], np.int32(END)),
            np.append(starts[code], size),
            np.append(ends[code], size),
            np.zeros(int(code.sum()) + 1, np.uint8),
        )

    def comments(self, start: int, end: int) -> list[tuple[int, int]]:
        """The spans of the comments that overlap this span."""
        first = np.searchsorted(self.lexemes[2], np.int32(start), "right")
        last = np.searchsorted(self.lexemes[1], np.int32(end))
        return [
            (a, b) for kind, a, b, _ in self.lexemes[:, first:last].T.tolist() if kind == COMMENT
        ]

    def patched(self, splices: Sequence[Splice], since: int) -> Self:
        """The scan of the patched text. Nothing before `since` or the first splice can change."""
        text, since = spliced(self.text, splices), min(since, splices[0].start)
        first, position = self._restart(max(line_start(self.text, since), since - _FAR))
        leaves = {
            moved(start, splices): (moved(end - 1, splices) + 1, node_type)
            for start, (end, node_type) in self.leaves.items()
            if not any(splice.start < end and start < splice.end for splice in splices)
        }
        middle, rest = self._until_in_step(self.lexer.scan(text, position, leaves), splices, 0)
        growth = len(text) - len(self.text)
        shift = np.array([[0], [growth], [growth], [0]], np.int32)
        parts = self.lexemes[:, :first], _table(iter(middle), NEVER), self.lexemes[:, rest:] + shift
        return type(self)(self.lexer, text, np.hstack(parts), leaves)

    def reread(self, splices: Sequence[Splice]) -> tuple[int, int, list[tuple[int, str]]]:
        """The span of text whose tokens these splices change, and its new (terminal, text) pairs.

        This looks no further than the splices' own tokens, a quote that they may close, and the
        rest of their line.
        """
        before, after = splices[0].start, splices[-1].end
        first, start = self._restart(self._open_quote(before))
        end = min(line_end(self.text, after), after + _FAR)
        last = int(np.searchsorted(self.lexemes[1], np.int32(end)))
        while last < self.lexemes.shape[1] and self.lexemes[3, last]:
            last += 1
        text = spliced(
            self.text, splices, start, max(end, self.lexemes[2, last - 1] if last else 0)
        )
        middle, rest = self._until_in_step(self.lexer.scan(text, 0, {}), splices, start)
        old = [
            row for row in self.lexemes[:, first : min(rest, last)].T.tolist() if row[0] != COMMENT
        ]
        new = [(kind, text[a:b]) for kind, a, b, _ in middle if kind != COMMENT]
        for side in (0, -1):
            while old and new:
                kind, a, b, _ = old[side]
                if (a < after if side else b > before) or (kind, self.text[a:b]) != new[side]:
                    break
                del old[side], new[side]
        return (old[0][1], old[-1][2], new) if old else (before, before, new)

    def _open_quote(self, offset: int) -> int:
        """The first lone quote on the line before this offset; or else just before the offset."""
        floor = max(line_start(self.text, offset), offset - _FAR)
        first, last = np.searchsorted(self.lexemes[1], np.array([floor, offset], np.int32))
        for kind, start, end, _ in self.lexemes[:, first:last].T.tolist():
            if kind not in self.lexer.accepted and self.text[end - 1] in "\"'`":
                return int(start)
        return max(offset - 2, 0)

    def _restart(self, offset: int) -> tuple[int, int]:
        """The last lexeme that a scan can begin with to cover this offset, and where to begin."""
        _, starts, ends, inside = self.lexemes
        index = min(int(np.searchsorted(ends, np.int32(offset), "right")), len(starts) - 1)
        while index > 0 and inside[index]:
            index -= 1
        return (index, min(int(starts[index]), offset)) if index > 0 else (0, 0)

    def _until_in_step(
        self, lexemes: Iterator[Lexeme], splices: Sequence[Splice], origin: int
    ) -> tuple[list[Lexeme], int]:
        """The patched text's lexemes until they fall in with the old ones, and the next of those.

        Their offsets count from `origin`.
        """
        kinds, starts, _, inside = self.lexemes
        settled = moved(splices[-1].end, splices) - origin
        growth, fresh = settled - splices[-1].end, list[Lexeme]()
        old = int(np.searchsorted(starts, np.int32(splices[-1].end)))
        for lexeme in lexemes:
            if lexeme[1] >= settled and not lexeme[3]:
                while old < len(starts) and starts[old] + growth < lexeme[1]:
                    old += 1
                here = old < len(starts) and starts[old] + growth == lexeme[1]
                if here and kinds[old] == lexeme[0] and not inside[old]:
                    return fresh, old
            fresh.append(lexeme)
        return fresh, len(starts)


def _table(lexemes: Iterator[Lexeme], deadline: Deadline) -> Ints:
    batches = []
    while len(batch := np.fromiter(chain.from_iterable(islice(lexemes, _BATCH)), np.int32)):
        batches.append(batch)
        if deadline.passed:
            raise TimeoutError
    return np.concatenate([*batches, np.empty(0, np.int32)]).reshape(-1, 4).T.copy()
