"""The features of a single change: what it does, and what the text looks like where it does."""

from collections import Counter
from functools import cached_property
from typing import NamedTuple, SupportsInt

from tidyhook.languages.splices import Reading, line_end, line_start, spliced
from tidyhook.ranking.mistakes import READINGS
from tidyhook.ranking.scene import Change, Scene

# Features by the part of the model that they belong to, in order. A `#` marks a category.
CHANGE_FEATURES = {
    "edit": "#operation #new cost size #old #before #after #line_first #bracket",
    "position": "to_culprit lines_to_culprit to_fault lines_to_fault",
    "spacing": "gap_left gap_right odd_left odd_right next_indent over_anchor misfit",
    "file": "count count_before defined old_left new_left new_right new_count",
    "spelling": "length likeness doubled taken given splices #typed #left_of #right_of"
    " quote_share inside_balance",
    "commit": "line_committed old_committed new_committed",
}

_NONE = 255
_OPERATIONS = {label: 3 + rank for rank, label in enumerate(READINGS)}
_DEFINERS = ("def", "class", "import", "as", "for", "let", "const", "var", "fn", "func", "function")
_COMMITTED_NEAR = 20_000


def category(kind: SupportsInt) -> int:
    return min(int(kind), _NONE - 1)


def _character_class(character: str) -> int:
    if character.isalnum():
        return ord("0" if character.isdigit() else "a")
    return min(ord(character), 128) if character else 0


def _likeness(old: str, new: str) -> int:
    """Out of 10, how many letters two words share."""
    old, new = old[:20].lower(), new.lower()
    return 10 * sum(letter in new for letter in old) // max(len(old), len(new))


class _Site(NamedTuple):
    """A stretch of tokens that changes may replace: its text, its neighbours', its features."""

    old: str
    before: str
    after: str
    features: list[int]


