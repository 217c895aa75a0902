"""JavaScript with JSX, TypeScript and TSX."""

from __future__ import annotations

import os
from functools import cached_property

from tidyhook.folders import GRAMMARS
from tidyhook.languages.base import Encodings, Language

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from tidyhook.grammar.compiled import Grammar
    from tidyhook.languages.javascript.lexer import JavaScriptLexer
    from tidyhook.text.trees.rules import Rules
    from tidyhook.text.verdict.fault import Dialect, Fault
    from tidyhook.text.verdict.flaws import Flaw, Strict


class TypeScript(Language):
    encodings = Encodings.WIDE | Encodings.ANY
    is_in_component = False
    """Whether the text is one script of Vue or Svelte, whose other parts may declare names."""

    @cached_property
    def in_region(self) -> TypeScript:
        language = type(self)(self.name, self.folder)
        language.is_in_component = True
        return language

    def flaws(self, text: str, strict: Strict | None = None) -> Sequence[Flaw]:
        from tidyhook.languages.javascript.early.checks import NEVER_DECLARED, ONLY_SOME_TOOLS

        allowed = (NEVER_DECLARED,) * self.is_in_component
        if not strict or strict.name.endswith(".cjs"):
            allowed += (ONLY_SOME_TOOLS,)
        elif strict.name.endswith((".mjs", ".mts")):
            text += "\nexport {}"
        return [flaw for flaw in super().flaws(text) if not flaw.message.endswith(allowed)]

    def dialect(self, text: str, fault: Fault) -> Dialect | None:
        from tidyhook.languages import load
        from tidyhook.languages.javascript.dialects import foreign_format, misnamed_jsx

        found = foreign_format(text)
        return found if found or self.lexer.has_jsx else misnamed_jsx(load("tsx"), text, fault)

    def string_around(self, text: str, tag: int) -> int | None:
        """`fetch(${base}/users)` has lost its backticks. No number of those makes a template."""
        return 0 if text.startswith("${", tag) else None

    @cached_property
    def lexer(self) -> JavaScriptLexer:
        from tidyhook.languages.javascript.lexer import JavaScriptLexer

        return JavaScriptLexer(self.grammar, self.manifest)

    @cached_property
    def rules(self) -> Rules:
        from tidyhook.languages.javascript.typed import TYPESCRIPT

        return TYPESCRIPT


class Tsx(TypeScript):
    @cached_property
    def rules(self) -> Rules:
        from tidyhook.languages.javascript.typed import TSX

        return TSX


class JavaScript(TypeScript):
    @cached_property
    def rules(self) -> Rules:
        from tidyhook.languages.javascript.rules import RULES

        return RULES

    def dialect(self, text: str, fault: Fault) -> Dialect | None:
        from tidyhook.languages.javascript.dialects import babel, foreign_format, qml

        return foreign_format(text) or qml(self, text, fault) or babel(self._babel, text, fault)

    @cached_property
    def _babel(self) -> Babel:
        return Babel("babel", os.path.join(GRAMMARS, "tsx"))


class Babel(Tsx):
    """The dialects of JavaScript, as one language that only judges."""

    def looks_valid(self, text: str) -> bool:
        return False  # tree-sitter would seldom agree, and its query takes long to compile

    @cached_property
    def grammar(self) -> Grammar:
        from pathlib import Path

        from tidyhook.grammar.shipped import shipped_grammar

        return shipped_grammar(Path(GRAMMARS, "javascript", "babel.ebnf"))
