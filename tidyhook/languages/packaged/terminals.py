"""What each of a package's tokens is among our terminals, which go by their text alone.

tree-sitter may have five tokens for a word, and picks one by the parser's state. Near an error
that state is wrong. So here a word is a NAME, and each of the five takes a NAME.
"""

import re
from collections.abc import Iterable
from functools import cached_property
from typing import TypeAlias

from tidyhook.grammar.definition import Literal, Reference
from tidyhook.languages.packaged.probing import Prober
from tidyhook.languages.packaged.rules import Rules
from tidyhook.languages.packaged.table import Symbol, Table

Spelling: TypeAlias = tuple[Literal | Reference, ...]
NAME, CAPITAL_NAME, NUMBER, STRING, OPERATOR, NEWLINE, INDENT, DEDENT = map(
    Reference, "NAME CAPITAL_NAME NUMBER STRING OPERATOR NEWLINE INDENT DEDENT".split()
)

_SAMPLES = {
    NAME: ("name", "'a", "$a"),
    CAPITAL_NAME: ("Name", "NAME", "`A"),
    NUMBER: ("1", "1.5", "1.", ".5", "1e5", "0x1F", "0b1", "0o7", "1L", "1f", "1.5f", "-1"),
    STRING: ('"a"', "'a'", '"a b"', "'a b'"),
    NEWLINE: ("\n",),
}
_OPERATORS = """
    + - * / % ** ++ -- == != < > <= >= <> === !== && || ! & | ^ ~ << >> = := += -= *= /= -> => <-
    |> .. ... :: ; ?? <=> =~
""".split()
_WORD_OPERATORS = "and or not in is isa div mod".split()
_ENDS_STATEMENT = re.compile(r"semi|line_?break|newline|terminator|line_end|eol\b")
_LAYOUT = {r"indent$": INDENT, r"(?:out|de)dent$": DEDENT}
_IS_ONLY_A_HINT = re.compile(r"_(?:no|before|optional)_")
_SAYS_WHAT_IT_IS = re.compile(r"_*(?:keyword|kw|modifier|statement|builtin|literal|type)_*")
_LITERAL_PIECE = re.compile(r"[][(){}]|[^][(){}\s]+")


def pieces(text: str) -> list[str]:
    """A literal as we cut it, with each bracket and word apart: `#{` is two, as `not in` is."""
    return [">"] * len(text) if not text.strip(">") else _LITERAL_PIECE.findall(text)


