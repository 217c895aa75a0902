"""JavaScript with JSX, TypeScript and TSX."""

from __future__ import annotations

from functools import cached_property

from tidyhook.languages.base import Language

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tidyhook.languages.javascript.lexer import JavaScriptLexer
    from tidyhook.languages.tokens import Layout, Tokens

_LAST_OF_STATEMENT = frozenset(
    "NAME NUMBER STRING PRIVATE_NAME REGEX TEMPLATE TEMPLATE_END NON_NULL ) ] } ; > ++ --".split()
)


class TypeScript(Language):
    def dialect(self, text: str) -> str | None:
        from tidyhook.languages.javascript.dialects import foreign_format

        return foreign_format(text)

    def layout(self, tokens: Tokens) -> Layout:
        from tidyhook.languages.javascript.layout import layout

        return layout(self.lexer, tokens)

    def continues(self, last: str, depth: int) -> bool:
        """Statements end inside brackets too, so only an operator or an opener holds a line open."""
        return last not in _LAST_OF_STATEMENT and not (last.isalpha() and last.islower())

    @cached_property
    def lexer(self) -> JavaScriptLexer:
        from tidyhook.languages.javascript.lexer import JavaScriptLexer

        return JavaScriptLexer(self.grammar, self.manifest)


class JavaScript(TypeScript):
    def dialect(self, text: str) -> str | None:
        from tidyhook.languages.javascript.dialects import typed_javascript

        return super().dialect(text) or typed_javascript(text)
