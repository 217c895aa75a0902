"""What a text and its parents say of a run of lines: was it left behind by an edit or a merge?"""

from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tidyhook.context.error import ErrorContext
from tidyhook.context.misplaced import misplaced_brackets
from tidyhook.engine.arrays import Ints, Longs
from tidyhook.text.lexing.roles import CLOSERS, OPENERS, Role
from tidyhook.text.lines import line_start, offset_of
from tidyhook.text.splices import Patch
from tidyhook.text.verdict.flaws import twin_line

LONGEST_RUN = 150
_FARTHEST = 1500
"""Lines from the error."""
_HEAD, _BAG = 6, 61
"""How many of a line's first tokens are compared, and into how many sorts its tokens fall."""
_CHARACTERS = np.array([pow(5, 97 + code * code, 2**31 - 1) for code in range(128)], np.int64)
_CHARACTERS[[*b" \t\r\n"]] = 0
Flags = NDArray[np.bool_]


class Evidence(NamedTuple):
    """An entry for each run. Shares and likenesses are out of 10."""

    doublings: Ints
    """Its length: 0 for one line, 1 for two, 2 for four."""
    unbalanced: Flags
    """Whether the text's brackets still do not add up without it."""
    misfits: Ints
    """Its lines whose brackets defy the indentation, up to 2."""
    level: Flags
    """Whether its first line is as deep as the line after it."""
    fits: Flags
    """Whether the line after it is as deep as the line before it suggests."""
    same_start: Ints
    """How many tokens its first line and the line after it begin with alike."""
    like_next: Ints
    """How alike those two are, as the old and the new version of a line would be."""
    like_last: Ints
    """How alike its last line and the line before it are."""
    copied: Ints
    """The share of its words that is on lines which stand elsewhere too."""
    pairs_lost: Ints
    """The share of its pairs of tokens that the text has nowhere else."""
    loss: Ints
    """How many those are: 0 for none, 1 for one, 2 for three, 3 for seven."""
    holds_error: Flags
    starts_at_error: Flags
    ends_at_error: Flags
    """Whether the error is on the line after it."""
    holds_twin: Flags
    """Whether it has the first of two declarations of a name."""
    set_apart: Ints
    """At how many of its ends there is a blank line."""
    rejoins: Flags
    """Whether the lines on its two sides are neighbours in a parent."""
    starts_at_seam: Flags
    """Whether a parent does not have its first line after the one before it."""
    ends_at_seam: Flags
    inner_seams: Ints
    """Places inside it where two lines meet that are neighbours in no parent, up to 3."""
    outer_seams: Ints
    """Such places at its two ends."""
    new: Ints
    """The share of its words that is on lines which the last commit lacks."""
    new_neighbours: Ints
    """1 if the line before it is such a line, and 2 more if the line after it is."""

    @property
    def promise(self) -> NDArray[np.float64]:
        """The order in which runs are tried, in nats. It is a logistic fit to the open folds."""
        return np.asarray(
            (1.8 * self.fits + 0.6 * self.level - 4.6 * self.unbalanced + 1.1 * self.set_apart)
            + (2.1 * self.starts_at_error + 1.5 * self.ends_at_error + 0.7 * self.holds_error)
            + (2.5 * self.rejoins + 0.9 * self.outer_seams)
            + (0.5 * self.starts_at_seam + 0.3 * self.ends_at_seam)
            + (0.3 * self.same_start - 0.7 * self.loss - 0.5 * self.doublings)
        )


