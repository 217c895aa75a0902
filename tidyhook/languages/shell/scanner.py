"""Cutting a script into tokens. What a word is depends on its place: `done` in `echo done` is text.

A substitution's commands are tokens too: `"a $(b) c"` is WORD_HEAD, WORD, `)` and WORD_TAIL.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from tidyhook.languages.shell import words
from tidyhook.languages.shell.here_documents import HereDocument

Token: TypeAlias = tuple[str, int, int]
"""(terminal or "COMMENT", start, end)"""

BASH = words.WordSyntax()
_STRUCTURE = "if then elif else fi while until for do done case in esac function { } [[ ]]".split()
RESERVED = {word: word for word in _STRUCTURE} | {
    "!": "PREFIX",
    "time": "PREFIX",
    "select": "SELECT",
    "coproc": "COPROC",
}
AFTER_COMMAND = ("then", "do", "else", "elif", "fi", "done", "esac", "}")
"""The reserved words that end a list of commands."""
_UNARY = {f"-{letter}": "UNARY" for letter in "abcdefghknoprstuvwxzGLNORS"}
_BINARY = dict.fromkeys("= == != =~ < > -eq -ne -lt -le -gt -ge -nt -ot -ef".split(), "BINARY")
_DECLARERS = {"declare", "typeset", "local", "export", "readonly", "alias", "eval", "let"}
"""The commands that take `a=(1 2)` as an argument."""


class _Place(NamedTuple):
    after_word: str
    """The place that an ordinary word leads to."""
    special: dict[str, str]
    """The terminals of the words that are not ordinary here."""
    spans_lines: bool = False
    """Whether it stays the same after a line end. Otherwise a command comes next."""


_PLACES = {
    "command": _Place("argument", RESERVED),
    "piped": _Place("argument", {k: v for k, v in RESERVED.items() if k != "time"}, True),
    "prefixed": _Place("argument", {}),  # after `a=1` or `>a`
    "argument": _Place("argument", {}),
    "declared": _Place("declared", {}),
    "element": _Place("element", {}, True),
    "function name": _Place("command", {}),
    "loop name": _Place("command", {}),
    "subject": _Place("after subject", {}),
    "after subject": _Place("argument", {"in": "in"}, True),
    "arm": _Place("pattern", {"esac": "esac"}, True),
    "pattern": _Place("pattern", {}),
    "test": _Place("operator", {"]]": "]]", "!": "PREFIX", **_UNARY}, True),
    "operator": _Place("operator", {"]]": "]]", **_BINARY}, True),
    "operand": _Place("operator", {"]]": "]]"}, True),
    "regex": _Place("operator", {"]]": "]]"}, True),
}
_IN_TEST = {"test", "operator", "operand", "regex"}
_AT_COMMAND = {"command", "piped"}
_LEADS_TO = {
    "for": "loop name",
    "SELECT": "loop name",
    "function": "function name",
    "case": "subject",
    "in": "argument",
    "[[": "test",
    "UNARY": "operand",
    "BINARY": "operand",
    "ARM_CLOSER": "arm",
    "PATTERN_OPENER": "pattern",
    "PIPE": "piped",
}
"""The place after a terminal, where that is no command's."""

_TOKEN = re.compile(
    r"""(?:[ \t]++|\\\n)*+(?:
      (?P<NEWLINE>\n) | (?P<COMMENT>\#[^\n]*+)
    | (?P<REDIRECT>&>>?|(?:[0-9]++|\{\w++(?:\[\w++\])?\})?(?![<>]\()(?:<<[-<]?|<[&>]?|>[>&|]?))
    | (?P<ARM_CLOSER>;;&?|;&) | (?P<CONNECTIVE>&&|\|\|) | (?P<PIPE>\|&?) | (?P<BACKGROUND>&)
    | (?P<mark>[;()])
    | (?P<bare>[^ \t\n|&;()<>"'`$\\\[]++(?=[ \t\n|&;)]))
    | (?P<word>.))""",
    re.VERBOSE,
)
_TARGET = re.compile(r"[A-Za-z_]\w*+(?:\[.*?\])?\+?=", re.DOTALL)
_SUBSCRIPT = re.compile(r"[A-Za-z_]\w*+\[")
_NO_PARAMETERS = re.compile(r"\([ \t]*+\)")
_OPTIONS = {
    "time": r"(?:[ \t]++-[p-](?!\S))*+",
    "coproc": r"(?:[ \t]++\w++(?=[ \t]*+\(|[ \t]++(?:\{|\[\[|if|while|until|for|case)\s))?",
}
"""What belongs to a reserved word: `time -p`, and the name in `coproc NAME { a; }`."""


