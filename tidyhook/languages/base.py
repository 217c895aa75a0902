"""The behaviour that all languages share. A check of valid text imports little beyond this."""

from __future__ import annotations

import os
from enum import Flag, auto
from functools import cache, cached_property
from importlib import import_module

from tidyhook.text.verdict.fault import Dialect, Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator, Sequence
    from typing import Any

    from tidyhook.engine.arrays import Tables
    from tidyhook.engine.deadline import Deadline
    from tidyhook.engine.parser import Parser
    from tidyhook.grammar.compiled import Grammar
    from tidyhook.text.lexing.lexer import Lexer
    from tidyhook.text.lexing.manifest import Manifest
    from tidyhook.text.lexing.parsed import ParsedText
    from tidyhook.text.lexing.scan import Scan
    from tidyhook.text.lexing.tokens import Layout, Tokens
    from tidyhook.text.readings.effects import Effect
    from tidyhook.text.readings.reading import Reading
    from tidyhook.text.splices import Patch
    from tidyhook.text.trees.rules import Rules
    from tidyhook.text.verdict.flaws import Flaw, Strict
    from tidyhook.text.verdict.regions import Region


@cache
def contents(module: str) -> dict[str, Any]:
    """What a module defines, or nothing if there is no such module."""
    try:
        return vars(import_module(module))
    except ModuleNotFoundError as error:
        if error.name != module:
            raise
        return {}


class Encodings(Flag):
    """What a language's files may be in, besides UTF-8."""

    ONLY_UTF8 = 0
    WIDE = auto()
    """UTF-16 or UTF-32."""
    ANY = auto()
    """Any encoding that spells ASCII as ASCII does, without saying so."""
    CODING_LINE = auto()
    """The one that a comment names, as in `# coding: latin-1`."""
    XML_DECLARATION = auto()
    """The one that `<?xml version="1.0" encoding="latin1"?>` names."""


