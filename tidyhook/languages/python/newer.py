"""Syntax that is newer than the interpreter we run on.

Each newer construct is checked by itself, then replaced by older syntax of the same length, and
CPython judges what is left. So its messages and offsets hold for the real text too.
"""

import keyword
import re
import sys
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from tidyhook.languages.base import Language
from tidyhook.languages.python.cpython import cpython_fault
from tidyhook.text.splices import Splice, spliced
from tidyhook.text.verdict.fault import Fault

_FIELD = r"""\{(?:[^{}'"\\#\n!]|!=|![rsa](?=[:}])|OTHER[\w .,-]*OTHER|\{[\w.]*\})*+\}"""
_OLD_FSTRING = "|".join(
    rf"{quote}(?!{quote * 2})(?:[^{{}}\\\n{quote}]|\\[^{{}}]|\{{\{{|\}}\}}|{field})*+{quote}"
    for quote, field in (('"', _FIELD.replace("OTHER", "'")), ("'", _FIELD.replace("OTHER", '"')))
)
# A text that matches none of these has no newer syntax, and is spared the lexer.
_SIGNS = (
    rf"""[fF](?<![^\WrR][fF])[rR]?(?=['"])(?!{_OLD_FSTRING})""",
    r"""[tT](?<![^\WrR][tT])(?<!\w[rR][tT])(?<!['"\\][tT])[rR]?['"]""",
    r"(?:def|class|type(?<![\w.]type))[\s\\]++[^\s\\(\[:=]++[\s\\]*+[\[=]",
    r"lazy[\s\\]++(?:import|from)\b",
    r"except\b(?![^,:(\[#]{0,200}+(?:\([^()]{0,2000}+\))?[^,:(\[#]{0,200}+:)",
    r"case\b[^:]{0,2000}\+",
    r"[(\[{](?:\s|#.*)*+\*(?!\*?[\w.]*+\s*+[,:)\]}])",
)
_PYTHON_2 = re.compile(r"""\n[ \t]*+(?:print +[\w"']|raise +[\w.]++ *+,)""")


class _Token(NamedTuple):
    name: str
    """The terminal's name."""
    text: str
    start: int
    end: int


class Rewrite(NamedTuple):
    feature: str
    splices: list[Splice]


def _blank(start: int, end: int) -> Splice:
    return Splice(start, end, " " * (end - start))


