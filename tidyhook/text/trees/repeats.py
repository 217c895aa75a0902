"""A name that is declared twice in one scope, as a merge may leave it."""

from collections.abc import Hashable, Iterable, Iterator

from tree_sitter import Node

from tidyhook.text.trees.rules import spelling
from tidyhook.text.verdict.flaws import Flaw


def repeats(kind: str, names: Iterable[tuple[Hashable, Node]]) -> Iterator[Flaw]:
    """A flaw at each name whose key an earlier one has. Its offset counts bytes, as a rule's does.

    `names` are (key, node) in the order of the text. The key holds all that tells two apart, such
    as a method's name and its parameters' types. `kind` is a word for the message, as "method" is.
    """
    firsts: dict[Hashable, Node] = {}
    for key, name in names:
        if (first := firsts.setdefault(key, name)) is not name:
            yield repeat(kind, name, first)


def repeat(kind: str, name: Node, first: Node) -> Flaw:
    """The flaw of a name that clashes with the earlier one `first`."""
    message = f"duplicate {kind} {spelling(name)!r}: it is also on line {first.start_point[0] + 1}"
    return Flaw(name.start_byte, message)
