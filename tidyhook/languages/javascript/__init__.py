"""JavaScript with JSX, TypeScript and TSX."""

from __future__ import annotations

from functools import cached_property

from tidyhook.languages.base import Language

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tidyhook.languages.javascript.lexer import JavaScriptLexer
    from tidyhook.text.tokens import Layout, Tokens


class TypeScript(Language):
    may_be_wide = has_any_encoding = True

    def dialect(self, text: str) -> str | None:
        from tidyhook.languages.javascript.dialects import foreign_format

        return foreign_format(text)

    def layout(self, tokens: Tokens) -> Layout:
        from tidyhook.languages.javascript.layout import layout

        return layout(self.lexer, tokens)

    def continues(self, last: str, depth: int) -> bool:
        """A line end stops nothing that can go on, except in the restricted productions."""
        from tidyhook.languages.javascript.layout import RESTRICTED

        return last not in RESTRICTED.split()

    @cached_property
    def lexer(self) -> JavaScriptLexer:
        from tidyhook.languages.javascript.lexer import JavaScriptLexer

        return JavaScriptLexer(self.grammar, self.manifest)


class JavaScript(TypeScript):
    def dialect(self, text: str) -> str | None:
        from tidyhook.languages.javascript.dialects import typed_javascript

        return super().dialect(text) or typed_javascript(text)