class _Rewriter:
    """Finds the newer constructs of a text that are valid in themselves."""

    def __init__(self, language: Language, text: str) -> None:
        from tidyhook.text.lexing.lexer import COMMENT  # slow, and most broken files never need it

        self.language, self.text, lexer = language, text, language.lexer
        self.tokens = [
            _Token(lexer.names[kind], text[start:end], start, end)
            for kind, start, end, _ in lexer.scan(text, 0, lexer.leaves(text))
            if kind != COMMENT
        ]
        self.partners: dict[int, int] = {}
        waiting = []
        for index, token in enumerate(self.tokens):
            if token.name in ("(", "[", "{", "FSTRING_START"):
                waiting.append(index)
            elif token.name in (")", "]", "}", "FSTRING_END") and waiting:
                self.partners[waiting.pop()] = index
        self.tokens += [_Token("", "", len(text), len(text))] * 3

    def rewrites(self) -> Iterator[Rewrite]:
        finders = {
            "FSTRING_START": self.formatted_string,
            "def": self.generic,
            "class": self.generic,
            "type": self.type_alias,
            "except": self.bare_exceptions,
            "lazy": self.lazy_import,
            "case": self.plus_in_pattern,
            "*": self.unpacking_comprehension,
            "**": self.unpacking_comprehension,
        }
        covered = 0
        for index, token in enumerate(self.tokens):
            if token.start >= covered and token.name in finders:
                for rewrite in finders[token.name](index):
                    covered = rewrite.splices[-1].end
                    yield rewrite

    def outer(self, first: int, *stops: str) -> Iterator[int]:
        """The tokens from `first` that are in no further brackets, up to a closer or a stop."""
        index = first
        while self.tokens[index].name not in ("", ")", "]", "}", "FSTRING_END", *stops):
            yield index
            index = self.partners.get(index, index) + 1

    def after(self, first: int, *stops: str) -> int:
        """The token at which `outer` ends."""
        last = max(self.outer(first, *stops), default=first - 1)
        return first if last < first else self.partners.get(last, last) + 1

    def source(self, first: int, last: int) -> str:
        return self.text[self.tokens[first].start : self.tokens[last].start]

    def valid(self, code: str) -> bool:
        return self.language.fault(code) is None

    def is_name(self, index: int) -> bool:
        text = self.tokens[index].text
        return text.isidentifier() and not keyword.iskeyword(text)

    def starts_statement(self, index: int) -> bool:
        before = self.tokens[index - 1]
        gap = self.text[before.end : self.tokens[index].start]
        return not index or before.name in (";", ":") or "\n" in gap

    def formatted_string(self, index: int) -> Iterator[Rewrite]:
        last = self.partners.get(index, -1)
        if self.tokens[last].name != "FSTRING_END":
            return
        start, end = self.tokens[index].start, self.tokens[last].end
        if not cpython_fault(self.text[start:end]):
            return
        if self.runs_over_line_end(index) or self.after(index + 1) != last:
            return
        if self.parts_valid(index + 1, self.tokens[index].text):
            breaks = min(self.text.count("\n", start, end), end - start - 6)
            quote = '"""' if breaks > 0 else '"'
            blank = quote + ("\n" * breaks).ljust(end - start - 2 * len(quote)) + quote
            feature = "t-string" if "t" in self.tokens[index].text.lower() else "f-string"
            yield Rewrite(feature, [Splice(start, end, blank)])

    def runs_over_line_end(self, index: int) -> bool:
        """`f"a⏎{b}"`. Without triple quotes, only a field or a backslash may cross a line end."""
        parts = (self.tokens[at] for at in self.outer(index + 1))
        texts = (part.text for part in parts if part.name == "FSTRING_TEXT")
        is_long = self.tokens[index].text.endswith(('"""', "'''"))
        return not is_long and any("\n" in re.sub(r"\\(?:\r\n|[\s\S])", "", text) for text in texts)

    def parts_valid(self, first: int, opening: str) -> bool:
        """Whether the text and the fields of an f-string, or of a format, are all valid."""
        for index in self.outer(first):
            token = self.tokens[index]
            if token.name == "FSTRING_TEXT":
                literal = re.sub("['\"\n]", "a", token.text.replace("\\\n", "").replace("\\'", ""))
                if "r" not in opening.lower() and cpython_fault(f"'{literal} '"):
                    return False
                continue
            end = self.after(index + 1, "=", "!", ":")
            code = self.source(index + 1, end)
            if token.name != "{" or end == index + 1:
                return False
            if not (self.valid(f"({code}\n)") or self.valid(f"({code}\n,)")):
                return False
            end += self.tokens[end].name == "="
            mark, letter = self.tokens[end : end + 2]
            if mark.name == "!" and letter.text in ("r", "s", "a") and mark.end == letter.start:
                end += 2
            if self.tokens[end].name == ":" and self.parts_valid(end + 1, opening):
                end = self.after(end + 1)
            if self.tokens[end].name != "}":
                return False
        return True

    def type_parameters(self, opener: int) -> Iterator[Splice]:
        """Their removal, if they are valid."""
        closer = self.partners.get(opener, -1)
        if self.tokens[opener].name != "[" or self.tokens[closer].name != "]":
            return
        index = opener + 1
        while True:
            star = self.tokens[index].name if self.tokens[index].name in ("*", "**") else ""
            index += bool(star)
            if not self.is_name(index):
                return
            index += 1
            for mark, form in (":", "_[{}\n:]"), ("=", "_[{}\n]" if star == "*" else "_[{}\n:]"):
                if self.tokens[index].name == mark and not (star and mark == ":"):
                    end = self.after(index + 1, ",", "=")
                    if end == index + 1 or not self.valid(form.format(self.source(index + 1, end))):
                        return
                    index = end
            if index != closer and self.tokens[index].name != ",":
                return
            if (index := index + 1) >= closer:
                yield _blank(self.tokens[opener].start, self.tokens[closer].end)
                return

    def kind_of_parameters(self, opener: int) -> str:
        has_default = self.after(opener + 1, "=") < self.partners[opener]
        return "type defaults" if has_default else "type parameters"

    def generic(self, index: int) -> Iterator[Rewrite]:
        for splice in self.type_parameters(index + 2):
            yield Rewrite(self.kind_of_parameters(index + 2), [splice])

    def type_alias(self, index: int) -> Iterator[Rewrite]:
        """`type X[T] = int` becomes `type:X    = int`."""
        if not (self.starts_statement(index) and self.is_name(index + 1)):
            return
        keyword_end, gap = self.tokens[index].end, self.source(index, index + 1)[4:]
        splices = list(self.type_parameters(index + 2))
        equals = self.partners[index + 2] + 1 if splices else index + 2
        if self.tokens[equals].name == "=" and gap.count("\n") == gap.count("\\"):
            start = self.tokens[index].start
            feature = self.kind_of_parameters(index + 2) if splices else "type parameters"
            yield Rewrite(feature, [Splice(start, keyword_end, "typ:"), *splices])

    def bare_exceptions(self, index: int) -> Iterator[Rewrite]:
        """`except A, B:` becomes `except A| B:`."""
        end = self.after(index + 1, ":", "as", "except")
        commas = [at for at in self.outer(index + 1, ":", "except") if self.tokens[at].name == ","]
        if commas and self.tokens[end].name != "as":
            splices = [Splice(*self.tokens[at][2:], " " if at + 1 == end else "|") for at in commas]
            name = re.escape(self.tokens[end - 1].text)
            bound = rf"\b(?:class|def|as|import\b.*)\s*\b{name}\b|\b{name}\s*=(?!=)"
            lone = commas == [end - 2] and re.fullmatch(r"[a-z_]\w*", name)
            python_2 = lone and (_PYTHON_2.search(self.text) or not re.search(bound, self.text))
            yield Rewrite("python 2" if python_2 else "bare exceptions", splices)

    def lazy_import(self, index: int) -> Iterator[Rewrite]:
        token = self.tokens[index]
        gap = self.source(index, index + 1)
        if self.tokens[index + 1].name in ("import", "from") and gap.count("\n") == gap.count("\\"):
            yield Rewrite("lazy import", [Splice(token.start, token.end, "laz;")])

    def plus_in_pattern(self, index: int) -> Iterator[Rewrite]:
        if self.starts_statement(index):
            splices = [
                Splice(*self.tokens[at][2:], "-")
                for at in range(index + 1, self.after(index + 1, ":", "if", "case", "="))
                if self.tokens[at].name == "+" and self.tokens[at - 1].name in "case ( [ { , | : ="
            ]
            if splices:
                yield Rewrite("plus in pattern", splices)

    def unpacking_comprehension(self, index: int) -> Iterator[Rewrite]:
        """`[*x for ...]` loses its star, and `{**x for ...}` becomes `{0:x for ...}`."""
        star, opener = self.tokens[index], self.tokens[index - 1].name
        if opener in (("{",) if star.name == "**" else ("(", "[", "{")):
            end = self.after(index + 1, ",", ":", "for", "async")
            if self.tokens[end].name in ("for", "async"):
                stand_in = "0:" if star.name == "**" else " "
                yield Rewrite("unpacking", [Splice(star.start, star.end, stand_in)])


