"""How a check says which nodes it wants."""

from collections.abc import Callable, Iterable
from functools import partial

from tree_sitter import Node

from tidyhook.languages.javascript.early.scopes import Scope
from tidyhook.text.verdict.flaws import Flaw

Check = Callable[[Node, Scope], Iterable[Flaw]]
ONLY_SOME_TOOLS = ", which only some tools allow"
"""Ends the message of a flaw that only `--strict` reports."""
NEVER_DECLARED = " is exported, but never declared"
"""Ends the message of a flaw that only a whole module can have."""


class Checks:
    def __init__(self, *groups: "Checks") -> None:
        self.by_kind: dict[str, list[Check]] = {}
        self.on_entry: dict[str, list[Check]] = {}
        self.by_pattern: list[tuple[bytes, Check]] = []
        for group in groups:
            self.by_pattern += group.by_pattern
            for mine, theirs in ((self.by_kind, group.by_kind), (self.on_entry, group.on_entry)):
                mine.update({kind: mine.get(kind, []) + theirs[kind] for kind in theirs})

    def at(self, *kinds: str) -> Callable[[Check], None]:
        """Each node of these kinds, with the scope around it."""
        return partial(_add, self.by_kind, kinds)

    def inside(self, *kinds: str) -> Callable[[Check], None]:
        """Each node of these kinds, with the scope that it opens."""
        return partial(_add, self.on_entry, kinds)

    def matching(self, *patterns: bytes) -> Callable[[Check], None]:
        """The smallest node around each match. That may be a comment or a string."""
        return lambda check: self.by_pattern.extend((pattern, check) for pattern in patterns)


def _add(table: dict[str, list[Check]], kinds: Iterable[str], check: Check) -> None:
    for kind in kinds:
        table.setdefault(kind, []).append(check)