class LineRuns:
    """The lines of code around an error, numbered from 0. The last only marks the end.

    A run is known by its `first` line and the one just `past` it.
    """

    def __init__(self, context: ErrorContext) -> None:
        self.context, self.tokens = context, context.tokens
        tokens = context.tokens
        leaders = np.append(np.flatnonzero(tokens.leaders), len(tokens) - 1)
        lines = (leaders.searchsorted(self._suspects(), "right") - 1).clip(0)
        lines = lines[abs(lines - lines[0]) <= _FARTHEST]
        top = max(lines.min() - LONGEST_RUN, 0)
        self.leaders = leaders[top : lines.max() + LONGEST_RUN + 2]
        """The first token of each line."""
        self.suspects = lines - top
        """The lines at which left-over text may lie, the error's first."""
        self.starts, self.margins = tokens.starts[self.leaders], tokens.margins[self.leaders]
        self.margins[self.leaders == len(tokens) - 1] = 0
        steps = tokens.have(*OPENERS).astype(np.int32) - tokens.have(*CLOSERS)
        self.depths = _sums(steps)[self.leaders]

    def deleted_by(self, patch: Patch) -> tuple[int, int] | None:
        """The run that a patch deletes, if it does nothing else."""
        (start, end, new), text = patch[0], self.tokens.text
        if len(patch) > 1 or new or line_start(text, start) != start or text[end - 1] != "\n":
            return None
        first, past = self.starts.searchsorted([start, end]).tolist()
        is_inside = self.tokens.written(self.tokens.at(start), 1) >= self.leaders[0]
        return (first, past) if is_inside and first < past < len(self.leaders) else None

    def line_of(self, token: int) -> int:
        return max(int(self.leaders.searchsorted(token, "right")) - 1, 0)

    def evidence(self, first: Ints, past: Ints) -> Evidence:
        def total(values: np.ndarray) -> Ints:
            sums = _sums(values)
            return np.asarray(sums[past] - sums[first])

        def share(flags: Flags) -> Ints:
            return 10 * total(flags * self._words) // total(self._words)

        error, above, margins = self.suspects[0], (first - 1).clip(0), self.margins
        twin, lost = self.line_of(self.twin) if self.twin >= 0 else -1, self._lost(first, past)
        is_new, in_all, in_any = self._history
        misfits = np.diff(_sums(self.tokens.nesting.misfits > 0)[self.leaders]) > 0
        return Evidence(
            doublings=np.log2(past - first).astype(np.int32),
            unbalanced=self.depths[past] - self.depths[first] != self.tokens.imbalance,
            misfits=total(misfits).clip(max=2),
            level=margins[first] == margins[past],
            fits=self._fits(above, past) | ((first == 0) & (margins[past] == 0)),
            same_start=self._same_start(first, past),
            like_next=self.likeness(first, past),
            like_last=self.likeness(above, past - 1) * (first > 0),
            copied=share(self._is_copy),
            pairs_lost=10 * lost // (self.leaders[past] - self.leaders[first]),
            loss=np.log2(lost + 1).astype(np.int32),
            holds_error=(first <= error) & (error < past),
            starts_at_error=first == error,
            ends_at_error=past == error,
            holds_twin=(first <= twin) & (twin < past),
            set_apart=self._below_blank[first].astype(np.int32) + self._below_blank[past],
            rejoins=self._neighbours(above, past).sum(axis=0) > 0,
            starts_at_seam=~in_all[first],
            ends_at_seam=~in_all[past],
            inner_seams=(total(~in_any) - ~in_any[first]).clip(max=3),
            outer_seams=(~in_any[first]).astype(np.int32) + ~in_any[past],
            new=share(is_new[:-1]),
            new_neighbours=is_new[above] + 2 * is_new[past].astype(np.int32),
        )

    def _same_start(self, one: Ints, other: Ints) -> Ints:
        same = (self._heads[one] == self._heads[other]) & (self._heads[one] != 0)
        return np.asarray(same.cumprod(axis=-1).sum(axis=-1))

    def likeness(self, one: np.ndarray | int, other: np.ndarray | int) -> Ints:
        """Out of 10, how many of their tokens two lines share."""
        bags = self._bags[one], self._bags[other]
        either = (bags[0] | bags[1]).sum(axis=-1).clip(1)
        return np.asarray(10 * (bags[0] & bags[1]).sum(axis=-1) // either)

    def _neighbours(self, upper: Ints, lower: Ints) -> Flags:
        """For each parent, whether it has these lines one after the other."""
        wanted = _paired(self._hashes[upper], self._hashes[lower])
        found = [_among(wanted, pairs) for pairs in self._parents_pairs]
        return np.array(found, np.bool_).reshape(len(found), len(wanted))

    def lines_in(self, parent: str) -> Flags:
        """Whether a parent has each line."""
        return _among(self._hashes, np.sort(_line_hashes(parent)))

    def _suspects(self) -> list[int]:
        """Tokens: at the error, at a name's twin, at brackets that lack a partner or a place."""
        context, tokens = self.context, self.tokens
        error = context.error_token
        own = tokens.written(error, -1 if tokens.kinds[error] == tokens.lexer.newline else 1)
        if self.twin >= 0:
            return [own, self.twin]
        misplaced = misplaced_brackets(tokens, error)
        openers = [int(tokens.nesting.parents[at]) for at in (error, *misplaced)]
        hunks = (tokens.at(hunk.start) for hunk in context.suspect_hunks)
        return [own, *(at for at in (*misplaced, *openers, *hunks) if at >= 0)]

    @cached_property
    def twin(self) -> int:
        """The token that leads the first declaration, if the error is a second one. Else -1."""
        line, text = twin_line(self.context.fault.message), self.tokens.text
        return self.tokens.at(offset_of(text, line, 1)) if line else -1

    @cached_property
    def _spelt(self) -> tuple[Longs, Ints]:
        """A hash of each token's text, which is 0 for none, and the token's line."""
        span, origin = slice(self.leaders[0], self.leaders[-1]), self.starts[0]
        sums = _sums(_characters(self.tokens.text[origin : self.starts[-1]]))
        hashes = sums[self.tokens.ends[span] - origin] - sums[self.tokens.starts[span] - origin]
        return hashes, np.arange(len(self.leaders) - 1, dtype=np.int32).repeat(
            np.diff(self.leaders)
        )

    @cached_property
    def _words(self) -> Ints:
        """The weight of each line. One with only a closer is a copy anywhere, and weighs little."""
        return (np.diff(self.leaders) ** 2).clip(max=36).astype(np.int32)

    @cached_property
    def _heads(self) -> Longs:
        places = self.leaders[:, None] + np.arange(_HEAD)
        inside = places < np.append(self.leaders[1:], 0)[:, None]
        return np.append(self._spelt[0], 0)[np.where(inside, places - self.leaders[0], -1)]

    @cached_property
    def _bags(self) -> Flags:
        (hashes, lines), bags = self._spelt, np.zeros((len(self.leaders), _BAG), np.bool_)
        bags[lines[hashes != 0], hashes[hashes != 0] % _BAG] = True
        return bags

    @cached_property
    def _hashes(self) -> Longs:
        """That of each line's text. The one that marks the end has 0."""
        lines, text = self.tokens.lines[self.leaders], self.tokens.text
        whole = text[line_start(text, int(self.starts[0])) : self.starts[-1]]
        return np.append(_line_hashes(whole)[lines[:-1] - lines[0]], 0)

    @cached_property
    def _is_copy(self) -> Flags:
        _, groups, counts = np.unique(self._hashes[:-1], return_inverse=True, return_counts=True)
        return np.asarray(counts[groups] > 1)

    @cached_property
    def _below_blank(self) -> Flags:
        steps = np.diff(self.tokens.lines[self.leaders], prepend=-2) > 1
        return np.asarray(steps | (self.leaders == len(self.tokens) - 1))

    def _lost(self, first: Ints, past: Ints) -> Ints:
        hashes, lines = self._spelt
        pairs = _paired(hashes[:-1], hashes[1:])[lines[:-1] == lines[1:]]
        lines = lines[:-1][lines[:-1] == lines[1:]]
        tops = lines[np.unique(pairs, return_index=True)[1]]
        bottoms = lines[::-1][np.unique(pairs[::-1], return_index=True)[1]]
        near = (tops >= first.min()) & (bottoms < past.max()) & (bottoms - tops < LONGEST_RUN)
        inside = (tops[near] >= first[:, None]) & (bottoms[near] < past[:, None])
        return np.asarray(inside.sum(axis=1))

    def _fits(self, upper: Ints, lower: Ints) -> Flags:
        """A line is deeper below one that opens a block, and shallower if it closes one."""
        tokens = self.tokens
        last = self.leaders[(upper + 1).clip(max=len(self.leaders) - 1)] - 1
        ends_header = tokens.have(Role.COLON)[last - (tokens.kinds[last] == tokens.lexer.newline)]
        opens = tokens.have(*OPENERS)[last] | ends_header | (np.diff(self.depths)[upper] > 0)
        closes = tokens.have(*CLOSERS, Role.CLAUSE)[self.leaders[lower]]
        step = np.sign(self.margins[lower] - self.margins[upper])
        may_end = (tokens.lexer.indent >= 0) & ~opens & (step < 0)
        return np.asarray((step == opens.astype(np.int32) - closes) | may_end)

    @cached_property
    def _parents_pairs(self) -> list[Longs]:
        """The pairs of neighbours in each parent. Blank lines and our comments part none."""
        comments = np.setdiff1d(_line_hashes(self.tokens.text), self._hashes)
        parents = (_line_hashes(parent) for parent in self.context.parents)
        codes = (np.append(lines[~_among(lines, comments) & (lines != 0)], 0) for lines in parents)
        return [np.sort(_paired(lines[:-1], lines[1:])) for lines in codes]

    @cached_property
    def _history(self) -> tuple[Flags, Flags, Flags]:
        """Whether each line is new, and whether it follows its neighbour in all parents, or any."""
        lines, committed = np.arange(len(self.leaders), dtype=np.int32), self.context.committed
        found = self._neighbours((lines - 1).clip(0), lines) | (lines == 0)
        is_new = ~self.lines_in(committed) if committed else lines < 0
        return is_new, found.all(axis=0), found.any(axis=0) | (not len(found))


@lru_cache(1)
def line_runs(context: ErrorContext) -> LineRuns:
    """Those who propose runs and those who describe them share the work."""
    return LineRuns(context)


def _characters(text: str) -> Longs:
    """A number for each. Their sum is a hash of a text, in which white space does not count."""
    return _CHARACTERS[np.frombuffer(text.encode("ascii", "replace"), np.uint8)]


@lru_cache(4)
def _line_hashes(text: str) -> Longs:
    ends = np.flatnonzero(np.frombuffer(f"{text}\n".encode("ascii", "replace"), np.uint8) == 10)
    return np.diff(_sums(_characters(text))[ends], prepend=0)


def _paired(left: Longs, right: Longs) -> Longs:
    return left * 1_000_003 + right


def _among(values: Longs, ordered: Longs) -> Flags:
    return np.asarray(np.append(ordered, -1)[ordered.searchsorted(values)] == values)


def _sums(values: np.ndarray) -> np.ndarray:
    """For each place up to the end, the sum of the values before it."""
    return np.concatenate([[0], np.cumsum(values)])
