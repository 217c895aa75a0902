"""Rust."""

from __future__ import annotations

from functools import cached_property

from tidyhook.languages.base import Language

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from tidyhook.text.fault import Fault
    from tidyhook.text.lexer import Lexer
    from tidyhook.text.reading import Reading
    from tidyhook.text.splices import Patch
    from tidyhook.text.tokens import Tokens

_UNCOVERED = (
    "async_trait_bounds|builtin_syntax|const_block_items|ergonomic_clones|explicit_tail_calls"
    "|final_associated_functions|fn_delegation|gen_blocks|generic_const_items|guard_patterns"
    "|impl_restriction|min_generic_const_args|mut_ref|negative_bounds|pin_ergonomics"
    "|postfix_match|return_type_notation|try_blocks_heterogeneous|unsafe_binders|unsafe_fields"
    "|where_clause_attrs|yeet_expr"
)
"""The unstable features whose syntax the grammar lacks."""


class Rust(Language):
    def dialect(self, text: str, fault: Fault) -> str | None:
        import re

        feature = re.search(rf"(?m)^#!\[feature\([\w\s,]{{0,2000}}?\b({_UNCOVERED})\b", text)
        return feature and f"it enables the unstable syntax of {feature[1]}"

    def readings_at_error(self, tokens: Tokens, index: int) -> Iterator[Reading]:
        from tidyhook.languages.rust.closures import readings

        return readings(tokens, index)

    def pitfall(self, tokens: Tokens, error_token: int, patch: Patch) -> str | None:
        from tidyhook.languages.rust.closures import pitfall

        return pitfall(tokens, error_token, patch)

    @cached_property
    def lexer(self) -> Lexer:
        from tidyhook.languages.rust.lexer import RustLexer

        return RustLexer(self.grammar, self.manifest)