SINCE = {
    "f-string": (3, 12),
    "type parameters": (3, 12),
    "type defaults": (3, 13),
    "t-string": (3, 14),
    "bare exceptions": (3, 14),
    "python 2": (3, 14),
    "lazy import": (3, 15),
    "plus in pattern": (3, 15),
    "unpacking": (3, 15),
}


@lru_cache(1)  # the verdict and the search ask in turn
def newer_constructs(language: Language, text: str) -> list[Rewrite]:
    """Those that are newer than Python 3.11, as far as this interpreter can tell."""
    if not any(re.search(sign, text) for sign in _SIGNS):
        return []
    return list(_Rewriter(language, _same_length_newlines(text)).rewrites())


def is_beyond_us(rewrite: Rewrite) -> bool:
    """Whether the interpreter that we run on lacks the construct."""
    return sys.version_info < SINCE[rewrite.feature]


def _same_length_newlines(text: str) -> str:
    return text.replace("\\\r\n", " \\\n").replace("\r\n", " \n").replace("\r", "\n")


def fault_in_latest(language: Language, text: str, fault: Fault) -> Fault | None:
    """The verdict of the latest Python on a text in which ours found this fault."""
    if fault.reason:
        return fault
    older = [s for r in newer_constructs(language, text) if is_beyond_us(r) for s in r.splices]
    return cpython_fault(spliced(text, older)) if older else fault
