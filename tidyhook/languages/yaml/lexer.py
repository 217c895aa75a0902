"""YAML's lexer. tree-sitter's loses its place at the first error, so it cannot serve a repair.

A scan can begin at a key, a dash or a document's mark that leads its line.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

from tidyhook.grammar.network import UNKNOWN
from tidyhook.text.lexing.lexer import COMMENT, Leaves, Lexeme, Lexer
from tidyhook.text.lines import line_end, line_start


def _words(stops: str) -> str:
    """A line of a plain scalar. It ends before `: ` and ` #`."""
    letter = rf"(?:[^ \t\n:{stops}]++|:(?=[^ \t\n{stops}]))"
    return rf"{letter}++(?:[ \t]++(?!#){letter}++)*+"


def _token(stops: str, colon: str) -> re.Pattern[str]:
    return re.compile(
        rf"""[ \t\n]*+(?:
          (?P<comment>\#.*)
        | (?P<document>(?<![^\n])(?:---|\.\.\.)(?![^ \t\n]))
        | (?P<DIRECTIVE>(?<![^\n])%(?:YAML|TAG)\b.*)
        | (?P<mark>[-?](?![^ \t\n])|{colon}|[\[\]{{}},])
        | (?P<quote>["'])
        | (?P<ALIAS>\*[\w-]++) | (?P<ANCHOR>&[\w-]++) | (?P<TAG>!(?:<[^>\n]*+>|[^ \t\n{stops}]*+))
        | (?P<header>[|>](?:[-+]?[1-9]?|[1-9][-+])(?:[ \t]++\#.*|[ \t]*+)(?![^\n]))
        | (?P<plain>(?![*&|>%@`])(?-x:{_words(stops)}))
        | (?P<other>[^ \t\n]))""",
        re.VERBOSE,
    )


_FLOW_MARKS = r",\[\]{}"
_IN_BLOCK = _token("", r":(?![^ \t\n])")
_IN_FLOW = _token(_FLOW_MARKS, rf""":(?![^ \t\n{_FLOW_MARKS}])|(?<=["'\]}}]):""")
_NEXT_LINE = r"[ \t]*+\n(?:[ \t]*+\n)*+(?P<margin> *+)(?!(?<=\n)(?:---|\.\.\.)\s)[ \t]*+(?!#)"
_GOES_ON = tuple(re.compile(_NEXT_LINE + _words(stops)) for stops in ("", _FLOW_MARKS))
_COLON = re.compile(r"[ \t]*+:(?![^ \t\n])")
_QUOTED = re.compile(r""""(?:[^"\\]++|\\[\s\S])*+"|'(?:[^']++|'')*+'""")
_ESCAPES = re.compile(
    r"""(?:[^\\]++|\\(?:[0abt\tnvfre "/\\N_LP\n]"""
    r"|x[0-9a-fA-F]{2}|(?:u|U[0-9a-fA-F]{4})[0-9a-fA-F]{4}))*+"
)
_AFTER_STRING = re.compile(r"[ \t]*+(?:\n|\Z|#)"), re.compile(r"\s*+[,\]}:#]")
_ENTRY = re.compile(r"""-[ \n]|(?:"[^"\n]*+"|'[^'\n]*+'|[^\s"'\[\]{},#][^\n:#,]*+):[ \n]""")
_FIRST_MARGIN = re.compile(r"(?:\n *+)++")


@lru_cache(128)
def _block_body(margin: int) -> re.Pattern[str]:
    return re.compile(rf"(?:(?:\n *+(?=\n))*+\n {{{margin}}}.*+)*+")


class YamlLexer(Lexer):
    tokens_behind = 1

    def scan(self, text: str, position: int, leaves: Leaves) -> Iterator[Lexeme]:
        return _Scanner(self, text, position).lexemes()


class _Scanner:
    def __init__(self, lexer: Lexer, text: str, position: int) -> None:
        self.kinds, self.text, self.position = lexer.kinds, text, position
        self.depth = 0
        """Of brackets."""
        self.owner = -1
        """The column of the key or dash that a value would belong to. Its lines are deeper."""
        self.node = 0
        """The column at which the node that is being read began."""
        self.last = "---"
        """The last terminal, properties aside."""

    def lexemes(self) -> Iterator[Lexeme]:
        text, left, leads = self.text, line_start(self.text, self.position), True
        while found := (_IN_FLOW if self.depth else _IN_BLOCK).match(text, self.position):
            group = found.lastgroup or ""
            start, end = found.span(group)
            if (above := text.rfind("\n", self.position, start)) >= 0:
                left, leads = above + 1, True
            if group == "comment":
                self.position = end
                yield COMMENT, start, end, True
                continue
            if leads and self.depth and self._leaves_brackets(group, start, start - left):
                self.depth = 0
                continue
            if not self.depth:
                self._note_place(start - left, leads)
            name, self.position = self._terminal(group, start, end)
            is_start = leads and not self.depth and name in ("KEY", "-", "---")
            yield self.kinds.get(name, UNKNOWN), start, self.position, not is_start
            self._follow(name, start - left)
            leads = False

    def _leaves_brackets(self, group: str, start: int, column: int) -> bool:
        """Whether the block goes on here, as the next key does after `a: [b, c`."""
        is_outside = column <= self.owner and self.last not in ("[", "{", ",", ":")
        return group == "document" or (is_outside and bool(_ENTRY.match(self.text, start)))

    def _note_place(self, column: int, leads: bool) -> None:
        is_awaited = self.last in ("-", "?", ":", "---")
        if leads and not (is_awaited and column > self.owner):
            self.owner = column
        if leads or (self.last in ("-", "?") and self.node <= self.owner):
            self.node = column

    def _follow(self, name: str, column: int) -> None:
        if name in ("[", "{", "]", "}"):
            self.depth = max(self.depth + (1 if name in "[{" else -1), 0)
        elif name in ("---", "...", "DIRECTIVE"):
            self.owner, name = -1, "---"
        elif not self.depth and name in ("-", "?", ":"):
            self.owner = self.node if name == ":" else column
        if name not in ("ANCHOR", "TAG"):
            self.last = name

    def _terminal(self, group: str, start: int, end: int) -> tuple[str, int]:
        """The name of the token that begins so, and its end."""
        if group == "plain":
            is_key = not self.depth and _COLON.match(self.text, end)
            return ("KEY", end) if is_key else ("TEXT", self._end_of_plain(end))
        if group == "quote":
            return self._string(start)
        if group == "header":
            return "BLOCK_TEXT", self._end_of_block(start, end)
        return self.text[start:end] if group in ("mark", "document") else group, end

    def _end_of_plain(self, end: int) -> int:
        """A deeper line goes on with the text, unless it has a key: then that is out of place."""
        while line := _GOES_ON[bool(self.depth)].match(self.text, end):
            if len(line["margin"]) <= self.owner or _COLON.match(self.text, line.end()):
                break
            end = line.end()
        return end

    def _string(self, start: int) -> tuple[str, int]:
        """If its closing quote is on a later line and in mid-text, that is some other string's."""
        text, found = self.text, _QUOTED.match(self.text, start)
        is_long = found is not None and "\n" in found[0]
        if not found or (is_long and not _AFTER_STRING[bool(self.depth)].match(text, found.end())):
            self.depth = 0
            return "OPEN_STRING", start + len(text[start : line_end(text, start)].rstrip())
        if text[start] == '"' and "\\" in found[0] and not _ESCAPES.fullmatch(found[0]):
            return "BAD_STRING", found.end()
        is_key = not self.depth and not is_long and _COLON.match(text, found.end())
        return "KEY" if is_key else "STRING", found.end()

    def _end_of_block(self, start: int, end: int) -> int:
        text, least = self.text, max(self.owner + 1, 1)
        first = _FIRST_MARGIN.match(text, end)
        margin = max(len(first[0].rpartition("\n")[2]) if first else 0, least)
        if stated := text[start + 1 : min(start + 3, end)].strip("+- \t#"):
            margin = max(self.owner, 0) + int(stated)
        body = _block_body(margin).match(text, end)
        return start + len(text[start : body.end() if body else end].rstrip(" \t\n"))


LEXER = YamlLexer
