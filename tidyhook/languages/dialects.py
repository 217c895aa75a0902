"""A dialect that has a grammar of its own, such as Luau."""

from functools import cache
from pathlib import Path

from tidyhook.grammar.shipped import shipped_grammar
from tidyhook.languages.base import Language


@cache
def judge_by(folder: str, grammar: str) -> Language:
    """A language that only gives verdicts, by a further grammar in another language's folder."""
    language = Language(Path(folder).name, folder)
    language.grammar = shipped_grammar(Path(folder, grammar))
    language.manifest = language.manifest._replace(tree_sitter="")
    return language
