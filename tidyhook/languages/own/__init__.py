"""A language of the user's own: a grammar file and nothing else. The file is data, never code."""

import os
from collections.abc import Iterator
from difflib import get_close_matches
from pathlib import Path

from tidyhook.engine.parser import Parser
from tidyhook.grammar.compiled import Grammar, compile_grammar, read_grammar
from tidyhook.grammar.definition import GrammarError
from tidyhook.grammar.loops import with_loops
from tidyhook.languages.base import Language
from tidyhook.languages.own.guards import WaryLexer, WaryParser
from tidyhook.languages.own.inferring import manifest_of, with_open_strings
from tidyhook.languages.own.probing import examples, token_flaws
from tidyhook.text.lexer import Lexer
from tidyhook.text.reading import Reading
from tidyhook.text.splices import Splice
from tidyhook.text.tokens import Tokens

_MAX_STRAY = 60


class OwnLanguage(Language):
    """The grammar alone gives the verdict. Raises GrammarError if it cannot be used."""

    has_any_encoding = True

    def __init__(self, name: str, path: str) -> None:
        super().__init__(name, os.path.dirname(path))
        definition = read_grammar(Path(path))
        self.shipped_model = None
        self.grammar: Grammar = compile_grammar(with_loops(with_open_strings(definition)))
        self.lexer: Lexer = WaryLexer(self.grammar)
        for flaw in token_flaws(definition, self.lexer):
            raise GrammarError(f"{flaw.place}: {flaw.message}")
        self.lexer.examples |= examples(definition, self.lexer)
        self.manifest = manifest_of(self.lexer, self.grammar.network)
        self.lexer.describe(self.manifest)

    def parser(self) -> Parser:
        return WaryParser(self.tables)

    def readings(self, tokens: Tokens, index: int) -> Iterator[Reading]:
        """A stray word may be a misspelt token, or several tokens that lack their spaces."""
        if not (word := self._stray(tokens, index)):
            return
        if self._parted(word):  # whoever left out these spaces did so on the rest of the line too
            near = range(index, min(index + _MAX_STRAY, len(tokens)))
            splices = tuple(
                _respelt(tokens, other, " ".join(parts))
                for other in near
                if tokens.lines[other] == tokens.lines[index]
                and (parts := self._parted(self._stray(tokens, other)))
            )
            yield Reading(splices, "put spaces between the tokens")
        if not word.isidentifier():  # those are respelt in any language
            for meant in get_close_matches(word, self.lexer.literals, cutoff=0.75):
                yield Reading((_respelt(tokens, index, meant),))

    def _stray(self, tokens: Tokens, index: int) -> str:
        """The text of a token that no rule accepts, if it is as long as a word."""
        word = tokens.spelling(index)
        is_stray = tokens.kinds[index] not in self.lexer.accepted
        return word if is_stray and 1 < len(word) <= _MAX_STRAY else ""

    def _parted(self, word: str) -> list[str] | None:
        """The fewest tokens that spell the word."""
        best: dict[int, list[str]] = {0: []}
        for end in range(1, len(word) + 1):
            ways = [[*best[at], word[at:end]] for at in best if word[at:end] in self.lexer.literals]
            if ways:
                best[end] = min(ways, key=len)
        return best.get(len(word))


def _respelt(tokens: Tokens, index: int, text: str) -> Splice:
    return Splice(int(tokens.starts[index]), int(tokens.ends[index]), text)
