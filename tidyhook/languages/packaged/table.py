"""Reads a package's parse table, which is laid out as in tree-sitter's `parser.h`."""

import ctypes
import os
from collections.abc import Iterator
from ctypes import c_char_p, c_uint16, c_uint32, c_void_p
from functools import cache, partial
from struct import calcsize, unpack
from typing import Any, NamedTuple

from tree_sitter import Language

from tidyhook.languages.packaged.finding import Package, PackageError

FIRST_STATE = 1
"""Where a parse begins. State 0 is for recovery from errors."""
_SHIFT, _REDUCE, _ACCEPT = range(3)
_CAPSULE = b"tree_sitter.Language"
_ACTION_BYTES = 8
_MAX_COUNT = 1 << 16
_PADDING = 4 << 20
"""A library in memory may be longer than its file, as its parts begin on page boundaries."""
_COUNTS = """
    abi_version symbol_count alias_count token_count external_token_count state_count
    large_state_count production_id_count field_count
""".split()
_POINTERS = """
    parse_table small_parse_table small_parse_table_map parse_actions symbol_names field_names
    field_map_slices field_map_entries symbol_metadata public_symbol_map alias_map alias_sequences
    lex_modes lex_fn keyword_lex_fn
""".split()


class _Header(ctypes.Structure):
    """The part of `TSLanguage` on which the known versions agree."""

    _fields_ = (
        *((name, c_uint32) for name in _COUNTS),
        ("max_alias_sequence_length", c_uint16),
        *((name, c_void_p) for name in _POINTERS),
        ("keyword_capture_token", c_uint16),
        ("external_states", c_void_p),
        ("external_symbol_map", c_void_p),
    )


class Symbol(NamedTuple):
    name: str
    is_visible: bool
    """Whether it is a node of the tree."""
    is_named: bool
    """A visible symbol that is not named has its text for a name, as `(` has."""


class Reduction(NamedTuple):
    rule: int
    length: int
    aliases: tuple[int, ...]
    """For each child, the symbol that the tree shows in its place, or 0. Empty if there is none."""


class Table(NamedTuple):
    """An LR automaton. Symbols are numbered: the tokens, then the rules, then the aliases."""

    symbols: list[Symbol]
    tokens: int
    start: int
    moves: list[dict[int, int]]
    """For each state, the next state by symbol."""
    reductions: list[set[Reduction]]
    """By state."""
    extras: set[int]
    """The symbols that may stand anywhere, as comments do."""
    externals: set[int]
    """The tokens that the package's own scanner finds."""
    word: int
    """The token that keywords are first read as, or 0."""
    lex_states: list[int]
    """For each state, where the lexer begins."""
    lex_function: int
    keyword_function: int | None
    """The addresses of the two lexers."""


class _Memory:
    """The library that holds the table. No read goes further from the header than it is long."""

    def __init__(self, package: Package) -> None:
        signature = ctypes.PYFUNCTYPE(c_void_p, ctypes.py_object, c_char_p)
        pointer_of = signature(("PyCapsule_GetPointer", ctypes.pythonapi))
        self.name = package.name
        found = package.capsule
        self.address = found if isinstance(found, int) else int(pointer_of(found, _CAPSULE))
        self._size = max(map(os.path.getsize, package.libraries)) + _PADDING

    def require(self, holds: object, part: str) -> None:
        if not holds:
            raise PackageError(f"the {part} of {self.name} is out of bounds: install it again")

    def checked(self, address: int | None, size: int = 1) -> int:
        start = address or 0
        is_inside = self.address - self._size < start <= start + size < self.address + self._size
        self.require(address and is_inside, "parse table")
        return start

    def read(self, address: int | None, layout: str, offset: int = 0) -> tuple[Any, ...]:
        """Values as `struct` describes them, from `offset` bytes past the address."""
        if not (size := calcsize(layout)):
            return ()
        return unpack(layout, ctypes.string_at(self.checked(address, offset + size) + offset, size))


