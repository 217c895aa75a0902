"""Where statements and indented blocks end. A package's scanner decides that out of sight.

So a line end is a NEWLINE wherever the grammar can read one, and the token after it. A deeper line
gets an INDENT if the grammar knows of one between those two tokens.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from tidyhook.engine.arrays import ANYWHERE, ROOT, Bytes, Ints
from tidyhook.engine.parser import Parser
from tidyhook.text.lexing.roles import CLOSERS, OPENERS, Role
from tidyhook.text.lexing.tokens import FIRM, OPTIONAL, Layout, Tokens

Neighbours: TypeAlias = Mapping[str, tuple[Sequence[int], Sequence[int]]]
"""As in `Description`."""
_RECONSIDERED = 2
"""How many line ends above a stop may be read the other way."""
_MAX_STOPS = 2000


def layout(tokens: Tokens, parser: Parser, neighbours: Neighbours) -> Layout:
    lexer = tokens.lexer
    blocks = [*_indented_blocks(tokens, neighbours)] if lexer.indent >= 0 <= lexer.dedent else []
    block_places, block_kinds = np.array(blocks, np.int32).reshape(-1, 2).T
    ends, is_doubtful = _line_ends(tokens, neighbours)
    is_kept = ~np.isin(ends, block_places[block_kinds == lexer.indent])
    ends, is_doubtful = ends[is_kept], is_doubtful[is_kept]

    order = np.argsort(np.concatenate([block_places, ends]), kind="stable")
    places = np.concatenate([block_places, ends])[order].astype(np.int32)
    new = np.concatenate([block_kinds, np.full(len(ends), lexer.newline)])[order].astype(np.int32)
    indices = (places + np.arange(len(places))).astype(np.int32)
    kinds = np.insert(tokens.kinds, places, new)
    optional = np.zeros(len(kinds), np.uint8)
    optional[indices] = np.concatenate([np.zeros(len(blocks), np.bool_), is_doubtful])[order]
    is_read = _settle(parser, kinds, optional, indices[new == lexer.newline])[indices]
    # The search tries each optional token both ways, so one within a line stays only if needed.
    is_kept = is_read | (tokens.leaders | tokens.have(Role.END))[places]
    firmness = np.where(optional[indices], OPTIONAL, FIRM).astype(np.uint8)
    return Layout(places[is_kept], new[is_kept], firmness[is_kept])


def _line_ends(tokens: Tokens, neighbours: Neighbours) -> tuple[Ints, NDArray[np.bool_]]:
    """The places where a statement can end, and whether it more likely goes on at each."""
    lexer, (before, after) = tokens.lexer, neighbours["NEWLINE"]
    can_end = np.roll(tokens.among(before), 1)
    may_end = can_end | (np.roll(_may_end_once_mended(tokens), 1) & tokens.leaders)
    is_edge = tokens.leaders | tokens.have(Role.BLOCK_CLOSER, Role.END)
    places = np.flatnonzero((is_edge & may_end & tokens.among(after))[1:]).astype(np.int32) + 1
    is_within_line = ~tokens.leaders & ~tokens.have(Role.END)
    goes_on = tokens.have(Role.GROUP_CLOSER, Role.LIST_CLOSER, Role.ACCESSOR)
    may_go_on = (goes_on | is_within_line | ~can_end)[places]
    if not any(lexer.names[closer].isalpha() for closer in lexer.openers):  # `if (a)⏎  b`
        may_go_on |= tokens.margins[places] > tokens.margins[places - 1]
    return places, may_go_on


def _indented_blocks(tokens: Tokens, neighbours: Neighbours) -> Iterator[tuple[int, int]]:
    """(place, INDENT or DEDENT). A block ends at a shallower line, or with its brackets."""
    lexer, (before, after) = tokens.lexer, neighbours["INDENT"]
    margins, parents = tokens.margins.tolist(), tokens.nesting.parents.tolist()
    can_begin = np.roll(tokens.among(before) & ~tokens.have(*OPENERS), 1) & tokens.among(after)
    may_end = tokens.have(*CLOSERS, Role.SEPARATOR, Role.END)
    begun: list[int] = []
    for place in np.flatnonzero(tokens.leaders | may_end).tolist():
        while begun and _ends_block(tokens, place, begun[-1], parents[place] == parents[begun[-1]]):
            begun.pop()
            yield place, lexer.dedent
        if place and can_begin[place] and margins[place] > margins[place - 1]:
            begun.append(place)
            yield place, lexer.indent


def _ends_block(tokens: Tokens, place: int, first: int, is_in_same_brackets: bool) -> bool:
    role, parent = tokens.role(place), int(tokens.nesting.parents[place])
    if role == Role.SEPARATOR:  # `f(a =>⏎  b,`
        in_list = parent >= 0 and tokens.role(parent) != Role.BLOCK_OPENER
        return is_in_same_brackets and in_list and bool(tokens.leaders[place + 1])
    is_shallower = bool(tokens.leaders[place] and tokens.margins[place] < tokens.margins[first])
    return role == Role.END or is_shallower or (role in CLOSERS and is_in_same_brackets)


def _may_end_once_mended(tokens: Tokens) -> NDArray[np.bool_]:
    """A repair may delete a `,` in a block, or close a quote: `url = "https://a.org`."""
    open_lines = tokens.lines[tokens.have(Role.OPEN_STRING)]
    in_block = tokens.have(Role.BLOCK_OPENER, Role.END)[tokens.nesting.parents]
    return np.isin(tokens.lines, open_lines) | (tokens.have(Role.SEPARATOR) & in_block)


def _settle(parser: Parser, kinds: Ints, optional: Bytes, indices: Ints) -> NDArray[np.bool_]:
    """At each stop, read a line end above it the other way if that gets the parser further.

    Returns whether each token was read.
    """
    trail = np.full(len(kinds) + 1, ROOT, np.int32)
    stop, floor = parser.run(kinds, optional, trail, 0), 0
    for _ in range(_MAX_STOPS):
        if stop == len(kinds):
            break
        past = int(np.searchsorted(indices, np.int32(stop), "right"))
        for index in indices[max(past - _RECONSIDERED, 0) : past][::-1].tolist():
            if index < floor:
                continue
            optional[index] ^= 1
            reached = parser.run(kinds, optional, trail, index)
            if reached > stop + (index < stop - 1):
                stop = reached
                break
            optional[index] ^= 1
        else:
            trail[stop] = trail[stop + 1] = ANYWHERE
            floor = stop + 1
            stop = parser.run(kinds, optional, trail, floor)
    is_read: NDArray[np.bool_] = (trail[1:] != trail[:-1]) | (optional == 0)
    return is_read
