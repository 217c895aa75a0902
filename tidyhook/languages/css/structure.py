"""The verdict on CSS: the parse errors of CSS Syntax Level 3, and a declaration with two colons.

tree-sitter's grammar is not used, since it rejects much valid CSS.
"""

import re

from tidyhook.languages.css.blanking import OPEN, OPEN_URL, blanked
from tidyhook.text.verdict.fault import Fault

_MARK = re.compile(r"""[{};"\\]|\([^(){}\[\]"\\]*+\)|[()\[\]]""")
"""A group with no brackets inside counts as one mark."""
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_NAME_START = r"--|-?(?:[^\W\d]|[^\0-\x7f])"
_AT_RULE = re.compile(f"@(?:{_NAME_START})")
_GROUP_RULE = re.compile(r"(?i)\s*+@(?:media|supports|container|layer|(?:-\w++-)?keyframes)\b")
"""Outside a style rule, the block of one of these holds only rules, as a sheet does."""
_PROPERTY = re.compile(
    rf"""(?: (?: -- (?:[\w./%*-]++|[^\0-\x7f])*+ | (?:[*#+]|//?+)?+ (?=\$|{_NAME_START}) )
            (?:[\w-]++|[^\0-\x7f]|\$|(?<=\$)'++)*+ )?+ \s*+""",
    re.VERBOSE,
)
"""Also the hack `*zoom`, PostCSS's `$gap` and `margin-$(side)`, and Tailwind's `--color-*`."""
_CUSTOM = re.compile(r"\s*+--[^\s:]*+\s*+:")
_SECOND_COLON = re.compile(r"(?<![pP]rogid):")
_LOST_END = re.compile(
    r"""\s*+ (?: @(?i:import|charset|namespace)\b
               | [a-z-]++ :[ \t]++ [^\s,][^\r\n]*+ (?<!,) [\r\n] (?=\s*+\S) )""",
    re.VERBOSE,
)
"""What cannot stand before a block: `@import "a"⏎p {` and `color: red⏎p {` lack a semicolon."""
_HTML_MARKS = re.compile(r"(?:\s*+(?:<!--|-->))*+\s*+")


def first_fault(text: str) -> Fault | None:
    code, blocks = blanked(text).code, _Blocks()
    groups: list[int] = []  # the brackets that are open inside the statement
    start = position = 0
    statement = ""  # its text up to `position`, with a filler for each group
    for found in _MARK.finditer(code):
        mark, at = found[0], found.start()
        if mark == OPEN:
            return Fault(at, "unterminated comment" if text[at] == "/" else "unterminated string")
        if mark == OPEN_URL:
            return Fault(at, "'url(' is not closed on its line")
        if groups:
            if mark in _CLOSERS:
                groups.append(at)
            elif len(mark) == 1 and mark != ";":
                if mark != _CLOSERS[code[opener := groups.pop()]]:
                    return Fault(at, f"unexpected {mark!r}")
                if not groups:
                    statement += "'" * (at + 1 - opener)
                    position = at + 1
            continue
        statement += code[position:at]
        position = found.end()
        if len(mark) > 1:
            statement += "'" * len(mark)
        elif mark in "([" or (mark == "{" and _CUSTOM.match(statement)):
            groups.append(at)
        elif fault := blocks.take(statement, start, mark):
            return fault
        else:
            statement, start = "", position
    if groups or blocks.depth:
        return Fault(len(text), f"{code[groups[-1]] if groups else '{'!r} was never closed")
    return blocks.take(statement + code[position:], start, "")


class _Blocks:
    """The blocks that are open, as the statements go by."""

    def __init__(self) -> None:
        self.depth = 0
        self._rule_lists = 0
        """How many of the outermost hold only rules."""
        self._stray: Fault | None = None
        """What is no rule in such a block. It is harmless unless a rule follows it."""

    def take(self, statement: str, start: int, mark: str) -> Fault | None:
        """The fault of a statement at the offset `start`, or of the mark that ends it."""
        end, words = start + len(statement), statement.lstrip()
        if not self.depth and (html := _HTML_MARKS.match(words)):
            words = words[html.end() :]
        is_stray = mark in (")", "]") or (mark == "}" and not self.depth)
        if is_stray or (mark == "{" and (not words or _LOST_END.match(words))):
            return Fault(end, f"unexpected {mark!r}")
        is_among_rules = self.depth == self._rule_lists
        if mark == "{":
            self.depth += 1
            self._rule_lists += is_among_rules and _GROUP_RULE.match(words) is not None
            return self._stray
        if mark == "}":
            self.depth -= 1
            self._rule_lists -= is_among_rules
            self._stray = None
        if _AT_RULE.match(words) or not (words or mark == ";"):
            return None
        if words and (fault := _of_declaration(words, end - len(words))):
            return fault
        if is_among_rules and mark != "}" and not words.startswith("$"):
            what = "a declaration" if words else "a ';'"
            self._stray = self._stray or Fault(end - len(words), f"{what} cannot stand among rules")
            return None if self.depth else self._stray
        return None


def _of_declaration(words: str, start: int) -> Fault | None:
    name = _PROPERTY.match(words)
    colon = name.end() if name else 0
    if not colon or not words.startswith(":", colon):
        return Fault(start + colon, "expected ':' or '{'" if colon else "expected a property")
    second = not words.startswith("--") and _SECOND_COLON.search(words, colon + 1)
    return Fault(start + second.start(), "expected ';' before this property") if second else None
