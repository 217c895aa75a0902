"""A language of the user's own: a grammar file and nothing else. The file is data, never code."""

import os
from collections.abc import Iterator
from pathlib import Path

from tidyhook.engine.parser import Parser
from tidyhook.grammar.compiled import Grammar, compile_grammar, read_grammar
from tidyhook.grammar.definition import GrammarError
from tidyhook.grammar.loops import with_loops
from tidyhook.grammar.tidy import STRAY_WORD
from tidyhook.languages.base import Language
from tidyhook.languages.lexer import Lexer
from tidyhook.languages.own.guards import WaryLexer, WaryParser
from tidyhook.languages.own.probing import examples, manifest_of, token_flaws
from tidyhook.languages.splices import Reading, Splice
from tidyhook.languages.tokens import Tokens

_MAX_GLUED = 60


class OwnLanguage(Language):
    """The grammar alone gives the verdict. Raises GrammarError if it cannot be used."""

    def __init__(self, name: str, path: str) -> None:
        super().__init__(name, os.path.dirname(path))
        definition = read_grammar(Path(path))
        self.model_path = None
        self.grammar: Grammar = compile_grammar(with_loops(definition))
        self.lexer: Lexer = WaryLexer(self.grammar)
        for flaw in token_flaws(definition, self.lexer):
            raise GrammarError(f"{flaw.place}: {flaw.message}")
        self.lexer.examples |= examples(definition, self.lexer)
        self.lexer.manifest = self.manifest = manifest_of(self.lexer)

    def looks_valid(self, text: str) -> bool:
        return False

    def parser(self) -> Parser:
        return WaryParser(self.tables)

    def readings(self, tokens: Tokens, index: int) -> Iterator[Reading]:
        """Where only white space parts tokens, a stray word may be several that lack it."""
        word = tokens.spelling(index)
        stray = tokens.kinds[index] == self.lexer.kinds.get(STRAY_WORD)
        if stray and len(word) <= _MAX_GLUED and (parts := self._parted(word)):
            splice = Splice(int(tokens.starts[index]), int(tokens.ends[index]), " ".join(parts))
            yield Reading("split", (splice,))

    def _parted(self, word: str) -> list[str] | None:
        """The fewest tokens that spell the word."""
        best: dict[int, list[str]] = {0: []}
        for end in range(1, len(word) + 1):
            ways = [[*best[at], word[at:end]] for at in best if word[at:end] in self.lexer.literals]
            if ways:
                best[end] = min(ways, key=len)
        return best.get(len(word))
