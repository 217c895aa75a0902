"""The ranked candidates for one error."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from tidyhook.engine.arrays import Ints
from tidyhook.engine.deadline import Deadline
from tidyhook.ranking import ranker
from tidyhook.ranking.changes import Candidate
from tidyhook.ranking.context import ErrorContext
from tidyhook.ranking.features.batch import Batch
from tidyhook.ranking.features.table import describe
from tidyhook.repair.candidates.search import search
from tidyhook.repair.candidates.slicing import Slice, short_slice, slices
from tidyhook.repair.options import Options
from tidyhook.repair.patching.patcher import Patcher
from tidyhook.text.reading import SHIFTS
from tidyhook.text.splices import Patch


@dataclass
class CandidateSet:
    """The candidates from one slice. None is verified yet."""

    context: ErrorContext
    part: Slice
    candidates: list[Candidate]
    rows: Ints
    patch: Callable[[int], Patch]
    """A candidate's splices; none if it cannot be put into text."""

    @cached_property
    def scores(self) -> NDArray[np.float64]:
        return ranker.scores(self.context.model, self.rows)

    @cached_property
    def ranked(self) -> list[tuple[int, float]]:
        """(candidate, share of the belief), best first."""
        return ranker.shares(self.scores, [candidate.identity for candidate in self.candidates])

    @property
    def goal(self) -> int:
        """The offset that a repair must get our grammar to."""
        return self.context.parsed.offset(self.part.past)


def propose(context: ErrorContext, options: Options, deadline: Deadline) -> Iterator[CandidateSet]:
    """Candidates from each slice in turn, for as long as the caller finds none that holds."""
    patcher, tried = Patcher(context), list[Slice]()

    def attempt(part: Slice) -> Iterator[CandidateSet]:
        if part in tried:
            return
        tried.append(part)
        candidates, strings = search(context, part, options, deadline)
        if candidates := _without_twins(patcher, candidates):
            patch = _patches(patcher, candidates)
            rows = describe(Batch(context, candidates, strings, patch))
            yield CandidateSet(context, part, candidates, rows, patch)

    for part in slices(context.parsed, context.error_token):
        for found in attempt(part):
            if _suggests_another_error(found):
                yield from attempt(short_slice(context.parsed, context.error_token))
            yield found
    yield from attempt(short_slice(context.parsed, context.error_token))


def _suggests_another_error(found: CandidateSet) -> bool:
    """Whether the decoder's best mends the error's line without brackets, and another line too."""
    tokens, error_token = found.context.tokens, found.context.error_token
    decoded = [candidate for candidate in found.candidates if candidate.is_decoded]
    if not decoded:
        return False
    lexer, edits = tokens.lexer, decoded[0].edits
    near = [
        edit for edit in edits if 0 <= tokens.lines[error_token] - tokens.lines[edit.first] <= 1
    ]
    paired = {*lexer.closers, *lexer.openers, lexer.indent, lexer.dedent}
    kinds = (kind for edit in near for kind in (*edit.kinds, *tokens.kinds[edit.first : edit.past]))
    return 0 < len(near) < len(edits) and paired.isdisjoint(kinds)


def _without_twins(patcher: Patcher, candidates: list[Candidate]) -> list[Candidate]:
    """Drop the decoder's candidates that a reading of the whole text has found too."""
    tried = [c.changes[0].reading for c in candidates if not c.is_decoded]
    patches = {reading.splices for reading in tried if reading and reading.slip in SHIFTS}
    if not patches:
        return candidates
    tokens, blanks = patcher.tokens, patcher.lexer.blanks

    def is_twin(candidate: Candidate) -> bool:
        moves = all(blanks.issuperset(c.kinds or [tokens.kinds[c.first]]) for c in candidate.edits)
        return moves and patcher.splices(candidate.changes) in patches

    return [
        candidate for candidate in candidates if not candidate.is_decoded or not is_twin(candidate)
    ]


def _patches(patcher: Patcher, candidates: list[Candidate]) -> Callable[[int], Patch]:
    return cache(lambda number: patcher.splices(candidates[number].changes))
