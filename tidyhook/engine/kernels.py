"""All compiled code. It is written for numba, and `native.py` calls the result.

The method is that of Considine, "Syntax Repair as Language Intersection". `fill_chart` is its
matrix closure, over least costs in place of Booleans. `decode` is its derivative: it extends
prefixes best first, and the chart tells it exactly which can still become a sentence.
`arrays.py` gives the shapes and invariants. Each kernel does a bounded amount of work per call.
"""

import numpy as np

from tidyhook.engine.arrays import (
    ANCHOR,
    ARC,
    BOUNDED,
    CLOSES,
    CONTEXT,
    COST,
    DEAD,
    EDITED,
    EDITS,
    ENDS,
    EXPANDED,
    FLAGGED,
    FLOOR,
    FOUND,
    FREE,
    FULL,
    INFINITE,
    INNER,
    ITEMS,
    LABEL,
    LANES,
    MAX_SURPRISE,
    MEMOS,
    MISFIT,
    NODES,
    NOTHING,
    OPENS,
    PARENT,
    PARENT_BRACKET,
    PARTNER,
    PREFIX,
    QUEUED,
    ROOT,
    ROWS,
    SCORE,
    SEPARATES,
    SPELLING,
    SPENT,
    STACK,
    STACKS,
    STATE,
    STRAY_CLOSER,
    TARGET,
    TERMINAL,
    TOO_SHALLOW,
    UNEVEN,
    USED,
    WORD,
    WORD_BITS,
    Automaton,
    Bounds,
    ByteRows,
    Bytes,
    Chart,
    Guide,
    IntRows,
    Ints,
    LongRows,
    Longs,
    Map,
    Ngrams,
    Search,
    Stacks,
    Tables,
)
from tidyhook.engine.native import helper, kernel

_LOW_16 = (1 << 16) - 1
_LOW_32 = (1 << 32) - 1
_LOW_63 = (1 << 63) - 1
_MAX_SAVING = 48
_BATCH = 3
"""A node's edits are queued in batches that span this much cost, as most are never reached."""


# Hash tables and ranking


@helper
def _times(value: int, factor: int) -> int:
    """The low 63 bits of a product. Signed overflow is undefined in numba, so this is unsigned."""
    return int(np.int64(np.uint64(value) * np.uint64(factor) & np.uint64(_LOW_63)))


@helper
def _mix(value: int) -> int:
    value = _times(value ^ value >> 31 ^ 0x632BE59BD9B4E019, 0x2545F4914F6CDD1D)
    value = _times(value ^ value >> 29, 0x3C79AC492BA7B653)
    return value ^ value >> 32


@helper
def _slot(keys: Longs, key: int) -> int:
    """Where the key is, or else where it belongs."""
    mask = len(keys) - 1
    slot = _times(key, 0x2545F4914F6CDD1D) >> 32 & mask
    while keys[slot] != key and keys[slot] != FREE:
        slot = (slot + 1) & mask
    return slot


@kernel
def insert_all(keys: Longs, values: Ints, table: Map) -> None:
    for entry in range(len(keys)):
        if keys[entry] != FREE:
            slot = _slot(table.keys, keys[entry])
            table.keys[slot], table.values[slot] = keys[entry], values[entry]


@helper
def _surprise(ngrams: Ngrams, context: int, word: int) -> int:
    keys, values = ngrams.table
    cost = 0
    for length in range(ngrams.order - 1, -1, -1):
        key = (context & ((1 << length * WORD_BITS) - 1)) << WORD_BITS
        slot = _slot(keys, key | word)
        if keys[slot] != FREE:
            return int(min(cost + values[slot], MAX_SURPRISE))
        slot = _slot(keys, key)
        if keys[slot] != FREE:
            cost += values[slot]
    return cost


@kernel
def surprises(ngrams: Ngrams, contexts: Longs, words: Ints, costs: Ints) -> None:
    for position in range(len(words)):
        costs[position] = _surprise(ngrams, contexts[position], words[position])


