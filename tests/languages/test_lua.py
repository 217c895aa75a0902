import re

import pytest

import tidyhook
from tidyhook import languages
from tidyhook.text.splices import spliced

LUA = languages.load("lua")

VALID = [
    "",
    "#comment on the first line\nreturn",
    "local a <const>, b < close > = 1, nil",
    "x = 0x.1p-2 + 3. + .5e+3 + 0xA.8 + 1ULL + 0x1ll + 2i + 0b11",
    "if a == 1 then b = a..1 end",
    "x = 'a\\\nb' .. \"\\z\n  c\\255\\u{48}\\q\"",
    "x = [==[ ]] ]=] ]==] --[=[\n]] ]=] .. t[ [[k]] ] --[ a line",
    "f{}'a'[[b]]:g(); (f)().x, t[1] = ...",
    "a = b\n(c)()",
    "while a do if b then break end goto next ::next:: end",
    "function a.b:c(d, ...) return ...; end",
    "local global, goto, continue = 1",
    "x = #t // -1 ~ ~2 << 3",
]
INVALID = [
    "x",
    "f() = 1",
    "a:b = 1",
    "return 1 x = 2",
    "local end = 1",
    "x = t.nil",
    "x = 'a\nb'",
    "x = '\\256'",
    "x = 1e-3for_ = 1",
    "x = 1..2",
    "x = [=[ a ]]",
    "x = 1 --[[ open",
    "x = 1\n#!/bin/lua",
    "$x = 1",
    "x =\xa01",
    "x = “a”",
    "local a <cnst> = 1",
    "local a <const>= 1",
    "function f(..., a) end",
    "for a.b in c do end",
]
FLAWED = [
    "break",
    "while a do f(function() break end) end",
    "function f(...) return function() return ... end end",
    "goto a",
    "do ::a:: end goto a",
    "::a:: f(function() goto a end)",
]
DIALECTS = {
    "--!strict\nlocal a = if b then 1 else 2": "Luau",
    "export type Point = { x: number }": "Luau",
    "local size: number = 1": "Luau",
    "local a = b :: any": "Luau",
    "CreateThread(function() count += 1 end)": "FiveM",
    "function SWEP:Think()\n  // wait\nend": "Garry's Mod",
    "a += 1\nb -= 1\nc *= 2": "+=",
    "local function f(...rest) end": "5.5",
}
SLIPS = [
    "if a != b then end",
    "-- hook.Add\nif a != b then end",
    "hook.Add('a', 'b!', f",
    "local item = list: get(1",
    "local function f(a)\n  a: go(\nend",
    "global = 1 +",
]


@pytest.mark.parametrize("text", VALID)
def test_valid(text: str) -> None:
    assert LUA.parse(text).parses
    assert not tidyhook.check(text, "lua")


@pytest.mark.parametrize("text", INVALID)
def test_invalid(text: str) -> None:
    assert LUA.fault(text) is not None
    assert LUA.fault(text.replace("\n", "\r\n")) is not None


@pytest.mark.parametrize("text", FLAWED)
def test_flawed(text: str) -> None:
    assert LUA.fault(text) is None
    assert len(LUA.flaws(text)) == 1


@pytest.mark.parametrize(("text", "name"), DIALECTS.items())
def test_dialect(text: str, name: str) -> None:
    dialect = LUA.dialect(text, LUA.fault(text))
    assert name in dialect.reason
    assert not dialect.is_doubtful


@pytest.mark.parametrize("text", SLIPS)
def test_a_slip_is_no_dialect(text: str) -> None:
    assert LUA.dialect(text, LUA.fault(text)) is None


def test_an_update_is_spelt_out_unless_the_project_is_a_game(write, command) -> None:
    text = "size *= step + 1\n"
    write("plain/a.lua", text)
    write("game/a.lua", text)
    write("game/fxmanifest.lua", "fx_version 'cerulean'\n")
    files = command("--output-format=json", "plain/a.lua", "game/a.lua").files
    assert [files[f"{name}/a.lua"]["status"] for name in ("plain", "game")] == ["broken", "skipped"]
    titles = [repair.title for repair in tidyhook.check(text, "lua")[0].repairs]
    assert "spell out the '*='" in titles


def test_ordinary_code_needs_no_grammar() -> None:
    assert LUA.looks_valid("--[[ 1st ]]\nlocal a <const> = { 0xFF, '2x', 1e3 >= 2.5, [[\n]] }\n")


@pytest.mark.parametrize("opener", ["--[[ ", "[[ ", "[=[ ", '\\"', "= {", "function ", "a."])
def test_many_open_tokens_take_linear_time(opener: str) -> None:
    text = "hook.Add() windower.a() " + opener * 50_000
    LUA.dialect(text, LUA.fault(text))
    assert not LUA.parse(text).parses


@pytest.mark.parametrize(
    "meant", ["print(1)\nprint(total)\n", "a = rows[1]\nb = rows[last]\n", "f(1)\nf(a, g(b))\n"]
)
def test_a_lost_opener_may_have_joined_two_names(meant: str) -> None:
    first, second = meant.splitlines(keepends=True)
    broken = first + re.sub(r"[(\[]", "", second, count=1)
    parsed = LUA.parse(broken)
    readings = LUA.readings(parsed.tokens, parsed.stop, ())
    assert meant in [spliced(broken, reading.splices) for reading in readings]
