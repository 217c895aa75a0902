"""Patterns for a package's tokens, by what its parser makes of the usual quotes and comments.

They read the text where tree-sitter's leaves are missing or cannot be trusted: below an error, and
in a patch.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from tree_sitter import Node

from tidyhook.grammar.definition import Definition, TokenClass
from tidyhook.languages.own.inferring import comment_marks
from tidyhook.languages.packaged.finding import Package
from tidyhook.languages.packaged.grammar import recover_grammar
from tidyhook.languages.packaged.table import read_table
from tidyhook.text.trees import sitter

_DIRECTIVES = "if el endif define undef include import pragma error warning line region endregion"
_BEFORE_VALUE = ("x = ", "var x = ", "val x = ", "let x = ", "select ", "")
_PREFIXES = "$ $@ @$ @ r b f s L u8".split()
_RAW_PREFIXES = "$@ @$ @ r".split()
_FIELDS = {"${": "}", "#{": "}", "\\(": ")"}
_NUMBER = r"\d\w*+(?:\.\d\w*+)?+(?:(?<=[eE])[-+]\d++)?+"


class Patterns:
    """Recovers a package's grammar, and asks its parser for the patterns."""

    def __init__(self, package: Package) -> None:
        self._function, self.recovered = package.function, recover_grammar(read_table(package))
        self.quotes = [quote for quote in "\"'" if self._is_string(f"{quote}a b{quote}")] or ['"']
        long = [q for q in ('"""', "'''") if self._is_string(f"{q}\na {q[0]} b\n{q}")]
        self.marks = comment_marks(self._is_comment)._replace(
            tree_sitter=self._function,
            quotes=self.quotes,
            long_quotes=long,
            quotes_differ=True,
        )

    def definition(self) -> Definition:
        """The recovered grammar, with the patterns."""
        definition = self.recovered.definition
        tokens = {
            "STRING": TokenClass("|".join(self._strings()), '""'),
            "OPEN_STRING": TokenClass("[\"']"),
            "NUMBER": TokenClass(_NUMBER, "0"),
            "CAPITAL_NAME": TokenClass(r"[A-Z]\w*+", "Name"),
            "NAME": TokenClass(r"[^\W\d]\w*+" + self._name_ending(), "name"),
            "OPERATOR": TokenClass(),
        }
        if "CAPITAL_NAME" not in definition.tokens:
            del tokens["CAPITAL_NAME"]
        tokens |= {name: token for name, token in definition.tokens.items() if name not in tokens}
        skips, comments = [r"\s+", r"\\\n"], [*self._comments()]
        return replace(definition, tokens=tokens, skips=skips, comments=comments)

    def _strings(self) -> Iterator[str]:
        yield from (rf"{quote}[\s\S]*?{quote}+" for quote in self.marks.long_quotes)
        prefixes = [prefix for prefix in _PREFIXES if self._is_string(f'{prefix}"a b"')]
        for prefix in filter(prefixes.__contains__, _RAW_PREFIXES):
            yield rf'{re.escape(prefix)}"(?:[^"\n]|"")*+"'
        if "$" in prefixes:
            yield r'\$"(?:\{\{|\{[^{}\n]*+\}|[^"\\\n]|\\.)*+"'
        lead = "|".join(["", *map(re.escape, prefixes)])
        for quote in "\"'":
            fields = "".join(
                rf"{re.escape(opener)}[^{re.escape(opener[-1] + closer)}\n]*+{re.escape(closer)}|"
                for opener, closer in _FIELDS.items()
                if self._is_string(f"{quote}{opener}f({quote}a b{quote}){closer}{quote}")
            )
            if quote in self.quotes:
                yield rf"(?:{lead}){quote}(?:{fields}[^{quote}\\\n]|\\.)*+{quote}"
            else:  # a character
                yield rf"{quote}(?:[^\\\n]|\\.[\w{{}}]*+){quote}"

    def _name_ending(self) -> str:
        """Ruby has `empty?` and `save!`."""
        marks = "".join(
            mark
            for mark in "?!"
            if any(not node.child_count for node in self._nodes("x = a.", f"name{mark}", "()\n"))
        )
        return f"(?:[{marks}](?!=))?" if marks else ""

    def _comments(self) -> Iterator[str]:
        """Nested comments, and any with other marks, come from the leaves."""
        yield r"\A#!.*"
        if self.marks.block_comment:
            yield r"[\s\S]*?".join(map(re.escape, self.marks.block_comment))
        if self.marks.line_comment:
            yield re.escape(self.marks.line_comment) + ".*"
        if self.recovered.has_directives:
            yield rf"#[ \t]*(?:{'|'.join(_DIRECTIVES.split())})(?:\\\n|.)*"

    def _is_comment(self, text: str) -> bool:
        return any(node.is_extra and not node.is_error for node in self._nodes("", text, "\n"))

    def _is_string(self, text: str) -> bool:
        return any(
            (self.recovered.classes.get(node.grammar_id) == "STRING" or not node.child_count)
            and not (node.has_error or node.is_error)
            for before in _BEFORE_VALUE
            for node in self._nodes(before, text, ";\n")
        )

    def _nodes(self, before: str, text: str, after: str) -> Iterator[Node]:
        """Those that have just this text."""
        root = sitter.parse(self._function, f"{before}{text}{after}".encode(), recover=True)
        node = root and root.descendant_for_byte_range(len(before), len(before) + len(text))
        while node and (node.text or b"").strip() == text.encode():
            yield node
            node = node.parent
