"""Features of the stretch of tokens that a change replaces, whatever it puts there."""

from enum import IntEnum
from typing import SupportsInt

from tidyhook.context.error import ErrorContext
from tidyhook.ranking.features.declaring import ABSENT, Features, Group
from tidyhook.text.hunks import bracket_balance


class Stretch:
    """The tokens from `first` up to `past`. That of an insertion is empty."""

    def __init__(self, context: ErrorContext, first: int, past: int) -> None:
        tokens = context.tokens
        self.context, self.tokens, self.first, self.past = context, tokens, first, past
        self.following = min(past, len(tokens) - 1)
        self.text = (
            tokens.text[tokens.starts[first] : tokens.ends[past - 1]] if past > first else ""
        )
        self.text_before = tokens.spelling(first - 1)
        self.text_after = tokens.spelling(self.following)
        self.written_before = max(tokens.written(first - 1, -1), 0)
        self.written_after = tokens.written(self.following, 1)
        self.opener = tokens.nesting.parents[first]
        self.offset = int(tokens.starts[first] if self.text else tokens.ends[self.written_before])
        self.hunk = context.nearest_hunk(self.offset)


class Gap(IntEnum):
    """The white space before a token."""

    NONE = 0
    ONE_SPACE = 1
    TWO_SPACES = 2
    MORE_SPACES = 3
    LINE_END = 4
    BLANK_LINE = 5
    EDGE_OF_TEXT = 6


FEATURES = Features[Stretch, SupportsInt]()
_LONGEST_LINE = 60


@FEATURES.terminal(Group.EDIT)
def old(stretch: Stretch) -> int:
    """Its first terminal."""
    is_empty = stretch.past == stretch.first
    return ABSENT if is_empty else int(stretch.tokens.kinds[stretch.first])


@FEATURES.terminal(Group.EDIT)
def before(stretch: Stretch) -> int:
    """The terminal before it."""
    return int(stretch.tokens.kinds[stretch.first - 1])


@FEATURES.terminal(Group.EDIT)
def after(stretch: Stretch) -> int:
    """The terminal after it."""
    return int(stretch.tokens.kinds[stretch.following])


@FEATURES.terminal(Group.EDIT)
def line_leader(stretch: Stretch) -> int:
    """The terminal that leads its line."""
    leader = stretch.first if stretch.text else stretch.written_before
    floor = max(leader - _LONGEST_LINE, 0)
    while leader > floor and not stretch.tokens.leaders[leader]:
        leader -= 1
    return int(stretch.tokens.kinds[leader])


@FEATURES.terminal(Group.EDIT)
def bracket(stretch: Stretch) -> int:
    """The bracket that it is in."""
    return int(stretch.tokens.kinds[stretch.opener])


@FEATURES.terminal(Group.EDIT)
def before_bracket(stretch: Stretch) -> int:
    """The terminal before that bracket, which tells a call from a condition or a block."""
    return int(stretch.tokens.kinds[stretch.opener - 1]) if stretch.opener > 0 else ABSENT


@FEATURES.terminal(Group.EDIT)
def second_before(stretch: Stretch) -> int:
    """The terminal before the last."""
    return int(stretch.tokens.kinds[max(stretch.first - 2, -1)])


@FEATURES.terminal(Group.EDIT)
def second_after(stretch: Stretch) -> int:
    """The terminal after the next."""
    return int(stretch.tokens.kinds[min(stretch.following + 1, len(stretch.tokens) - 1)])


@FEATURES.measure(Group.SPACING)
def lines_to_bracket(stretch: Stretch) -> int:
    """How many lines it lies below the bracket that it is in."""
    lines = stretch.tokens.lines
    return int(lines[stretch.first] - lines[stretch.opener]) if stretch.opener >= 0 else ABSENT


@FEATURES.measure(Group.SPACING)
def line_balance(stretch: Stretch) -> int:
    """How many more brackets its line opens than it closes."""
    tokens = stretch.tokens
    offset = int(tokens.starts[stretch.first if stretch.text else stretch.written_before])
    return bracket_balance(_line_around(tokens.text, offset))


@FEATURES.measure(Group.COMMIT)
def lines_to_hunk(stretch: Stretch) -> int:
    """How many lines lie between it and what differs from the last commit."""
    if not (hunk := stretch.hunk):
        return ABSENT
    text, offset = stretch.tokens.text, stretch.offset
    start, end = (offset, hunk.start) if offset < hunk.start else (max(hunk.end - 1, 0), offset)
    return text.count("\n", start, min(end, start + 5000))


@FEATURES.measure(Group.COMMIT)
def to_difference(stretch: Stretch) -> int:
    """How many characters lie between it and the very characters that differ."""
    if not (hunk := stretch.hunk):
        return ABSENT
    start, end = hunk.difference
    return min(max(start - stretch.offset - len(stretch.text), stretch.offset - end, 0), 300)