class Language:
    """A verdict, a lexer, a layout, readings, and a table of what parses but is hardly meant.

    Its folder in `grammars/` has the grammar, and the manifest with that table.
    A subclass gives the verdict. What only a broken text needs lies in modules beside it, each of
    which may be left out: `lexer`, `layout`, `readings`, `outline`, `dialects` and `rules`.
    """

    # These are not in the manifest, which a check of valid Python or JSON never reads.
    is_data = False
    """Whether its files hold data. Their parsers take less memory, so larger ones are checked."""
    encodings = Encodings.ONLY_UTF8
    is_from_package = False
    """Whether a tree-sitter package is its only judge. Such a judge errs both ways."""

    def __init__(self, name: str, folder: str) -> None:
        self.name, self.folder = name, folder
        self.model_path: str | None = None
        """The model that the settings name."""

    @property
    def outer(self) -> Language | None:
        """The language of the text outside the regions. None if that is not checked."""
        return self

    @property
    def in_region(self) -> Language:
        """The language as it is in a part of a file, such as a notebook's cell."""
        return self

    def regions(self, text: str, strict: Strict | None = None) -> Sequence[Region]:
        """The parts of a text that are in other languages, in order. The text may be broken."""
        return ()

    def unchecked(self, text: str) -> str | None:
        """Say which regions were left out for their size, if any."""
        return None

    def fault(self, text: str) -> Fault | None:
        """The parser's complaint, or None. `verdict.rejection` also asks flaws and regions."""
        if not self.outer or self.looks_valid(text):
            return None
        from tidyhook.text.lexing.scan import Scan
        from tidyhook.text.newlines import Newlines

        newlines = Newlines(text)
        scan, lexed = Scan.up_to_malformed(self.lexer, newlines.plain)
        fault = self._parsed(scan).fault
        return fault and Fault(newlines.saved(fault.offset), fault.message, lexed=lexed)

    def parse_broken(self, text: str, fault: Fault, deadline: Deadline) -> ParsedText:
        """As `parse`, without lexing again what the verdict has."""
        from tidyhook.text.lexing.scan import Scan

        if fault.lexed and fault.lexed.is_of(self.lexer.names, text):
            return self._parsed(Scan.finished(self.lexer, fault.lexed, deadline))
        return self.parse(text, deadline)

    def parse(self, text: str, deadline: Deadline | None = None) -> ParsedText:
        """Parse a text with `\\n` line ends. Raises TimeoutError once the deadline passes."""
        from tidyhook.engine.deadline import NEVER
        from tidyhook.text.lexing.scan import Scan

        return self._parsed(Scan.of(self.lexer, text, deadline or NEVER))

    def _parsed(self, scan: Scan) -> ParsedText:
        from tidyhook.text.lexing.parsed import ParsedText

        return ParsedText(scan, self.layout, self.parser())

    def looks_valid(self, text: str) -> bool:
        """Whether tree-sitter accepts the text beyond doubt, so that our grammar need not run."""
        if not self.manifest.tree_sitter:
            return False
        from tidyhook.text.trees.rules import survey

        return not survey(self.manifest, self.rules, text).is_doubted

    def flaws(self, text: str, strict: Strict | None = None) -> Sequence[Flaw]:
        """The errors that no grammar sees, such as a duplicate key. The text must parse."""
        if not self.outer or not self.manifest.tree_sitter:
            return ()
        from tidyhook.text.trees.rules import flaws_in

        plain = text if "\n" in text else text.replace("\r", "\n")  # tree-sitter knows no lone CR
        return flaws_in(self.manifest, self.rules, plain)

    def judge(self, broken: str) -> Callable[[str], Fault | None] | None:
        """The parser that must accept a repair of this text. None leaves that to our grammar."""
        return None

    def dialect(self, text: str, fault: Fault) -> Dialect | None:
        """The unsupported dialect that explains this fault, such as Flow in JavaScript, if any."""
        own: Callable[..., Dialect | None] | None = self._part("dialects").get("dialect")
        return own(self, text, fault) if own else None

    def doubt(self, text: str, *offsets: int) -> str | None:
        """Why the text at these offsets may be valid, although the judge refuses it."""
        return None

    def string_around(self, text: str, tag: int) -> int | None:
        """Where the string starts that would hold the template tag at this offset, if quoted.

        In YAML's `a: {{ b }}/c` that is at `{{`. None means that missing quotes cannot explain it.
        """
        own: Callable[..., int | None] | None = self._part("dialects").get("string_around")
        return own(text, tag) if own else None

    def layout(self, tokens: Tokens) -> Layout:
        """The tokens that white space stands for. By default, a NEWLINE after each line."""
        from tidyhook.text.lexing.tokens import line_ends

        layout: Callable[[Tokens], Layout] = self._part("layout").get("layout", line_ends)
        return layout(tokens)

    def continues(self, last: str, depth: int) -> bool:
        """Whether a statement goes on after a line that ends in `last`, `depth` brackets deep."""
        own: Callable[[str], bool] | None = self._part("layout").get("continues")
        return own(last) if own else depth > 0

    def readings(
        self, tokens: Tokens, error_token: int, editable: Iterable[int]
    ) -> Iterator[Reading]:
        """Those of `at_token` for each editable token, and then those of `at_error`."""
        part = self._part("readings")
        for index in editable if "at_token" in part else ():
            yield from part["at_token"](tokens, index)
        if "at_error" in part:
            yield from part["at_error"](tokens, error_token)

    def effect(self, tokens: Tokens, error_token: int, patch: Patch) -> Effect | None:
        """What a patch does to the tree of keys or elements, in a language whose texts are one."""
        own: Callable[..., Effect | None] | None = self._part("outline").get("effect")
        return own(tokens, error_token, patch) if own else None

    def _part(self, name: str) -> dict[str, Any]:
        """What the module of this name beside the subclass defines."""
        return {} if type(self) is Language else contents(f"{type(self).__module__}.{name}")

    def parser(self) -> Parser:
        from tidyhook.engine.parser import Parser

        return Parser(self.tables)

    @cached_property
    def shipped_model(self) -> str | None:
        path = os.path.join(self.folder, "model.npz")
        return path if os.path.isfile(path) else None

    @cached_property
    def manifest(self) -> Manifest:
        from tidyhook.text.lexing.manifest import read_manifest

        return read_manifest(os.path.join(self.folder, "language.toml"))

    @cached_property
    def rules(self) -> Rules:
        """The checks of tree-sitter's tree, from the `rules.py` beside the subclass."""
        from tidyhook.text.trees.rules import Rules

        return self._part("rules").get("RULES") or Rules()

    @cached_property
    def grammar(self) -> Grammar:
        from pathlib import Path

        from tidyhook.grammar.shipped import shipped_grammar

        return shipped_grammar(Path(self.folder, "grammar.ebnf"))

    @cached_property
    def lexer(self) -> Lexer:
        from tidyhook.text.lexing.lexer import Lexer

        kind: type[Lexer] = self._part("lexer").get("LEXER", Lexer)
        return kind(self.grammar, self.manifest)

    @cached_property
    def tables(self) -> Tables:
        from tidyhook.engine.tables import grammar_tables

        return grammar_tables(self.grammar.network)
