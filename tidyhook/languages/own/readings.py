"""Readings of a word that is no token of the user's grammar."""

from collections.abc import Iterator
from difflib import get_close_matches

from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_MAX_STRAY = 60


def at_token(tokens: Tokens, index: int) -> Iterator[Reading]:
    """A stray word may be a misspelt token, or several tokens that lack their spaces."""
    if not (word := _stray(tokens, index)):
        return
    if _parted(tokens, word):  # whoever left out these spaces did so on the rest of the line too
        near = range(index, min(index + _MAX_STRAY, len(tokens)))
        splices = tuple(
            _respelt(tokens, other, " ".join(parts))
            for other in near
            if tokens.lines[other] == tokens.lines[index]
            and (parts := _parted(tokens, _stray(tokens, other)))
        )
        yield Reading(splices, "put spaces between the tokens")
    if not word.isidentifier():  # those are respelt in any language
        for meant in get_close_matches(word, tokens.lexer.literals, cutoff=0.75):
            yield Reading((_respelt(tokens, index, meant),))


def _stray(tokens: Tokens, index: int) -> str:
    """The text of a token that no rule accepts, if it is as long as a word."""
    word = tokens.spelling(index)
    is_stray = tokens.kinds[index] not in tokens.lexer.accepted
    return word if is_stray and 1 < len(word) <= _MAX_STRAY else ""


def _parted(tokens: Tokens, word: str) -> list[str] | None:
    """The fewest tokens that spell the word."""
    best: dict[int, list[str]] = {0: []}
    for end in range(1, len(word) + 1):
        ways = [[*best[at], word[at:end]] for at in best if word[at:end] in tokens.lexer.literals]
        if ways:
            best[end] = min(ways, key=len)
    return best.get(len(word))


def _respelt(tokens: Tokens, index: int, text: str) -> Splice:
    return Splice(int(tokens.starts[index]), int(tokens.ends[index]), text)
