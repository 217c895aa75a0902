"""One error, and what its file says of the repairs that are likely there."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tidyhook.engine.arrays import Ngrams
from tidyhook.languages.base import Language
from tidyhook.ranking.fitting import count_spaces
from tidyhook.ranking.model import Model
from tidyhook.ranking.ngrams import MAX_WORDS, Entries, estimate, last_words
from tidyhook.text.fault import Fault
from tidyhook.text.parsed import ParsedText
from tidyhook.text.tokens import Tokens

_NEAR = 1200
"""Tokens on each side of an error that count as the style of its file."""
_NEARBY_ORDER = 4
_COMMITTED_NEAR = 20_000


@dataclass
class ErrorContext:
    """One error, in a text whose earlier errors are mended."""

    language: Language
    parsed: ParsedText
    model: Model
    fault: Fault
    error_token: int
    """The token at which the text goes wrong."""
    committed: str | None
    """The text as it was last committed."""

    @cached_property
    def tokens(self) -> Tokens:
        return self.parsed.tokens

    @cached_property
    def fault_token(self) -> int:
        """The token that the language's parser names."""
        return self.tokens.at(self.fault.offset)

    @property
    def shown_at(self) -> int:
        """Where the parser complains; but CPython puts a fault of indentation at its line's end."""
        misaligned = self.tokens.kinds[self.error_token] == self.tokens.lexer.misaligned
        return int(self.tokens.starts[self.error_token]) if misaligned else self.fault.offset

    @property
    def at_stop(self) -> bool:
        """Whether our grammar stops at the error token. If not, only the language's parser does."""
        return self.error_token == self.parsed.stop

    @cached_property
    def near(self) -> slice:
        return slice(max(self.error_token - _NEAR, 0), self.error_token + _NEAR)

    @cached_property
    def _spellings(self) -> list[str]:
        tokens, text = self.tokens, self.parsed.text
        spans = zip(tokens.starts[self.near].tolist(), tokens.ends[self.near].tolist(), strict=True)
        return [text[start:end] for start, end in spans]

    @cached_property
    def counts(self) -> Counter[str]:
        """How often each token is written nearby."""
        return Counter(self._spellings)

    @cached_property
    def pairs(self) -> Counter[tuple[str, str]]:
        """How often each token follows each other nearby."""
        return Counter(zip(self._spellings, self._spellings[1:], strict=False))

    @cached_property
    def nearby_ngrams(self) -> Ngrams:
        """A model of the terminals nearby, the error's line left out."""
        tokens = self.tokens
        if len(tokens.lexer.names) > MAX_WORDS:
            return Entries(np.zeros(0, np.int64), np.zeros(0, np.int32)).table(0)
        words = tokens.kinds[self.near] + 1
        places = np.arange(len(words)) + self.near.start
        others = (tokens.lines[self.near] != tokens.lines[self.error_token]) | (
            abs(places - self.error_token) > 12
        )
        contexts, vocabulary = last_words(words)[others], len(tokens.lexer.names)
        return estimate(contexts, words[others], vocabulary, _NEARBY_ORDER).table(_NEARBY_ORDER)

    @cached_property
    def _nearby_spaces(self) -> Counter[int]:
        codes, apart = count_spaces(self.tokens, self.near)
        return Counter((codes * 2 + apart).tolist())

    def space(self, left: int, right: int) -> float:
        """The chance that this author puts a space between two terminals."""
        code = (left * len(self.model.terminals) + right) * 2
        tight, apart = self._nearby_spaces[code], self._nearby_spaces[code + 1]
        return (apart + 3 * int(self.model.spaces[left, right]) / 255) / (tight + apart + 3)

    @cached_property
    def quotes(self) -> Counter[str]:
        """How many different strings nearby end in each quote."""
        quotes = self.tokens.lexer.manifest.quotes
        return Counter(text[-1] for text in self.counts if text[-1:] in quotes)

    @cached_property
    def committed_lines(self) -> set[str]:
        """The last commit's lines near the error."""
        return set(self._committed_nearby.splitlines())

    def was_committed(self, text: str) -> bool:
        """Whether the last commit had this near the error, white space aside."""
        return "".join(text.split()) in self._committed_squeezed

    @cached_property
    def _committed_squeezed(self) -> str:
        return "".join(self._committed_nearby.split())

    @cached_property
    def _committed_nearby(self) -> str:
        offset = self.fault.offset
        return (self.committed or "")[max(offset - _COMMITTED_NEAR, 0) : offset + _COMMITTED_NEAR]