class Word(NamedTuple):
    """A word that is being read, or that a substitution has interrupted."""

    awaited: list[str]
    after: str
    """The place that follows it."""
    is_regex: bool = False


class _Parenthesis(NamedTuple):
    word: Word | None = None
    """The word that goes on after it."""
    documents: tuple[HereDocument, ...] = ()
    """Those that wait for a line end outside it."""


class Scanner:
    token = _TOKEN
    has_arithmetic_command = True

    def __init__(self, text: str, position: int = 0, syntax: words.WordSyntax = BASH) -> None:
        self.text, self.position, self.syntax = text, position, syntax
        self.place = "command"
        self.parentheses = list[_Parenthesis]()
        self.documents = list[HereDocument]()
        """Those whose text begins after this line."""
        self.redirect = ""
        """The operator whose target comes next."""

    @property
    def is_at_rest(self) -> bool:
        """Whether a new scanner would go on as this one does."""
        return self.place == "command" and not (self.parentheses or self.documents or self.redirect)

    def tokens(self) -> Iterator[Token]:
        text, token = self.text, self.token
        while found := token.match(text, self.position):
            group = found.lastgroup or ""
            start, self.position = found.span(group)
            if group in ("bare", "word") or self._looks_like_operator(text[start]):
                is_bare = group == "bare" and self.place != "regex"
                yield self._word(start, is_bare), start, self.position
            elif group == "COMMENT":
                yield group, start, self.position
            elif group == "NEWLINE":
                yield from self._line_end(start)
            elif text[start] == ")":
                yield from self._closer(start)
            else:
                yield self._operator(group, start), start, self.position

    def _looks_like_operator(self, first: str) -> bool:
        """A word begins here even so: `=~ (a|b)`, `[[ 1<2 ]]`, and the `1` of `2>&1>a`."""
        if first.isdigit():
            return self.place in _IN_TEST or self.redirect.endswith("&")
        return self.place == "regex" and first in "(|"

    def _line_end(self, start: int) -> Iterator[Token]:
        """A here-document without its last line runs to the end, and bash only warns of that."""
        text, end = self.text, start
        is_nested = any(parenthesis.word for parenthesis in self.parentheses[-1:])
        while self.documents:
            end = self.documents.pop(0).end(text, end, is_nested) or len(text.removesuffix("\n"))
        if end > start:
            self.position = end + text.startswith("\n", end)
            yield "HERE_TEXT", start, end
        self.redirect = ""
        if not _PLACES[self.place].spans_lines:
            self.place = "command"
        yield "NEWLINE", end, end

    def _operator(self, group: str, start: int) -> str:
        spelling, place, self.redirect = self.text[start : self.position], self.place, ""
        name = spelling if group == "mark" else group
        if place in _IN_TEST and (name in ("(", "CONNECTIVE") or spelling in ("<", ">")):
            self.parentheses += [_Parenthesis()] * (name == "(")
            self.place = "operand" if name == "REDIRECT" else "test"
            return "BINARY" if name == "REDIRECT" else name
        if name == "REDIRECT":
            self.redirect = spelling
            self.place = "prefixed" if place in _AT_COMMAND else place
            return name
        if name == "(":
            name = "PATTERN_OPENER" if place == "arm" else self._opener(start)
        if place != "element" and (place, spelling) != ("pattern", "|"):
            self.place = _LEADS_TO.get(name, "command")
        return name

    def _opener(self, start: int) -> str:
        """`((` begins arithmetic, unless its parentheses close apart, as in `((a); b)`."""
        text = self.text
        if empty := _NO_PARAMETERS.match(text, start):
            self.position = empty.end()
            return "()"
        may_count = self.has_arithmetic_command and self.place in (*_AT_COMMAND, "loop name")
        if may_count and text.startswith("((", start):
            if (end := words.closing_parenthesis(text, start + 1)) is None:
                return self._unclosed(start, ")")
            if text.startswith(")", end):
                self.position = end + 1
                is_short = self.place == "loop name" and text.count(";", start, end) < 2
                return "BAD_LOOP_HEADER" if is_short else "ARITHMETIC"
        self.parentheses.append(_Parenthesis())
        return "("

    def _closer(self, start: int) -> Iterator[Token]:
        self.redirect = ""
        if self.place in ("arm", "pattern") or not self.parentheses:
            self.place = "command"
            yield "PATTERN_CLOSER", start, start + 1
            return
        word, documents = self.parentheses.pop()
        self.documents[:0] = documents
        self.place = "operator" if self.place in _IN_TEST else "command"
        yield ")", start, start + 1
        if word:
            name = self._stretch(word, start + 1, start + 1, "WORD_TAIL", "WORD_MIDDLE")
            if self.position > start + 1:
                yield name, start + 1, self.position

    def _word(self, start: int, is_bare: bool) -> str:
        text, place, redirect = self.text, self.place, self.redirect
        word = Word([], place if redirect else _PLACES[place].after_word, place == "regex")
        self.redirect = ""
        if is_bare:
            name, self.place = "WORD", word.after
        elif place in (*_AT_COMMAND, "test") and text.startswith("!(", start):
            name, self.position = "WORD", start + 1
        else:
            at = start if redirect else self._past_subscript_opener(start)
            word.awaited.extend("]" * (at > start))
            name = self._stretch(word, start, at, "WORD", "WORD_HEAD")
        spelling = text[start : self.position].replace("\\\n", "")
        if self.position == len(text):  # bash drops a backslash that ends the file
            spelling = spelling.removesuffix("\\")
        if redirect.endswith(("<<", "<<-")) and redirect != "<<<" and name == "WORD":
            self.documents.append(HereDocument(spelling, redirect.endswith("-")))
        if not redirect and name in ("WORD", "WORD_HEAD"):
            name = self._by_place(name, spelling, place)
        return "STRING" if name == "WORD" and ('"' in spelling or "'" in spelling) else name

    def _past_subscript_opener(self, start: int) -> int:
        """Blanks and parentheses are a part of the word in `a[(i + 1)]=2` and `a=([b c]=2)`."""
        if self.place == "element":
            return start + self.text.startswith("[", start)
        may_assign = self.place in (*_AT_COMMAND, "prefixed")
        return (
            found.end() if may_assign and (found := _SUBSCRIPT.match(self.text, start)) else start
        )

    def _by_place(self, name: str, spelling: str, place: str) -> str:
        """The terminal of a word that has just been read in this place."""
        if special := _PLACES[place].special.get(spelling):
            if spelling in _OPTIONS:
                options = re.compile(_OPTIONS[spelling]).match(self.text, self.position)
                self.position = options.end() if options else self.position
            exceptions = {("after subject", "in"): "arm", ("test", "!"): "test"}
            self.place = exceptions.get((place, spelling)) or _LEADS_TO.get(special, "command")
            self.place = "regex" if spelling == "=~" else self.place
            return special
        if place not in ("command", "piped", "prefixed", "declared"):
            return name
        if target := _TARGET.match(spelling):
            after = "declared" if place == "declared" else "prefixed"
            return self._assignment(name, target.end() == len(spelling), Word([], after))
        if spelling in _DECLARERS:
            self.place = "declared"
        return name

    def _assignment(self, name: str, lacks_value: bool, rest: Word) -> str:
        if name == "WORD_HEAD":
            word, documents = self.parentheses.pop()
            self.parentheses.append(
                _Parenthesis(word and word._replace(after=rest.after), documents)
            )
            return "ASSIGNMENT_HEAD"
        if lacks_value and self.text.startswith("(", self.position):
            self.parentheses.append(_Parenthesis(rest))
            self.place, self.position = "element", self.position + 1
            return "ARRAY"
        self.place = rest.after
        return "ASSIGNMENT"

    def _stretch(self, word: Word, start: int, at: int, whole: str, head: str) -> str:
        """Read from `at` to the word's end or its next substitution, and name the token so."""
        ending, self.position = self.syntax.read(self.text, at, word.awaited, word.is_regex)
        self.place = word.after
        if ending == words.UNCLOSED:
            return self._unclosed(start, word.awaited[0])
        if self._runs_away(start):
            return self._unclosed(start, '"')
        if ending == words.SUBSTITUTION:
            self.parentheses.append(_Parenthesis(word, tuple(self.documents)))
            self.place, self.documents = "command", []
            return head
        return whole

    def _runs_away(self, start: int) -> bool:
        """Whether the word that was just read only seems to be closed. bash never asks that."""
        return False

    def _unclosed(self, start: int, closer: str) -> str:
        """The token ends with its line, so that the lines below can be read."""
        end = self.text.find("\n", start + 1)
        self.position = len(self.text) if end < 0 else end
        return {"}": "OPEN_EXPANSION", ")": "OPEN_BRACKET", "]": "OPEN_BRACKET"}.get(
            closer, "OPEN_STRING"
        )
