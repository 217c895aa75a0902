"""Where a word ends. Quotes and expansions nest in it: `"${a:-"b c"}"` is one word."""

import re

SUBSTITUTION, UNCLOSED, WHOLE = range(3)
"""How a stretch of a word ends: with a `$(`, with the text, or with the word."""

_ESCAPE = r"\\[\s\S]?"
_SIMPLE = rf"""{_ESCAPE}|\$(?:\$|\{{\w++\}}|(?![({{\[']))"""
_QUOTED = rf"""{_SIMPLE}|'[^']*+'|\$'(?:[^'\\]|\\[\s\S])*+'"""
_INERT = {
    "": rf"""[^ \t\n|&;()<>"'`$\\?*+@!]++|[?*+@!](?!\((?!\)\s*+\{{))|{_QUOTED}""",
    '"': rf"""[^"`$\\]++|{_SIMPLE}|\$(?=')""",
    "`": rf"[^`\\]++|{_ESCAPE}",
    '"}': rf"""[^}}"`$\\]++|{_SIMPLE}|\$(?=')""",
    "}": rf"""[^}}"'`$\\]++|{_QUOTED}""",
    ")": rf"""[^()"'`$\\]++|{_QUOTED}""",
    "]": rf"""[^\[\]"'`$\\]++|{_QUOTED}""",
}
_OPENER = r"""\$\(\(?|[<>]\(|\$[{\[]|[?*+@!]\(|\$?'|["`(\[]"""
_PATTERN_EXPANSION = r"\$\{(?:\w++(?:\[[^\]]*+\])?|[@*#?$!-])[#%/^,]"
"""In `"${a#'b'}"`, every shell takes the single quotes for quotes."""
_CLOSERS = {'"': '"', "`": "`", "{": "}", "(": ")", "[": "]", "'": "'"}
_PARENTHESIS = r"""\\[\s\S]|'[^']*+'|"(?:[^"\\]|\\[\s\S])*+"|[()]"""


class WordSyntax:
    """How one shell reads a word."""

    def __init__(
        self, inert: dict[str, str] = _INERT, opener: str = _OPENER, *, is_posix: bool = False
    ) -> None:
        self.inert = inert
        """What opens and closes nothing, by the closer that is awaited."""
        self.opener = re.compile(opener)
        self.is_posix = is_posix
        """Whether the `'` of `"${a:-it's}"` is text. That expansion awaits `"}`."""
        self._skips = dict[str, re.Pattern[str]]()

    def read(self, text: str, at: int, awaited: list[str], is_regex: bool) -> tuple[int, int]:
        """Read on in a word. Returns how and where this stretch of it ends.

        `awaited` has the closers of what is open in the word, and is kept up to date. After `=~`,
        `|` and parentheses belong to the word.
        """
        skips = self._skips
        while True:
            closer = awaited[-1] if awaited else ""
            if closer == "'":
                return UNCLOSED, len(text)
            if closer not in skips:  # most scripts need only a few of these
                skips[closer] = re.compile(f"(?:{self.inert[closer]})*+")
            at = found.end() if (found := skips[closer].match(text, at)) else at
            mark = text[at : at + 1]
            if not mark:
                return UNCLOSED if awaited else WHOLE, at
            if mark == closer[-1:]:
                awaited.pop()
                at += 1
            elif is_regex and mark == "|":
                at += 1
            elif not (opener := self.opener.match(text, at)) or (
                mark == "(" and not (closer or is_regex)
            ):
                return WHOLE, at
            elif opener[0] in ("$(", "<(", ">("):
                return SUBSTITUTION, opener.end()
            else:
                awaited += self._closers(opener, is_quoted=closer.startswith('"'))
                at = opener.end()

    def _closers(self, opener: re.Match[str], is_quoted: bool) -> list[str]:
        if opener[0] == "$((":
            return [")", "))" if "))" in self.inert else ")"]
        if opener[0] == "${" and is_quoted and self.is_posix:
            takes_pattern = re.compile(_PATTERN_EXPANSION).match(opener.string, opener.start())
            return ["}" if takes_pattern else '"}']
        return [_CLOSERS[opener[0][-1]]]


def closing_parenthesis(text: str, at: int) -> int | None:
    """The offset just past the partner of the `(` at this offset."""
    depth = 0
    for found in re.compile(_PARENTHESIS).finditer(text, at):
        depth += (found[0] == "(") - (found[0] == ")")
        if not depth:
            return found.end()
    return None


def unquoted(word: str) -> str:
    """`'E'\\ND` → `END`"""
    pieces = r"""\\\n|\\(.)|\$?'([^']*)'|"([^"]*)\""""
    return re.sub(pieces, lambda found: found[1] or found[2] or found[3] or "", word)