@kernel
def nest(roles: Bytes, margins: Ints, leaders: Bytes, nesting: IntRows) -> None:
    """Match brackets of any shape, and note where the indentation disagrees with them.

    `margins` holds the indentation of each token's line, and `leaders` whether it is first on it.
    """
    top, anchor = -1, 0
    for token in range(len(roles)):
        role, margin, misfit = roles[token], margins[token], 0
        if leaders[token]:
            anchor = margin
        if leaders[token] and top >= 0:
            settled = nesting[FLAGGED, top]
            if role == CLOSES:
                misfit = STRAY_CLOSER * (margin != nesting[ANCHOR, top] and margin != margins[top])
            elif margin <= nesting[ANCHOR, top]:
                misfit = TOO_SHALLOW & ~settled
            elif nesting[INNER, top] < 0:
                nesting[INNER, top] = margin
            elif margin != nesting[INNER, top] and roles[token - 1] >= CLOSES:
                misfit = UNEVEN & ~settled
            nesting[FLAGGED, top] |= misfit
        nesting[PARENT_BRACKET, token], nesting[MISFIT, token] = top, misfit
        nesting[PARTNER, token], nesting[INNER, token] = -1, -1
        nesting[ANCHOR, token], nesting[FLAGGED, token], nesting[ITEMS, token] = anchor, 0, 0
        if top >= 0:
            before = token - 1
            if roles[before] == CLOSES:
                before = nesting[PARTNER, before]
            if before != top:
                nesting[ITEMS, token] = nesting[ITEMS, before] + (roles[before] == SEPARATES)
        if role == OPENS:
            top = token
        elif role == CLOSES and top >= 0:
            nesting[PARTNER, token], nesting[PARTNER, top] = top, token
            anchor = anchor if leaders[token] else min(anchor, nesting[ANCHOR, top])
            top = nesting[PARENT_BRACKET, top]
        elif role == ENDS:
            top = -1


@kernel
def sum_trees(nodes: IntRows, sets: ByteRows, roots: Ints, rows: IntRows, sums: Longs) -> None:
    """Add up decision trees, for each row of features.

    A node is (feature, threshold, left, right); a leaf has the feature -1 and its value next.
    A feature `-2 - f` goes left if f's value is in the bit set that the threshold numbers.
    """
    for root in roots:
        for row in range(len(rows)):
            node = root
            while nodes[node, 0] != -1:
                feature, threshold = nodes[node, 0], nodes[node, 1]
                if feature >= 0:
                    left = rows[row, feature] <= threshold
                else:
                    value = rows[row, -2 - feature] & 255
                    left = (sets[threshold, value >> 3] >> (value & 7)) & 1 == 1
                node = nodes[node, 2] if left else nodes[node, 3]
            sums[row] += nodes[node, 1]


# Parser stacks


@helper
def _shift(tables: Tables, stacks: Stacks, stack: int, symbol: int, first: int, end: int) -> int:
    """Add the stack's items that move on `symbol` to `items[first:end]`; return the new end."""
    items = stacks.items
    offsets, pairs = tables.by_state
    for index in range(stacks.offsets[stack], stacks.offsets[stack + 1]):
        state = items[index] & _LOW_16
        for move in range(offsets[state], offsets[state + 1]):
            if pairs[move, 0] == symbol:
                item, place = items[index] - state + pairs[move, 1], first
                while place < end and items[place] != item:
                    place += 1
                if place == end and end < len(items):
                    items[end] = item
                    end += 1
    return end


@helper
def _predict(tables: Tables, stacks: Stacks, stack: int, first: int, end: int) -> int:
    """Append the rules that `items[first:end]` can begin with; return the new end."""
    items, marks = stacks.items, stacks.marks
    offsets, pairs = tables.by_state
    kernel_end, index = end, first
    while index < end:
        state = items[index] & _LOW_16
        for move in range(offsets[state], offsets[state + 1]):
            rule = pairs[move, 0]
            if rule >= tables.terminals and not marks[rule]:
                marks[rule] = 1
                items[end] = rule
                end += 1
        index += 1
    for index in range(kernel_end, end):
        rule, place = items[index], index
        marks[rule] = 0
        while place > kernel_end and items[place - 1] & _LOW_16 < rule:
            items[place] = items[place - 1]
            place -= 1
        items[place] = stack << 32 | rule << 16 | rule
    return end


@helper
def _advance(tables: Tables, stacks: Stacks, stack: int, terminal: int) -> int:
    """The stack after one more terminal; DEAD if it cannot follow, FULL if there is no room."""
    items, counts = stacks.items, stacks.counts
    keys, values = stacks.memo
    step = _mix(~(stack << 16 | terminal))
    slot = _slot(keys, step)
    if keys[slot] != FREE:
        return int(values[slot])
    first = stacks.offsets[counts[STACKS]]
    end = _shift(tables, stacks, stack, terminal, first, first)
    index = first
    while index < end:
        if tables.accepting[items[index] & _LOW_16]:
            end = _shift(
                tables, stacks, items[index] >> 32, items[index] >> 16 & _LOW_16, first, end
            )
        index += 1
    crowded = counts[STACKS] + 2 > len(stacks.offsets) or 2 * counts[MEMOS] > len(keys)
    if crowded or end + len(stacks.marks) > len(items):
        return FULL
    result = DEAD
    if end > first:
        kept, digest = first, 0
        for index in range(first, end):
            state = items[index] & _LOW_16
            if tables.by_state.offsets[state] < tables.by_state.offsets[state + 1]:
                items[kept] = items[index]
                digest ^= _mix(items[index])
                kept += 1
        slot = _slot(keys, digest)
        if keys[slot] == FREE:
            keys[slot], values[slot] = digest, counts[STACKS]
            stacks.offsets[counts[STACKS] + 1] = _predict(
                tables, stacks, counts[STACKS], first, kept
            )
            counts[STACKS] += 1
        result = values[slot]
    slot = _slot(keys, step)
    keys[slot], values[slot] = step, result
    counts[MEMOS] += 2
    return result


