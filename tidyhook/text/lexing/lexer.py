"""Cutting text into tokens, without loss. Line ends are `\\n` by now. No numpy is imported."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from tidyhook.grammar.compiled import Grammar
from tidyhook.grammar.definition import GrammarError
from tidyhook.grammar.network import UNKNOWN
from tidyhook.text.lexing.manifest import Manifest, usual
from tidyhook.text.lexing.roles import Role, cast

if TYPE_CHECKING:
    from tidyhook.engine.arrays import Ints

COMMENT = -1
Lexeme: TypeAlias = tuple[int, int, int, bool]
"""(terminal or COMMENT, start, end, whether a scan could not begin here for lack of context)"""
Leaves: TypeAlias = Mapping[int, tuple[int, str]]
"""tree-sitter's tokens: (end, node type) by start."""


class Lexer:
    """Takes tokens from tree-sitter's leaves, and cuts all other text by the grammar's patterns.

    Comments are tried first, then the token classes in their order, then the longest literal.
    Text that spells a literal is that literal, whichever pattern matched it.
    """

    compile: Callable[[str], Any] = staticmethod(re.compile)
    ignores_case = False
    """Whether `SELECT` is the keyword `select`."""
    tokens_behind = 0
    """How many tokens above a changed line can change with it."""

    def __init__(self, grammar: Grammar, manifest: Manifest) -> None:
        definition, network = grammar
        self.names = network.terminals
        self.kinds = {name: kind for kind, name in enumerate(self.names)}
        first_literal = UNKNOWN + 1 + len(definition.tokens)
        self.literals = {name: self.kinds[name] for name in self.names[first_literal:]}
        self.examples = {
            self.kinds[n]: t.example for n, t in definition.tokens.items() if t.example
        }
        self.accepted = {s for _, s, _ in network.transitions if s < len(self.names)}
        """The terminals that some rule accepts."""
        self.newline, self.indent, self.dedent, self.misaligned = (
            self.kinds[name] if name in definition.tokens else -2
            for name in ("NEWLINE", "INDENT", "DEDENT", "MISALIGNED")
        )
        self.blanks = {self.newline, self.indent, self.dedent, self.misaligned} - {-2}
        """The terminals that white space stands for."""
        self.describe(manifest)

        classes = [(self.kinds[n], t.pattern) for n, t in definition.tokens.items() if t.pattern]
        choices = [*((COMMENT, pattern) for pattern in definition.comments), *classes]
        skip = "|".join(definition.skips) or r"\s+"
        try:
            self._compile(skip, choices)
        except re.error as error:
            raise GrammarError(f"the token patterns do not fit together: {error}") from error

    def describe(self, manifest: Manifest) -> None:
        """Take the roles, quotes and comment marks of a manifest."""
        self.manifest = manifest
        tables = [(each.roles, each.pairs) for each in (usual(), manifest)]
        self.roles, self.closers = cast(self.names, self.literals, self.accepted, tables)
        self.openers = {closer: opener for opener, closer in self.closers.items()}
        """An opener of each closer."""
        marks = {self.kinds[name] for name in manifest.layout_marks}
        self.fixed = marks | (self.blanks - {self.newline})
        """The terminals that only readings write, as they change the layout of later lines."""

    def having(self, *roles: Role) -> set[int]:
        """The terminals that have one of these roles."""
        return {kind for kind, role in enumerate(self.roles) if role in roles}

    def twins(self, kind: int, text: str) -> list[int]:
        """The other terminals that a token may be, where only its place tells."""
        return []

    def balance(self, text: str) -> int:
        """Openers less closers in a piece of code: 2 for `if (a) { f(`."""
        kinds = (lexeme[0] for lexeme in self.scan(text, 0, {}))
        return sum((kind in self.closers) - (kind in self.openers) for kind in kinds)

    def _compile(self, skip: str, choices: list[tuple[int, str]]) -> None:
        any_class = self.compile("|".join(pattern for _, pattern in choices) or "(?!)")
        early, late = [], []
        for literal in sorted(self.literals, key=len, reverse=True):
            match = any_class.match(literal)
            boundary = r"(?!\w)" if re.match(r"\w", literal[-1]) else ""
            if not match:
                late.append(re.escape(literal) + boundary)
            elif match.end() < len(literal):  # a pattern would take only its beginning
                early.append(re.escape(literal) + boundary)
        choices = [(UNKNOWN, "|".join(early)), *choices, (UNKNOWN, "|".join([*late, r"[\s\S]"]))]
        groups = {f"_{number}": choice for number, choice in enumerate(choices) if choice[1]}
        body = "|".join(f"(?P<{name}>{pattern})" for name, (_, pattern) in groups.items())
        self._pattern = self.compile(f"(?:{skip})*+(?:{body})")
        self._group_kinds = {self._pattern.groupindex[n]: kind for n, (kind, _) in groups.items()}

    def leaves(self, text: str) -> Leaves:
        if not self.manifest.leaves:
            return {}
        from tidyhook.text.trees.sitter import leaves

        return leaves(self.manifest, text)

    def beyond_patterns(self, text: str, leaves: Leaves) -> Leaves:
        """The leaves that end elsewhere than a pattern from their start would."""
        return {
            start: leaf
            for start, leaf in leaves.items()
            if (found := self._pattern.match(text, start)) and found.end() != leaf[0]
        }

    def scan(self, text: str, position: int, leaves: Leaves) -> Iterator[Lexeme]:
        """The tokens and comments from `position` on."""
        return self.cut(text, position, len(text), leaves)

    def cut(self, text: str, position: int, limit: int, leaves: Leaves) -> Iterator[Lexeme]:
        """The tokens up to `limit`, by leaves and patterns alone."""
        match, group_kinds, literals = self._pattern.match, self._group_kinds, self.literals
        while found := match(text, position, limit):
            group = found.lastindex or 0
            start, position = found.span(group)
            kind = group_kinds[group]
            if start in leaves and (leaf := leaves[start])[0] != position and leaf[0] <= limit:
                leaf_kind = self.classify(text, start, *leaf)
                if leaf_kind != UNKNOWN:
                    kind, position = leaf_kind, leaf[0]
            if position == start:  # a pattern that only looks ahead
                if start == limit:
                    return
                kind, position = UNKNOWN, start + 1
            yield literals.get(text[start:position], kind), start, position, False

    def classify(self, text: str, start: int, end: int, node_type: str) -> int:
        """The terminal of one of tree-sitter's leaves, by its text; UNKNOWN to overrule it."""
        whole = self._pattern.match(text, start)
        found = self._pattern.match(text, start, end)
        if not whole or not found or found.end() != end or whole.end() > end:
            return UNKNOWN
        return self._group_kinds[found.lastindex or 0]

    def condensed(self, tokens: list[tuple[int, str]]) -> list[tuple[int, str]]:
        """(terminal, text) pairs, with each string that has fields, as `f"{a}"` does, as one."""
        short, depth = list[tuple[int, str]](), 0
        for kind, text in tokens:
            if depth:
                short[-1] = short[-1][0], short[-1][1] + text
            else:
                opens = self.roles[kind] == Role.STRING_START
                short.append((self.kinds.get("STRING", kind) if opens else kind, text))
            depth += self._field_step(kind)
        return tokens if depth else short

    def whole_tokens(self, text: str) -> Iterator[tuple[int, int, int]]:
        """(terminal, start, end) of each token and comment. A string with fields is one token."""
        depth, first = 0, (UNKNOWN, 0)
        for kind, start, end, _ in self.scan(text, 0, {}):
            first = first if depth else (kind, start)
            depth = max(depth + self._field_step(kind), 0)
            if not depth:
                yield *first, end

    def _field_step(self, kind: int) -> int:
        role = None if kind == COMMENT else self.roles[kind]
        return (role == Role.STRING_START) - (role == Role.STRING_END)

    def unusual(self, kinds: "Ints") -> Collection[int]:
        """The terminals that no repair puts into a text whose tokens are of these kinds."""
        return ()

    def spell(self, kind: int) -> str:
        """The text of a token that a repair inserts; empty if we know of none."""
        name = self.names[kind]
        return name if name in self.literals else self.examples.get(kind, "")
