"""Ways to make one well-formed string of a span of text, in any language.

The caller says where a string may begin and end. The lexer tells what its quotes can hold.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from tidyhook.text.lexing.lexer import Lexer
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Patch, Splice

CLOSING_QUOTES = {"'": "'", '"': '"', "`": "`'´", "´": "´`", "«": "»"} | {
    **dict.fromkeys("“”„", '”“"'),
    **dict.fromkeys("‘’", "’‘'"),
}
"""Characters that people open a string with, and those that they close it with."""
QUOTE_LIKE = "'\"`“”‘’´"
_ESCAPE = re.compile(r"\\(?:[uUx][0-9a-fA-F]{0,8}|.)|[\x00-\x09\x0b-\x1f]")
_CONTROLS = {"\t": r"\t", "\f": r"\f", "\b": r"\b"}


@lru_cache(1024)
def can_hold(lexer: Lexer, quote: str, inside: str) -> bool:
    """Whether this text between these quotes is one token that the grammar accepts."""
    kinds = [lexeme[0] for lexeme in lexer.scan(f"{quote}{inside}{quote}", 0, {})]
    return len(kinds) == 1 and kinds[0] in lexer.accepted


class Quoting(NamedTuple):
    lexer: Lexer
    text: str
    quotes: Sequence[str]
    """The language's quotes, the preferred one first."""

    def escape_of(self, quote: str) -> str:
        """What goes before a quote inside its own string: `\\`, the quote again, or nothing."""
        return next(
            (mark for mark in ("\\", quote) if can_hold(self.lexer, quote, mark + quote)), ""
        )

    def find(self, quotes: str, start: int, end: int) -> list[int]:
        """The offsets of these quotes, without those that a backslash escapes."""
        is_raw = quotes in self.quotes and self.escape_of(quotes) != "\\"
        pattern = re.compile(f"([{quotes}])" if is_raw else rf"\\.|([{quotes}])")
        return [match.start() for match in pattern.finditer(self.text, start, end) if match[1]]

    def quoted(self, start: int, end: int) -> Iterator[Reading]:
        """For a span that begins with a quote."""
        text, quote = self.text, self.text[start]
        later = self.find(quote, start + 1, end)
        if later[-1:] == [end - 1]:
            yield from self.escapes(quote, start, end)
            yield from self._inner_quotes(start, end, later[:-1])
            return
        if text.endswith(f"\\{quote}", start, end):  # `"C:\temp\"`
            singles = (m for m in re.compile(r"\\\\?").finditer(text, start, end) if m[0] == "\\")
            doubled = _before_each([m.start() for m in singles], "\\")
            for splices in doubled[-1:], doubled:
                yield Reading(splices, "escape the backslashes")
        closer = Splice(end, end, quote)
        yield Reading((closer,), "close the string")
        if text[end - 1] in QUOTE_LIKE and end - start > 1:
            odd = end - 1 - (text[end - 2] == "\\")
            yield Reading((Splice(odd, end, quote),), "match the quotes")
        if later:  # `"{{ root }}"/bin`
            splices = *_each(later, ""), closer
            yield Reading(splices, "move the closing quote to the end")
            yield self.wrapped(start, end)

    def wrapped(self, start: int, end: int) -> Reading:
        """`a: b` → `"a: b"`"""
        return Reading(self._around(start, end, 0, ""), "put the value in quotes")

    def requoted(self, start: int, end: int) -> Reading:
        """`“a”` → `"a"`, and in JSON `'it\\'s'` → `"it's"`."""
        text = self.text
        like = text[end - 1] if text[end - 1] in self.quotes else "'" * (text[start] in "‘’´`")
        escaped = re.compile(r"\\.").finditer(text, start, end - 1)
        needless = _each([m.start() for m in escaped if m[0][1] == text[start]], "")
        splices = self._around(start, end, 1, like)
        changed = (splice for splice in splices if splice.text != text[splice.start : splice.end])
        title = f"use {splices[-1].text} quotes"
        return Reading(tuple(sorted([*changed, *needless])), title)

    def _around(self, start: int, end: int, cut: int, preferred: str) -> Patch:
        """Quotes in place of `cut` characters at each end. They need the fewest escapes."""
        inside = self.text[start + cut : end - cut]

        def trouble(quote: str) -> tuple[bool, ...]:
            escape, is_inside = self.escape_of(quote), quote in inside
            is_unfit = not can_hold(self.lexer, quote, "a b") or (is_inside and not escape)
            misreads = escape == "\\" and "\\" in inside
            return is_unfit, misreads, is_inside, is_inside and escape == "\\", quote != preferred

        quote = min(self.quotes, key=trouble)
        escape, inner = self.escape_of(quote), self.find(quote, start + cut, end - cut)
        opener = Splice(start, start + cut, quote + escape * (start in inner))
        escapes = _before_each([at for at in inner if at > start], escape)
        return opener, *escapes, Splice(end - cut, end, quote)

    def escapes(self, quote: str, start: int, end: int) -> Iterator[Reading]:
        """For the backslashes and control characters in a string that has both its quotes."""
        found = [*_ESCAPE.finditer(self.text, start, end)][:200]
        lone = [m.start() for m in found if m[0][0] == "\\" and m[0][1] not in (quote[0], "\\")]
        yield Reading(_before_each(lone, "\\"), "escape the backslashes")
        if not (bad := [match for match in found if not can_hold(self.lexer, quote, match[0])]):
            return
        splices = tuple(
            Splice(match.start(), match.start(), "\\")
            if match[0][0] == "\\"
            else Splice(*match.span(), _CONTROLS.get(match[0], f"\\u{ord(match[0]):04x}"))
            for match in bad
        )
        thing = "backslash" if bad[0][0][0] == "\\" else "tab" if bad[0][0] == "\t" else "character"
        yield Reading(splices, f"escape the {thing}")
        # Before anything but a quote, a backslash means something to the value's reader: `\.`
        if all(match[0][1:] in "'\"`" and match[0] != "\t" for match in bad):
            yield Reading(_each([m.start() for m in bad], ""), f"delete the {thing}")

    def _inner_quotes(self, start: int, end: int, inner: list[int]) -> Iterator[Reading]:
        """For `"a "b" c"`, whose own quote stands at the offsets `inner` too."""
        text, quote = self.text, self.text[start]
        if not inner:
            return
        if escape := self.escape_of(
            quote
        ):  # where that is no backslash, it replaces one: `'it\'s'`
            wrong = [escape == quote and text[at - 1] == "\\" for at in inner]
            splices = tuple(Splice(at - n, at, escape) for at, n in zip(inner, wrong, strict=True))
            yield Reading(splices, "escape the quotes inside the string")
        for other in (*self.quotes, *self.lexer.manifest.long_quotes[:1]):
            manifest = self.lexer.manifest
            if other not in text[start:end] and manifest.quotes and not manifest.quotes_differ:
                title = f"put the string in {other} quotes"
                yield Reading(_each([start, end - 1], other), title)
        if quote == "'" and any((text[at - 1] + text[at + 1]).isalpha() for at in inner):
            return  # an apostrophe
        other = "'" if quote == '"' else '"'
        is_pair = not len(inner) % 2 and f"{quote} {quote}" not in text[inner[0] : inner[1] + 1]
        if is_pair and other not in text[inner[0] : inner[-1]]:
            title = f"use {other} quotes inside the string"
            yield Reading(_each(inner, other), title)
        title = "delete the quotes inside the string" * (len(inner) > 1)
        yield Reading(_each(inner, ""), title)


def _each(offsets: Sequence[int], new: str) -> Patch:
    """Replace the character at each offset."""
    return tuple(Splice(at, at + 1, new) for at in offsets)


def _before_each(offsets: Sequence[int], new: str) -> Patch:
    return tuple(Splice(at, at, new) for at in offsets)
