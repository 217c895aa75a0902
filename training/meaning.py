"""When a repair counts as the author's own fix."""

import ast
import json
import re
import tomllib
import warnings
from functools import lru_cache
from itertools import pairwise
from xml.parsers import expat

import yaml

_SCRIPTS = ("javascript", "typescript", "tsx")
_WITH_BOTH_QUOTES = (*_SCRIPTS, "lua", "php", "ruby")
_C_COMMENT = r"//.*|/\*[\s\S]*?\*/"
_COMMENTS = {
    "css": r"/\*[\s\S]*?\*/",
    "hcl": rf"\#.*|{_C_COMMENT}",
    "lua": r"--\[=*\[[\s\S]*?\]=*\]|--.*",
    "ruby": r"\#.*",
}
"""Where they are not as in C."""
_STRING = r""" "(?:[^"\\\n]|\\[\s\S])*+" | '(?:[^'\\\n]|\\[\s\S])*+' """
_LAST_SEMICOLON = re.compile(r"(?m);[ \t]*+(?=//|\r?$)")
_SHELL_WORD = re.compile(r"(?<!\S)#.*|(;;|[^\s;]+)")
_FRONT_MATTER = re.compile(r"(?ms)---[ \t]*\r?\n(.*?)^(?:---|\.\.\.)[ \t]*\r?$(.*)")


def meaning(language: str, text: str) -> object:
    """Equal for texts that say the same. None if one of Python's own readers rejects the text.

    Data is compared as data, Python as a syntax tree, shell as words, and other code as tokens.
    """
    try:
        match language:
            case "python":
                with warnings.catch_warnings(action="ignore"):
                    return ast.dump(ast.parse(text))
            case "json":
                return repr(json.loads(text))
            case "toml":
                return repr(tomllib.loads(text))
            case "yaml":
                return _documents(text)
            case "markdown":
                found = _FRONT_MATTER.match(text)
                return found and (_documents(found[1]), found[2].split())
            case "xml":
                return _events(text)
            case "shell":
                return [*filter(None, _SHELL_WORD.findall(text))]
    except (SyntaxError, ValueError, RecursionError, yaml.YAMLError, expat.ExpatError):
        return None
    return _tokens(language, text)


def is_same(language: str, text: str, fixed: str) -> bool:
    """A fix with newer syntax than this interpreter reads must be met letter for letter."""
    wanted = _last_meaning(language, fixed)
    return text == fixed if wanted is None else meaning(language, text) == wanted


_last_meaning = lru_cache(1)(meaning)


def _documents(text: str) -> str:
    return repr([*map(_nodes, yaml.compose_all(text, yaml.CSafeLoader))])


def _nodes(node: yaml.Node | tuple[yaml.Node, ...]) -> object:
    """With their tags, so that `1` is not `"1"`."""
    if isinstance(node, tuple):
        return [*map(_nodes, node)]
    return node.tag, node.value if isinstance(node.value, str) else [*map(_nodes, node.value)]


def _events(xml: str) -> list[object]:
    """Its tags, attributes and words, in order."""
    events, parser = list[object](), expat.ParserCreate("utf-8")
    parser.buffer_text, parser.buffer_size = True, len(xml.encode()) + 1
    parser.StartElementHandler = lambda *tag: events.append(tag)
    parser.EndElementHandler = lambda name: events.append(None)
    parser.CharacterDataHandler = lambda data: events.extend(data.split())
    parser.Parse(xml.encode(), True)
    return events


def _tokens(language: str, text: str) -> list[str]:
    """Without what is only style: in JavaScript, `f('a',);` gives the same as `f("a")`."""
    pattern = rf"{_COMMENTS.get(language, _C_COMMENT)} | ( {_STRING} | \w+ | \S )"
    text = _LAST_SEMICOLON.sub("", text) if language in _SCRIPTS else text
    tokens = [*filter(None, re.findall(pattern, text, re.VERBOSE))]
    if language in _WITH_BOTH_QUOTES:
        tokens = [f'"{each[1:-1]}"' if each[0] == "'" != each else each for each in tokens]
    separators = (",", ";") if language in ("css", "lua") else (",",)
    pairs = pairwise([*tokens, "}"])
    return [token for token, after in pairs if token not in separators or after not in ")]}"]