@FEATURES.measure(Group.COMMIT)
def hunk_growth(stretch: Stretch) -> int:
    """How many characters longer the nearest hunk is than what it replaced."""
    return len(stretch.hunk.new) - len(stretch.hunk.old) if stretch.hunk else ABSENT


@FEATURES.measure(Group.POSITION)
def to_error(stretch: Stretch) -> int:
    """How many tokens it lies past the error token."""
    return stretch.first - stretch.context.error_token


@FEATURES.measure(Group.POSITION)
def lines_to_error(stretch: Stretch) -> int:
    """How many lines it lies below the error token."""
    lines = stretch.tokens.lines
    return int(lines[stretch.first] - lines[stretch.context.error_token])


@FEATURES.measure(Group.POSITION)
def to_fault(stretch: Stretch) -> int:
    """How many tokens it lies past the place that the language's parser names."""
    return stretch.first - stretch.context.fault_token


@FEATURES.measure(Group.POSITION)
def lines_to_fault(stretch: Stretch) -> int:
    """How many lines it lies below that place."""
    lines = stretch.tokens.lines
    return int(lines[stretch.first] - lines[stretch.context.fault_token])


@FEATURES.measure(Group.SPACING)
def gap_left(stretch: Stretch) -> Gap:
    """The white space before it."""
    return _gap(stretch, stretch.first)


@FEATURES.measure(Group.SPACING)
def gap_right(stretch: Stretch) -> Gap:
    """The white space after it."""
    return _gap(stretch, stretch.following)


@FEATURES.measure(Group.SPACING)
def odd_left(stretch: Stretch) -> int:
    """Out of 20, how unusual the space before it is, or the lack of one."""
    return _oddness(stretch, stretch.first)


@FEATURES.measure(Group.SPACING)
def odd_right(stretch: Stretch) -> int:
    """The same after it."""
    return _oddness(stretch, stretch.following)


@FEATURES.measure(Group.SPACING)
def next_indent(stretch: Stretch) -> int:
    """How much deeper the line of the next token is than that of the last."""
    margins = stretch.tokens.margins
    return int(margins[stretch.written_after] - margins[stretch.written_before])


@FEATURES.measure(Group.SPACING)
def over_anchor(stretch: Stretch) -> int:
    """How much deeper the line of the next token is than the phrase of the open bracket."""
    tokens = stretch.tokens
    anchor = tokens.nesting.anchors[stretch.opener] if stretch.opener >= 0 else 0
    return int(tokens.margins[stretch.written_after] - anchor)


@FEATURES.measure(Group.SPACING)
def misfit(stretch: Stretch) -> int:
    """How the indentation disagrees with the brackets here: see `Nesting.misfits`."""
    return int(stretch.tokens.nesting.misfits[stretch.tokens.written(stretch.first, 1)])


@FEATURES.measure(Group.FILE)
def count(stretch: Stretch) -> int:
    """How often its text is a token nearby."""
    return stretch.context.counts[stretch.text] if stretch.text else ABSENT


@FEATURES.measure(Group.FILE)
def count_before(stretch: Stretch) -> int:
    """How often the token before it is written nearby."""
    return stretch.context.counts[stretch.text_before]


@FEATURES.measure(Group.FILE)
def old_left(stretch: Stretch) -> int:
    """How often the token before it goes on nearby as it does here."""
    return stretch.context.pairs[stretch.text_before, stretch.text or stretch.text_after]


@FEATURES.measure(Group.SPELLING)
def length(stretch: Stretch) -> int:
    """Its characters."""
    return len(stretch.text)


def _gap(stretch: Stretch, index: int) -> Gap:
    tokens = stretch.tokens
    left, right = tokens.written(index - 1, -1), tokens.written(index, 1)
    if left < 0 or right == len(tokens) - 1:
        return Gap.EDGE_OF_TEXT
    gap = tokens.text[tokens.ends[left] : tokens.starts[right]]
    if "\n" in gap:
        return Gap.LINE_END if gap.count("\n") == 1 else Gap.BLANK_LINE
    return Gap(min(len(gap), Gap.MORE_SPACES))


def _oddness(stretch: Stretch, index: int) -> int:
    tokens = stretch.tokens
    if not index or tokens.leaders[index] or tokens.starts[index] == tokens.ends[index]:
        return ABSENT
    chance = stretch.context.space(int(tokens.kinds[index - 1]), int(tokens.kinds[index]))
    return round(20 * (1 - chance if tokens.starts[index] > tokens.ends[index - 1] else chance))


def _line_around(text: str, offset: int) -> str:
    before, after = text[max(offset - 400, 0) : offset], text[offset : offset + 400]
    return before.rpartition("\n")[2] + after.partition("\n")[0]
