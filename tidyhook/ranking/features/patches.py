"""Features of the candidates' patches: the lines and characters that they change."""

import re
from collections import Counter
from functools import lru_cache

import numpy as np

from tidyhook.engine.arrays import Ints
from tidyhook.ranking.features.batch import Batch
from tidyhook.ranking.features.declaring import ABSENT, Features, Group
from tidyhook.text.hunks import bracket_balance
from tidyhook.text.lines import indentation, line_end, line_start
from tidyhook.text.splices import Patch, Splice, spliced

FEATURES = Features[Batch, Ints | int]()
_BLANK_LINE = re.compile(r"\n[ \t]*\n")
_VALUE = re.compile(r"""\w++|"[^"\n]*+"|'[^'\n]*+'""")
_SORTS = [
    *map(
        re.compile,
        (r"\w", "\n", "[\"'`]", r"\\", r"[(\[{<]", r"[)\]}>]", r"""[^\w\s"'`\\()\[\]{}<>]"""),
    )
]
_ECHO_NEAR = 12_000
_ECHO_SIZES = (1, 2, 4, 7, 12, 20)
_LONGEST_LINES = 3000


@FEATURES.measure(Group.SPELLING)
def places(batch: Batch) -> Ints:
    """In how many places it changes the text."""
    return batch.each_patch(len)


@FEATURES.measure(Group.SPACING)
def lines_added(batch: Batch) -> Ints:
    """How many more lines there are after it."""
    text = batch.context.tokens.text
    return batch.each_splice(lambda s: s.text.count("\n") - text.count("\n", s.start, s.end), sum)


@FEATURES.measure(Group.SPACING)
def shift(batch: Batch) -> Ints:
    """By how many columns it indents the first line that it moves."""
    return batch.each_splice(
        lambda splice: _margins(batch, splice)[1] - _margins(batch, splice)[0],
        lambda shifts: next(filter(None, shifts), 0),
    )


@FEATURES.measure(Group.SPACING)
def margins_off_step(batch: Batch) -> Ints:
    """How many more lines are indented by no multiple of the file's step."""
    context = batch.context
    step = len(context.tokens.indent_step(context.error_token).expandtabs(4))

    def growth(splice: Splice) -> int:
        old, new = _margins(batch, splice)
        return bool(new % step) - bool(old % step)

    return batch.each_splice(growth, sum)


@FEATURES.measure(Group.SPACING)
def step_below(batch: Batch) -> Ints:
    """How much deeper the next line is than the last that it touches, or 100 if that is blank."""
    text = batch.context.tokens.text

    def step(patch: Patch) -> int:
        start, end, _ = last = patch[-1]
        below = line_end(text, end) + 1
        if _BLANK_LINE.match(text, below - 1):
            return 100
        old, new = _margins(batch, last)
        here = new if old != new else len(indentation(text, start).expandtabs(4))
        return len(indentation(text, min(below, len(text))).expandtabs(4)) - here

    return batch.each_patch(step)


@FEATURES.measure(Group.SPELLING)
def spaces_spanned(batch: Batch) -> Ints:
    """The spaces on the line of its first splice after the first quote: a hash has none."""
    text = batch.context.tokens.text

    def spaces(splice: Splice) -> int:
        line = text[max(line_start(text, splice.start), splice.start - 200) : splice.start + 200]
        return min(line.partition("\n")[0].partition('"')[2].strip().count(" "), 5)

    return batch.each_splice(spaces, lambda counts: counts[0])


@FEATURES.measure(Group.SPELLING)
def line_words(batch: Batch) -> Ints:
    """The words on the line of its first splice: `category Core` is no sentence."""
    text = batch.context.tokens.text
    return batch.each_patch(lambda patch: _words_on_line(text, patch[0].start))


@FEATURES.measure(Group.SPELLING)
def words_above(batch: Batch) -> Ints:
    """The words on the line above that one, which is long if a sentence runs on."""
    text = batch.context.tokens.text
    return batch.each_patch(
        lambda patch: _words_on_line(text, max(line_start(text, patch[0].start) - 1, 0))
    )


def _words_on_line(text: str, offset: int) -> int:
    start = max(line_start(text, offset), offset - 200)
    return min(len(text[start : offset + 200].partition("\n")[0].split()), 12)


@FEATURES.measure(Group.HABITS)
def echo(batch: Batch) -> Ints:
    """For how many characters on each side a splice leaves text that the file has elsewhere."""
    text = batch.context.tokens.text

    def reach(splice: Splice) -> int:
        start, end, new = splice
        floor, found = max(start - _ECHO_NEAR, 0), 0
        for size in _ECHO_SIZES:
            around = text[max(start - size, 0) : start] + new + text[end : end + size]
            above = text.rfind(around, floor, start) >= 0
            if not above and text.find(around, end, end + _ECHO_NEAR) < 0:
                break
            found = size
        return found

    return batch.each_splice(reach, min)


