"""How often people make each edit, as the cost of undoing it."""

from typing import NamedTuple

import numpy as np

from tidyhook.engine.arrays import Bytes
from tidyhook.languages.lexer import BRACKETS, Lexer

PER_NAT = 4
"""Units of an arc's cost in one nat."""
MAX_COST = 14 * PER_NAT
SCALE = 5
"""Units of score for a unit of cost, where a unit of n-gram cost is one. This gives the n-grams
0.4 of the weight that theory would, which is what a fit to real repairs asks for."""

READINGS = {
    "close string": 4,
    "open string": 5,
    "swap quote": 4,
    "stray quote": 5,
    "escape quotes": 5,
    "outer quotes": 5,
    "escape all": 4,
    "escape bad": 4,
    "unescape": 5,
    "raw string": 4,
    "requote": 2,
    "quote": 8,
    "close long": 5,
    "open long": 6,
    "long string": 5,
    "join string": 5,
    "look-alike": 1,
    "misspelt": 4,
    "letter case": 2,
    "alias": 3,
    "join": 6,
    "split": 5,
    "number": 3,
    "old form": 3,
    "stray run": 9,
    "stray end": 10,
    "stray start": 7,
    "stray line": 10,
    "comment mark": 3,
    "comment end": 10,
    "comment line": 9,
    "empty block": 7,
    "shift line": 5,
    "shift block": 7,
    "bracket pair": 8,
}
"""The cost in nats of each kind of reading. It only has to get a reading among the candidates;
the reranker learns what each is worth. Trained models know the kinds by their order here."""
_DROP_CODE = {
    "quote",
    "open string",
    "escape quotes",
    "outer quotes",
    "comment end",
    "comment line",
}
_DROP_CODE |= {"stray run", "stray end", "stray start", "stray line"}


def reading_cost(label: str, tokens_lost: int) -> int:
    """Code that a reading does away with is paid for, or n-grams would favour the shortest text."""
    drops_code = label in _DROP_CODE
    return (READINGS[label] + drops_code * max(tokens_lost - 1, 0)) * PER_NAT


class Mistakes(NamedTuple):
    """Costs by terminal. The last index is always the terminal that a repair adds or drops."""

    insert: Bytes
    insert_after: Bytes
    insert_before: Bytes
    delete_after: Bytes
    replace: Bytes
    """By the terminal that is replaced."""


def usual_mistakes(lexer: Lexer) -> Mistakes:
    """For a language with no model. People drop and confuse marks far more often than words."""

    def nats(name: str) -> tuple[int, int]:
        """The cost of inserting a terminal, and of deleting it."""
        if name in (",", ";", *BRACKETS.values()):
            return 3, 6
        if name not in lexer.literals:
            return (5, 7) if name == "NEWLINE" else (8, 8)
        return (7, 8) if name.isidentifier() else (5, 7)

    size = len(lexer.names)
    insert, delete = np.array([nats(name) for name in lexer.names], np.uint8).T * PER_NAT
    delete[[kind not in lexer.accepted for kind in range(size)]] = 5 * PER_NAT
    anywhere = np.tile(insert, (size, 1))
    replace = np.add.outer(delete - delete // 4, insert - insert // 4)
    return Mistakes(insert, anywhere, anywhere, np.tile(delete, (size, 1)), replace)