class Terminals:
    def __init__(self, table: Table, prober: Prober, rules: Rules, prose: set[int]) -> None:
        self._table, self._prober, self._aliases, self._prose = table, prober, rules.aliases, prose
        self._whole_nodes = {
            symbol
            for rule, sides in rules.sides.items()
            for side in sides
            if len(side) == 1 and table.symbols[rule].is_visible
            for symbol in side[0]
        }
        """The symbols that make a node alone, and so must have some text."""
        self.classes: dict[int, str] = {}
        """The terminal of a token's leaves, where their text does not tell it."""
        self._takes_capitals: list[bool] = []

    @property
    def ignores_case(self) -> bool:
        """Whether `SELECT` is the keyword `select`, by most of the keywords that were spelt."""
        return 2 * sum(self._takes_capitals) > len(self._takes_capitals)

    def spellings(self, token: int) -> list[Spelling]:
        """The ways to write a token. One is empty if it may have no text."""
        symbol = self._table.symbols[token]
        if _is_literal(symbol):
            return self._of_literal(token, symbol.name)
        if token in self._prose:
            self.classes[token] = STRING.name
            return [(STRING,)]
        found = self._scanned(token) if token in self._table.externals else self._probed(token)
        return found or self._unknown(token)

    def _of_literal(self, token: int, text: str) -> list[Spelling]:
        if not text.strip():
            return [(NEWLINE,)] if "\n" in text else [()]
        if '"' in text:  # C++ has `operator""`
            return [(STRING,)]
        if text.isdigit():
            return [(NUMBER,)]
        if text.isalpha() and text.islower() and token not in self._table.externals:
            self._takes_capitals.append(bool(self._prober.spellings(token, [text.upper()])))
        return _literals([text])

    def _probed(self, token: int) -> list[Spelling]:
        """For a token of the package's lexer."""
        spelt = self._prober.spellings
        kinds = [kind for kind, samples in _SAMPLES.items() if spelt(token, samples)]
        if CAPITAL_NAME in kinds and not self._heeds_capitals:
            kinds = [NAME, *(kind for kind in kinds if kind not in (NAME, CAPITAL_NAME))]
        if kinds and kinds != [NEWLINE]:
            self.classes[token] = kinds[0].name
        if marks := spelt(token, [*self._marks, *(() if kinds else _WORD_OPERATORS)]):
            others = [(kind,) for kind in kinds] or self._unknown(token, is_operator=True)
            return [*_literals(marks), (OPERATOR,), *others]
        if not kinds and (words := spelt(token, self._words_in_name(token))):
            return [each for word in words for each in self._of_literal(token, word)]
        return [(kind,) for kind in kinds]

    def _scanned(self, token: int) -> list[Spelling]:
        """For a token of the package's scanner, which is known only by its names."""
        name = self._table.symbols[token].name
        names = " ".join([name, *(symbol.name for symbol in self._shown_as(token))])
        if re.search(r"operator|sym\b", names):
            operators = (mark for mark in self._marks if re.fullmatch(r"[^,;.:=@]|[^,;]{2,}", mark))
            return [*_literals(operators), (OPERATOR,), *[()] * (not self._shown_as(token))]
        if _ENDS_STATEMENT.search(name) and not _IS_ONLY_A_HINT.search(name):
            return [(NEWLINE,), *_literals([";"] * ("semi" in name))]
        if layout := next(
            (kind for ending, kind in _LAYOUT.items() if re.search(ending, name)), None
        ):
            return [(layout,)]
        if re.search(r"float|integer|number", name):
            return [(NUMBER,)]
        if name.endswith("_string"):
            return [(STRING,)]
        if name.endswith("keyword") or name in ("else", "catch"):
            return _literals([_SAYS_WHAT_IT_IS.sub("", name).strip("_")])
        if self._shown_as(token) or token in self._whole_nodes:
            return []
        return [(), (OPERATOR,), *_literals(["."] * ("dot" in name))]

    def _unknown(self, token: int, *, is_operator: bool = False) -> list[Spelling]:
        """The spellings of a token that no sample matches, such as Ruby's `:name` or C's `int`."""
        shown = self._shown_as(token)
        name = next((s.name for s in shown if s.is_named), self._table.symbols[token].name)
        if is_operator or re.search(r"operator|\bop_", name):
            found: list[Spelling] = [(OPERATOR,)]
        else:
            found = [(NAME,), *[(CAPITAL_NAME,)] * self._heeds_capitals]
            found += [(OPERATOR,)] * (not shown)
        if shown and "operator" not in name:
            self.classes[token] = f"{name.strip('_').upper()}_TOKEN"
            found.append((Reference(self.classes[token]),))
        return [*found, *_literals(s.name for s in shown if _is_literal(s))]

    def _shown_as(self, token: int) -> list[Symbol]:
        symbols = (self._table.symbols[s] for s in (token, *sorted(self._aliases.get(token, ()))))
        return [symbol for symbol in symbols if symbol.is_visible]

    def _words_in_name(self, token: int) -> list[str]:
        """`keyword_select` may be spelt `select`, and `null_literal` `null`."""
        name = self._table.symbols[token].name
        words = [_SAYS_WHAT_IT_IS.sub("", name).strip("_"), *name.split("_")]
        return [word for word in dict.fromkeys(words) if word]

    @cached_property
    def _heeds_capitals(self) -> bool:
        """Whether `Name` is another token than `name`, as it is in Elixir."""
        spelt = self._prober.spellings
        return any(
            spelt(token, ["name", "Name"]) == ["Name"] for token in range(self._table.tokens)
        )

    @cached_property
    def _marks(self) -> list[str]:
        """The usual operators, and those that the package spells out."""
        own = (s.name for s in self._table.symbols[: self._table.tokens] if _is_literal(s))
        marks = (mark for mark in own if re.fullmatch(r"""[^][(){}\w\s"'`#]+""", mark))
        return list(dict.fromkeys([*_OPERATORS, *marks]))


def _is_literal(symbol: Symbol) -> bool:
    return symbol.is_visible and not symbol.is_named


def _literals(texts: Iterable[str]) -> list[Spelling]:
    return [tuple(map(Literal, pieces(text))) for text in texts]
