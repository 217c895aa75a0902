"""Readings that delete a run of lines: a doubled tail, an old header, a second declaration."""

import re
from collections.abc import Iterator

import numpy as np

from tidyhook.context.changes import LOOKAHEAD
from tidyhook.context.error import ErrorContext
from tidyhook.context.line_runs import LONGEST_RUN, LineRuns, line_runs
from tidyhook.engine.arrays import Ints
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Patch, Splice

_MOST_WEIGHED, _MOST_PARSED, _MOST_OFFERED = 600, 50, 7
_LEAST_PROMISE, _PROMISE_MARGIN = -1.0, 5.0
_ALIKE = 5
"""From this likeness on, two lines are versions of one."""


def readings(context: ErrorContext, goal: int) -> Iterator[Reading]:
    """The likeliest runs without which our grammar may get to the token `goal`."""
    lines = line_runs(context)
    first, past = _worth_weighing(lines)
    if not first.size:
        return
    promise = lines.evidence(first, past).promise
    order = np.argsort(-promise, kind="stable")[:_MOST_PARSED]
    offered, floor = list[tuple[int, int]](), _LEAST_PROMISE

    def offer(start: int, end: int) -> bool:
        run = _lowest(lines, start, end)
        is_new = run not in offered and _may_parse(lines, *run, goal)
        offered.extend([run] * is_new)
        return is_new

    for n in order.tolist():
        if promise[n] < floor or len(offered) >= _MOST_OFFERED:
            break
        if offer(int(first[n]), int(past[n])) and len(offered) == 1:
            floor = max(floor, promise[n] - _PROMISE_MARGIN)
            if _is_copy(lines, *offered[0]):
                break  # any other run would lose more
            if other := _other_version(lines, *offered[0]):
                offer(*other)
    yield from (_reading(lines, *run) for run in offered)


def _worth_weighing(lines: LineRuns) -> tuple[Ints, Ints]:
    """The runs that touch a suspect line, and that put the brackets right, are level or short."""
    size = len(lines.leaders)
    suspects_above = np.append(0, np.bincount(lines.suspects, minlength=size).cumsum())
    first = np.arange(min(lines.suspects[0] + 1, size - 1))[:, None]
    past = first + 1 + np.arange(min(LONGEST_RUN, size - 2))
    is_inside, past = (past < size) & (past - first < size - 1), past.clip(max=size - 1)
    touches = suspects_above[past + 1] > suspects_above[(first - 1).clip(0)]
    if lines.twin >= 0:
        touches = suspects_above[past] - suspects_above[first] == 1
    balances = lines.depths[past] - lines.depths[first] == lines.tokens.imbalance
    is_level = lines.margins[first] == lines.margins[past]
    places = np.nonzero(is_inside & touches & (balances | is_level | (past - first <= 3)))
    demerits = (places[1] + 1) * (1 + 2 * ~is_level[places]) * (1 + 4 * ~balances[places])
    best = np.argsort(demerits, kind="stable")[:_MOST_WEIGHED]
    return places[0][best].astype(np.int32), past[places][best].astype(np.int32)


