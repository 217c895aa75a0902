"""What a patch does to the tree of keys in YAML, or of elements in XML."""

from typing import NamedTuple


class Effect(NamedTuple):
    """Counts near the patch, to be compared with those of its rivals.

    *Usual* is what the file has elsewhere, and *odd* is what it has not.
    """

    entries: int = 0
    """Keys and items, or elements."""
    usual_parents: int = 0
    """Keys that the file has elsewhere, under a key that they are usually under."""
    usual_columns: int = 0
    usual_siblings: int = 0
    """Such keys after a key that they are usually beside."""
    odd_parents: int = 0
    odd_columns: int = 0
    odd_siblings: int = 0
    """In XML, elements that have a sibling of their name, where the file has no other such."""
    odd_steps: int = 0
    """Blocks that are indented by another step than most."""
    unlike_siblings: int = 0
    """Entries with a block after one with a value, or the reverse."""
    empty_keys: int = 0
    """Keys with no value at all."""
    wordy_keys: int = 0
    """Keys that read like a sentence."""
    folded_items: int = 0
    """Lines that begin like an item, but go on with a plain value."""
    long_values: int = 0
    """Values, plain or quoted, that run over lines."""
    repeated_keys: int = 0
    """Keys on the patch's lines that have a twin."""
    new_parents: int = 0
    """Entries that get another parent."""
    columns_moved: int = 0
    """How far it shifts a line, at most."""
    unpaired_tags: int = 0
    uneven_children: int = 0
    """Elements whose children or end tag are out of line."""
    facts: int = 0
    """Different facts about the elements, such as that `<ul>` holds `<li>`."""
