"""What ranking asks of each token and each candidate: n-grams, brackets and trees."""

from tidyhook.engine.arrays import (
    ANCHOR,
    CLOSES,
    ENDS,
    FLAGGED,
    FREE,
    INNER,
    ITEMS,
    MAX_SURPRISE,
    MISFIT,
    OPENS,
    PARENT_BRACKET,
    PARTNER,
    SEPARATES,
    STRAY_CLOSER,
    TOO_SHALLOW,
    UNEVEN,
    WORD_BITS,
    ByteRows,
    Bytes,
    IntRows,
    Ints,
    Longs,
    Ngrams,
)
from tidyhook.engine.kernels.hashing import slot_of
from tidyhook.engine.native import helper, kernel


@helper
def surprise(ngrams: Ngrams, context: int, word: int) -> int:
    keys, values = ngrams.table
    cost = 0
    for length in range(ngrams.order - 1, -1, -1):
        key = (context & ((1 << length * WORD_BITS) - 1)) << WORD_BITS
        slot = slot_of(keys, key | word)
        if keys[slot] != FREE:
            return int(min(cost + values[slot], MAX_SURPRISE))
        slot = slot_of(keys, key)
        if keys[slot] != FREE:
            cost += values[slot]
    return cost


@kernel
def surprises(ngrams: Ngrams, contexts: Longs, words: Ints, costs: Ints) -> None:
    for position in range(len(words)):
        costs[position] = surprise(ngrams, contexts[position], words[position])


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
