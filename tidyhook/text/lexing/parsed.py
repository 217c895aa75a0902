"""A text as our own grammar sees it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Self

import numpy as np

from tidyhook.engine.arrays import ANYWHERE, ROOT, Bytes, Ints
from tidyhook.engine.deadline import Deadline
from tidyhook.engine.parser import Parser
from tidyhook.grammar.network import END
from tidyhook.text.lexing.scan import Scan
from tidyhook.text.lexing.tokens import FIRM, OPTIONAL, Layout, Tokens
from tidyhook.text.splices import Splice
from tidyhook.text.verdict.fault import Fault


class ParsedText:
    """A text with `\\n` line ends, lexed, and parsed up to its first error."""

    def __init__(self, scan: Scan, layout: Callable[[Tokens], Layout], parser: Parser) -> None:
        self.scan, self._layout, self.parser = scan, layout, parser
        self.text = scan.text
        written = scan.tokens()
        self.tokens = written.laid_out(layout(written))
        self.trail = np.full(len(self.tokens) + 1, ROOT, np.int32)
        """The parser's stack before each token, as far as `stops` has got."""
        self.stop = self._run(self.tokens.kinds, self._optional, self.trail, 0)
        """The first token that no sentence could have here, or the number of tokens."""
        self._last_stack = self.trail[self.stop]

    @property
    def parses(self) -> bool:
        return self.stop == len(self.tokens)

    @property
    def stop_offset(self) -> int:
        """Where the text stops making sense; past its end if it parses."""
        return self.offset(self.stop)

    @property
    def fault(self) -> Fault | None:
        """Our grammar's verdict."""
        return None if self.parses else Fault(self.stop_offset, self.complaint())

    def offset(self, index: int) -> int:
        """Where a token starts; past the end of the text for one that lies beyond END."""
        return int(self.tokens.starts[index]) if index < len(self.tokens) else len(self.text) + 1

    def limit(self, deadline: Deadline) -> None:
        """Give its tokens, and those of the texts that are patched from it, this deadline."""
        self.scan = replace(self.scan, deadline=deadline)
        self.tokens = replace(self.tokens, deadline=deadline)

    def patched(self, splices: Sequence[Splice]) -> Self:
        # A quote or comment mark that was left open is the first error, and may be closed now.
        scan = self.scan.patched(splices, self.stop_offset)
        return type(self)(scan, self._layout, self.parser)

    def stops(self) -> Iterator[int]:
        """The first error, then each token that is wrong whatever came before the error above it.

        This is Richter's recovery without correction, so no stop is a mere echo of another.
        """
        return self._stops(self.tokens.kinds, self._optional, self.trail, self.stop)

    def stops_among(self, indices: Sequence[int]) -> list[int]:
        """The stops that the text would have if it had only these tokens."""
        kinds, optional = self.tokens.kinds[indices], self._optional[indices]
        trail = np.full(len(kinds) + 1, ROOT, np.int32)
        first = self._run(kinds, optional, trail, 0)
        return [indices[stop] for stop in self._stops(kinds, optional, trail, first)]

    def tokens_read(self, changes: Sequence[tuple[int, int, Sequence[int]]], limit: int) -> int:
        """The token, up to `limit`, that the parser gets to with these (first, past, new kinds).

        Layout tokens stay as they are, so this only estimates what a patch would do.
        """
        start = position = min(changes[0][0], self.stop)
        kinds, optional = list[Sequence[int] | Ints](), list[Sequence[int] | Bytes]()
        for first, past, new in (*changes, (limit, limit, ())):
            kinds += self.tokens.kinds[position:first], new
            optional += self.tokens.firmness[position:first], [FIRM] * len(new)
            position = past
        string = np.concatenate(kinds).astype(np.int32)
        trail = np.full(len(string) + 1, self._stack_before(start), np.int32)
        read = self._run(string, (np.concatenate(optional) != FIRM).view(np.uint8), trail, 0)
        return limit - (len(string) - read)

    def _stack_before(self, index: int) -> int:
        """`stops` overwrites that of the first stop, and of the tokens after it."""
        return int(self.trail[index] if index < self.stop else self._last_stack)

    def restart(self, first: int, past: int) -> None:
        """Record the stacks between two tokens as if nothing were known before the first."""
        self.trail[first] = ANYWHERE
        self._run(self.tokens.kinds[:past], self._optional, self.trail, first)

    def could_take(self, index: int, kinds: Iterable[int]) -> bool:
        """Whether one of these terminals could stand in place of a token. Past an error, yes."""
        trail, firm = (
            np.full(2, self._stack_before(index), np.int32),
            np.zeros(1, np.uint8),
        )
        reads = (self.parser.run(np.array([kind], np.int32), firm, trail, 0) for kind in kinds)
        return index > self.stop or any(reads)

    def complaint(self) -> str:
        """What is wrong at the first error, in words."""
        kind = int(self.tokens.kinds[self.stop])
        name = self.tokens.lexer.names[kind]
        if kind == END:
            return "unexpected end of file"
        if name.startswith(("OPEN_", "BAD_")):
            state, _, thing = name.lower().partition("_")
            return f"{'unterminated' if state == 'open' else 'malformed'} {thing.replace('_', ' ')}"
        if spelling := self.tokens.spelling(self.stop):
            return f"unexpected {spelling if len(spelling) <= 30 else spelling[:27] + '...'!r}"
        return "unexpected end of line" if name == "NEWLINE" else "unexpected indentation"

    @cached_property
    def _optional(self) -> Bytes:
        return np.equal(self.tokens.firmness, OPTIONAL).view(np.uint8)

    def _run(self, kinds: Ints, optional: Bytes, trail: Ints, position: int) -> int:
        return self.parser.run(kinds, optional, trail, position, self.tokens.deadline)

    def _stops(self, kinds: Ints, optional: Bytes, trail: Ints, position: int) -> Iterator[int]:
        while position < len(kinds):
            yield position
            trail[position] = ANYWHERE
            if (reached := self._run(kinds, optional, trail, position)) == position:
                trail[position + 1] = ANYWHERE
                reached = self._run(kinds, optional, trail, position + 1)
            position = reached
