"""Which tokens of an answer are the text's own, and so keep their spelling."""

from collections.abc import Sequence

ONE, MANY = -1, -2
"""In place of a terminal: a hole, and a stub that is expanded."""


def kept(text: Sequence[int], answer: Sequence[int]) -> dict[int, int]:
    """The place in the text of each token of the answer that a cheapest alignment keeps."""
    # costs[i][j] is that of turning text[i:] into answer[j:].
    costs = [[len(answer) - j for j in range(len(answer) + 1)]]
    for kind in reversed(text):
        below, drop = costs[-1], int(kind >= 0)
        row = [cost + drop for cost in below]
        for j in reversed(range(len(answer))):
            changed = kind >= 0 and kind != answer[j]
            row[j] = min(row[j], below[j + 1] + changed, row[j + 1] + (kind != MANY))
        costs.append(row)
    costs.reverse()
    places, i, j = {}, 0, 0
    while i < len(text) and j < len(answer):
        if costs[i][j] == costs[i + 1][j + 1] + (text[i] >= 0 and text[i] != answer[j]):
            if text[i] == answer[j]:
                places[j] = i
            i, j = i + 1, j + 1
        elif costs[i][j] == costs[i + 1][j] + (text[i] >= 0):
            i += 1
        else:
            j += 1
    return places
