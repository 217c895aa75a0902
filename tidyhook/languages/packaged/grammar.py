"""A package's rules over our terminals: the grammar that the search uses."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from tidyhook.grammar.definition import (
    EMPTY,
    NEVER,
    Choice,
    Definition,
    Expression,
    Reference,
    Repeat,
    TokenClass,
    either,
    leaves,
    then,
)
from tidyhook.languages.packaged import strings
from tidyhook.languages.packaged.probing import Prober
from tidyhook.languages.packaged.rules import Side, recover
from tidyhook.languages.packaged.table import Table
from tidyhook.languages.packaged.terminals import NEWLINE, STRING, Terminals

COMMENT_LEAF = "<comment>"
"""In place of a terminal, for a node that may stand anywhere."""
_SET_APART = re.compile(r"(?!.*_repeat\d+$).*(?:preproc|shebang|script_tag)")
"""Rules for lines that our lexer takes for comments."""
_COMMENT = re.compile(r"(?:line_|block_|multiline_|doc_)?comment")
_SHARED = 4
"""So many symbols in one place become a rule of their own."""


class Recovered(NamedTuple):
    definition: Definition
    """Its tokens have no patterns yet."""
    classes: dict[int, str]
    """The terminal of the nodes of some symbols, by the package's number for them."""
    ignores_case: bool
    has_directives: bool
    """Whether lines such as `#if A` are for a preprocessor."""
    has_macros: bool


def recover_grammar(table: Table) -> Recovered:
    rules = recover(table)
    sides = rules.sides
    prober = Prober(table)
    prose = strings.prose_tokens(table, prober)
    whole = strings.string_rules(table, sides, prose)
    terminals = Terminals(table, prober, rules, prose)
    definition = _Builder(table, sides, whole, terminals).definition()
    used = {leaf for body in definition.rules.values() for leaf in leaves(body)}
    names = {leaf.name for leaf in used if isinstance(leaf, Reference)} - definition.rules.keys()
    definition.tokens = dict.fromkeys(sorted(names), TokenClass())
    kept = (rule for rule in whole if not _SET_APART.match(table.symbols[rule].name))
    classes = terminals.classes | dict.fromkeys(kept, STRING.name)
    comments = (n for n, symbol in enumerate(table.symbols) if _COMMENT.fullmatch(symbol.name))
    classes |= dict.fromkeys([*table.extras, *comments], COMMENT_LEAF)
    names = {symbol.name for symbol in table.symbols}
    return Recovered(
        definition,
        classes,
        terminals.ignores_case,
        has_directives=any(name == "#if" or name.startswith("preproc_") for name in names),
        has_macros="preproc_function_def" in names,
    )


class _Builder:
    def __init__(
        self, table: Table, sides: dict[int, list[Side]], whole: set[int], terminals: Terminals
    ) -> None:
        self._table, self._sides, self._whole, self._terminals = table, sides, whole, terminals
        self._uses = Counter(place for each in sides.values() for side in each for place in side)
        self._symbols: dict[int, Expression] = {}
        self._shared: dict[Expression, Reference] = {}
        self._rules: dict[str, Expression] = {}
        self._pending: list[tuple[int, str]] = []

    def definition(self) -> Definition:
        start = self._name(self._table.start)
        self._pending.append((self._table.start, start))
        for rule, name in self._pending:  # it grows
            self._rules[name] = self._body(rule)
        return Definition(start, self._rules)

    def _name(self, rule: int) -> str:
        """Two rules may be shown under one name, so the later get a number."""
        name = self._table.symbols[rule].name
        twins = sum(symbol.name == name for symbol in self._table.symbols[:rule])
        return f"{name.lower()}_{rule}" if twins or not name.islower() else name

    def _body(self, rule: int) -> Expression:
        """`R: R R | item` is a list. The table may have `item` in place of R, without that side."""
        sides = self._sides.get(rule, [])
        items = [side for side in sides if len(side) != 2 or rule not in side[0] & side[1]]
        if len(items) == len(sides):
            return self._trie(items)
        return Repeat(self._trie([*items, (self._items_of(rule),)]))

    def _items_of(self, rule: int) -> frozenset[int]:
        """The symbols that the table has in place of a list's rule."""
        pairs = (side for side in self._sides.get(rule, ()) if len(side) == 2)
        places = (side[1] for side in pairs if rule in side[0] & side[1])
        return frozenset[int]().union(*places) - {rule}

    def _trie(self, sides: Iterable[Side]) -> Expression:
        rests = defaultdict(list)
        for side in sides:
            rests[side[:1]].append(side[1:])
        return either(
            then(self._place(first[0]), self._trie(rest)) if first else EMPTY
            for first, rest in rests.items()
        )

    def _place(self, symbols: frozenset[int]) -> Expression:
        covered = {item for symbol in symbols for item in self._items_of(symbol)}
        choice = either(map(self._symbol, sorted(symbols - covered)))
        is_large = isinstance(choice, Choice) and len(choice.parts) >= _SHARED
        if not is_large or self._uses[symbols] < 2:
            return choice
        if choice not in self._shared:
            self._shared[choice] = Reference(f"_choice_{len(self._shared) + 1}")
            self._rules[self._shared[choice].name] = choice
        return self._shared[choice]

    def _symbol(self, symbol: int) -> Expression:
        if symbol not in self._symbols:
            self._symbols[symbol] = self._translated(symbol)
        return self._symbols[symbol]

    def _translated(self, symbol: int) -> Expression:
        if _SET_APART.match(self._table.symbols[symbol].name):
            return NEVER
        if symbol in self._whole:
            return STRING
        if symbol < self._table.tokens:
            spellings = self._terminals.spellings(symbol)
            # A line end may repeat, as it does once a lone `end` is deleted from its line.
            return either(Repeat(NEWLINE) if s == (NEWLINE,) else then(*s) for s in spellings)
        self._pending.append((symbol, self._name(symbol)))
        return Reference(self._name(symbol))