@kernel
def recognise(
    tables: Tables, stacks: Stacks, kinds: Ints, optional: Bytes, trail: Ints, position: int
) -> int:
    """Parse on from `trail[position]`, the stack before that token, and record each next stack.

    An optional token is read only if the token after it could not be. Returns the position of
    the token whose stack came out DEAD or FULL, or else the number of tokens.
    """
    while position < len(kinds):
        before = trail[position] + 0
        after = DEAD
        if optional[position] and position + 1 < len(kinds):
            after = _advance(tables, stacks, before, kinds[position + 1] + 0)
            after = before if after >= 0 else after
        if after == DEAD:
            after = _advance(tables, stacks, before, kinds[position] + 0)
        if after == DEAD and optional[position]:
            after = before
        trail[position + 1] = after
        if after < 0:
            break
        position += 1
    return position


# The chart


@helper
def _width(state: int) -> int:
    return (state // LANES + 1) * LANES


def relax_lanes(target: Bytes, to: int, source: Bytes, at: int, cost: int) -> bool:
    """Whether any fell. The compiler puts instructions of `simd.py` in place of these four."""
    old, total = target[to:][:LANES].copy(), source[at:][:LANES].astype(np.int32) + cost
    target[to : to + LANES] = np.minimum(old, total)
    return bool((total < old).any())


def clear_lanes(target: Bytes, to: int) -> None:
    target[to : to + LANES] = INFINITE


def lanes_within(left: Bytes, left_at: int, right: Bytes, right_at: int, bound: int) -> int:
    """A bit for each lane whose sum is within the bound."""
    pairs = zip(left[left_at:][:LANES].tolist(), right[right_at:][:LANES].tolist(), strict=True)
    return sum((a + b <= bound) << lane for lane, (a, b) in enumerate(pairs))


def lowest_bit(bits: int) -> int:
    return (bits & -bits).bit_length() - 1


@helper
def _relax(target: Bytes, to: int, source: Bytes, at: int, last: int, cost: int) -> None:
    """The min-plus update of one row from another, for the starts up to `last`."""
    for lane in range(0, last + 1, LANES):
        relax_lanes(target, to + lane, source, at + lane, cost)


@helper
def _read_arcs(tables: Tables, automaton: Automaton, chart: Chart, end: int) -> None:
    """Fill the rows of the terminals, and of nothing, that end at this state."""
    costs, symbols = chart.costs, len(tables.accepting)
    base, width = chart.offsets[end], _width(end)
    for index in range(base, chart.offsets[end + 1]):
        costs[index] = INFINITE
    costs[base + symbols * width + end] = 0
    offsets, pairs = automaton.entering
    for entry in range(offsets[end], offsets[end + 1]):
        arc, source = pairs[entry, 0], pairs[entry, 1] + 0
        label, cost = automaton.arcs[arc, LABEL], automaton.arcs[arc, COST] + 0
        lead = chart.offsets[source] + symbols * _width(source)
        if label >= NOTHING:
            row = symbols if label == NOTHING else label
            _relax(costs, base + row * width, costs, lead, source, cost)
        else:
            for terminal in range(tables.terminals):
                total = cost + automaton.menus[-2 - label, terminal]
                if total <= chart.bound:
                    _relax(costs, base + terminal * width, costs, lead, source, total)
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
        base, width = chart.offsets[end], _width(end)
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
            left_base, left_width = chart.offsets[start], _width(start)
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
                        _relax(costs, base + state * width, costs, at, start - 1, cost)
        _close_reach(tables, chart, end)


# The decoder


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
    rows, width = bounds.rows, _width(len(chart.least) - 1)
    for lane in range(first, width, LANES):
        ends = lanes_within(rows, after + lane, bounds.floors, symbol * width + lane, chart.bound)
        while ends:
            end = lane + lowest_bit(ends)
            ends &= ends - 1
            at = chart.offsets[end] + symbol * (lane + LANES)
            _relax(rows, to + first, chart.costs, at + first, lane - first, rows[after + end] + 0)


@helper
def _bound_stack(
    tables: Tables, chart: Chart, stacks: Stacks, bounds: Bounds, counts: Longs, stack: int
) -> None:
    """Compute a stack's rows from those of the stacks beneath it. Row 0 is scratch."""
    rows, stale = bounds.rows, stacks.marks
    offsets, pairs = tables.by_state
    symbols, last = len(stale), len(chart.least) - 1
    first, width = bounds.firsts[stack] + 0, _width(last)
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
            origin, rule, state = item >> 32, item >> 16 & _LOW_16, item & _LOW_16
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


@helper
def _push(search: Search, node: int, priority: int) -> None:
    queue, entry = search.queue, priority << 32 | _LOW_32 - node
    place = search.counts[QUEUED]
    search.counts[QUEUED] += 1
    while place and queue[(place - 1) >> 1] > entry:
        queue[place] = queue[(place - 1) >> 1]
        place = (place - 1) >> 1
    queue[place] = entry


@helper
def _pop(search: Search) -> None:
    search.counts[QUEUED] -= 1
    queue, size = search.queue, search.counts[QUEUED]
    place, child = 0, 1
    while child < size:
        if child + 1 < size and queue[child + 1] < queue[child]:
            child += 1
        if queue[size] <= queue[child]:
            break
        queue[place] = queue[child]
        place, child = child, 2 * child + 1
    queue[place] = queue[size]


@helper
def _expand(
    automaton: Automaton, chart: Chart, guide: Guide, bounds: Bounds, search: Search, node: int
) -> None:
    """Queue the node's next batch of children, and the node again if it has more.

    A child's total is the least cost of a sentence through it. Children by a menu with a total
    below the node's floor are queued already; the others all come in the first batch.
    """
    nodes, arcs = search.nodes, automaton.arcs
    state, floor = nodes[node, STATE], nodes[node, FLOOR]
    row_of, width = bounds.row_of[nodes[node, STACK]], _width(len(chart.least) - 1)
    expected = bounds.expected[nodes[node, STACK]]
    ceiling = floor + _BATCH if floor >= 0 else 0
    postponed, most_edits = INFINITE, guide.max_edits
    finish = bounds.rows[row_of[NOTHING] * width + state]
    if guide.lean and finish == 0:
        most_edits = nodes[node, USED]
    cheapest = bounds.rows[bounds.row_of[ROOT, NOTHING] * width]
    shared = nodes[node, SPENT] + finish == cheapest or not nodes[node, USED]
    for arc in range(automaton.leaving[state], automaton.leaving[state + 1]):
        label, target = arcs[arc, LABEL] + 0, arcs[arc, TARGET]
        used, menu = nodes[node, USED] + arcs[arc, EDITS], label < NOTHING
        if used > most_edits or (floor >= 0 and not menu) or search.visits[target] >= guide.beam:
            continue
        for choice in range(expected[0] + 0 if menu else int(row_of[label] >= 0)):
            terminal = expected[choice + 1] if menu else label  # NOTHING picks the last row
            cost = arcs[arc, COST] + (automaton.menus[-2 - label, terminal] if menu else 0)
            rest = bounds.rows[row_of[terminal] * width + target] + 0
            total = nodes[node, SPENT] + cost + rest
            if total > chart.bound or total < floor:
                continue
            parts = shared and used > 0 and total > cheapest
            if parts and _mix(arc << 16 ^ terminal) % guide.shares != guide.share:
                continue
            if menu and total >= ceiling:
                postponed = min(postponed, total)
                continue
            score = nodes[node, SCORE] + cost * guide.scale
            if arcs[arc, EDITS]:  # or an arc that passes over many words would win by that alone
                score += max(guide.estimates[state] - guide.estimates[target] - _MAX_SAVING, 0)
            context, prefix = nodes[node, CONTEXT], nodes[node, PREFIX]
            if terminal != NOTHING:
                word = terminal + 1 if menu else arcs[arc, WORD]
                score += _surprise(guide.ngrams, context, word)
                context = (context << WORD_BITS | word) & _LOW_63
            if terminal != NOTHING or arcs[arc, SPELLING]:
                prefix = _mix(prefix ^ (terminal if menu else arcs[arc, SPELLING]))
            child = search.counts[NODES]
            search.counts[NODES] += 1
            nodes[child, PARENT], nodes[child, ARC], nodes[child, TERMINAL] = node, arc, terminal
            nodes[child, STACK], nodes[child, STATE] = nodes[node, STACK], target
            nodes[child, SPENT], nodes[child, USED] = nodes[node, SPENT] + cost, used
            nodes[child, SCORE], nodes[child, FLOOR] = score, -1
            nodes[child, CONTEXT], nodes[child, PREFIX] = context, prefix
            nodes[child, EDITED] = child if arcs[arc, EDITS] else nodes[node, EDITED]
            _push(search, child, score + rest * guide.scale + guide.estimates[target])
    if postponed < INFINITE:
        nodes[node, FLOOR] = postponed
        ahead = (postponed - nodes[node, SPENT]) * guide.scale + guide.estimates[state]
        _push(search, node, nodes[node, SCORE] + ahead)


@helper
def _is_needless(search: Search, node: int) -> bool:
    """Whether a prefix with the first few of this one's edits, or all, got to the same place."""
    nodes, keys = search.nodes, search.seen.keys
    place, edited = _mix(nodes[node, STACK] << 32 | nodes[node, STATE]), nodes[node, EDITED]
    key = _mix(place ^ edited)
    while edited:
        edited = nodes[nodes[edited, PARENT], EDITED]
        if keys[_slot(keys, _mix(place ^ edited))] != FREE:
            return True
    slot = _slot(keys, key)
    known, keys[slot] = keys[slot] != FREE, key
    return bool(known)


@kernel
def decode(
    tables: Tables,
    automaton: Automaton,
    chart: Chart,
    guide: Guide,
    stacks: Stacks,
    bounds: Bounds,
    search: Search,
    steps: int,
    margin: int,
) -> int:
    """Search on until `found` is full, `steps` nodes are expanded in all, or no node is left
    within `margin` of the first sentence. Returns FULL if it stopped for lack of room, or else 0.
    """
    nodes, counts, last = search.nodes, search.counts, len(chart.least) - 1
    rows_needed = (len(stacks.marks) + 1) * _width(last)
    while counts[QUEUED] and counts[FOUND] < len(search.found) and counts[EXPANDED] < steps:
        if counts[FOUND] and search.queue[0] >> 32 > nodes[search.found[0], SCORE] + margin:
            break
        node = _LOW_32 - (search.queue[0] & _LOW_32)
        state, stack, fresh = nodes[node, STATE], nodes[node, STACK], nodes[node, FLOOR] < 0
        arcs = automaton.leaving[state + 1] - automaton.leaving[state]
        if (
            counts[NODES] + arcs * tables.terminals >= len(nodes)
            or counts[ROWS] * _width(last) + rows_needed > len(bounds.rows)
            or counts[BOUNDED] >= len(bounds.row_of)
            or 3 * counts[EXPANDED] >= len(search.seen.keys)
        ):
            return FULL
        key = _mix(nodes[node, PREFIX] ^ state)
        slot = _slot(search.seen.keys, key)
        if fresh and (search.visits[state] >= guide.beam or search.seen.keys[slot] != FREE):
            _pop(search)
            continue
        if fresh and state != last and nodes[node, TERMINAL] != NOTHING:
            stack = _advance(tables, stacks, stack, nodes[node, TERMINAL])
            if stack == FULL:
                return FULL
        _pop(search)
        search.seen.keys[slot], nodes[node, STACK] = key, stack
        counts[EXPANDED] += 1
        if state == last:
            search.found[counts[FOUND]] = node
            counts[FOUND] += 1
            continue
        if stack == counts[BOUNDED] or state < bounds.firsts[stack]:
            counts[BOUNDED] += stack == counts[BOUNDED]
            bounds.firsts[stack] = state // LANES * LANES
            _bound_stack(tables, chart, stacks, bounds, counts, stack)
        if fresh and guide.lean and _is_needless(search, node):
            continue
        search.visits[state] += fresh
        _expand(automaton, chart, guide, bounds, search, node)
    return 0


@kernel
def trace(nodes: LongRows, found: Ints, steps: IntRows, offsets: Ints) -> None:
    """Write each sentence's path as rows of (arc, terminal), as far as `steps` has room."""
    for sentence in range(len(found)):
        node, end = found[sentence] + 0, offsets[sentence] + 0
        while node:
            node, end = nodes[node, PARENT], end + 1
        offsets[sentence + 1] = end
        node = found[sentence] + 0
        while node and end <= len(steps):
            end -= 1
            steps[end, 0], steps[end, 1] = nodes[node, ARC], nodes[node, TERMINAL]
            node = nodes[node, PARENT]