def read_table(package: Package) -> Table:
    """Raises PackageError if any count, index or pointer is out of bounds."""
    memory = _Memory(package)
    header = _Header.from_address(memory.address)
    memory.require(
        header.external_token_count <= header.token_count < header.symbol_count
        and header.symbol_count + header.alias_count < _MAX_COUNT
        and FIRST_STATE < header.state_count <= _MAX_COUNT
        and header.large_state_count <= header.state_count
        and header.keyword_capture_token < header.token_count,
        "header",
    )
    memory.checked(header.symbol_names)
    memory.checked(header.symbol_metadata)
    states = range(header.state_count)
    externals = set(memory.read(header.external_symbol_map, f"{header.external_token_count}H"))
    memory.require(max(externals, default=0) < header.token_count, "scanner's table")
    mode_size = 2 if header.abi_version == 14 else 3
    table = Table(
        symbols=_symbols(package, header),
        tokens=header.token_count,
        start=0,
        moves=[{} for _ in states],
        reductions=[set() for _ in states],
        extras=set(),
        externals=externals,
        word=header.keyword_capture_token,
        lex_states=[*memory.read(header.lex_modes, f"{len(states) * mode_size}H")[::mode_size]],
        lex_function=memory.checked(header.lex_fn),
        keyword_function=header.keyword_lex_fn and memory.checked(header.keyword_lex_fn),
    )
    accepting = _fill(table, memory, header)
    first = table.moves[FIRST_STATE]
    table.extras.update(rule for rule, state in first.items() if state == FIRST_STATE)
    starts = [rule for rule, state in first.items() if state in accepting]
    memory.require(starts, "start symbol")
    return table._replace(start=min(starts))


def _symbols(package: Package, header: _Header) -> list[Symbol]:
    language = Language(package.capsule)
    return [
        Symbol(
            language.node_kind_for_id(number) or "",
            language.node_kind_is_visible(number),
            language.node_kind_is_named(number),
        )
        for number in range(header.symbol_count + header.alias_count)
    ]


def _fill(table: Table, memory: _Memory, header: _Header) -> set[int]:
    """Fill in the moves, reductions and extra tokens. Returns the states that accept."""
    actions = cache(partial(_actions, memory, header))
    reduction = cache(partial(_reduction, memory, header))
    accepting = set()
    for state in range(FIRST_STATE, header.state_count):
        for value, symbols in _entries(memory, header, state):
            memory.require(max(symbols, default=0) < header.symbol_count, "list of symbols")
            tokens = [symbol for symbol in symbols if symbol < table.tokens]
            table.moves[state] |= {rule: value for rule in symbols if rule >= table.tokens}
            for kind, length, target, is_extra, repeats, form in actions(value) if tokens else ():
                if kind == _SHIFT and is_extra:
                    table.extras.update(tokens)
                elif kind == _SHIFT and not repeats:
                    table.moves[state] |= dict.fromkeys(tokens, target)
                elif kind == _REDUCE:
                    table.reductions[state].add(reduction(target, length, form))
                elif kind == _ACCEPT:
                    accepting.add(state)
        furthest = max(table.moves[state].values(), default=0)
        memory.require(furthest < header.state_count, "list of states")
    return accepting


def _entries(memory: _Memory, header: _Header, state: int) -> Iterator[tuple[int, tuple[int, ...]]]:
    """(value, symbols) of one state. For a token the value is an entry, and for a rule a state."""
    if state < header.large_state_count:
        count = header.symbol_count
        row = memory.read(header.parse_table, f"{count}H", 2 * count * state)
        yield from ((value, (symbol,)) for symbol, value in enumerate(row) if value)
        return
    small = header.small_parse_table
    [at] = memory.read(header.small_parse_table_map, "I", 4 * (state - header.large_state_count))
    [groups] = memory.read(small, "H", 2 * at)
    memory.require(groups <= header.symbol_count, "list of symbols")
    for _ in range(groups):
        value, count = memory.read(small, "2H", 2 * (at + 1))
        memory.require(count <= header.symbol_count, "list of symbols")
        yield value, memory.read(small, f"{count}H", 2 * (at + 3))
        at += 2 + count


def _actions(memory: _Memory, header: _Header, entry: int) -> list[tuple[Any, ...]]:
    """What one entry of the table says to do on a token, each as in `TSParseAction`."""
    [count] = memory.read(header.parse_actions, "B", _ACTION_BYTES * entry)
    places = range(entry + 1, entry + 1 + count)
    return [memory.read(header.parse_actions, "BBH??H", _ACTION_BYTES * at) for at in places]


def _reduction(memory: _Memory, header: _Header, rule: int, length: int, form: int) -> Reduction:
    """`form` is the number of the rule's production, which gives its children their aliases."""
    memory.require(header.token_count <= rule < header.symbol_count, "list of rules")
    most, aliases = header.max_alias_sequence_length, tuple[int, ...]()
    if form and header.alias_sequences:
        memory.require(form < header.production_id_count and length <= most, "list of aliases")
        aliases = memory.read(header.alias_sequences, f"{length}H", 2 * form * most)
    is_known = max(aliases, default=0) < header.symbol_count + header.alias_count
    memory.require(is_known, "list of aliases")
    return Reduction(rule, length, aliases if any(aliases) else ())
