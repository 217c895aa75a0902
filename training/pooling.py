"""All languages' examples as one table, so that those with few real errors learn from the rest."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tidyhook import languages
from tidyhook.engine.arrays import Ints
from tidyhook.ranking.features.declaring import NO_TERMINAL
from tidyhook.ranking.features.table import TERMINAL_COLUMNS
from training.examples import Example
from training.pairs import Pair, Source
from training.trained import TRAINED

_SAME_TERMINALS = {"WORD": "NAME", "LONG_STRING": "STRING", "&&": "and", "||": "or"}
_KIN = {"jsonc": "json", "typescript": "javascript", "tsx": "javascript"}
"""Languages that the trees cannot tell apart."""
_LONERS = ("shell", "xml", "yaml")
TEAMS = [[name for name in TRAINED if name not in _LONERS], *([name] for name in _LONERS)]
"""The languages of a team share their own trees. A loner's mistakes are like no other's."""
KINDS = sorted({_KIN.get(name, name) for name in TRAINED})


class Pooled(NamedTuple):
    """An example whose terminals are numbered alike in every language."""

    language: str
    pair: Pair
    example: Example
    is_copy: bool = False
    """Whether it repeats another with the last commit hidden."""


def kin_of(language: str) -> str:
    return _KIN.get(language, language)


def kind_of(language: str) -> int:
    """The category that stands for a language."""
    return KINDS.index(kin_of(language))


@cache
def shared_terminals() -> dict[str, Ints]:
    """For each language, a table from its own terminals to the numbers that its team shares.

    There are too few numbers for all, so a keyword that only one language has is known by its role.
    """
    lexers = {name: languages.load(name).lexer for name in TEAMS[0]}
    kins = {(kin_of(name), word) for name, lexer in lexers.items() for word in lexer.literals}
    users, numbers, tables = Counter(word for _, word in kins), {"": 0}, {}
    tables |= dict.fromkeys(_LONERS, np.arange(NO_TERMINAL + 1, dtype=np.int32))
    for name, lexer in lexers.items():
        tables[name] = np.zeros(NO_TERMINAL + 1, np.int32)
        for kind, terminal in enumerate(lexer.names[:NO_TERMINAL]):
            is_rare = users[terminal] == 1 and terminal.replace("_", "").isalpha()
            shared = lexer.roles[kind].name if is_rare else _SAME_TERMINALS.get(terminal, terminal)
            tables[name][kind] = min(numbers.setdefault(shared, len(numbers)), NO_TERMINAL - 1)
        tables[name][NO_TERMINAL] = NO_TERMINAL
    return tables


def pool(material: Mapping[str, tuple[Sequence[Pair], Sequence[Example]]]) -> list[Pooled]:
    tables, pooled = shared_terminals(), []
    for language, (pairs, examples) in material.items():
        for example in examples:
            rows: NDArray[np.int16] = example.rows.copy()
            rows[:, TERMINAL_COLUMNS] = tables[language][rows[:, TERMINAL_COLUMNS]]
            pooled.append(Pooled(language, pairs[example.pair], example._replace(rows=rows)))
            if example.has_commit and pairs[example.pair].source in (Source.COMMIT, Source.BLOCK):
                copy = pooled[-1].example.without_commit()
                pooled.append(Pooled(language, pairs[example.pair], copy, is_copy=True))
    return pooled
