"""Lua 5.1 to 5.4, and LuaJIT."""

from __future__ import annotations

from tidyhook.languages.base import Language

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tidyhook.text.fault import Dialect, Fault


class Lua(Language):
    has_any_encoding = True

    def dialect(self, text: str, fault: Fault) -> Dialect | None:
        from tidyhook.languages.lua.dialects import dialect

        return dialect(self, text, fault)
