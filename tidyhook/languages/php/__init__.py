"""PHP, with the HTML around it."""

from __future__ import annotations

from functools import cached_property

from tidyhook.languages.base import Language

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from tidyhook.text.fault import Dialect, Fault
    from tidyhook.text.flaws import Flaw, Strict
    from tidyhook.text.lexer import Lexer
    from tidyhook.text.reading import Reading
    from tidyhook.text.tokens import Tokens


class Php(Language):
    has_any_encoding = is_markup = True

    def flaws(self, text: str, strict: Strict | None = None) -> Sequence[Flaw]:
        from tidyhook.languages.php.flaws.names import late_tag

        return late_tag(text) or super().flaws(text)

    def dialect(self, text: str, fault: Fault) -> Dialect | None:
        from tidyhook.languages.php.dialects import dialect

        return dialect(self, text, fault)

    def readings(self, tokens: Tokens, index: int) -> Iterator[Reading]:
        from tidyhook.languages.php.readings import apostrophes

        return apostrophes(tokens, index)

    def readings_at_error(self, tokens: Tokens, index: int) -> Iterator[Reading]:
        from tidyhook.languages.php.readings import readings

        return readings(tokens, index)

    @cached_property
    def lexer(self) -> Lexer:
        from tidyhook.languages.php.lexer import PhpLexer

        return PhpLexer(self.grammar, self.manifest)
