"""A second look at a tree that tree-sitter found no error in.

A *doubt* sends the text to our grammar, which decides. A *flaw* is an error that the grammar
cannot see either.
"""

import re
from collections.abc import Callable, Container, Iterable, Iterator
from functools import lru_cache
from itertools import chain, dropwhile, islice
from typing import NamedTuple

from tree_sitter import Node

from tidyhook.text.lexing.manifest import Manifest
from tidyhook.text.offsets import utf8
from tidyhook.text.splices import Splice
from tidyhook.text.trees import reparsing, sitter
from tidyhook.text.verdict.flaws import MAX_FLAWS, Flaw

Place = str | bytes
"""A query that captures `@it`, or a pattern, which gives the smallest node around each match.

A pattern costs less where matches are rare.
"""
Span = tuple[int, int]
Find = Callable[[Place], Iterable[Node]]
Doubt = Callable[[Node], bool]
Check = Callable[[Node], Iterable[Flaw]]
"""Its offsets count bytes, as the tree's do."""


class Sweep(NamedTuple):
    """Finds the flaws that no node shows alone, as those of a name's scope."""

    query: str
    flaws: Callable[[Node, bytes, Find], Iterable[Flaw]]
    """It also gets a tree with errors, where tree-sitter lacks some syntax of a valid text."""
    is_body: Callable[[Node], bool]
    """Whether no change within a node's braces can make a flaw outside its parent."""


class Rules:
    """Functions of nodes, each with its place."""

    def __init__(self, sweep: Sweep | None = None, doubts: Iterable[tuple[Place, Doubt]] = ()):
        self.sweep, self.doubts = sweep, [*doubts]
        self.checks: list[tuple[Place, Check]] = []

    def flaw(self, place: Place) -> Callable[[Check], None]:
        return lambda rule: self.checks.append((place, rule))

    def doubt(self, place: Place) -> Callable[[Doubt], None]:
        return lambda rule: self.doubts.append((place, rule))

    def doubt_in(self, pattern: bytes, *types: str) -> None:
        """Doubt a match if its node has one of these types."""
        self.doubt(pattern)(lambda node: node.type in types)

    def doubt_outside(self, pattern: bytes, *types: str) -> None:
        """Doubt a match unless its node has one of these types."""
        self.doubt(pattern)(lambda node: node.type not in types)

    @property
    def flaw_places(self) -> list[Place]:
        return [place for place, _ in self.checks] + ([self.sweep.query] if self.sweep else [])


def any_of(*types: str) -> str:
    """The place of the nodes of these types."""
    return f"[({') ('.join(types)})] @it"


class Survey(NamedTuple):
    is_doubted: bool
    flaws: tuple[Flaw, ...] | None = None
    """None if tree-sitter found an error."""


_surveyed: dict[tuple[Rules, str], Survey] = {}
"""The last survey, since the verdict and the flaws are asked for one after the other."""
_flawless: dict[Rules, bytes] = {}
"""The last text since then that had no flaw. Another is swept only where it differs from that."""


def survey(manifest: Manifest, rules: Rules, text: str) -> Survey:
    """Apply some rules, and the manifest's query of doubts."""
    if known := _surveyed.get((rules, text)):
        return known
    _surveyed.clear()
    _flawless.clear()
    reparsing.forget()
    data, odd = utf8(text), manifest.recheck.replace("@odd", "@it")
    root = reparsing.reparse(manifest.tree_sitter, data)
    result = Survey(is_doubted=True)
    if root and not root.has_error:
        places = [odd, *(place for place, _ in rules.doubts), *rules.flaw_places]
        find = _finder(manifest.tree_sitter, places, root, data)
        doubts = (rule(node) for place, rule in rules.doubts for node in find(place))
        is_doubted = any(find(odd)) or _has_odd_name(root, data) or any(doubts)
        result = Survey(is_doubted, _reported(_flaws(rules, root, data, find), data))
    _surveyed[rules, text] = result
    return result


