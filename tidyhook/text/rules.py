"""A second look at a tree that tree-sitter found no error in.

A *doubt* sends the text to our grammar, which decides. A *flaw* is an error that the grammar
cannot see either.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial
from itertools import chain, dropwhile, islice
from typing import Any, NamedTuple

from tree_sitter import Node

from tidyhook.text import reparsing, trees
from tidyhook.text.flaws import MAX_FLAWS, Flaw
from tidyhook.text.manifest import Manifest
from tidyhook.text.offsets import utf8
from tidyhook.text.splices import Splice

Captures = dict[str, list[Node]]
Doubt = Callable[[Node], bool]
Check = Callable[[Node], Iterable[Flaw]]
"""Its offsets count bytes, as the tree's do."""


class Sweep(NamedTuple):
    """Finds the flaws that no node shows alone, as those of a name's scope."""

    query: str
    flaws: Callable[[Node, bytes, Captures], Iterable[Flaw]]
    """It also gets a tree with errors, where tree-sitter lacks some syntax of a valid text."""


class Rules:
    """Functions of nodes. A rule's place is a query that captures `@it`, or a pattern in bytes.

    A pattern gives the smallest node around each match. It costs less where matches are rare.
    """

    def __init__(self) -> None:
        self.doubts: list[Doubt] = []
        self.checks: list[Check] = []
        self.sweep: Sweep | None = None
        self._places: dict[str, str | bytes] = {}

    def doubt(self, place: str | bytes) -> Callable[[Doubt], None]:
        return partial(self._declare, self.doubts, place)

    def flaw(self, place: str | bytes) -> Callable[[Check], None]:
        return partial(self._declare, self.checks, place)

    def _declare(self, kind: list[Any], place: str | bytes, rule: Doubt | Check) -> None:
        kind.append(rule)
        self._places[rule.__name__] = place

    def query(self, rules: Iterable[Doubt | Check]) -> str:
        """One query for the places of these rules, which captures each under its rule's name."""
        places = ((rule.__name__, self._places[rule.__name__]) for rule in rules)
        return (self.sweep.query if self.sweep else "") + "".join(
            place.replace("@it", f"@{name}") + "\n"
            for name, place in places
            if isinstance(place, str)
        )

    def nodes(
        self, rule: Doubt | Check, root: Node, data: bytes, found: Captures
    ) -> Iterable[Node]:
        """The nodes at a rule's place, given what its query has found."""
        if isinstance(place := self._places[rule.__name__], str):
            return found.get(rule.__name__, ())
        return nodes_matching(place, root, data)


def nodes_matching(pattern: bytes, root: Node, data: bytes) -> Iterator[Node]:
    """The smallest node around each match of a pattern."""
    matches = re.finditer(pattern, data)
    return filter(None, (root.descendant_for_byte_range(*match.span()) for match in matches))


class Survey(NamedTuple):
    is_doubted: bool
    flaws: tuple[Flaw, ...] | None = None
    """None if tree-sitter found an error."""


class _Subject(NamedTuple):
    grammar: str
    rules: Rules
    text: str


_recent: list[tuple[_Subject, Survey]] = []
"""The last survey, since the verdict and the flaws are asked for one after the other."""


def survey(manifest: Manifest, rules: Rules, text: str) -> Survey:
    """Apply some rules, and the manifest's query of doubts."""
    subject = _Subject(manifest.tree_sitter, rules, text)
    if known := _recalled(subject):
        return known
    data = utf8(text)
    root = reparsing.parse(subject.grammar, data)
    result = Survey(is_doubted=True)
    if root and not root.has_error:
        query = manifest.recheck + rules.query([*rules.doubts, *rules.checks])
        found = trees.captures(subject.grammar, query, root)
        doubts = (
            rule(node) for rule in rules.doubts for node in rules.nodes(rule, root, data, found)
        )
        is_doubted = "odd" in found or _has_odd_name(root, data) or any(doubts)
        result = Survey(is_doubted, _flaws(rules, root, data, found))
    _recent[:] = [(subject, result)]
    return result


def flaws_in(manifest: Manifest, rules: Rules, text: str) -> tuple[Flaw, ...]:
    """The flaws of a survey. Leaving out its doubts saves most of the time."""
    if known := _recalled(_Subject(manifest.tree_sitter, rules, text)):
        reparsing.forget()  # the verdict on this text is complete
        if known.flaws is not None or not rules.sweep:
            return known.flaws or ()
    return _flaws_alone(manifest.tree_sitter, rules, text)


