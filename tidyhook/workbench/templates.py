"""Turns a text with holes and stubs, such as `if _ then <Stmt>`, into an automaton."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import count

import numpy as np

from tidyhook.engine.arrays import NOTHING, Automaton
from tidyhook.engine.automaton import Arc, build_automaton, menu_label
from tidyhook.engine.chart import MAX_BOUND
from tidyhook.engine.residuals import Residuals
from tidyhook.grammar import definition as rules
from tidyhook.grammar.network import END, UNKNOWN, Network, deriving
from tidyhook.usage import UsageError, unknown
from tidyhook.workbench.bench import Bench, stub_of

HOLE = "_"
_LONGER = 2
"""A rule with infinitely many phrases is expanded only to this many tokens past its shortest."""


def template(
    bench: Bench, words: Sequence[str], *, optional: bool, with_stubs: bool
) -> tuple[Automaton, int]:
    """The text's automaton, and a bound on its costs. A stub's longer expansions cost more."""
    builder, state, expanded = _Builder(bench), 0, 0
    for word, kind in zip(words, bench.terminals(words), strict=True):
        if word in bench.stubs:
            expand = builder.alternatives if with_stubs else builder.phrases
            state, expanded = expand(state, bench.stubs[word]), expanded + 1
        elif word == HOLE:
            source, state = state, builder.read(state, bench.offered(with_stubs))
            builder.arcs += [Arc(source, state, NOTHING)] * optional
        elif kind == UNKNOWN and re.fullmatch(r"<[^\W\d].*>", word):
            raise unknown("stub", word, bench.stubs or [HOLE])
        else:
            state = builder.read(state, frozenset({kind} - {UNKNOWN}))
    if expanded * _LONGER > MAX_BOUND:
        raise UsageError(f"a text may have at most {MAX_BOUND // _LONGER} stubs")
    builder.read(state, frozenset({END}))
    menus = np.array([bench.menu(kinds) for kinds in builder.menus])
    return bench.fitting(build_automaton(sorted(builder.arcs), menus)), expanded * _LONGER


@dataclass(eq=False)
class _Phrases:
    """A state in the automaton of a stub's expansions."""

    may_end: bool
    cost: int
    moves: dict["_Phrases", list[int]]
    """The terminals that lead to each state of the next layer."""


class _Builder:
    """Adds states in an order in which no arc leads back. Each method returns its last state."""

    def __init__(self, bench: Bench) -> None:
        self.arcs: list[Arc] = []
        self.menus: dict[frozenset[int], int] = {}
        self._bench, self._states = bench, count(1)

    def read(self, source: int, kinds: frozenset[int]) -> int:
        target = next(self._states)
        self._link(source, target, kinds)
        return target

    def alternatives(self, source: int, rule: str) -> int:
        """Expand a stub by one step: `<Sum>` gives `<Sum> + <Term>`, `<Term>` or itself."""
        expanded = self._expression(source, self._bench.definition.rules[rule])
        kept = self.read(source, self._kinds(rules.Reference(rule)))
        return self._join([(expanded, 0), (kept, 1)])

    def phrases(self, source: int, rule: str) -> int:
        """Expand a stub to all its phrases, or to the shortest if there are infinitely many."""
        ends = [(source, 0)] * (rule in deriving(self._bench.definition, empty=True))
        states: dict[_Phrases, int] = {}
        for layer in _layers(self._bench, rule):
            targets: dict[_Phrases, int] = {}
            for phrases in layer:
                targets[phrases] = next(self._states) if states else source
                ends += [(targets[phrases], phrases.cost)] * phrases.may_end
            for phrases, state in states.items():
                for following, kinds in phrases.moves.items():
                    self._link(state, targets[following], frozenset(kinds))
            states = targets
        return self._join(ends)

    def _expression(self, source: int, expression: rules.Expression) -> int:
        if isinstance(expression, rules.Literal | rules.Reference):
            return self.read(source, self._kinds(expression))
        if isinstance(expression, rules.Repeat):
            return self._expression(source, expression.body)
        if isinstance(expression, rules.Choice):
            return self._join([(self._expression(source, part), 0) for part in expression.parts])
        for part in expression.parts:
            source = self._expression(source, part)
        return source

    def _kinds(self, leaf: rules.Literal | rules.Reference) -> frozenset[int]:
        name = leaf.text if isinstance(leaf, rules.Literal) else leaf.name
        if isinstance(leaf, rules.Reference) and name in self._bench.definition.rules:
            name = stub_of(name)
        return frozenset([self._bench.kinds[name]] if name in self._bench.kinds else [])

    def _link(self, source: int, target: int, kinds: frozenset[int]) -> None:
        menu = self.menus.setdefault(kinds, len(self.menus))
        self.arcs.append(Arc(source, target, menu_label(menu)))

    def _join(self, ends: list[tuple[int, int]]) -> int:
        """Add a state that each (state, cost) in `ends` leads to without reading a token."""
        target = next(self._states)
        self.arcs += (Arc(source, target, NOTHING, cost) for source, cost in ends)
        return target


def _layers(bench: Bench, rule: str) -> list[list[_Phrases]]:
    """The minimal automaton of a rule's expansions. Layer n has the states after n tokens."""
    if (symbol := bench.network.rules.get(rule)) is None:
        return []
    residuals, finite = Residuals(bench.network), _is_finite(bench.network, symbol)
    rows = residuals.regulars.rows
    reached, extra = [({residuals.of(symbol)}, -1)], -1
    while reached[-1][0] and (finite or extra < _LONGER):
        layer = {residuals.after(r, t) for r in reached[-1][0] for t in residuals.first(r)}
        extra += extra >= 0 or any(rows[residual].accepting for residual in layer)
        reached.append((layer, extra))

    layers, later = list[list[_Phrases]](), dict[int, _Phrases]()
    for layer, extra in reversed(reached):
        distinct: dict[object, _Phrases] = {}
        merged = {}
        for residual in sorted(layer):
            moves = defaultdict(list)
            for terminal in sorted(residuals.first(residual)) if later else ():
                if following := later.get(residuals.after(residual, terminal)):
                    moves[following].append(terminal)
            if (may_end := rows[residual].accepting) or moves:
                key = may_end, *((following, *kinds) for following, kinds in moves.items())
                state = _Phrases(may_end, min(extra, _LONGER), moves)
                merged[residual] = distinct.setdefault(key, state)
        layers.append(list(distinct.values()))
        later = merged
    return layers[::-1]


def _is_finite(network: Network, rule: int) -> bool:
    needs: dict[int, list[int]] = defaultdict(list)
    for state, symbol, following in network.transitions:
        needs[state] += symbol, following
    reached, pending = {}, [rule]
    for symbol in pending:
        if symbol not in reached:
            reached[symbol] = needs[symbol]
            pending += needs[symbol]
    try:
        TopologicalSorter(reached).prepare()
    except CycleError:
        return False
    return True
