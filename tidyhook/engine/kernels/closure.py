"""Filling the chart: a matrix closure, over least costs in place of Booleans."""

from tidyhook.engine.arrays import (
    COST,
    INFINITE,
    LABEL,
    NOTHING,
    Automaton,
    ByteRows,
    Bytes,
    Chart,
    Tables,
)
from tidyhook.engine.kernels.lanes import padded_width, relax
from tidyhook.engine.native import helper, kernel


@helper
def _read_arcs(tables: Tables, automaton: Automaton, chart: Chart, end: int) -> None:
    """Fill the rows of the terminals, and of nothing, that end at this state."""
    costs, symbols = chart.costs, len(tables.accepting)
    base, width = chart.offsets[end], padded_width(end)
    for index in range(base, chart.offsets[end + 1]):
        costs[index] = INFINITE
    costs[base + symbols * width + end] = 0
    offsets, pairs = automaton.entering
    for entry in range(offsets[end], offsets[end + 1]):
        arc, source = pairs[entry, 0], pairs[entry, 1] + 0
        label, cost = automaton.arcs[arc, LABEL], automaton.arcs[arc, COST] + 0
        lead = chart.offsets[source] + symbols * padded_width(source)
        if label >= NOTHING:
            row = symbols if label == NOTHING else label
            relax(costs, base + row * width, costs, lead, source, cost)
        else:
            for terminal in range(tables.terminals):
                total = cost + automaton.menus[-2 - label, terminal]
                if total <= chart.bound:
                    relax(costs, base + terminal * width, costs, lead, source, total)
        if label == NOTHING:
            for symbol in range(symbols):
                chart.reach[end, symbol] = min(
                    chart.reach[end, symbol], chart.reach[source, symbol] + cost
                )


@helper
def _close_cell(
    tables: Tables, chart: Chart, cell: Bytes, stale: Bytes, start: int, end: int
) -> None:
    """Apply the productions in which one side covers the cell and the other only loops."""
    lowest = 0
    while lowest < len(cell):
        begin, lowest = lowest, len(cell)
        for symbol in range(begin, len(cell)):
            if not stale[symbol]:
                continue
            stale[symbol] = 0
            for side in range(2):
                offsets, pairs = tables.by_next if side else tables.by_symbol
                at = start if side else end
                for move in range(offsets[symbol], offsets[symbol + 1]):
                    state = pairs[move, 0]
                    total = cell[symbol] + 0 + chart.loops[at, pairs[move, 1]]
                    if total < cell[state]:
                        cell[state] = total
                        if start == end or total + chart.reach[start, state] <= chart.bound:
                            stale[state] = 1
                            if state <= symbol:
                                lowest = min(lowest, state)


@helper
def _close_reach(tables: Tables, chart: Chart, end: int) -> None:
    reach, loops = chart.reach[end], chart.loops[end]
    offsets, pairs = tables.by_state
    changed = True
    while changed:
        changed = False
        for state in range(len(reach) - 1, tables.terminals - 1, -1):
            if reach[state] <= chart.bound:
                for move in range(offsets[state], offsets[state + 1]):
                    symbol, following = pairs[move, 0], pairs[move, 1]
                    if reach[state] < reach[symbol]:
                        reach[symbol] = reach[state]
                        changed |= symbol > state
                    if reach[state] + 0 + loops[symbol] < reach[following]:
                        reach[following] = reach[state] + loops[symbol]
                        changed |= following > state


@kernel
def fill_chart(
    tables: Tables, automaton: Automaton, chart: Chart, scratch: ByteRows, first: int, last: int
) -> None:
    """Fill the rows that end at states `first` to `last - 1`. Earlier ones must be done."""
    costs, reach, bound = chart.costs, chart.reach, chart.bound
    symbols = len(tables.accepting)
    cell, stale = scratch[0], scratch[1]
    for end in range(first, last):
        _read_arcs(tables, automaton, chart, end)
        base, width = chart.offsets[end], padded_width(end)
        loops, least = chart.loops[end], chart.least[end]
        for symbol in range(symbols):
            loops[symbol] = 0 if tables.accepting[symbol] else costs[base + symbol * width + end]
            stale[symbol] = loops[symbol] <= bound
        _close_cell(tables, chart, loops, stale, end, end)
        for symbol in range(symbols):
            costs[base + symbol * width + end] = loops[symbol]
        for start in range(end - 1, -1, -1):
            alive, before = False, reach[start]
            for symbol in range(symbols):
                cell[symbol] = costs[base + symbol * width + start]
            for symbol in range(symbols):
                useful = cell[symbol] + 0 + before[symbol] <= bound
                stale[symbol] = useful
                alive |= useful
            if not alive:
                continue
            _close_cell(tables, chart, cell, stale, start, end)
            left_base, left_width = chart.offsets[start], padded_width(start)
            for symbol in range(symbols):
                cost = cell[symbol] + 0
                if cost + before[symbol] > bound:
                    continue
                costs[base + symbol * width + start] = cost
                least[symbol] = min(least[symbol], cost + before[symbol])
                offsets, pairs = tables.by_symbol
                for move in range(offsets[symbol], offsets[symbol + 1]):
                    total = cost + before[pairs[move, 0]]
                    reach[end, pairs[move, 1]] = min(reach[end, pairs[move, 1]], total)
                offsets, pairs = tables.by_next
                for move in range(offsets[symbol], offsets[symbol + 1]):
                    state, left = pairs[move, 0], pairs[move, 1]
                    if cost + chart.least[start, left] <= bound:
                        at = left_base + left * left_width
                        relax(costs, base + state * width, costs, at, start - 1, cost)
        _close_reach(tables, chart, end)
