"""Readings of single words: slips of the finger, look-alikes, and habits from other languages."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from tidyhook.context.error import ErrorContext
from tidyhook.text.code import GROUPED_NUMBER
from tidyhook.text.lexing.lexer import Lexer
from tidyhook.text.lexing.roles import Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.readings.reading import Reading
from tidyhook.text.spelling import is_within
from tidyhook.text.splices import Splice, spliced

# What Unicode's compatibility mapping does not cover.
_LOOK_ALIKES = {
    **dict.fromkeys("‐‑‒–—―−", "-"),
    **dict(zip("،؛", ",;", strict=True)),
    **dict.fromkeys("“”„‟″", '"'),
    **dict.fromkeys("‘’‛′´", "'"),
    **dict(
        zip("×∗÷∕。、‚【】〔〕≠≤≥→⇒", [*"**//.,,[][]", "!=", "<=", ">=", "->", "=>"], strict=True)
    ),
}
_LONGEST_RUN = 4
_RADIX = re.compile(r"0(?:[xX][0-9a-fA-F]{1,16}|[oO][0-7]{1,22}|[bB][01]{1,64})\b")
_SAYS_SOMETHING = re.compile(r"[^\w\n]{0,80}\w|[\n#]|\Z")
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
        yield Reading((Splice(start, odd.end(), "".join(map(_plain, odd[0]))),))
    if alias := _aliases(lexer).match(text, start):
        for meant in _meanings(tokens, index, alias):
            yield Reading((_apart(text, start, alias.end(), meant),))
    octal = re.fullmatch("0[0-7]{3}", word) and lexer.manifest.zero_means_octal
    for pattern, digits in () if octal else _NUMBERS:  # without its zero, 0644 is another number
        if number := pattern.match(text, start):
            splice = Splice(*number.span(1), digits)
            if splice.end <= end:
                yield Reading((splice,), f"write {spliced(text, [splice], start, end)}")
    if (radix := _RADIX.match(text, start)) and radix.end() > end:  # JSON has only decimals
        value = str(int(radix[0], 0))
        yield Reading((Splice(*radix.span(), value),), f"write {value}")
    if grouped := GROUPED_NUMBER.match(text, start):
        value = grouped[0].replace(grouped[1], "")
        yield Reading((Splice(*grouped.span(), value),), f"write {value}")
    if word.isidentifier() and word not in lexer.literals:
        is_used = len(word) <= 2 and context.counts[word] > 1  # `id` is no slip for `if`
        for meant in _keywords_like(lexer, word):
            if not is_used or meant.lower() == word.lower():
                yield Reading((Splice(start, end, meant),))
    if tokens.role(index) == Role.NEGATION and text[end : end + 1] == " " == text[start - 1]:
        for longer in (w for w in lexer.literals if w[:-1] == word and not w[-1].isalpha()):
            yield Reading((Splice(start, end, longer),))  # `a ! b` → `a != b`
    gap = end, int(tokens.starts[index + 1])
    joined = word + tokens.spelling(index + 1)
    is_known = joined in lexer.literals or (context.counts[joined] and not word[0].isdigit())
    if set(text[slice(*gap)]) == {" "} and joined != word and is_known:
        yield Reading((Splice(*gap, ""),), f"write {joined}")


def _meanings(tokens: Tokens, index: int, alias: re.Match[str]) -> Sequence[str]:
    """An alias's place may choose its spelling: `a->b` is `a.b`, and `{a => b}` is `{a: b}`."""
    lexer, text = tokens.lexer, tokens.text
    meanings = lexer.manifest.aliases[" ".join(alias[0].split())]
    if not _SAYS_SOMETHING.match(text, alias.end()):  # the `#` of `f()#;` begins no comment
        meanings = [word for word in meanings if word != lexer.manifest.line_comment]
    opener = tokens.nesting.parents[index]
    begins_item = index - 2 == opener or tokens.role(index - 2) == Role.SEPARATOR
    fits = {
        Role.ACCESSOR: (text[alias.start() - 1] + text[alias.end() : alias.end() + 1]).isalnum(),
        Role.COLON: opener >= 0 and tokens.role(opener) == Role.BLOCK_OPENER and begins_item,
    }
    roles = {word: lexer.roles[lexer.literals[word]] for word in meanings if word in lexer.literals}
    return [word for word, role in roles.items() if fits.get(role)] or meanings


def reorderings(tokens: Tokens, index: int) -> Iterator[Reading]:
    """This token and the next the other way round, or a run from here that was typed twice."""
    spelt = [text for _, text in tokens.spelt(index, index + 2 * _LONGEST_RUN)]
    if len(spelt) < 2 or not all(spelt[:2]):
        return
    starts, ends = tokens.starts[index : index + len(spelt)].tolist(), tokens.ends[index:]
    literals = tokens.lexer.literals
    movable = all(word in literals for word in spelt[:2]) and spelt[0] != spelt[1]
    are_words, touch = spelt[0].isalpha() and spelt[1].isalpha(), ends[0] == starts[1]
    if movable and (are_words or touch) and not tokens.leaders[index + 1]:
        splice = Splice(
            starts[0], int(ends[1]), spelt[1] + tokens.text[ends[0] : starts[1]] + spelt[0]
        )
        yield Reading((splice,), f"swap {spelt[0]!r} and {spelt[1]!r}")
    for size in range(2, len(spelt) // 2 + 1):
        if (
            spelt[:size] == spelt[size : 2 * size]
            and all(spelt[:size])
            and "\\" not in spelt[:size]
        ):
            run = tokens.text[starts[0] : ends[size - 1]]
            splice = Splice(starts[0], starts[size], "")
            yield Reading((splice,), f"delete the second {run!r}")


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
def _keywords_like(lexer: Lexer, word: str) -> list[str]:
    """`Return`, `retrun` and `returnreturn` may be `return`, and `importos` may be `import os`."""
    found, lower = [], word.lower()
    for keyword in filter(str.isidentifier, lexer.literals):
        is_near = len(word) > 1 and is_within(lower, keyword.lower(), 1 + (len(keyword) > 5))
        if is_near or word == 2 * keyword:
            found.append(keyword)
        if len(keyword) > 1 and word.startswith(keyword) and len(word) > len(keyword):
            rest = word[len(keyword) :]
            rest = rest[1:] if rest[0] == "_" and rest[1:] in lexer.literals else rest  # `if_not`
            found.append(f"{keyword} {rest}")
    return found
