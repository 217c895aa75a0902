"""Rust."""

from __future__ import annotations

from functools import cached_property

from tidyhook.languages.base import Language

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from tidyhook.text.fault import Dialect, Fault
    from tidyhook.text.lexer import Lexer
    from tidyhook.text.reading import Reading
    from tidyhook.text.tokens import Tokens


class Rust(Language):
    def dialect(self, text: str, fault: Fault) -> Dialect | None:
        from tidyhook.languages.rust.dialects import book_listing, unstable_syntax

        return book_listing(self, text) or unstable_syntax(text)

    def readings(self, tokens: Tokens, index: int) -> Iterator[Reading]:
        from tidyhook.languages.rust.turbofish import readings

        return readings(tokens, index)

    def readings_at_error(self, tokens: Tokens, index: int) -> Iterator[Reading]:
        from tidyhook.languages.rust.closures import readings

        return readings(tokens, index)

    @cached_property
    def lexer(self) -> Lexer:
        from tidyhook.languages.rust.lexer import RustLexer

        return RustLexer(self.grammar, self.manifest)
