"""Rust."""

from __future__ import annotations

from tidyhook.languages.base import Language

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tidyhook.text.fault import Dialect, Fault


class Rust(Language):
    def dialect(self, text: str, fault: Fault) -> Dialect | None:
        from tidyhook.languages.rust.dialects import book_listing, unstable_syntax

        return book_listing(self, text) or unstable_syntax(text)
