"""All that is learnt about one language."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tidyhook.engine.arrays import Bytes, Ints, Ngrams
from tidyhook.grammar.tidy import STRAY_WORD
from tidyhook.models.forest import Forest
from tidyhook.models.mistakes import MAX_COST, PER_NAT, Mistakes
from tidyhook.models.ngrams import Entries
from tidyhook.text.lexing.lexer import Lexer


@dataclass(frozen=True)
class Model:
    """The n-grams' words are numbered from 1: first the terminals, then the common names."""

    terminals: Sequence[str]
    names: Sequence[str]
    spaces: Bytes
    """Out of 255, how often a space parts two terminals on one line."""
    mistakes: Mistakes
    runs: Entries | None = None
    """N-grams by the last words. Without them, those of the file itself are used."""
    brackets: Entries | None = None
    """N-grams by the open bracket."""
    ranker: Forest | None = None
    calibrator: Forest | None = None
    threshold: float = 1.0
    """The confidence that `--fix` asks of a repair. Training sets it by the limits on harm."""

    @cached_property
    def run_table(self) -> Ngrams | None:
        return self.runs.table() if self.runs else None

    @cached_property
    def bracket_table(self) -> Ngrams | None:
        return self.brackets.table() if self.brackets else None

    @cached_property
    def _name_words(self) -> dict[str, int]:
        return {name: len(self.terminals) + 1 + rank for rank, name in enumerate(self.names)}

    def words(self, kinds: Sequence[int], texts: Sequence[str]) -> Ints:
        word = self._name_words.get
        return np.array([word(t, k + 1) for k, t in zip(kinds, texts, strict=True)], np.int32)


def blank(terminals: Sequence[str]) -> Model:
    """A model that knows nothing: all edits cost the same, and any two tokens may be apart."""
    size = len(terminals)
    costs = np.full((size, size), MAX_COST // 2, np.uint8)
    spaces = np.full((size, size), 200, np.uint8)
    return Model(terminals, (), spaces, Mistakes(costs[0], costs, costs, costs, costs))


def for_lexer(general: Model, lexer: Lexer) -> Model:
    """The general model, whose terminals are the roles, with each terminal in its role's place."""
    roles = np.array(lexer.roles)
    pairs, by_role = np.ix_(roles, roles), general.mistakes
    # A stray operator may be any of twenty, so each one is twenty times less likely.
    choice = np.rint(np.log(np.bincount(roles)[roles]) * PER_NAT).astype(np.uint8)
    choice[[kind not in lexer.accepted for kind in range(len(roles))]] = 0
    mistakes = Mistakes(
        insert=by_role.insert[roles],
        insert_after=by_role.insert_after[pairs],
        insert_before=by_role.insert_before[pairs],
        delete_after=np.minimum(by_role.delete_after[pairs] + choice, MAX_COST),
        replace=np.minimum(by_role.replace[pairs] + choice[:, None], MAX_COST),
    )
    spaces = general.spaces[pairs]
    if STRAY_WORD in lexer.kinds:  # nothing but white space parts the tokens
        spaces[:] = 255
    return replace(general, terminals=lexer.names, spaces=spaces, mistakes=mistakes)
