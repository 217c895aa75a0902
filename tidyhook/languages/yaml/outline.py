"""The tree of keys around an error, and how a patch suits the rest of the file."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from tidyhook.text.lexing.lexer import COMMENT, Lexer
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.readings.effects import Effect
from tidyhook.text.splices import Patch, Splice, moved, spliced

_NEAR = 20_000
"""Characters on each side of the error whose habits count."""
_BELOW = 20
"""Entries after a patch that it is taken to bear on."""
_ENTRY = re.compile(r"^ *+(?:- |[\w.-]++:\s)", re.MULTILINE)


class Entry(NamedTuple):
    """A key, or the dash of an item, which has the name `-`."""

    offset: int
    column: int
    name: str
    parent: "Entry | None"
    sibling: "Entry | None"
    """The one before it."""
    value: str = ""
    """The text of a scalar that follows it."""

    @property
    def path(self) -> str:
        """The key that it is under, with a dash for each list between them."""
        parent = self.parent
        return "" if not parent else parent.path + "-" if parent.name == "-" else parent.name

    @property
    def holder(self) -> str:
        """Like `path`, but a key that has a value of its own holds nothing."""
        parent = self.parent
        while parent and parent.name != "-" and parent.value[:1] not in ("", "&", "!", "{", "["):
            parent = parent.parent
        return "" if not parent else parent.holder + "-" if parent.name == "-" else parent.name

    @property
    def step(self) -> tuple[bool, int] | None:
        """(whether it is an item, how much deeper it is), if it begins a key's block."""
        if self.sibling or not self.parent or self.parent.name == "-":
            return None
        return self.name == "-", self.column - self.parent.column

    def holds(self, column: int, name: str) -> bool:
        return column > self.column or (column == self.column and name == "-" != self.name)


def entries(lexer: Lexer, text: str, origin: int = 0, last: Entry | None = None) -> list[Entry]:
    """Those of a text that begins at the offset `origin`, below the entry `last`."""
    found: list[Entry] = []
    key, dash, colon = (lexer.kinds[name] for name in ("KEY", "-", ":"))
    for kind, start, end, _ in lexer.scan(text, 0, {}):
        if kind in (key, dash):
            column, name, sibling = start - line_start(text, start), text[start:end], None
            while last and not last.holds(column, name):
                sibling, last = last, last.parent
            found.append(last := Entry(origin + start, column, name.strip("\"'"), last, sibling))
        elif lexer.names[kind] == "---":
            last = None
        elif kind not in (colon, COMMENT) and found and last and not last.value:
            found[-1] = last = last._replace(value=text[start:end])
    return found


def _siblings(entry: Entry) -> Iterator[Entry]:
    """Those before it, the nearest first. In a long row, only some."""
    for _ in range(60):
        if entry.sibling is None:
            return
        yield (entry := entry.sibling)


def _relations(entry: Entry) -> Iterator[tuple[object, ...]]:
    yield "name", entry.name
    yield "parent", entry.name, entry.path
    yield "column", entry.name, entry.column
    for _, other in zip(range(8), _siblings(entry), strict=False):
        yield "sibling", *sorted((entry.name, other.name))


def effect(tokens: Tokens, error_token: int, patch: Patch) -> Effect:
    return _outline_at(tokens.lexer, tokens.text, int(tokens.starts[error_token])).effect(patch)


@lru_cache(2)
def _outline_at(lexer: Lexer, text: str, offset: int) -> "Outline":
    return Outline(lexer, text, offset)