def _recalled(subject: _Subject) -> Survey | None:
    return next((result for earlier, result in _recent[:] if earlier == subject), None)


@lru_cache(4)  # a text with its first repairs is asked about again after the other suggestions
def _flaws_alone(grammar: str, rules: Rules, text: str) -> tuple[Flaw, ...]:
    data = utf8(text)
    root = reparsing.reparse(grammar, data) if rules.checks or rules.sweep else None
    if root is None and rules.sweep:
        root = trees.parse(grammar, data, recover=True)
    if root is None or (root.has_error and not rules.sweep):
        return ()
    query = rules.query(rules.checks)
    return _flaws(rules, root, data, trees.captures(grammar, query, root) if query else {})


def _flaws(rules: Rules, root: Node, data: bytes, found: Captures) -> tuple[Flaw, ...]:
    of_nodes = (
        flaw
        for rule in ([] if root.has_error else rules.checks)
        for node in rules.nodes(rule, root, data, found)
        for flaw in rule(node)
    )
    flaws = chain(of_nodes, rules.sweep.flaws(root, data, found) if rules.sweep else ())
    result = tuple(_in_characters(flaw, data) for flaw in dict.fromkeys(islice(flaws, MAX_FLAWS)))
    # This raises if the limit was reached by a query, which reads the text too.
    spelling(root.descendant_for_byte_range(root.start_byte, root.start_byte + 1))
    return result


def _has_odd_name(root: Node, data: bytes) -> bool:
    """Some of tree-sitter's grammars take curly quotes, and any escape, for letters."""
    if data.isascii() and b"\\u" not in data:
        return False
    position, odd = 0, re.compile(rb"[\x80-\xff]+|\\u")
    while sign := odd.search(data, position):
        node = root.descendant_for_byte_range(*sign.span())
        is_name = node and node.type.endswith("identifier")
        if node and is_name and not spelling(node).replace("$", "_").isidentifier():
            return True
        position = max(sign.end(), node.end_byte if node and not node.child_count else 0)
    return False


def _in_characters(flaw: Flaw, data: bytes) -> Flaw:
    def at(offset: int) -> int:
        return len(data[:offset].decode(errors="ignore"))

    remedies = (
        remedy._replace(splices=tuple(Splice(at(a), at(b), new) for a, b, new in remedy.splices))
        for remedy in flaw.remedies
    )
    return flaw._replace(offset=at(flaw.offset), remedies=tuple(remedies))


def word(text: str) -> bytes:
    """A pattern for a whole word: `let` is not in `tablet`. Its letters come first, for speed."""
    return rb"%b(?<![\w$\x80-\xff]%b)(?![\w$\\\x80-\xff])" % (text.encode(), text.encode())


def spelling(node: Node | None) -> str:
    return (node.text or b"").decode(errors="replace") if node else ""


def parent_type(node: Node) -> str:
    return parent.type if (parent := node.parent) else ""


def ancestors(node: Node) -> Iterator[Node]:
    """The innermost first."""
    while parent := node.parent:
        yield (node := parent)


def parts(node: Node | None) -> list[Node]:
    """Its named children, comments aside."""
    return [child for child in node.named_children if not child.is_extra] if node else []


def code_before(node: Node) -> Node | None:
    """Its last sibling that is no comment."""
    above = node.prev_sibling
    while above and above.is_extra:
        above = above.prev_sibling
    return above


def has_late_header(root: Node, package: str, imports: str) -> bool:
    """Whether a file does not have at most one package line, then its imports, then the rest."""
    kinds = [part.type for part in parts(root)]
    rest = dropwhile(imports.__eq__, kinds[1:] if kinds[:1] == [package] else kinds)
    return not {package, imports}.isdisjoint(rest)


def has_token(node: Node, token: str) -> bool:
    """Whether a keyword or mark is among its children."""
    return any(child.type == token for child in node.children)


def before(node: Node, text: str) -> tuple[Splice]:
    return (Splice(node.start_byte, node.start_byte, text),)


def in_place_of(node: Node, text: str) -> tuple[Splice]:
    return (Splice(node.start_byte, node.end_byte, text),)


def in_parentheses(node: Node) -> tuple[Splice, Splice]:
    return *before(node, "("), Splice(node.end_byte, node.end_byte, ")")
