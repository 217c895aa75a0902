"""Readings of single words: slips of the finger, look-alikes, and habits from other languages."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache

from tidyhook.ranking.context import ErrorContext
from tidyhook.text.lexer import Lexer
from tidyhook.text.reading import Reading, Slip
from tidyhook.text.splices import Splice, spliced

# What Unicode's compatibility mapping does not cover.
_LOOK_ALIKES = {
    **dict.fromkeys("‐‑‒–—―−", "-"),
    **dict.fromkeys("“”„‟″", '"'),
    **dict.fromkeys("‘’‛′´", "'"),
    **dict(
        zip("×∗÷∕。、‚【】〔〕≠≤≥→⇒", [*"**//.,,[][]", "!=", "<=", ">=", "->", "=>"], strict=True)
    ),
}
_ODD = re.compile(r"[^\x20-\x7e\t\n]+")
_NUMBERS = (
    (re.compile(r"[-+]?(0+)[0-9]"), ""),
    (re.compile(r"-?()\.[0-9]"), "0"),
    (re.compile(r"-?[0-9]+\.()(?![\w.])"), "0"),
)


def readings(context: ErrorContext, index: int) -> Iterator[Reading]:
    tokens = context.tokens
    lexer, text, word = tokens.lexer, tokens.text, tokens.spelling(index)
    start, end = int(tokens.starts[index]), int(tokens.ends[index])
    if not word:
        return
    if len(word) == 1 and (odd := _ODD.match(text, start, start + 200)):
        yield Reading(Slip.LOOK_ALIKE, (Splice(start, odd.end(), "".join(map(_plain, odd[0]))),))
    if alias := _aliases(lexer).match(text, start):
        meant = lexer.manifest.aliases[" ".join(alias[0].split())]
        yield Reading(Slip.ALIAS, (_apart(text, start, alias.end(), meant),))
    octal = re.fullmatch("0[0-7]{3}", word) and lexer.manifest.zero_means_octal
    for pattern, digits in () if octal else _NUMBERS:  # without its zero, 0644 is another number
        if number := pattern.match(text, start):
            splice = Splice(*number.span(1), digits)
            if splice.end <= end:
                yield Reading(
                    Slip.NUMBER, (splice,), f"write {spliced(text, [splice], start, end)}"
                )
    if word.isidentifier() and word not in lexer.literals:
        for slip, meant in _keywords_like(lexer, word):
            if slip != Slip.MISSPELT or len(word) > 2 or context.counts[word] == 1:
                yield Reading(slip, (Splice(start, end, meant),))
    if index + 1 < len(tokens) and text[end : tokens.starts[index + 1]] == " ":
        following = tokens.spelling(index + 1)
        names = (
            word.isidentifier() and re.fullmatch(r"\w+", following) and word not in lexer.literals
        )
        if following and (names or word + following in lexer.literals):
            yield Reading(Slip.JOIN, (Splice(end, end + 1, ""),), f"write {word}{following}")
        if names:
            yield Reading(Slip.JOIN, (Splice(end, end + 1, "_"),), f"write {word}_{following}")


def _plain(character: str) -> str:
    """The ASCII that a character looks like; nothing for one that cannot be seen."""
    if unicodedata.category(character) in ("Cc", "Cf"):
        return ""
    return _LOOK_ALIKES.get(character) or unicodedata.normalize("NFKC", character)


def _apart(text: str, start: int, end: int, word: str) -> Splice:
    """Put a word in place of a sign, with the spaces that a word needs."""
    if word[0].isalpha() and not text[start].isalpha():
        word = " " * (text[start - 1] not in " \t\n([{") + word + " " * (text[end] not in " \n")
    elif word == ":" and text[start - 1] == " ":
        start -= 1
    return Splice(start, end, word)


@cache
def _aliases(lexer: Lexer) -> re.Pattern[str]:
    return re.compile(
        "|".join(
            " +".join(map(re.escape, alias.split())) + (r"\b" if alias[-1].isalnum() else "")
            for alias in sorted(lexer.manifest.aliases, key=len, reverse=True)
        )
        or "(?!)"
    )


@lru_cache(4096)
def _keywords_like(lexer: Lexer, word: str) -> list[tuple[Slip, str]]:
    found, lower = [], word.lower()
    for keyword in filter(str.isidentifier, lexer.literals):
        if lower == keyword.lower():
            found.append((Slip.LETTER_CASE, keyword))
        elif len(word) > 1 and _within(lower, keyword.lower(), 1 + (len(keyword) > 5)):
            found.append((Slip.MISSPELT, keyword))
        if len(keyword) > 1 and word.startswith(keyword) and len(word) > len(keyword):
            found.append((Slip.SPLIT, f"{keyword} {word[len(keyword) :]}"))
    return found


def _within(word: str, other: str, slips: int) -> bool:
    """Whether so many insertions, deletions, replacements or swaps turn one into the other."""
    if abs(len(word) - len(other)) > slips or len(set(word) - set(other)) > slips:
        return False
    while word and other and word[0] == other[0]:
        word, other = word[1:], other[1:]
    if not word or not other or not slips:
        return len(word) + len(other) <= slips
    rests = [(word[1:], other), (word, other[1:]), (word[1:], other[1:])]
    if word[:2] == other[1::-1]:
        rests.append((word[2:], other[2:]))
    return any(_within(*rest, slips - 1) for rest in rests)
