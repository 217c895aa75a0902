"""Parses a text by a recovered grammar, without the code that only this grammar cannot read.

That is code with an error that the last commit had too, or with a token that only the package's
scanner knows. The least of it that lets our grammar go on is taken for a comment.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, takewhile
from typing import Self

import numpy as np
from tree_sitter import Node

from tidyhook.engine.deadline import Deadline
from tidyhook.engine.parser import Parser
from tidyhook.languages.packaged.grammar import COMMENT_LEAF
from tidyhook.languages.packaged.judging import Judgement
from tidyhook.text.lexing.lexer import COMMENT
from tidyhook.text.lexing.parsed import ParsedText
from tidyhook.text.lexing.roles import CLOSERS, Role
from tidyhook.text.lexing.scan import Scan
from tidyhook.text.lexing.tokens import OPTIONAL, Layout, Tokens
from tidyhook.text.splices import Splice, spliced

_ROUNDS = 8
_MAX_STOPS = 300
_FAR_ENOUGH = 40
"""Tokens past the stop. No larger part is tried if a small one gets the parser so far."""
_WORDS_BACK = 6
_LEADERS = (Role.HEADER, Role.CLAUSE, Role.DEFINER, Role.EXIT)
_LINES_EARLY, _LINES_ASTRAY = 2, 30
"""How far above tree-sitter's error a real stop may be: any, and one at a keyword or closer."""


class PackageText(ParsedText):
    parse_anew: Callable[[str], Self]
    """Asks tree-sitter for the leaves again."""

    def patched(self, splices: Sequence[Splice]) -> Self:
        """A new line in a here-document may end it, which only tree-sitter can tell."""
        starts = (splice.start for splice in splices if "\n" in splice.text)
        if any(
            a < at and a in self.scan.leaves for at in starts for a, _ in self.scan.comments(at, at)
        ):
            return self.parse_anew(spliced(self.text, splices))
        patched = super().patched(splices)
        patched.parse_anew = self.parse_anew
        return patched


def passed_over(
    scan: Scan,
    layout: Callable[[Tokens], Layout],
    parser: Parser,
    judgement: Judgement,
    deadline: Deadline,
) -> PackageText:
    """The text parsed, without the parts at which only our grammar stops."""
    parsed = PackageText(scan, layout, parser)
    for _ in range(_ROUNDS if judgement.tree else 0):
        spans = [*takewhile(lambda _: not deadline.passed, _false_stops(parsed, _Tree(judgement)))]
        if deadline.passed:
            raise TimeoutError
        if not spans:
            break
        parsed = PackageText(_as_comments(parsed.scan, spans), layout, parser)
    return parsed


def _false_stops(parsed: ParsedText, tree: "_Tree") -> Iterator[tuple[int, int]]:
    """For each stop that is not real, the span to set aside."""
    for stop in islice(parsed.stops(), _MAX_STOPS):
        if tree.is_real(parsed, stop):
            tree.unsure = min(tree.unsure, parsed.offset(stop))
        elif span := _least_span(parsed, tree, stop):
            yield span


