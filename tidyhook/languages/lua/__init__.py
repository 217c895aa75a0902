"""Lua 5.1 to 5.4, and LuaJIT."""

from __future__ import annotations

from tidyhook.languages.base import Language


class Lua(Language):
    has_any_encoding = True
