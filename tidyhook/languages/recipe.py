"""What the settings say of a language."""

from typing import NamedTuple


class Recipe(NamedTuple):
    """Two paths, and the name of a tree-sitter package."""

    grammar: str = ""
    model: str = ""
    tree_sitter: str = ""
    earlier: tuple[str, ...] = ()
    """For one file in a package's language: its earlier texts, whose errors are old."""

    @property
    def is_own(self) -> bool:
        """Whether it defines a language, and does not just give a built-in one a model."""
        return bool(self.grammar or self.tree_sitter)
