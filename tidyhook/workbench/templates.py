"""A text with holes and stubs, as an automaton."""

import re
from collections import defaultdict
from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import count

import numpy as np

from tidyhook.engine.arrays import NOTHING, Automaton
from tidyhook.engine.automaton import Arc, build_automaton, menu_label
from tidyhook.engine.chart import MAX_BOUND, max_states
from tidyhook.engine.residuals import Residuals
from tidyhook.grammar import definition as rules
from tidyhook.grammar.network import END, UNKNOWN, Network, deriving
from tidyhook.settings import UsageError, unknown
from tidyhook.workbench.bench import Bench, stub_of

HOLE = "_"
_LONGER = 2
"""How many tokens longer than its shortest phrase an endless rule's expansions may be."""


def template(
    bench: Bench, words: Sequence[str], *, optional: bool, with_stubs: bool
) -> tuple[Automaton, int]:
    """The automaton, and a bound on its costs. Longer expansions cost more."""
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
        """One step: an alternative of the rule, with stubs for its rules, or the stub itself."""
        expanded = self._expression(source, self._bench.definition.rules[rule])
        kept = self.read(source, self._kinds(rules.Reference(rule)))
        return self._join([(expanded, 0), (kept, 1)])

    def phrases(self, source: int, rule: str) -> int:
        """All the phrases of a rule that has finitely many; or else the shortest ones."""
        network = self._bench.network
        ends = [(source, 0)] * (rule in deriving(self._bench.definition, empty=True))
        if rule not in network.rules:
            return self._join(ends)
        residuals, finite = Residuals(network), _is_finite(network, network.rules[rule])
        layer, extra = {residuals.of(network.rules[rule]): source}, -1
        while layer and (finite or extra < _LONGER):
            moves: dict[int, dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
            for residual, state in layer.items():
                for terminal in residuals.first(residual):
                    moves[residuals.after(residual, terminal)][state].add(terminal)
            whole = {residual for residual in moves if residuals.regulars.rows[residual].accepting}
            extra += bool(whole) or extra >= 0
            last = not finite and extra == _LONGER
            layer = {}
            for residual in moves.keys() & whole if last else moves:
                # In the last layer, nothing is left to tell the states apart.
                layer[residual] = max(layer.values()) if last and layer else next(self._states)
                for state, kinds in moves[residual].items():
                    self._link(state, layer[residual], frozenset(kinds))
            ends += {(layer[residual], min(extra, _LONGER)) for residual in whole}
            if max(layer.values(), default=0) > max_states(self._bench.tables):
                raise UsageError(
                    f"{stub_of(rule)} expands in too many ways; --stubs takes one step"
                )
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
        """A state that each of these leads to, at its cost."""
        target = next(self._states)
        self.arcs += (Arc(source, target, NOTHING, cost) for source, cost in ends)
        return target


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
