"""Features of one edit: what it writes, and how that suits the file."""

from enum import IntEnum
from typing import SupportsInt

from tidyhook.context.changes import Change
from tidyhook.ranking.features.declaring import ABSENT, Features, Group
from tidyhook.ranking.features.stretches import Stretch
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.splices import spliced


class Edit:
    """A change in its place, with the text that it replaces and the text that it writes."""

    def __init__(self, stretch: Stretch, change: Change) -> None:
        self.stretch, self.change, self.reading = stretch, change, change.reading
        self.context, self.tokens = stretch.context, stretch.tokens
        self.old, self.new = stretch.text, change.spelling(self.tokens)


class Operation(IntEnum):
    """An edit of tokens, or else a reading."""

    INSERT = 0
    DELETE = 1
    REPLACE = 2
    READ = 3


FEATURES = Features[Edit, SupportsInt]()
_NO_CHARACTER, _BEYOND_ASCII = 0, 128
_COMMITTED_TOKENS = 4


@FEATURES.category(Group.EDIT)
def operation(edit: Edit) -> int:
    """Its `Operation`."""
    if edit.reading:
        return Operation.READ
    if edit.change.first == edit.change.past:
        return Operation.INSERT
    return Operation.REPLACE if edit.change.kinds else Operation.DELETE


@FEATURES.terminal(Group.EDIT)
def new(edit: Edit) -> int:
    """The first terminal that it writes."""
    return int(edit.change.kinds[0]) if edit.change.kinds else ABSENT


@FEATURES.measure(Group.COSTS)
def cost(edit: Edit) -> int:
    """Its cost in the lattice."""
    return edit.change.cost


@FEATURES.measure(Group.EDIT)
def size(edit: Edit) -> int:
    """How many tokens fewer there are after it."""
    return edit.change.shrinkage


@FEATURES.measure(Group.FILE)
def new_left(edit: Edit) -> int:
    """How often the pair of tokens that it makes on its left is written nearby."""
    return edit.context.pairs[edit.stretch.text_before, edit.new or edit.stretch.text_after]


@FEATURES.measure(Group.FILE)
def new_right(edit: Edit) -> int:
    """The same on its right."""
    return edit.context.pairs[edit.new or edit.stretch.text_before, edit.stretch.text_after]


@FEATURES.measure(Group.FILE)
def new_count(edit: Edit) -> int:
    """How often what it writes is a token nearby."""
    return edit.context.counts[edit.new] if edit.new else ABSENT


@FEATURES.measure(Group.SPACING)
def odd_fit(edit: Edit) -> int:
    """Out of 20, how badly a token that it puts in suits the spaces that are there.

    In `f(a b)` a comma suits the space, and a dot does not.
    """
    tokens, (first, past, kinds, *_) = edit.tokens, edit.change
    if edit.reading or len(kinds) != 1 or not first or tokens.leaders[edit.stretch.following]:
        return ABSENT
    left = edit.context.space(int(tokens.kinds[first - 1]), kinds[0])
    right = edit.context.space(kinds[0], int(tokens.kinds[edit.stretch.following]))
    has_left = tokens.starts[first] > tokens.ends[first - 1]
    if first == past:
        return round(20 * ((1 - left) * (1 - right) if has_left else min(left, right)))
    has_right = tokens.starts[edit.stretch.following] > tokens.ends[past - 1]
    return round(10 * float(abs(has_left - left) + abs(has_right - right)))


@FEATURES.measure(Group.SPELLING)
def likeness(edit: Edit) -> int:
    """Out of 10, how many letters the old and the new text share."""
    if not (edit.old and edit.new):
        return ABSENT
    typed, meant = edit.old[:20].lower(), edit.new.lower()
    return 10 * sum(letter in meant for letter in typed) // max(len(typed), len(meant))


@FEATURES.measure(Group.SPELLING)
def doubled(edit: Edit) -> bool:
    """Whether the token that it drops or adds has a twin beside it, as in `f(a,, b)`."""
    return (edit.old or edit.new) in (edit.stretch.text_before, edit.stretch.text_after)


@FEATURES.measure(Group.SPELLING)
def taken(edit: Edit) -> int:
    """How many characters it deletes."""
    return edit.change.taken(edit.tokens)


@FEATURES.measure(Group.SPELLING)
def given(edit: Edit) -> int:
    """How many characters it writes."""
    return sum(len(s.text) for s in edit.reading.splices) if edit.reading else len(edit.new)


@FEATURES.measure(Group.SPELLING)
def splices(edit: Edit) -> int:
    """In how many places a reading changes the text."""
    return len(edit.reading.splices) if edit.reading else 0


@FEATURES.category(Group.SPELLING)
def typed(edit: Edit) -> int:
    """The character that a reading's last splice begins with."""
    return _character(edit.reading.splices[-1].text.lstrip(), 0) if edit.reading else _NO_CHARACTER


@FEATURES.category(Group.SPELLING)
def erased(edit: Edit) -> int:
    """The first character that this splice deletes."""
    start, end, _ = edit.reading.splices[-1] if edit.reading else (0, 0, "")
    return _character(edit.tokens.text[start:end].lstrip(), 0)


@FEATURES.category(Group.SPELLING)
def left_of(edit: Edit) -> int:
    """The character before that splice."""
    if not edit.reading:
        return _NO_CHARACTER
    return _character(edit.tokens.text, edit.reading.splices[-1].start - 1)


@FEATURES.category(Group.SPELLING)
def right_of(edit: Edit) -> int:
    """The character after that splice."""
    if not edit.reading:
        return _NO_CHARACTER
    return _character(edit.tokens.text, edit.reading.splices[-1].end)


@FEATURES.measure(Group.COMMIT)
def line_committed(edit: Edit) -> int:
    """Whether the last commit had its line."""
    if edit.context.committed is None:
        return ABSENT
    text, start = edit.tokens.text, int(edit.tokens.starts[edit.change.first])
    return text[line_start(text, start) : line_end(text, start)] in edit.context.committed_lines


@FEATURES.measure(Group.COMMIT)
def old_committed(edit: Edit) -> int:
    """Whether the last commit had the tokens around it as they stand."""
    if edit.context.committed is None:
        return ABSENT
    left, right = _surroundings(edit)
    return edit.context.was_committed(edit.tokens.text[left:right])


@FEATURES.measure(Group.COMMIT)
def new_committed(edit: Edit) -> int:
    """Whether the last commit had them as it leaves them."""
    if edit.context.committed is None:
        return ABSENT
    text, (left, right) = edit.tokens.text, _surroundings(edit)
    if edit.reading:
        return edit.context.was_committed(spliced(text, edit.reading.splices, left, right))
    start = int(edit.tokens.starts[edit.change.first])
    return edit.context.was_committed(
        text[left:start] + edit.new + text[start + len(edit.old) : right]
    )


def _character(text: str, offset: int) -> int:
    """A character as a category. All letters are one, and so are all digits."""
    if not 0 <= offset < len(text):
        return _NO_CHARACTER
    if text[offset].isalnum():
        return ord("0" if text[offset].isdigit() else "a")
    return min(ord(text[offset]), _BEYOND_ASCII)


def _surroundings(edit: Edit) -> tuple[int, int]:
    """The span of the edit and a few tokens on each side."""
    tokens, change = edit.tokens, edit.change
    left = int(tokens.starts[max(change.first - _COMMITTED_TOKENS, 0)])
    right = int(tokens.ends[min(change.past + _COMMITTED_TOKENS, len(tokens)) - 1])
    if edit.reading:
        return min(left, edit.reading.splices[0].start), max(right, edit.reading.splices[-1].end)
    return left, right
