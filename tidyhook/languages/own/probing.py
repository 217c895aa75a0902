"""Trying texts on a grammar's token patterns, to check them and to find an example of each."""

import string
from collections.abc import Iterator
from itertools import chain, islice

from tidyhook.grammar.definition import Definition
from tidyhook.grammar.faults import Flaw
from tidyhook.languages.own.guards import WaryPattern
from tidyhook.text.lexing.lexer import Lexer

_USUAL_EXAMPLES = ("name", "0", '""', "''", "Name", "NAME", "0.0", "1")
_MIRROR = str.maketrans("([{<", ")]}>")
_MAX_EXAMPLE = 64
_MAX_PREFIXES = 6
_LAYOUT = ("INDENT", "DEDENT", "MISALIGNED")


def token_flaws(definition: Definition, lexer: Lexer) -> Iterator[Flaw]:
    """Tokens that no text could give as they are declared."""
    for name, token in definition.tokens.items():
        pattern, example = token.pattern, token.example
        if name in _LAYOUT:
            message = f"{name} is reserved for indentation, which only built-in languages have"
        elif name == "NEWLINE" and (pattern or example):
            message = "NEWLINE takes no pattern or example: it ends each line that has a token"
        elif name != "NEWLINE" and not pattern:
            message = f"the token {name} needs a pattern"
        elif example and not _spells(lexer, example, lexer.kinds[name]):
            message = f"the example {example!r} is not read as one {name}"
        else:
            continue
        yield Flaw(definition.places[name], message)


def examples(definition: Definition, lexer: Lexer) -> dict[int, str]:
    """A text for each token class that the rules use and that has no example."""
    found = {}
    for name, token in definition.tokens.items():
        kind = lexer.kinds[name]
        if token.pattern and not token.example and kind in lexer.accepted:
            for text in chain(_USUAL_EXAMPLES, _beginnings(token.pattern)):
                if _spells(lexer, text, kind):
                    found[kind] = text
                    break
    return found


def kind_of(lexer: Lexer, text: str, before: str = "") -> int | None:
    """The terminal of a text that is one token, at the end of a line."""
    for kind, start, end, _ in islice(lexer.scan(f"{before}{text}\n", len(before), {}), 1):
        if start == len(before) and end - start >= len(text):
            return kind
    return None


def _spells(lexer: Lexer, text: str, kind: int) -> bool:
    return any(kind_of(lexer, text, before) == kind for before in ("", " "))


def _beginnings(source: str) -> Iterator[str]:
    """Ever longer texts that a match can begin with. Of those that go on alike, one is followed."""
    pattern = WaryPattern(source)
    alphabet = dict.fromkeys("a1A" + source + string.punctuation + string.ascii_letters)
    prefixes = [""]
    for _ in range(_MAX_EXAMPLE):
        prefixes = [text + c for text in prefixes for c in alphabet if pattern.may_begin(text + c)]
        yield from prefixes
        yield from (text + text[::-1].translate(_MIRROR) for text in prefixes)  # `[[` → `[[]]`
        distinct: dict[str, str] = {}
        for text in prefixes:
            distinct.setdefault("".join(c for c in alphabet if pattern.may_begin(text + c)), text)
        # The fewer characters can follow a prefix, the nearer it tends to be to the end.
        prefixes = [distinct[key] for key in sorted(distinct, key=len)[:_MAX_PREFIXES]]