class Outline:
    def __init__(self, lexer: Lexer, text: str, offset: int) -> None:
        self.lexer, self.text, self.offset = lexer, text, offset
        first = _ENTRY.search(text, offset - _NEAR, offset) if offset > _NEAR else None
        self.start = first.start() if first else line_start(text, max(offset - _NEAR, 0))
        self.end = min(line_end(text, offset + _NEAR) + 1, len(text))
        self.entries = entries(lexer, text[self.start : self.end], self.start)
        self.offsets = [entry.offset for entry in self.entries]
        self.places: dict[tuple[object, ...], list[int]] = defaultdict(list)
        for entry in self.entries:
            for relation in _relations(entry):
                self.places[relation].append(entry.offset)
        steps = Counter(filter(None, (entry.step for entry in self.entries)))
        self.steps = dict(step for step, _ in reversed(steps.most_common()))

    def effect(self, patch: Patch) -> Effect:
        """Compares the entries from just above the patch to some way below it, before and after."""
        text, offsets = self.text, self.offsets
        low = line_start(text, min(patch[0].start, self.offset))
        high = line_end(text, max(patch[-1].end, self.offset))
        above = bisect_left(offsets, low)
        start = line_start(text, offsets[above - 1]) if above else min(self.start, low)
        first, past = bisect_left(offsets, start), bisect_right(offsets, high) + _BELOW
        end = line_start(text, offsets[past]) if past < len(offsets) else max(self.end, high)
        old = self.entries[first : bisect_left(offsets, end)]
        last = self.entries[first - 1] if first else None
        new = entries(self.lexer, spliced(text, patch, start, end), start, last)
        new_high = moved(high, patch)
        before = self._counts(old, low, high, 0)
        after = self._counts(new, low, high, new_high - high)
        was, now = (
            Counter((e.name, e.holder) for e in some if e.name != "-") for some in (old, new)
        )
        return Effect(
            **{name: after[name] - before[name] for name in after | before},
            repeated_keys=sum(_is_repeated(entry, low, new_high) for entry in new),
            folded_items=sum(_folds_item(entry) for entry in new if entry.offset <= new_high),
            new_parents=min((now - was).total(), (was - now).total()),
            columns_moved=max(
                abs(len(s.text) - (s.end - s.start)) * _is_shift(text, s) for s in patch
            ),
        )

    def _counts(self, some: list[Entry], low: int, high: int, growth: int) -> Counter[str]:
        """By `Effect`'s names. The lines from `low` to `high` are no evidence of what is usual."""
        counts = Counter[str]()
        parents = {entry.parent.offset for entry in some if entry.parent}
        for entry in some:
            own = entry.offset - growth * (entry.offset > high + growth)

            def is_usual(*relation: object, own: int = own) -> bool:
                places = self.places.get(relation, ())
                return any(not low <= place <= high and place != own for place in places)

            counts.update(self._oddities(entry, entry.offset in parents or entry is some[-1]))
            if entry.name != "-" and is_usual("name", entry.name):
                counts[_either("parents", is_usual("parent", entry.name, entry.path))] += 1
                counts[_either("columns", is_usual("column", entry.name, entry.column))] += 1
                if entry.sibling and is_usual("name", entry.sibling.name):
                    pair = sorted((entry.name, entry.sibling.name))
                    counts[_either("siblings", is_usual("sibling", *pair))] += 1
        return counts

    def _oddities(self, entry: Entry, has_block: bool) -> Iterable[str]:
        is_long = "\n" in entry.value and entry.value[0] not in "|>"
        facts = {
            "entries": True,
            "odd_steps": entry.step and self.steps.get(entry.step[0], 2) != entry.step[1],
            "empty_keys": not entry.value and not has_block,
            "wordy_keys": entry.name.count(" ") > 2,
            "unlike_siblings": entry.sibling and bool(entry.sibling.value) != bool(entry.value),
            "long_values": is_long,
        }
        return (name for name, is_so in facts.items() if is_so)


def _is_shift(text: str, splice: Splice) -> bool:
    return not (text[line_start(text, splice.start) : splice.end] + splice.text).strip()


def _folds_item(entry: Entry) -> bool:
    return entry.value[:1] not in "|>\"'" and re.search(r"\n *- ", entry.value) is not None


def _either(what: str, is_usual: bool) -> str:
    return f"usual_{what}" if is_usual else f"odd_{what}"


def _is_repeated(entry: Entry, low: int, high: int) -> bool:
    twins = (other for other in _siblings(entry) if other.name == entry.name)
    return entry.name not in ("-", "<<") and any(
        low <= entry.offset <= high or low <= twin.offset <= high for twin in twins
    )