def flaws_in(manifest: Manifest, rules: Rules, text: str) -> tuple[Flaw, ...]:
    """The flaws of a survey. Leaving out its doubts saves most of the time."""
    if known := _surveyed.get((rules, text)):
        reparsing.forget()  # the verdict on this text is complete
        if known.flaws is not None or not rules.sweep:
            return known.flaws or ()
    return _flaws_alone(manifest.tree_sitter, rules, text) if rules.flaw_places else ()


@lru_cache(4)  # a text with its first repairs is asked about again after the other suggestions
def _flaws_alone(grammar: str, rules: Rules, text: str) -> tuple[Flaw, ...]:
    data, sweep = utf8(text), rules.sweep
    old = _flawless.get(rules)
    bodies = _bodies_around_change(grammar, sweep, old, data) if sweep and old else []
    root = reparsing.reparse(grammar, data)
    if root is None and sweep:
        root = sitter.parse(grammar, data, recover=True)
    if root is None or (root.has_error and not sweep):
        return ()
    span = _changed_function(root, sweep, bodies) if sweep and not root.has_error else None
    found = _flaws(rules, root, data, _finder(grammar, rules.flaw_places, root, data, span))
    flaws = _reported((f for f in found if not span or span[0] <= f.offset < span[1]), data)
    if sweep and not flaws and not root.has_error:
        _flawless[rules] = data
    return flaws


def _bodies_around_change(grammar: str, sweep: Sweep, old: bytes, new: bytes) -> list[Span]:
    """Where the old text's bodies would be in the new, if their braces hold all that differs."""
    start, tail = reparsing.shared_ends(old, new)
    root = reparsing.reparse(grammar, old) if start and tail else None
    inner = root and root.descendant_for_byte_range(start - 1, len(old) - tail + 1)
    bodies = filter(sweep.is_body, [inner, *ancestors(inner)] if inner else [])
    return [(body.start_byte, body.end_byte + len(new) - len(old)) for body in bodies]


def _changed_function(root: Node, sweep: Sweep, bodies: list[Span]) -> Span | None:
    """The owner of the innermost of these that still is a body. A patch may have moved a `}`."""
    for span in bodies:
        body = root.descendant_for_byte_range(*span)
        if body and body.parent and body.byte_range == span and sweep.is_body(body):
            return body.parent.byte_range
    return None


def _finder(
    grammar: str, places: list[Place], root: Node, data: bytes, span: Span | None = None
) -> Find:
    """Run the queries among these places as one. A pattern is sought when it is asked for."""
    names = {place: f"it{n}" for n, place in enumerate(places) if isinstance(place, str)}
    query = "\n".join(place.replace("@it", f"@{name}") for place, name in names.items())
    found = sitter.captures(grammar, query, root, span)

    def find(place: Place) -> Iterable[Node]:
        if isinstance(place, str):
            return found.get(names[place], ())
        matches = re.compile(place).finditer(data, *span or ())
        return filter(None, (root.descendant_for_byte_range(*match.span()) for match in matches))

    return find


def _flaws(rules: Rules, root: Node, data: bytes, find: Find) -> Iterator[Flaw]:
    checks = [] if root.has_error else rules.checks
    of_nodes = (flaw for place, rule in checks for node in find(place) for flaw in rule(node))
    return chain(of_nodes, rules.sweep.flaws(root, data, find) if rules.sweep else ())


def _reported(flaws: Iterable[Flaw], data: bytes) -> tuple[Flaw, ...]:
    return tuple(_in_characters(flaw, data) for flaw in dict.fromkeys(islice(flaws, MAX_FLAWS)))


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


def enclosing(node: Node, types: Container[str]) -> Node | None:
    """Its innermost ancestor of one of these types."""
    return next((above for above in ancestors(node) if above.type in types), None)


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
