"""A language of the user's own: a grammar file and nothing else. The file is data, never code."""

import os
from pathlib import Path

from tidyhook.engine.parser import Parser
from tidyhook.grammar.compiled import Grammar, compile_grammar, read_grammar
from tidyhook.grammar.definition import GrammarError
from tidyhook.grammar.loops import with_loops
from tidyhook.languages.base import Encodings, Language
from tidyhook.languages.own.guards import WaryLexer, WaryParser
from tidyhook.languages.own.inferring import manifest_of, with_open_strings
from tidyhook.languages.own.probing import examples, token_flaws
from tidyhook.text.lexing.lexer import Lexer


class OwnLanguage(Language):
    """The grammar alone gives the verdict. Raises GrammarError if it cannot be used."""

    encodings = Encodings.ANY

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