class _Tree:
    """tree-sitter's tree, in characters."""

    def __init__(self, judgement: Judgement) -> None:
        assert judgement.tree
        self._root, self._offsets = judgement.tree.root_node, judgement.offsets
        self._fault, self._old_lines = judgement.fault, judgement.old_lines
        self.unsure = len(judgement.text) + 1
        """From here on the tree may be wrong."""
        places = [self._offsets.characters(error.offset) for error in judgement.errors]
        self._places = [*places, self._fault.offset] if self._fault else []

    def holds_error(self, start: int, end: int) -> bool:
        return any(start <= place < end for place in self._places)

    def is_real(self, parsed: ParsedText, stop: int) -> bool:
        """Whether a stop of our parser is an error of the text, and not a gap in our grammar.

        It is if it lies on the line of tree-sitter's first error, or below it in a node that has an
        error. It may also lie a little above, as tree-sitter takes a keyword for a name if it must.
        """
        tokens = parsed.tokens
        if not self._fault:
            return False
        lines_above = tokens.lines[tokens.at(self._fault.offset)] - tokens.lines[stop]
        if lines_above and not self._old_lines.isdisjoint(
            tokens.lines[max(stop - 1, 0) : stop + 1]
        ):
            return False
        if tokens.role(stop) == Role.OPEN_STRING or not lines_above:
            return True
        is_unpaired = tokens.role(stop) in CLOSERS and not tokens.is_matched(stop)
        if 0 < lines_above <= _LINES_ASTRAY and (is_unpaired or self._takes_for_name(tokens, stop)):
            return True
        if lines_above > _LINES_EARLY and parsed.offset(stop) < self.unsure:
            return False
        above, below = max(tokens.written(stop - 1, -1), 0), tokens.written(stop, 1)
        start, end = int(tokens.starts[above]), int(tokens.ends[below])
        around = next(self._nodes_around(start, end))
        return around.has_error or self.holds_error(start, end)

    def _takes_for_name(self, tokens: Tokens, index: int) -> bool:
        """As the parser does with an `else` that has no `if`, or an `if` outside a body."""
        node = next(self._nodes_around(int(tokens.starts[index]), int(tokens.ends[index])))
        return tokens.role(index) in _LEADERS and "identifier" in node.type

    def spans_around(self, start: int, end: int) -> Iterator[tuple[int, int]]:
        """Those of the nodes that hold a span, the smallest first."""
        at = self._offsets.characters
        return ((at(node.start_byte), at(node.end_byte)) for node in self._nodes_around(start, end))

    def _nodes_around(self, start: int, end: int) -> Iterator[Node]:
        span = self._offsets.bytes(start), self._offsets.bytes(end)
        node: Node | None = self._root.descendant_for_byte_range(*span) or self._root
        while node:
            yield node
            node = node.parent


def _least_span(parsed: ParsedText, tree: _Tree, stop: int) -> tuple[int, int] | None:
    tokens, best, most = parsed.tokens, None, -len(parsed.tokens)
    for start, end in sorted(set(_spans(parsed, tree, stop)), key=lambda s: (s[1] - s[0], s)):
        first, past = tokens.at(start), tokens.at(end)
        is_balanced = tokens.nesting.parents[first] == tokens.nesting.parents[past]
        if first >= past or first > stop or not is_balanced or tree.holds_error(start, end):
            continue
        limit = min(max(past, stop) + _FAR_ENOUGH, len(tokens))
        optional = np.equal(tokens.firmness[past:limit], OPTIONAL).view(np.uint8)
        optional[0] |= tokens.kinds[past] == tokens.lexer.newline
        trail = np.full(limit - past + 1, parsed.trail[first], np.int32)
        reached = past + parsed.parser.run(tokens.kinds[past:limit], optional, trail, 0)
        if reached == limit:
            return int(tokens.starts[first]), int(tokens.ends[past - 1])
        # What is left out counts against a span, or the largest would always get furthest.
        if reached > max(past, stop) and (gain := reached - (past - first) // 2) > most:
            best, most = (int(tokens.starts[first]), int(tokens.ends[past - 1])), gain
    return best


def _spans(parsed: ParsedText, tree: _Tree, stop: int) -> Iterator[tuple[int, int]]:
    """Each token just before the stop, a macro's call, the lines, and the nodes around it."""
    tokens = parsed.tokens
    near = [i for i in range(max(stop - _WORDS_BACK, 0), stop + 1) if tokens.spelling(i)]
    for index in near:
        start, end = int(tokens.starts[index]), int(tokens.ends[index])
        yield start, end
        if (opener := int(tokens.nesting.partners[index])) > 0 and opener < index:
            yield int(tokens.starts[opener - 1]), end
        elif (closer := int(tokens.nesting.partners[index + 1])) > index:
            yield start, int(tokens.ends[closer])
    for index in near[-2:]:
        line = tokens.line_of(index)
        yield int(tokens.starts[line[0]]), int(tokens.ends[line[-1]])
        yield from tree.spans_around(int(tokens.starts[index]), int(tokens.ends[index]))


def _as_comments(scan: Scan, spans: Sequence[tuple[int, int]]) -> Scan:
    lexemes, leaves = scan.lexemes.copy(), dict(scan.leaves)
    for span in spans:
        first, past = np.searchsorted(lexemes[1], np.array(span, np.int32))
        lexemes[0, first:past] = COMMENT
        leaves |= {a: (b, COMMENT_LEAF) for a, b in lexemes[1:3, first:past].T.tolist()}
    return replace(scan, lexemes=lexemes, leaves=leaves)
