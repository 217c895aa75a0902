"""A text as our own grammar sees it."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Self

import numpy as np

from tidyhook.engine.arrays import ANYWHERE, ROOT, Bytes
from tidyhook.engine.deadline import NEVER, Deadline
from tidyhook.engine.parser import Parser
from tidyhook.engine.runtime import load_kernels
from tidyhook.grammar.network import END
from tidyhook.languages.base import Fault, Language
from tidyhook.languages.splices import Splice
from tidyhook.languages.tokens import OPTIONAL, Scan


class Draft:
    """A text with `\\n` line ends, lexed, and parsed up to its first error."""

    def __init__(self, language: Language, scan: Scan, parser: Parser) -> None:
        self.language, self.scan, self.parser = language, scan, parser
        self.text = scan.text
        written = scan.tokens()
        self.tokens = written.laid_out(language.layout(written))
        self.trail = np.full(len(self.tokens) + 1, ROOT, np.int32)
        """The parser's stack before each token, as far as `breaks` has got."""
        self.stop = self._run(0)
        """The first token that no sentence could have here, or the number of tokens."""
        self._last_stack = self.trail[self.stop]

    @classmethod
    def of(cls, language: Language, text: str, deadline: Deadline = NEVER) -> Self:
        load_kernels()
        return cls(language, Scan.of(language.lexer, text, deadline), language.parser())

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

    def patched(self, splices: Sequence[Splice]) -> Self:
        # A quote or comment mark that was left open is the first error, and may be closed now.
        scan = self.scan.patched(splices, self.stop_offset)
        return type(self)(self.language, scan, self.parser)

    def breaks(self) -> Iterator[int]:
        """The first error, then each token that is wrong whatever came before the error above it.

        This is Richter's recovery without correction, so no break is a mere echo of another.
        """
        position = self.stop
        while position < len(self.tokens):
            yield position
            self.trail[position] = ANYWHERE
            if (reached := self._run(position)) == position:
                self.trail[position + 1] = ANYWHERE
                reached = self._run(position + 1)
            position = reached

    def restart(self, first: int, last: int) -> None:
        """Record the stacks between two tokens as if nothing were known before the first."""
        self.trail[first] = ANYWHERE
        self.parser.run(self.tokens.kinds[:last], self._optional, self.trail, first)

    def could_take(self, index: int, kinds: Iterable[int]) -> bool:
        """Whether one of these terminals could stand in place of a token. Past an error, yes."""
        trail, firm = (
            np.full(2, self.trail[index] if index < self.stop else self._last_stack, np.int32),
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
        return np.equal(self.tokens.doubts, OPTIONAL).view(np.uint8)

    def _run(self, position: int) -> int:
        return self.parser.run(self.tokens.kinds, self._optional, self.trail, position)


def grammar_fault(language: Language, text: str) -> Fault | None:
    """The verdict of our own grammar, on text with any line ends."""
    from tidyhook.languages.newlines import Newlines

    newlines = Newlines(text)
    load_kernels()
    draft = Draft(language, Scan.up_to_malformed(language.lexer, newlines.plain), language.parser())
    return None if draft.parses else Fault(newlines.saved(draft.stop_offset), draft.complaint())
