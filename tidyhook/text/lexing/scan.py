"""The lexer's result, and how it is kept up to date as the text is patched."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import Self

import numpy as np

from tidyhook.engine.arrays import Ints
from tidyhook.engine.deadline import NEVER, Deadline
from tidyhook.grammar.network import END
from tidyhook.text.lexing.lexed import Lexed
from tidyhook.text.lexing.lexer import COMMENT, Leaves, Lexeme, Lexer
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.splices import Splice, moved, spliced

_BATCH = 128
_FAR = 2000
"""How far along its line a change is taken to affect the lexer."""


@dataclass(frozen=True)
class Scan:
    """What the lexer made of a text, comments included and layout not."""

    lexer: Lexer
    text: str
    lexemes: Ints
    """(4, lexemes): the fields of `Lexeme`."""
    leaves: Leaves
    """Those of tree-sitter's that the patterns would not find again."""
    deadline: Deadline = NEVER
    """For its tokens, and for the scans of patched texts."""

    @classmethod
    def of(
        cls, lexer: Lexer, text: str, deadline: Deadline = NEVER, leaves: Leaves | None = None
    ) -> Self:
        """Lex a text. Raises TimeoutError once the deadline passes."""
        leaves = lexer.leaves(text) if leaves is None else leaves
        lexemes = _table(lexer.scan(text, 0, leaves), deadline)
        return cls(lexer, text, lexemes, lexer.beyond_patterns(text, leaves))

    @classmethod
    def up_to_malformed(cls, lexer: Lexer, text: str) -> tuple[Self, Lexed]:
        """Lex little further than the first token that no rule accepts. What follows may be slow.

        The scan ends with that token. `finished` can go on from the second result.
        """
        leaves, is_sound = lexer.leaves(text), np.zeros(len(lexer.names) + 1, np.bool_)
        is_sound[[*lexer.accepted, COMMENT]] = True
        batches: list[Ints] = []
        for batch in _batches(lexer.scan(text, 0, leaves)):
            if not (sound := is_sound[batch[:, 0]]).all():
                lexemes, is_whole = _joined([*batches, batch[: sound.argmin() + 1]]), False
                break
            batches.append(batch)
        else:
            lexemes, is_whole = _joined(batches), True
        return cls(lexer, text, lexemes, {}), Lexed(lexer.names, text, lexemes, leaves, is_whole)

    @classmethod
    def finished(cls, lexer: Lexer, lexed: Lexed, deadline: Deadline) -> Self:
        """The same as `of` gives for that text."""
        _, text, lexemes, leaves, is_whole = lexed
        if not is_whole:
            first, position = cls(lexer, text, lexemes, {})._restart(int(lexemes[1, -1]))
            rest = _table(lexer.scan(text, position, leaves), deadline)
            lexemes = np.hstack([lexemes[:, :first], rest])
        return cls(lexer, text, lexemes, lexer.beyond_patterns(text, leaves))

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
            self.deadline,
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
        return type(self)(self.lexer, text, np.hstack(parts), leaves, self.deadline)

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
        rows = self.lexemes[:, first : min(rest, last)].T.tolist()
        old = deque(row for row in rows if row[0] != COMMENT)
        new = deque((kind, text[a:b]) for kind, a, b, _ in middle if kind != COMMENT)
        for side in (0, -1):
            while old and new:
                kind, a, b, _ = old[side]
                if (a < after if side else b > before) or (kind, self.text[a:b]) != new[side]:
                    break
                del old[side], new[side]
        return (old[0][1], old[-1][2], [*new]) if old else (before, before, [*new])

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
        for _ in range(self.lexer.tokens_behind + 1):
            while index > 0 and inside[index]:
                index -= 1
            index -= 1
        index += 1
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
            if not len(fresh) % _BATCH:
                self.deadline.check()
        return fresh, len(starts)


def _table(lexemes: Iterator[Lexeme], deadline: Deadline) -> Ints:
    batches = []
    for batch in _batches(lexemes):
        batches.append(batch)
        deadline.check()
    return _joined(batches)


def _batches(lexemes: Iterator[Lexeme]) -> Iterator[Ints]:
    while len(batch := np.fromiter(chain.from_iterable(islice(lexemes, _BATCH)), np.int32)):
        yield batch.reshape(-1, 4)


def _joined(batches: list[Ints]) -> Ints:
    return np.concatenate([*batches, np.empty((0, 4), np.int32)]).T.copy()
