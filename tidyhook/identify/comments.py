"""Recognises JSON that may have comments, where the file's name does not tell."""

import os
import re
from contextlib import suppress

from tidyhook import languages
from tidyhook.identify.names import by_path

_LENIENT_TOOLS = (
    "tsconfig|jsconfig|tsdoc|typedoc|api-extractor|rush|eslint|oxlint|oxfmt|biome|dprint|deno"
    "|babelrc|swcrc|jshint|markdownlint|cspell|turbo|nx-schema|wrangler|renovate|devcontainer"
    "|vscode://|launchsettings|appsettings|terminal-profiles|zed\\.dev|fastfetch|opencode|knip"
)
_SIGN = rf'(?i)"\$schema"\s*:\s*"[^"\n]*(?:{_LENIENT_TOOLS})|"compilerOptions"\s*:'
_FOLDER = r"(?i)(?:^|[-_.])(?:[tj]sconfigs?|typescript-configs?)$"
_NEVER = ("package.json", "package-lock.json", "composer.json")
_NEIGHBOURS, _LARGEST = 20, 100_000


def takes_comments(language: str, path: str, text: str) -> bool:
    """By its `$schema`, by TypeScript's own key, by its folder's name or by its neighbours."""
    folder, name = os.path.split(os.path.abspath(path))
    if language != "json" or name in _NEVER:
        return False
    is_named = re.search(_SIGN, text[:_LARGEST]) or re.search(_FOLDER, os.path.basename(folder))
    return bool(is_named) or (_has_comments(text) and _most_have_comments(folder, name))


def _has_comments(text: str) -> bool:
    """Whether it would be valid with them. A last comma is a slip far more often than a habit."""
    strings_gone = re.sub(r'"(?:[^"\\\n]|\\.)*+"', "", text)
    return bool(re.search("/[/*]", strings_gone)) and not languages.load("jsonc").fault(text)


def _most_have_comments(folder: str, own_name: str) -> bool:
    found = []
    with suppress(OSError), os.scandir(folder) as entries:
        names = sorted(e.name for e in entries if e.name.endswith(".json") and e.is_file())
        paths = (os.path.join(folder, name) for name in names if name not in (own_name, *_NEVER))
        for path in [path for path in paths if by_path(path) == "json"][:_NEIGHBOURS]:
            with open(path, encoding="utf-8-sig", errors="replace") as file:
                found.append(_has_comments(file.read(_LARGEST)))
    return 2 * sum(found) > len(found)
