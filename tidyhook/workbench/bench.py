"""Loads the grammars of one command, and turns the words of a text into their terminals."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from tidyhook.engine.arrays import INFINITE, Automaton, Bytes, Tables
from tidyhook.engine.chart import max_states
from tidyhook.engine.tables import grammar_tables
from tidyhook.grammar.compiled import Grammar, compile_grammar
from tidyhook.grammar.definition import Choice, Definition, Literal, leaves
from tidyhook.grammar.network import END, UNKNOWN, Network, deriving
from tidyhook.grammar.tidy import EACH_RULE, STRAY_WORD
from tidyhook.languages.own.guards import WaryLexer
from tidyhook.languages.own.probing import kind_of
from tidyhook.usage import UsageError


def stub_of(rule: str) -> str:
    return f"<{rule}>"


def stubs(definition: Definition) -> dict[str, str]:
    """The rule that each stub stands for. A token that looks like a stub stays a token."""
    tokens = {leaf for body in definition.rules.values() for leaf in leaves(body)}
    rules = (rule for rule in definition.rules if rule != EACH_RULE)
    return {stub_of(rule): rule for rule in rules if Literal(stub_of(rule)) not in tokens}


class Bench:
    """A command's grammars, compiled so that all use the first one's numbers for terminals.

    Each stub in `kept`, such as `<Expr>`, becomes an extra terminal that its rule accepts.
    """

    def __init__(self, definitions: Sequence[Definition], kept: Iterable[str] = ()) -> None:
        self.definition, *further = definitions
        self.stubs = stubs(self.definition)
        productive, rules = deriving(self.definition, empty=False), dict(self.definition.rules)
        self.kept = {word for word in kept if self.stubs.get(word) in productive}
        for word in self.kept:
            rules[self.stubs[word]] = Choice((rules[self.stubs[word]], Literal(word)))
        self.grammar: Grammar = compile_grammar(replace(self.definition, rules=rules))
        self.network = self.grammar.network
        self.names = self.network.terminals
        self.kinds = {name: kind for kind, name in enumerate(self.names) if kind > UNKNOWN}
        others = [_renumbered(compile_grammar(each).network, self.names) for each in further]
        self.grammars: list[tuple[Network, Tables]] = [
            (network, grammar_tables(network)) for network in (self.network, *others)
        ]
        self.tables = self.grammars[0][1]

    def terminals(self, words: Iterable[str]) -> list[int]:
        """Each word's terminal. A word may be a terminal's name (`NUMBER`) or a token (`42`)."""
        return [self.kinds.get(word) or self._classify(word) for word in words]

    def menu(self, kinds: Iterable[int]) -> Bytes:
        """A row of `Automaton.menus` that offers these terminals."""
        row = np.full(len(self.names), INFINITE, np.uint8)
        row[list(kinds)] = 0
        return row

    def offered(self, with_stubs: bool) -> frozenset[int]:
        """The terminals that an edit or a hole may put in."""
        return frozenset(k for name, k in self.kinds.items() if with_stubs or name not in self.kept)

    def fitting(self, automaton: Automaton) -> Automaton:
        """Return the automaton, or raise UsageError if its charts would not fit in memory."""
        most = min(max_states(tables) for _, tables in self.grammars)
        if len(automaton.leaving) - 1 > most:
            raise UsageError(f"the text is too long: this grammar takes about {most} tokens")
        return automaton

    @cached_property
    def _lexer(self) -> WaryLexer:
        return WaryLexer(self.grammar)

    def _classify(self, word: str) -> int:
        kind = None if STRAY_WORD in self.kinds else kind_of(self._lexer, word)
        return max(kind or UNKNOWN, UNKNOWN)


def _renumbered(network: Network, terminals: list[str]) -> Network:
    """Renumber a grammar for another's terminals. Any not among them becomes UNKNOWN."""
    kinds = {name: kind for kind, name in enumerate(terminals)}
    shift = len(terminals) - len(network.terminals)
    symbols = [END, *(kinds.get(name, UNKNOWN) for name in network.terminals[1:])]
    symbols += range(len(terminals), network.size + shift)
    return Network(
        terminals=terminals,
        transitions=sorted([symbols[s] for s in move] for move in network.transitions),
        accepting=[symbols[state] for state in network.accepting],
        rules={name: symbols[state] for name, state in network.rules.items()},
        start=symbols[network.start],
        size=network.size + shift,
    )
