"""Recognises JSON that may have comments, where the file's name does not tell."""

import os
import re

from tidyhook import languages
from tidyhook.identify.names import by_path
from tidyhook.identify.neighbours import neighbours
from tidyhook.text.verdict.fault import Dialect

_LENIENT_TOOLS = (
    "tsconfig|jsconfig|tsdoc|typedoc|api-extractor|rush|eslint|oxlint|oxfmt|biome|dprint|deno"
    "|babelrc|swcrc|jshint|markdownlint|cspell|turbo|nx-schema|wrangler|renovate|devcontainer"
    "|vscode|launchsettings|appsettings|terminal-profiles|zed\\.dev|fastfetch|opencode|knip"
    "|codesandbox|mise|bunfig|pyrightconfig|luarc|sourcegraph|waybar"
)
_SIGN = rf'(?i)"\$schema"\s*:\s*"[^"\n]*\b(?:{_LENIENT_TOOLS})(?:rc|js)?\b|"compilerOptions"\s*:'
_FOLDER = r"(?i)(?:^|[-_.])(?:[tj]sconfigs?|typescript-configs?)$"
_NEVER = ("package.json", "package-lock.json", "composer.json")
_LARGEST = 100_000


def lenient_language(
    language: str | None, path: str, text: str, *, alone: bool = False
) -> str | None:
    """Return `jsonc` for a JSON file whose tool allows comments.

    Its `$schema` may show that, or the key `compilerOptions`, its folder's name or its neighbours.
    With `alone`, those are not read.
    """
    folder, name = os.path.split(os.path.abspath(path))
    if language != "json" or name in _NEVER:
        return None
    is_named = re.search(_SIGN, text[:_LARGEST]) or re.search(_FOLDER, os.path.basename(folder))
    is_habit = not (is_named or alone) and _has_comments(text) and _most_have_comments(path)
    return "jsonc" if is_named or is_habit else None


def may_take_comments(language: str | None, text: str) -> Dialect | None:
    """Doubt the errors of JSON whose only faults are comments and last commas."""
    advice = "its tool may allow comments: if so, give it to `jsonc` in the settings"
    is_so = language == "json" and _has_comments(text)
    return Dialect(advice, is_doubtful=True) if is_so else None


def _has_comments(text: str) -> bool:
    """Whether it has a comment and is valid `jsonc`. A last comma alone is most often a slip."""
    strings_gone = re.sub(r'"(?:[^"\\\n]|\\.)*+"', "", text)
    return bool(re.search("/[/*]", strings_gone)) and not languages.load("jsonc").fault(text)


def _most_have_comments(path: str) -> bool:
    found = [
        _has_comments(text)
        for other, text in neighbours(path).items()
        if by_path(other) == "json" and os.path.basename(other) not in _NEVER
    ]
    return 2 * sum(found) > len(found)
