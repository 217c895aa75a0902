"""The behaviour that all languages share. A check of valid text imports little beyond this."""

from __future__ import annotations

import os
from functools import cached_property

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from tidyhook.engine.arrays import Tables
    from tidyhook.engine.parser import Parser
    from tidyhook.grammar.compiled import Grammar
    from tidyhook.languages.lexer import Lexer
    from tidyhook.languages.manifest import Manifest
    from tidyhook.languages.splices import Reading
    from tidyhook.languages.tokens import Layout, Tokens


class Fault:
    """Where a text is rejected. `reason` is set if no repair of the syntax could help."""

    __slots__ = ("message", "offset", "reason")

    def __init__(self, offset: int, message: str, reason: str | None = None) -> None:
        self.offset, self.message, self.reason = offset, message, reason


class Language:
    """A language that its folder describes. Subclasses add what a grammar cannot say."""

    def __init__(self, name: str, folder: str) -> None:
        self.name, self.folder = name, folder
        shipped = os.path.join(folder, "model.npz")
        self.model_path = shipped if os.path.isfile(shipped) else None

    def fault(self, text: str) -> Fault | None:
        """The verdict: None if the text is valid."""
        if self.looks_valid(text):
            return None
        from tidyhook.languages.draft import grammar_fault

        return grammar_fault(self, text)

    def looks_valid(self, text: str) -> bool:
        """A quick test that spares most valid texts the grammar."""
        from tidyhook.languages.trees import looks_valid

        return looks_valid(self.manifest, text)

    def judge(self, broken: str) -> Callable[[str], Fault | None] | None:
        """The parser that must accept a repair of this text, if there is one but our grammar."""
        return None

    def fitness(self, text: str, start: int, end: int) -> int:
        """How the code around a span fares: 0 rejected, 1 parses, 2 also compiles; -1 unknown."""
        return -1

    def dialect(self, text: str) -> str | None:
        """Why a text with a fault should be skipped, as a dialect that we do not cover."""
        return None

    def layout(self, tokens: Tokens) -> Layout:
        """The tokens that white space stands for. By default, a NEWLINE after each line."""
        from tidyhook.languages.tokens import line_ends

        return line_ends(tokens)

    def continues(self, last: str, depth: int) -> bool:
        """Whether a statement goes on past a line that ends in this terminal, in these brackets."""
        return depth > 0

    def readings(self, tokens: Tokens, index: int) -> Iterator[Reading]:
        """Other readings of the text from this token on, beyond those that any language has."""
        yield from ()

    def parser(self) -> Parser:
        from tidyhook.engine.parser import Parser

        return Parser(self.tables)

    @cached_property
    def manifest(self) -> Manifest:
        from tidyhook.languages.manifest import read_manifest

        return read_manifest(os.path.join(self.folder, "language.toml"))

    @cached_property
    def grammar(self) -> Grammar:
        from pathlib import Path

        from tidyhook.grammar.compiled import load_grammar

        return load_grammar(Path(self.folder, "grammar.ebnf"))

    @cached_property
    def lexer(self) -> Lexer:
        from tidyhook.languages.lexer import Lexer

        return Lexer(self.grammar, self.manifest)

    @cached_property
    def tables(self) -> Tables:
        from tidyhook.engine.tables import grammar_tables

        return grammar_tables(self.grammar.network)


def offset_of(text: str, line: int, column: int) -> int:
    """The offset of a line and column that count from 1, whatever the line ends."""
    import re
    from itertools import islice

    above = next(islice(re.finditer(r"\r\n?|\n", text), line - 2, None), None) if line > 1 else None
    if line > 1 and not above:
        return len(text)
    return min((above.end() if above else 0) + max(column, 1) - 1, len(text))
