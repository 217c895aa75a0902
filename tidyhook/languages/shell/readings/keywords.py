"""Reserved words that are missing or misspelt, or that stand where they are only text."""

import re
from collections.abc import Iterator

from tidyhook.languages.shell.readings.guess import guess
from tidyhook.languages.shell.readings.lines import (
    after,
    below,
    indices_of,
    instead,
    last_of_line,
    margin,
    name_of,
)
from tidyhook.languages.shell.scanner import AFTER_COMMAND
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.readings.reading import Reading
from tidyhook.text.spelling import is_within
from tidyhook.text.splices import Splice

_FOLLOWERS = {"if": "then", "elif": "then", "while": "do", "until": "do", "for": "do", "case": "in"}
_JOINED_CLOSER = re.compile(r"(?:fi|done|esac)(?P<word>[A-Za-z]\w*+)")
_LINES_ABOVE = 1000


def guesses(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    for index in reversed(indices_of(tokens, "WORD", "else", "elif", *_FOLLOWERS)):
        name, word = name_of(tokens, index), tokens.spelling(index)
        if index > error_token:
            continue
        if name == "WORD" and word in AFTER_COMMAND and not tokens.leaders[index]:
            yield _semicolon(tokens, index)
        elif name in ("else", "elif"):
            yield from _branch(tokens, index)
        if name in _FOLLOWERS:
            yield from _follower(tokens, index, _FOLLOWERS[name])
    yield from _empty_block(tokens, error_token)
    for index in tokens.leaders[: error_token + 1].nonzero()[0][-_LINES_ABOVE:].tolist():
        yield from _joined_closer(tokens, index)


def _joined_closer(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`fiSIZE=1` → `fi⏎SIZE=1`, and `doneecho a` → `done⏎echo a`. `find` and `file=1` stay whole.

    The joined word must be nowhere else, and its end must have a capital or be a word elsewhere.
    """
    text = tokens.text
    if not (found := _JOINED_CLOSER.match(text, int(tokens.starts[index]))):
        return
    word, at = found["word"], found.start("word")
    if text.count(found[0]) == 1 and (word[0].isupper() or re.search(rf"\b{word}\b", text)):
        splice = Splice(at, at, f"\n{margin(tokens, index)}")
        yield guess("break the line", splice, cause="two lines seem to be joined here")


def _empty_block(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`f() {⏎}` → `f() {⏎  :⏎}`. The commands may just as well have been lost."""
    last = tokens.written(index - 1, -1)
    if name_of(tokens, index) in AFTER_COMMAND and name_of(tokens, last) in (
        "then",
        "else",
        "do",
        "{",
    ):
        line = f"{margin(tokens, last)}{tokens.indent_step(index)}:"
        splice = below(tokens, last, line) if tokens.leaders[index] else after(tokens, last, " :;")
        yield guess("insert ':', which does nothing", splice)


def _semicolon(tokens: Tokens, index: int) -> Reading:
    """`for a in * do` → `for a in *; do`, and `if a then; b` → `if a; then b`."""
    word, splices = tokens.spelling(index), [after(tokens, index - 1, ";")]
    if tokens.spelling(index - 1) == "]:":
        splices = [instead(tokens, index - 1, "];")]
    if word in ("then", "do", "else") and tokens.spelling(index + 1) == ";":
        splices.append(instead(tokens, index + 1, ""))
    return guess(f"insert ';' before {word!r}", *splices)


def _branch(tokens: Tokens, index: int) -> Iterator[Reading]:
    """`else if a` → `elif a`, `else [ a ]; then` → `elif [ a ]; then`, a bare `elif` → `else`."""
    line = [name_of(tokens, other) for other in range(index, last_of_line(tokens, index) + 1)]
    if line[:2] == ["else", "if"] and "fi" not in line:
        splice = Splice(int(tokens.starts[index]), int(tokens.ends[index + 1]), "elif")
        yield guess("replace 'else if' with 'elif'", splice)
    elif line[:2] == ["elif", "if"] and "fi" not in line:
        splice = Splice(int(tokens.ends[index]), int(tokens.ends[index + 1]), "")
        yield guess("delete 'if'", splice)
    elif line[0] == "else" and "then" in line and "if" not in line:
        splice = instead(tokens, index, "elif")
        yield guess("replace 'else' with 'elif'", splice)
    elif line == ["elif"]:  # its condition may be what is missing
        splice = instead(tokens, index, "else")
        yield guess("replace 'elif' with 'else'", splice)


def _follower(tokens: Tokens, header: int, word: str) -> Iterator[Reading]:
    """`if a⏎  b` → `if a; then⏎  b`."""
    last = last_of_line(tokens, header)
    following = tokens.written(last + 1, 1)
    if any(text == word for _, text in tokens.spelt(header, following + 1)) or last == header:
        return
    for index in (last, following):  # `if a; thn`
        typed = tokens.spelling(index)
        is_alone = (
            name_of(tokens, index - 1) in (";", "NEWLINE") and last_of_line(tokens, index) == index
        )
        if is_alone and name_of(tokens, index) == "WORD" and is_within(typed.lower(), word, 1):
            title = f"replace {typed!r} with {word!r}"
            yield guess(title, instead(tokens, index, word))
            return
    semicolons = [index for index in range(header, last) if name_of(tokens, index) == ";"]
    for index in semicolons[:2]:  # `if a; b; fi`, where `b` may belong to the condition
        splice = after(tokens, index, f" {word}")
        yield guess(f"insert {word!r}", splice)
    leads = tokens.leaders[indices_of(tokens, word)]
    if 2 * leads.sum() > len(leads):
        splice = below(tokens, last, margin(tokens, header) + word)
    else:
        is_ended = word == "in" or tokens.spelling(last) == ";"
        splice = after(tokens, last, f" {word}" if is_ended else f"; {word}")
    yield guess(f"insert {word!r}", splice)