@FEATURES.measure(Group.SPELLING)
def placements(batch: Batch) -> Ints:
    """How many candidates take and give the same characters, each in another place."""
    text = batch.context.tokens.text

    def exchange(patch: Patch) -> tuple[tuple[str, str], ...]:
        return tuple((text[a:b][:40].strip(), new[:40].strip()) for a, b, new in patch[:4])

    counts = Counter(map(exchange, batch.patches))
    return batch.each_patch(lambda patch: counts[exchange(patch)])


@FEATURES.measure(Group.SPELLING)
def unpaired_marks(batch: Batch) -> Ints:
    """How many brackets and backticks lack a partner within a string on its first line."""
    text = batch.context.tokens.text

    def unpaired(line: str) -> int:
        strings = (found[0] for found in _VALUE.finditer(line) if found[0][0] in "\"'")
        return sum(abs(bracket_balance(each)) + each.count("`") % 2 for each in strings)

    return batch.each_patch(lambda patch: unpaired(_first_line(text, patch)))


def _first_line(text: str, patch: Patch) -> str:
    """As the patch leaves it. A very long one counts as empty."""
    start, end = line_start(text, patch[0].start), line_end(text, patch[0].end)
    own = [splice for splice in patch if splice.end <= end]
    return (
        spliced(text, own, start, end).strip().rpartition("\n")[2]
        if end - start <= _LONGEST_LINES
        else ""
    )


@FEATURES.measure(Group.HABITS)
def shape_known(batch: Batch) -> Ints:
    """How many lines nearby have its first line's shape, up to 3: `a.b("c", 1)` is `_._(_,_)`."""
    text, offset = batch.context.tokens.text, batch.context.shown_at
    shapes = Counter(_shape(text[max(offset - _ECHO_NEAR, 0) : offset + _ECHO_NEAR]).split("\n"))

    return batch.each_patch(lambda patch: min(shapes[_shape(_first_line(text, patch))], 3))


def _shape(text: str) -> str:
    return _VALUE.sub("_", text).replace(" ", "").replace("\t", "")


@FEATURES.measure(Group.HABITS)
def repeats(batch: Batch) -> Ints | int:
    """How many errors above got the same repair, since an author repeats a slip."""
    context = batch.context
    return (
        batch.each_patch(lambda patch: context.earlier[context.shape(patch)])
        if context.earlier
        else ABSENT
    )


@FEATURES.category(Group.SPELLING)
def sorts_taken(batch: Batch) -> Ints:
    """Which of the `_SORTS` of character it deletes."""
    text = batch.context.tokens.text
    return batch.each_patch(lambda patch: _sorts("".join(text[a:b] for a, b, _ in patch[:8])))


@FEATURES.category(Group.SPELLING)
def sorts_given(batch: Batch) -> Ints:
    """Which it writes."""
    return batch.each_patch(lambda patch: _sorts("".join(new for _, _, new in patch[:8])))


@lru_cache(256)
def _sorts(text: str) -> int:
    """A bit for each sort. Spaces count only if there is nothing else."""
    return sum(1 << bit for bit, sort in enumerate(_SORTS) if sort.search(text)) or 128 * bool(text)


@FEATURES.measure(Group.COMMIT)
def old_places(batch: Batch) -> Ints | int:
    """In how many places it changes text that is as the last commit had it."""
    context = batch.context

    def is_old(splice: Splice) -> bool:
        hunk = context.nearest_hunk(splice.start)
        return not hunk or min(hunk.distance(splice.start), hunk.distance(splice.end)) > 1

    return batch.each_splice(is_old, sum) if context.hunks else ABSENT


@FEATURES.measure(Group.COMMIT)
def lines_restored(batch: Batch) -> Ints | int:
    """How many more of its lines are among those that the last commit had and the text lacks."""
    context, text = batch.context, batch.context.tokens.text
    gone = {line for hunk in context.suspect_hunks for line in hunk.old.split("\n") if line.strip()}

    def growth(patch: Patch) -> int:
        start, end = line_start(text, patch[0].start), line_end(text, patch[-1].end)
        if end - start > _LONGEST_LINES:
            return 0
        old, new = text[start:end].split("\n"), spliced(text, patch, start, end).split("\n")
        return max(sum(map(gone.__contains__, new)) - sum(map(gone.__contains__, old)), 0)

    if not context.hunks:
        return ABSENT
    return batch.each_patch(growth) if gone else np.zeros(len(batch.patches), np.int32)


def _margins(batch: Batch, splice: Splice) -> tuple[int, int]:
    """The width of a line's indentation before and after a splice that moves it; else zeros."""
    text, (start, end, new) = batch.context.tokens.text, splice
    if text[start - 1 : start] not in "\n" or (text[start:end] + new).strip(" \t"):
        return 0, 0
    old = indentation(text, start)
    return len(old.expandtabs(4)), len((new + old[end - start :]).expandtabs(4))
