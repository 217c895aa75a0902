"""Trees of texts that differ little from the one before, as the repairs of one file do.

tree-sitter parses again only what has changed, which takes a hundredth of the time.
"""

import tree_sitter

from tidyhook.text.trees import sitter

_last: dict[str, tuple[bytes, tree_sitter.Tree]] = {}
"""Under its grammar, the last text, and the last tree without an error, edited to fit that text.

Whoever edits the tree takes it out first.
"""


def reparse(grammar: str, data: bytes) -> tree_sitter.Node | None:
    """As `sitter.parse`, from the kept tree if its text was much like this one.

    The nodes are of no use after the next call.
    """
    last = _last.pop(grammar, None)
    forget()
    old = _edited(*last, data) if last else None
    del last  # or two large trees would be in memory at once
    new = sitter.tree(grammar, data, recover=False, old=old)
    if kept := new if new and not new.root_node.has_error else old:
        _last[grammar] = data, kept
    return new.root_node if new else None


def forget() -> None:
    """Let go of the kept tree, which takes some 30 times the memory of its text."""
    _last.clear()


def _edited(old: bytes, tree: tree_sitter.Tree, new: bytes) -> tree_sitter.Tree | None:
    """The tree of the old text, told which stretch has changed. None if most of the text has."""
    start, tail = shared_ends(old, new)
    if start + tail < len(new) // 4:
        return None
    old_end, new_end = len(old) - tail, len(new) - tail
    points = _point(new, start), _point(old, old_end), _point(new, new_end)
    tree.edit(start, old_end, new_end, *points)
    return tree


def shared_ends(old: bytes, new: bytes) -> tuple[int, int]:
    """How many bytes two texts have in common at their start, and after those at their end."""
    start = _shared_start(old, new)
    return start, _shared_start(old[start:][::-1], new[start:][::-1])


def _shared_start(one: bytes, other: bytes) -> int:
    """How many bytes the two begin with alike."""
    low, high = 0, min(len(one), len(other))
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if one[low:middle] == other[low:middle] else (low, middle - 1)
    return low


def _point(data: bytes, offset: int) -> tuple[int, int]:
    return data.count(b"\n", 0, offset), offset - data.rfind(b"\n", 0, offset) - 1
