"""Lua 5.1 to 5.4, and LuaJIT."""

from __future__ import annotations

from tidyhook.languages.base import Encodings, Language


class Lua(Language):
    encodings = Encodings.ANY
