"""The syntax that each dialect adds, and plain Lua that may stand in for it."""

import re

from tidyhook.languages.base import Language
from tidyhook.text.history import PatchHistory
from tidyhook.text.splices import Splice, spliced
from tidyhook.text.verdict.fault import Fault

Forms = dict[str, str]
"""Stand-ins by pattern. They need only parse where the form would, and may mean anything."""

_LONG = r"\[(?P<level>=*+)\[[\s\S]*?(?:\](?P=level)\]|\Z)"
_QUOTED = r""""(?:[^"\\\n]++|\\z\s*+|\\\r?[\s\S])*+"?|'(?:[^'\\\n]++|\\z\s*+|\\\r?[\s\S])*+'?"""
_TEXT = rf"(?:--)?{_LONG}|--.*|{_QUOTED}"
"""A comment or a string."""
_BACKTICKS = r"`[^`\n]*+`"
_C_COMMENT = r"/\*(?:[^*]++|\*(?!/))*+(?:\*/)?(?<=\*/)"
_BEFORE_VALUE = r"(?:(?<=[=(,{\[])|(?<=\.\.)|(?<=\b(?:or|in|if))|(?<=\b(?:and|not))|(?<=\breturn))"
UPDATE = r"(?:[-+*/%^|&]|\.\.|//|<<|>>)=(?!=)"

UPDATES = {UPDATE: "="}
LUA_5_5 = {
    r"\bglobal\s*+(?:<\s*+const\s*+>\s*+)?\*": ";",  # `global *`
    r"\b(?:global|local)\s*+<\s*+(?:const|close)\s*+>": "local ",  # `local <const> a, b`
    r"(?<![\w.:])global(?=\s++\w)": "local",
    r"\.\.\. ?(?=\w++\s*+\))": "",  # `function f(...rest)`
}
FIVEM = UPDATES | {
    _BACKTICKS: "0",
    _C_COMMENT: " ",
    r"\?(?=[.\[:(])": "",  # `a?.b`
    r"\blocal [\w, ]{1,200}? in\b": "local _ =",  # `local x, y in point`
    r"(?<=[{,])\s*+\.(?=[^\W\d]\w*+\s*+[,}=])": "",  # `{ .a, .b }`
    r"(?<![\w.:])defer(?=\s++\w)": "do",
}
GARRYS_MOD = {
    "!=": "~=",
    "!": " not ",
    r"&&|\|\|": " or ",
    rf"//.*|{_C_COMMENT}": " ",
    r"(?<![\w.:])continue\b": "_()",
}
PICO_8 = {
    r"//.*|(?<![^\n])#include .*": "",
    rf"(?:\\|\^\^|>>>|<<>|>><)=|{UPDATE}": "=",
    r"!=|\\|\^\^|>>>|<<>|>><": "+",
    r"[@$]|(?<=[=(,])\s*+%": "#",  # `@address`
    r"\?": "_=",  # `?"Hello"`
    r"(?<![\w.])0b[01.]++|[^\x00-\x7f]++": "_",  # a binary fraction, and a button's glyph
    r"\b(?:if|while)(?= ?\()(?!.{0,500}\b(?:then|do)\b)(?=.{0,500}\) *+[\w?])": "_",  # `if (a) b()`
    r"(?<=\)) ?return\b(?=[ \t]*+(?:--|\r?$))|(?<=\S) else(?= \w)(?!.{0,500}\bend\b)": " ;",
    r"(?<=\)) ?return\b(?!.{0,500}\bend\b)": " _=",
}
WINDOWER = {
    rf"(?:{_QUOTED})(?=\s*+:|\[(?![\[=]))": "(_)",  # `'%d':format(1)`
    r"(?<![\w.])(?:[0-9][\w.]*+|true|false|nil)(?=:\w)": "_",  # `0:char()`
    rf"{_BEFORE_VALUE}\s*+(?=\{{)": " _",  # `{1, 2}[a]`
    rf"{_BEFORE_VALUE}\s*+\+": " -",  # `+1`
    r"(?<![\w.])end(?=\(|:\w)": "end.._",  # `function() end:cond(f)`
}


def code_of(text: str) -> str:
    """The text without its comments, and with `""` for each string."""
    pattern = f"(?P<kept>{_BACKTICKS})|{_TEXT}"
    return re.sub(pattern, lambda m: m["kept"] or ("" if m[0][0] == "-" else '""'), text)


def fault_in(lua: Language, text: str, forms: Forms) -> Fault | None:
    """What is wrong with a text, even in the dialect that has these forms."""
    stand_ins = {f"form{n}": new for n, new in enumerate(forms.values())}
    groups = (f"(?P<{name}>{old})" for name, old in zip(stand_ins, forms, strict=True))
    matches = re.finditer("|".join([*groups, _TEXT]), text, re.MULTILINE)
    patch = tuple(
        Splice(*m.span(), stand_ins[m.lastgroup]) for m in matches if m.lastgroup in stand_ins
    )
    plain = spliced(text, patch)
    found = lua.fault(plain) or next(iter(lua.flaws(plain)), None)
    return found and Fault(PatchHistory(patch).offset(found.offset), found.message)