def _may_parse(lines: LineRuns, first: int, past: int, goal: int) -> bool:
    """A quick test on the tokens as they are. Where deleting changes the layout, there is none."""
    parsed, lexer = lines.context.parsed, lines.tokens.lexer
    start, end = int(lines.leaders[first]), int(lines.leaders[past])
    if lexer.indent >= 0 or lexer.misaligned >= 0:
        return start <= lines.tokens.written(parsed.stop, 1)
    limit = min(max(goal, end + LOOKAHEAD // 20), len(lines.tokens))
    return start <= parsed.stop and parsed.tokens_read([(start, end, ())], limit) == limit


def _lowest(lines: LineRuns, first: int, past: int) -> tuple[int, int]:
    """In `a⏎b⏎a⏎b⏎`, any two lines in a row are the same run. The lowest stands for them all."""
    while past < len(lines.leaders) - 1 and _text(lines, first) == _text(lines, past):
        first, past = first + 1, past + 1
    return first, past


def _text(lines: LineRuns, line: int) -> str:
    text, start = lines.tokens.text, int(lines.starts[line])
    return text[line_start(text, start) : line_end(text, start)].rstrip()


def _is_copy(lines: LineRuns, first: int, past: int) -> bool:
    """Whether the lines just above are the same."""
    size = past - first
    return first >= size and all(
        _text(lines, n) == _text(lines, n - size) for n in range(first, past)
    )


def _other_version(lines: LineRuns, first: int, past: int) -> tuple[int, int] | None:
    """The run beside this one that begins as it does, or else ends so."""
    size, last = past - first, len(lines.leaders) - 1
    if _is_copy(lines, first, past):
        return first - size, first
    below = np.arange(past, min(past + 2 * size + 1, last))
    above = np.arange(max(first - 2 * size - 1, 0), first)
    if below.size and lines.likeness(first, past) >= _ALIKE:
        ends = lines.likeness(past - 1, below) - abs(below + 1 - past - size) / 2
        return past, int(below[ends.argmax()]) + 1
    if above.size and lines.likeness(past - 1, first - 1) >= _ALIKE:
        starts = lines.likeness(first, above) - abs(first - above - size) / 2
        return int(above[starts.argmax()]), first
    return None


def _reading(lines: LineRuns, first: int, past: int) -> Reading:
    """A cause is given for a copy or a version, unless the error already names the twin."""
    own, side = _named(lines, first, past), _side(lines, first, past)
    thing, verb = ("the line", "looks") if past == first + 1 else (f"{past - first} lines", "look")
    reading = Reading((_deletion(lines, first, past),), f"delete {thing}{side}", reflows=True)
    other = _other_version(lines, first, past)
    if not other or not _share_words(lines, (first, past), other):
        return reading
    rival: Patch = ()
    if _is_copy(lines, first, past):
        title, cause = f"delete the copy of {thing}", f"{own} {verb} like a copy of"
    else:
        place = "upper" if other[0] > first else "lower"
        title = reading.title if side else f"delete the {place} version"
        cause = f"{own}{side} {verb} like {_age(lines, (first, past), other)} version of"
        rival = (_deletion(lines, *_lowest(lines, *other)),)
    cause = f"{cause} {_named(lines, *other)}{_side(lines, *other)}" if lines.twin < 0 else ""
    return reading._replace(title=title, cause=cause, rival=rival)


def _share_words(lines: LineRuns, *runs: tuple[int, int]) -> bool:
    """Whether half the words of the wordier run are in the other. `b()` is no version of `c()`."""
    texts = (" ".join(_text(lines, n) for n in range(*run)) for run in runs)
    one, other = ({*re.findall(r"\w+", text)} for text in texts)
    return 2 * len(one & other) >= max(len(one), len(other))


def _named(lines: LineRuns, first: int, past: int) -> str:
    top, bottom = lines.tokens.lines[lines.leaders[[first, past - 1]]] + 1
    return f"line {top}" if top == bottom else f"lines {top}-{bottom}"


def _side(lines: LineRuns, first: int, past: int) -> str:
    """Which side of the merge has all these lines, if only one does."""
    has = [bool(lines.lines_in(side)[first:past].all()) for side in lines.context.sides]
    return "" if sum(has) != 1 else f" from {'our' if has[0] else 'their'} side of the merge"


def _age(lines: LineRuns, own: tuple[int, int], other: tuple[int, int]) -> str:
    committed = lines.context.committed
    if not committed or lines.context.sides:
        return "another"
    is_old = [bool(lines.lines_in(committed)[slice(*run)].all()) for run in (own, other)]
    return "another" if is_old[0] == is_old[1] else "an older" if is_old[0] else "a newer"


def _deletion(lines: LineRuns, first: int, past: int) -> Splice:
    """Of the blank lines and comments on its two sides, one lot stays."""
    (above, start), (end, below) = _gap(lines, first), _gap(lines, past)
    text = lines.tokens.text
    upper, lower = text[above:start], text[end:below]
    is_header = lines.likeness(first, past) >= _ALIKE
    if upper.strip() and first and (lower.strip() or (lower and not is_header)):
        return Splice(above, end, "")  # the comment above the run is the run's own
    if upper and lower and not lower.strip():
        return Splice(start, below, "")
    is_last = below == len(text) or lines.margins[past] < lines.margins[first]
    return Splice(above if (lower or is_last) and not upper.strip() else start, end, "")


def _gap(lines: LineRuns, line: int) -> tuple[int, int]:
    """The whole lines without code that stand above a line."""
    tokens, text = lines.tokens, lines.tokens.text
    last, end = tokens.written(int(lines.leaders[line]) - 1, -1), int(lines.starts[line])
    start = line_end(text, int(tokens.ends[last]) - 1) + 1 if last >= 0 else 0
    return min(start, line_start(text, end)), line_start(text, end)
