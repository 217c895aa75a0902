"""Lua 5.5, Luau, and the dialects that games have made of Lua.

Most of their syntax is also a common slip, as `a != b` is. So a text is in a dialect only if it is
valid there, and also names the dialect's library or has syntax that no slip would explain.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import NamedTuple

from tidyhook.languages.base import Language
from tidyhook.languages.dialects import judge_by
from tidyhook.languages.lua import forms
from tidyhook.languages.lua.scopes import GRAMMAR, undeclared
from tidyhook.text.lines import line_end
from tidyhook.text.offsets import utf8
from tidyhook.text.trees import sitter
from tidyhook.text.verdict.fault import Dialect, Fault

_TYPES = r"""(?x)
      ^[ \t]*+(?:export[ ])?type[ ]\w++(?:<[^\n]{0,200}>)?\s*+=    # type Point = ...
    | \blocal[ ]\w++[ ]?:[ ](?:\w++(?![("])|[{("]|typeof\b)        # local size: number
    | \bfunction\b[ \w.:]{0,200}+ (?: <[\w, .]++>\(                # function first<T>(
        | \([\w\s,.]*+:[ ]                                         # function grow(size: number)
        | \([\w\s,.]*+\)[ ]?:[ ][\w({] )                           # function size(): number
    | [\w)\]}"][ ]::[ ](?!\w++[ ]?::)                              # size :: number
    | (?<![\w.:])for[ ][\w, ]{1,200}+:[ ]                          # for size: number in
    | `[^`\n${]*+\{[^`\n]*+`                                       # `Hello {name}`
"""
_ROBLOX = (
    r"\b(?:game:GetService|game\.[A-Z]\w+|script\.Parent|require\(script\b|Instance\.new"
    r"|task\.(?:wait|spawn|delay)|(?:Vector3|CFrame|UDim2|Color3)\.new|workspace[.:][A-Z])"
)
_LUAU_MODE = r"(?m)^--!(?:strict|nonstrict|nocheck|native|optimize)\b"


class _Game(NamedTuple):
    name: str
    library: str
    """A pattern for names that only its programs use."""
    forms: forms.Forms


_GAMES = (
    _Game(
        "FiveM",
        r"\b(?:Citizen\.|CreateThread\b|Register(?:Net|Server)Event|AddEventHandler|PlayerPedId"
        r"|Trigger(?:Client|Server)Event|QBCore\b|ESX\b|exports[.\[]|vec(?:tor)?[234]\()",
        forms.FIVEM,
    ),
    _Game(
        "Garry's Mod",
        r"\b(?:AddCSLuaFile|hook\.(?:Add|Run|Call)|(?:SWEP|ENT|GM|TOOL|PANEL|EFFECT)[.:][A-Z]"
        r"|(?:net|vgui|derma|surface|render|draw|ents|util|concommand|timer|list)\.[A-Z]|DarkRP"
        r"|(?:LocalPlayer|CurTime|SysTime|IsValid|FindMetaTable|ErrorNoHalt|MsgN|istable)\()",
        forms.GARRYS_MOD,
    ),
    _Game(
        "PICO-8",
        r"\bfunction _(?:init|update|update60|draw)\("
        r"|(?<![\w.:])(?:btnp?|spr|rectfill|pset|flr|rnd)\(",
        forms.PICO_8,
    ),
    _Game("Playdate", r"\bplaydate\.|^import ?\"", forms.UPDATES),
    _Game("Windower", r"\b(?:windower\.|_addon\.|_libs\b)|[ (=][SLT]\{", forms.WINDOWER),
)
_UPDATE = rf"[\w\])] ?{forms.UPDATE}"
_MAY_BE_LUAU = rf"{_UPDATE}|[`@]|: |::|\b\d\w*_|\b(?:continue|const)\b|(?:[=(,]|\breturn)\s*+if\b"
"""Without one of these, a text is spared a second parse."""
_HABITS = (
    (_UPDATE, r"(?<![\w.])([\w.]++) ?= ?\1 ?(?:[-+*/]|\.\.)", "updates such as +=", forms.FIVEM),
    (r'"[ ]?:\w++[ ]?\(', r'"\):\w', "methods on bare strings", forms.WINDOWER),
    (r"= ?`\w++`", r"(?!)", "names in backticks", forms.FIVEM),
)
"""Syntax, the way that Lua says the same, a name for the first, and the dialect that has it."""
_OFTEN = 3


def dialect(lua: Language, text: str, fault: Fault) -> Dialect | None:
    """If a dialect gets past the fault's line and then fails, no repair for Lua would be right."""
    code = forms.code_of(text)
    has = partial(re.search, string=code, flags=re.MULTILINE)
    if has(r"\bglobal\b|\blocal\s*+<|\.\.\. ?\w") and _is_lua_5_5(lua, text):
        return Dialect("it is Lua 5.5")
    flawed, luau_fault = [], cache(lambda: judge_by(lua.folder, "luau.ebnf").fault(text))
    for reason, left in _suspects(lua, text, code, luau_fault):
        if not left:
            return Dialect(reason, is_certain=re.search(_LUAU_MODE, text) is not None)
        if left.offset > line_end(text, fault.offset):
            flawed.append((left.offset, reason, left))
    is_luau = has(_MAY_BE_LUAU) and not luau_fault()
    if is_luau and has(_UPDATE) and has(r"`|\bcontinue\b"):
        return Dialect("it is Luau")
    if flawed and not is_luau:
        return Dialect(*max(flawed, key=lambda each: each[0])[1:])
    is_fivem = has("|".join(forms.FIVEM)) and not forms.fault_in(lua, text, forms.FIVEM)
    if is_luau or is_fivem or has(rf"{_UPDATE}|`\w++`|\w\?\.\w"):
        reason = "it may be Luau or a game's Lua: if so, exclude it"
        return Dialect(reason, is_doubtful=True, sign="fxmanifest.lua" if is_fivem else "")
    return None


def _suspects(
    lua: Language, text: str, code: str, luau_fault: Callable[[], Fault | None]
) -> Iterator[tuple[str, Fault | None]]:
    """Each dialect that the text shows a sign of, and the fault that it has there."""
    if re.search(_LUAU_MODE, text) or any(re.search(p, code, re.M) for p in (_TYPES, _ROBLOX)):
        yield "it is Luau", luau_fault()
    for game in _GAMES:
        if re.search(game.library, code, re.MULTILINE):
            yield f"it is {game.name}'s Lua", forms.fault_in(lua, text, game.forms)
    for syntax, standard, name, its_forms in _HABITS:
        if len(re.findall(syntax, code)) >= _OFTEN and not re.search(standard, code):
            reason = f"it has {name} throughout, as a game's Lua may"
            yield reason, forms.fault_in(lua, text, its_forms)


def _is_lua_5_5(lua: Language, text: str) -> bool:
    """tree-sitter knows its syntax, but is lax."""
    root = sitter.parse(GRAMMAR, utf8(text))
    if not root or root.has_error or undeclared(root):
        return False
    return not forms.fault_in(lua, text, forms.LUA_5_5)
