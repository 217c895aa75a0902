"""One error, and what its file says of the repairs that are likely there."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tidyhook.context.habits import Habits
from tidyhook.engine.arrays import Ints, Ngrams
from tidyhook.languages.base import Language
from tidyhook.models.fitting import count_spaces
from tidyhook.models.model import Model
from tidyhook.models.ngrams import MAX_WORDS, Entries, estimate, last_words
from tidyhook.text.hunks import Hunk, hunks
from tidyhook.text.lexing.parsed import ParsedText
from tidyhook.text.lexing.roles import CLOSERS
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.splices import Patch, Splice
from tidyhook.text.verdict.fault import Fault

_NEAR = 1200
"""Tokens on each side of an error that count as the style of its file."""
_HABITS_NEAR = 3000
_NEARBY_ORDER = 4
_MAX_SUSPECT_HUNKS = 4
_COMMITTED_NEAR = 20_000


@dataclass(eq=False)
class ErrorContext:
    """One error, in a text whose earlier errors are mended."""

    language: Language
    parsed: ParsedText
    model: Model
    fault: Fault
    error_token: int
    """The token at which the text goes wrong."""
    committed: str | None
    """The text as it was last committed, if that was valid."""
    earlier: Counter[tuple[int, object]] = field(default_factory=Counter)
    """The `shape` of the repair of each error above, with how often it was made."""
    sides: Sequence[str] = ()
    """If a merge made the text: ours, and then theirs."""

    @property
    def parents(self) -> Sequence[str]:
        """The texts that this one was made from."""
        return self.sides or [*filter(None, [self.committed])]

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

    def shape(self, patch: Patch) -> tuple[int, object]:
        """What a patch does at which terminal, names aside: "put `:` on the line of a NEWLINE"."""
        text, offset = self.tokens.text, int(self.tokens.starts[self.error_token])
        steps = (
            (
                re.sub(r"\w+", "a", f"{text[start:end].strip()}→{new.strip()}"),
                text.count("\n", start, offset),
            )
            for start, end, new in patch[:3]
        )
        return int(self.tokens.kinds[self.error_token]), tuple(steps)

    def is_echoed_at(self, index: int) -> bool:
        """Whether a later line stops at the same terminal, as after a slip that was made twice."""
        tokens, own = self.tokens, self.error_token
        if not own < index < len(tokens) - 1 or tokens.lines[index] == tokens.lines[own]:
            return False
        is_alike = tokens.kinds[index] == tokens.kinds[own] and tokens.role(own) not in CLOSERS
        return bool(is_alike and tokens.role(index - 1) == tokens.role(own - 1))

    @cached_property
    def near(self) -> slice:
        return slice(max(self.error_token - _NEAR, 0), self.error_token + _NEAR)

    @cached_property
    def _spellings(self) -> list[str]:
        return [text for _, text in self.tokens.spelt(self.near.start, self.near.stop)]

    def text_number(self, kind: int, text: str) -> int:
        """A number for a token's text. That of a literal, or of no text, is its terminal."""
        numbers = self._text_numbers
        return numbers.setdefault(text, len(self.model.terminals) + len(numbers)) if text else kind

    @cached_property
    def _text_numbers(self) -> dict[str, int]:
        return dict(self.tokens.lexer.literals)

    @cached_property
    def habits(self) -> Habits:
        """How the file uses its own words and shapes, the error's line left out."""
        tokens = self.tokens
        first = max(self.error_token - _HABITS_NEAR, 0)
        spelt = tokens.spelt(first, self.error_token + _HABITS_NEAR)
        numbers = {token: self.text_number(*token) for token in dict.fromkeys(spelt)}
        texts = np.fromiter(map(numbers.__getitem__, spelt), np.int32, len(spelt))
        span = slice(first, first + len(spelt))
        return Habits(tokens.lexer, tokens.kinds[span], texts, self._away_from_error(span, 40))

    def _away_from_error(self, span: slice, reach: int) -> NDArray[np.bool_]:
        """Whether each token is on another line than the error's, or else beyond `reach`."""
        lines = self.tokens.lines[span]
        distances = abs(np.arange(len(lines)) + span.start - self.error_token)
        away: NDArray[np.bool_] = (lines != self.tokens.lines[self.error_token]) | (
            distances > reach
        )
        return away

    def is_used_elsewhere(self, word: str, here: int = 1) -> bool:
        """Whether a word is a name in the code nearby, more often than `here`."""
        is_name = word.isidentifier() and word not in self.tokens.lexer.literals
        return is_name and self.counts[word] > here

    @cached_property
    def hunks(self) -> list[Hunk]:
        """Where the text differs from the last commit; nowhere if there is none."""
        return [] if self.committed is None else hunks(self.committed, self.tokens.text)

    def nearest_hunk(self, offset: int) -> Hunk | None:
        after = bisect_left(self.hunks, offset, key=lambda hunk: hunk.end)
        near = self.hunks[max(after - 1, 0) : after + 2]
        return min(near, key=lambda hunk: hunk.distance(offset), default=None)

    @cached_property
    def suspect_hunks(self) -> list[Hunk]:
        """Those at the error, then the nearest above it that leave brackets out of balance."""
        tokens = self.tokens
        offset = int(tokens.starts[self.error_token])
        above = int(tokens.ends[max(tokens.written(self.error_token - 1, -1), 0)])
        earlier = [hunk for hunk in reversed(self.hunks) if hunk.start <= offset + 1]
        at_error = [hunk for hunk in earlier if hunk.end >= above]
        unbalanced = [hunk for hunk in earlier[len(at_error) :] if hunk.imbalance]
        return (at_error + unbalanced or earlier[:1])[:_MAX_SUSPECT_HUNKS]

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
        """A model of the terminals nearby, without the error's line, and of what they replaced."""
        tokens = self.tokens
        if len(tokens.lexer.names) > MAX_WORDS:
            return Entries(np.zeros(0, np.int64), np.zeros(0, np.int32)).table(0)
        words = tokens.kinds[self.near] + 1
        others = self._away_from_error(self.near, 12)
        gone = self._committed_kinds() + 1
        contexts = np.append(last_words(words)[others], last_words(gone)[_NEARBY_ORDER:])
        words, vocabulary = np.append(words[others], gone[_NEARBY_ORDER:]), len(tokens.lexer.names)
        return estimate(contexts, words, vocabulary, _NEARBY_ORDER).table(_NEARBY_ORDER)

    def _committed_kinds(self) -> Ints:
        """The terminals that the last commit had in place of the likeliest hunk, and a few more."""
        if not self.suspect_hunks or not (hunk := self.suspect_hunks[0]).old:
            return np.zeros(0, np.int32)
        old = self.parsed.patched([Splice(hunk.start, hunk.end, hunk.old)]).tokens
        first, last = old.at(hunk.start), old.at(hunk.start + len(hunk.old))
        return old.kinds[max(first - _NEARBY_ORDER, 0) : last + _NEARBY_ORDER][:_NEAR]

    @cached_property
    def _nearby_spaces(self) -> Counter[int]:
        codes, apart = count_spaces(self.tokens, self.near)
        return Counter((codes * 2 + apart).tolist())

    def space(self, left: int, right: int) -> float:
        """The chance that this author puts a space between two terminals."""
        code = (left * len(self.model.terminals) + right) * 2
        tight, apart = self._nearby_spaces[code], self._nearby_spaces[code + 1]
        return (apart + 3 * int(self.model.spaces[left, right]) / 255) / (tight + apart + 3)

    def spell(self, kind: int) -> str:
        """The text of a token that a repair inserts: `END` where the keywords are in capitals."""
        text = self.tokens.lexer.spell(kind)
        return text.upper() if self._shouts and text in self.tokens.lexer.literals else text

    @cached_property
    def _shouts(self) -> bool:
        lexer, counts = self.tokens.lexer, self.counts
        words = [word for word in lexer.literals if word.islower()] if lexer.ignores_case else []
        return sum(counts[word.upper()] - counts[word] for word in words) > 0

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