class Sites:
    """Describes changes. Candidates share most of theirs, so each is described once."""

    def __init__(self, scene: Scene) -> None:
        self.scene, self.tokens = scene, scene.draft.tokens
        self.fault = self.tokens.at(scene.fault.offset)
        self.sites: dict[tuple[int, int], _Site] = {}
        self.rows: dict[Change, list[int]] = {}

    def describe(self, change: Change) -> list[int]:
        if (row := self.rows.get(change)) is None:
            row = self.rows[change] = self._describe(change)
        return row

    def taken(self, change: Change) -> int:
        """How many characters the change deletes."""
        if change.reading:
            return sum(splice.end - splice.start for splice in change.reading.splices)
        return len(self.tokens.spelling(change.first)) if change.last > change.first else 0

    def _describe(self, change: Change) -> list[int]:
        first, last, kinds, cost, reading = change
        if (first, last) not in self.sites:
            self.sites[first, last] = self._site(first, last)
        old, before, after, features = self.sites[first, last]
        new, pairs = self.scene.spelling(change), self.scene.pairs
        return [
            _OPERATIONS[reading.label] if reading else 0 if first == last else 2 if kinds else 1,
            category(kinds[0]) if kinds else _NONE,
            cost,
            last - first - len(kinds),
            *features,
            pairs[before, new or after],
            pairs[new or before, after],
            self.scene.counts[new] if new else -1,
            len(old),
            _likeness(old, new) if old and new else -1,
            (old or new) in (before, after),
            self.taken(change),
            sum(len(splice.text) for splice in reading.splices) if reading else len(new),
            *(self._of_reading(reading, new) if reading else (0, 0, 0, 0, -1, -1)),
            *((-1, -1, -1) if self.scene.committed is None else self._committed(change, old, new)),
        ]

    def _of_reading(self, reading: Reading, new: str) -> list[int]:
        """The characters at its last splice, and whether the string that it makes looks usual."""
        text, (start, end, typed) = self.tokens.text, reading.splices[-1]
        characters = typed[:1], text[start - 1 : start], text[end : end + 1]
        share = balance = -1
        if new[-1:] in self.tokens.lexer.manifest.quotes:
            share = 10 * self._quotes[new[-1]] // max(self._quotes.total(), 1)
            balance = abs(sum(map(new.count, "([{")) - sum(map(new.count, ")]}")))
        return [len(reading.splices), *map(_character_class, characters), share, balance]

    @cached_property
    def _quotes(self) -> Counter[str]:
        quotes = self.tokens.lexer.manifest.quotes
        return Counter(text[-1] for text in self.scene.counts if text[-1:] in quotes)

    def _site(self, first: int, last: int) -> _Site:
        scene, tokens = self.scene, self.tokens
        kinds, lines, margins, nesting = tokens.kinds, tokens.lines, tokens.margins, tokens.nesting
        following = min(last, len(tokens) - 1)
        old = tokens.text[tokens.starts[first] : tokens.ends[last - 1]] if last > first else ""
        before, after = tokens.spelling(first - 1), tokens.spelling(following)
        ahead, behind = tokens.written(following, 1), max(tokens.written(first - 1, -1), 0)
        own = first if old else behind
        leader = own
        while leader > max(own - 60, 0) and not tokens.leaders[leader]:
            leader -= 1
        parent = nesting.parents[first]
        subject = old or before
        features = [
            category(kinds[first]) if last > first else _NONE,
            category(kinds[first - 1]),
            category(kinds[following]),
            category(kinds[leader]),
            category(kinds[parent]),
            first - scene.culprit,
            lines[first] - lines[scene.culprit],
            first - self.fault,
            lines[first] - lines[self.fault],
            self._gap(first),
            self._gap(following),
            self._oddness(first),
            self._oddness(following),
            margins[ahead] - margins[behind],
            margins[ahead] - (nesting.anchors[parent] if parent >= 0 else 0),
            nesting.misfits[tokens.written(first, 1)],
            scene.counts[old] if old else -1,
            scene.counts[before],
            bool(scene.pairs[subject, "="]) or any(scene.pairs[d, subject] for d in _DEFINERS),
            scene.pairs[before, old or after],
        ]
        return _Site(old, before, after, [int(feature) for feature in features])

    def _gap(self, index: int) -> int:
        """The spaces before a token, up to 3; or 4 for a new line, 5 for a blank one too."""
        tokens = self.tokens
        before, index = tokens.written(index - 1, -1), tokens.written(index, 1)
        if before < 0 or index == len(tokens) - 1:
            return 6
        gap = tokens.text[tokens.ends[before] : tokens.starts[index]]
        return 3 + min(gap.count("\n"), 2) if "\n" in gap else min(len(gap), 3)

    def _oddness(self, index: int) -> int:
        """Out of 20, how unusual the space, or the lack of it, before a token is."""
        tokens = self.tokens
        if not index or tokens.leaders[index] or tokens.starts[index] == tokens.ends[index]:
            return -1
        chance = self.scene.space(int(tokens.kinds[index - 1]), int(tokens.kinds[index]))
        return round(20 * (1 - chance if tokens.starts[index] > tokens.ends[index - 1] else chance))

    @cached_property
    def _last_commit(self) -> tuple[set[str], str]:
        """The committed lines near the error, and their text without white space."""
        offset = self.scene.fault.offset
        near = (self.scene.committed or "")[
            max(offset - _COMMITTED_NEAR, 0) : offset + _COMMITTED_NEAR
        ]
        return set(near.splitlines()), "".join(near.split())

    def _committed(self, change: Change, old: str, new: str) -> tuple[int, int, int]:
        """Whether the last commit had this line, the text around the site, and the changed text."""
        tokens, text = self.tokens, self.tokens.text
        lines, squeezed = self._last_commit
        start = int(tokens.starts[change.first])
        left = int(tokens.starts[max(change.first - 4, 0)])
        right = int(tokens.ends[min(change.last + 3, len(tokens) - 1)])
        patched = text[left:start] + new + text[start + len(old) : right]
        if change.reading:
            splices = change.reading.splices
            left, right = min(left, splices[0].start), max(right, splices[-1].end)
            patched = spliced(text, splices, left, right)
        return (
            text[line_start(text, start) : line_end(text, start)] in lines,
            "".join(text[left:right].split()) in squeezed,
            "".join(patched.split()) in squeezed,
        )
