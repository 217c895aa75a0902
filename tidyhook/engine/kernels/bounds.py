"""For a stack, the least cost of finishing a sentence from each state."""

from tidyhook.engine.arrays import (
    LANES,
    ROOT,
    ROWS,
    Bounds,
    Chart,
    Longs,
    Stacks,
    Tables,
)
from tidyhook.engine.kernels.lanes import (
    clear_lanes,
    lanes_within,
    lowest_bit,
    padded_width,
    relax,
    relax_lanes,
)
from tidyhook.engine.kernels.stacks import LOW_16
from tidyhook.engine.native import helper


@helper
def _row(bounds: Bounds, counts: Longs, stack: int, symbol: int, width: int) -> int:
    """Where the row of (stack, symbol) begins; it is made if it is new."""
    if bounds.row_of[stack, symbol] < 0:
        bounds.row_of[stack, symbol] = counts[ROWS]
        for lane in range(bounds.firsts[stack], width, LANES):
            clear_lanes(bounds.rows, counts[ROWS] * width + lane)
        counts[ROWS] += 1
    return int(bounds.row_of[stack, symbol] * width)


@helper
def _prepend(chart: Chart, bounds: Bounds, first: int, to: int, symbol: int, after: int) -> None:
    """Lower the row at `to` by the cost of `symbol` followed by the row at `after`."""
    rows, width = bounds.rows, padded_width(len(chart.least) - 1)
    for lane in range(first, width, LANES):
        ends = lanes_within(rows, after + lane, bounds.floors, symbol * width + lane, chart.bound)
        while ends:
            end = lane + lowest_bit(ends)
            ends &= ends - 1
            at = chart.offsets[end] + symbol * (lane + LANES)
            relax(rows, to + first, chart.costs, at + first, lane - first, rows[after + end] + 0)


@helper
def bound_stack(
    tables: Tables, chart: Chart, stacks: Stacks, bounds: Bounds, counts: Longs, stack: int
) -> None:
    """Compute a stack's rows from those of the stacks beneath it. Row 0 is scratch."""
    rows, stale = bounds.rows, stacks.marks
    offsets, pairs = tables.by_state
    symbols, last = len(stale), len(chart.least) - 1
    first, width = bounds.firsts[stack] + 0, padded_width(last)
    for symbol in range(symbols + 1):
        bounds.row_of[stack, symbol] = -1
    finish = _row(bounds, counts, stack, symbols, width)
    if stack == ROOT:
        rows[_row(bounds, counts, stack, tables.start, width) + last] = 0
        stale[tables.start] = 1
    again, first_pass = True, True
    while again:
        again = False
        for index in range(stacks.offsets[stack], stacks.offsets[stack + 1]):
            item = stacks.items[index]
            origin, rule, state = item >> 32, item >> 16 & LOW_16, item & LOW_16
            if not (stale[rule] if origin == stack else first_pass):
                continue
            after = bounds.row_of[origin, rule] * width
            if origin == stack:
                stale[rule] = 0
            if origin != stack or rule == tables.start:
                _prepend(chart, bounds, first, finish, state, after)
            in_scratch = -1
            for move in range(offsets[state], offsets[state + 1]):
                symbol, following = pairs[move, 0] + 0, pairs[move, 1] + 0
                source = after
                if offsets[following] < offsets[following + 1]:
                    source = 0
                    if following != in_scratch:
                        for lane in range(first, width, LANES):
                            clear_lanes(rows, lane)
                        _prepend(chart, bounds, first, source, following, after)
                        in_scratch = following
                lower = bounds.row_of[stack, symbol] < 0
                to = _row(bounds, counts, stack, symbol, width)
                for lane in range(first, width, LANES):
                    lower |= relax_lanes(rows, to + lane, rows, source + lane, 0)
                if lower and symbol >= tables.terminals:
                    stale[symbol] = 1
                    again |= origin == stack and symbol >= rule
        first_pass = False
    count = 0
    for terminal in range(tables.terminals):
        bounds.expected[stack, count + 1] = terminal
        count += bounds.row_of[stack, terminal] >= 0
    bounds.expected[stack, 0] = count
