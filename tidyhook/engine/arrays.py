"""The arrays that the kernels work on. Kernels allocate nothing; their callers do."""

from typing import Annotated, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Bytes: TypeAlias = NDArray[np.uint8]
Ints: TypeAlias = NDArray[np.int32]
Longs: TypeAlias = NDArray[np.int64]
# The same with two dimensions, which the compiler must be told.
ByteRows: TypeAlias = Annotated[Bytes, 2]
IntRows: TypeAlias = Annotated[Ints, 2]
LongRows: TypeAlias = Annotated[Longs, 2]

INFINITE = 255
"""The cost of the impossible. Sums of costs saturate here."""
LANES = 32
"""Bytes in one vector instruction. Rows of costs are padded to a multiple of this."""
WORD_BITS = 12
"""Bits for one word in the key of an n-gram."""
NOTHING = -1
"""The label of an arc that reads no terminal. Labels below it name menus: -2 is the first."""
NO_CONTEXT = sum(1 << WORD_BITS * place for place in range(5))
"""What comes before a sentence's first word: the word 1, which is END, over and over."""
MAX_SURPRISE = 88
"""No word costs more, however sure an n-gram model is that it cannot come."""
FREE = -1
"""The key of an unused slot in a `Map`."""

# Columns of `Automaton.arcs`.
SOURCE, TARGET, LABEL, COST, EDITS, WORD, SPELLING = range(7)
# Columns of `Search.nodes`.
PARENT, ARC, TERMINAL, STACK, STATE, SPENT, USED, SCORE, FLOOR, CONTEXT, PREFIX, EDITED = range(12)
# Entries of `Stacks.counts` and of `Search.counts`.
STACKS, MEMOS = range(2)
NODES, QUEUED, ROWS, BOUNDED, FOUND, EXPANDED = range(6)
# Stacks that every store begins with, and what `advance` returns in place of a stack.
ANYWHERE, ROOT, DEAD, FULL = 0, 1, -1, -2
# The roles of tokens in `nest`, the rows that it fills (see `Nesting`), and its kinds of misfit.
OPENS, CLOSES, SEPARATES, ENDS = range(1, 5)
PARENT_BRACKET, PARTNER, ITEMS, MISFIT, FLAGGED, ANCHOR, INNER = range(7)
STRAY_CLOSER, TOO_SHALLOW, UNEVEN = 1, 2, 4


class Map(NamedTuple):
    """A hash table with open addressing. Its length is a power of two; keys are not negative."""

    keys: Longs
    values: Ints


class Index(NamedTuple):
    """Pairs grouped by a key: those of key k are `pairs[offsets[k]:offsets[k + 1]]`."""

    offsets: Ints
    pairs: IntRows


class Tables(NamedTuple):
    """A grammar's transitions `state -> symbol next`, indexed by each of the three."""

    terminals: int
    start: int
    accepting: Bytes
    by_state: Index
    """(symbol, next)"""
    by_symbol: Index
    """(state, next)"""
    by_next: Index
    """(state, symbol)"""
    anywhere: Longs
    """The items of a parser that knows nothing of what came before."""


class Automaton(NamedTuple):
    """States are numbered so that no arc leads back. The first starts and the last accepts.

    An arc may lead to its own state, as an insertion does, if it has a cost. A free loop on the
    last state leaves the end open: whatever could follow is accepted, and is not spelt out.
    """

    arcs: IntRows
    """(arcs, 7), sorted by source. Paths whose arcs have equal spellings count as one."""
    leaving: Ints
    """(states + 1,) where each state's arcs begin."""
    entering: Index
    """(arc, source) by target; a state's loops come last."""
    menus: ByteRows
    """(menus, terminals) An arc with a menu reads any terminal, at this further cost."""


class Chart(NamedTuple):
    """The least cost at which each symbol leads from one state to another.

    The row of (end, symbol) holds a byte for each start. It begins at
    `offsets[end] + symbol * width(end)`. One more row than there are symbols holds the cost of
    reading nothing. An entry is exact if some sentence within `bound` uses it, and is never low.
    """

    bound: int
    costs: Bytes
    offsets: Longs
    least: ByteRows
    """(states, symbols) the least of each row's costs plus `reach` at their starts, loops aside."""
    reach: ByteRows
    """(states, symbols) the least cost of a prefix after which the symbol is expected."""
    loops: ByteRows
    """(states, symbols) the cost of deriving the symbol without leaving the state."""


class Stacks(NamedTuple):
    """Earley sets, each stored once, so that prefixes which leave a parser alike share one.

    An item packs (origin stack, rule, state) as 32, 16 and 16 bits. A stack lists its kernel
    items, then the rules that it predicts, in falling order, as items that start in it.
    """

    items: Longs
    offsets: Longs
    memo: Map
    """Stacks by the hash of their kernel, and by the hash of (earlier stack, terminal)."""
    marks: Bytes
    """(symbols,) scratch, all zero between calls."""
    counts: Longs


class Ngrams(NamedTuple):
    """Costs by packed n-gram. The word 0 holds a context's back-off cost."""

    order: int
    table: Map


class Guide(NamedTuple):
    """What orders the sentences, besides the costs of arcs."""

    ngrams: Ngrams
    scale: int
    """Units of score in one unit of arc cost."""
    estimates: Ints
    """(states,) the expected n-gram cost of the rest of a sentence."""
    max_edits: int
    beam: int
    """The most prefixes that may pass through one state. A limit makes the search incomplete."""
    lean: bool
    """Whether to drop a prefix once its last edits prove needless: when the rest parses as it
    is, or when the parser has the stack that it would have had without them."""
    share: int = 0
    shares: int = 1
    """Searches with different shares split the sentences between them, by the first step that
    leaves one edited and dearer than the cheapest. The cheapest themselves are in every share."""


class Bounds(NamedTuple):
    """For each stack and symbol, the least cost of finishing after it, from each state."""

    rows: Bytes
    """Flat rows of `width(last state)` bytes."""
    row_of: IntRows
    """(stacks, symbols + 1) or -1. The last entry is for finishing with nothing read first."""
    expected: Annotated[NDArray[np.int16], 2]
    """(stacks, terminals + 1) how many terminals can follow, then which."""
    firsts: Ints
    """(stacks,) its rows begin at the lanes of the earliest state in which it has been met."""
    floors: Bytes
    """A row for each symbol: the lesser of the chart's `least` and `loops`, by end."""


class Search(NamedTuple):
    """A tree of prefixes, and the queue of its leaves."""

    nodes: LongRows
    queue: Longs
    """A binary heap of (priority, node), the newest first among equals."""
    seen: Map
    visits: Ints
    """(states,)"""
    found: Ints
    """The last nodes of whole sentences."""
    counts: Longs
