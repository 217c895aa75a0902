"""The ranked candidates for one error."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tidyhook.compare import Comparer, Comparison, with_idle_code
from tidyhook.context.changes import Candidate
from tidyhook.context.error import ErrorContext
from tidyhook.engine.arrays import Ints
from tidyhook.engine.deadline import Deadline
from tidyhook.ranking import ranker
from tidyhook.ranking.features.batch import Batch
from tidyhook.ranking.features.table import COLUMNS, describe
from tidyhook.repair.candidates.readings import runs
from tidyhook.repair.candidates.search import Found, remedies, search
from tidyhook.repair.candidates.slicing import (
    Slice,
    end_of_open_string,
    quick_slice,
    short_slice,
    slices,
)
from tidyhook.repair.options import Options
from tidyhook.repair.patching.patcher import Patcher
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Patch
from tidyhook.text.verdict.flaws import twin_line

_IDLE = [COLUMNS["idle_statements"], COLUMNS["dead_statements"]]
"""These are counted on the tokens of all candidates at once."""


@dataclass
class CandidateSet:
    """The candidates from one slice. None is verified yet."""

    context: ErrorContext
    part: Slice
    candidates: list[Candidate]
    patches: list[Patch]
    comparisons: list[Comparison]
    rows: Ints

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
    if twin_line(context.fault.message):
        yield from propose_remedies(context, ())
        return
    comparer, tried = Comparer(context), list[Slice]()

    def attempt(part: Slice) -> Iterator[CandidateSet]:
        if part not in tried:
            tried.append(part)
            found = search(context, part, comparer, options, deadline)
            yield from _described(context, part, comparer, found)

    for part in slices(context):
        for found in attempt(part):
            if _suggests_another_error(found):
                yield from attempt(short_slice(context))
            yield found
    yield from attempt(short_slice(context))


def propose_quickly(
    context: ErrorContext, options: Options, deadline: Deadline
) -> Iterator[CandidateSet]:
    """Candidates that edit only beside the error."""
    part, comparer = quick_slice(context), Comparer(context)
    return _described(context, part, comparer, search(context, part, comparer, options, deadline))


def propose_remedies(context: ErrorContext, offered: Iterable[Reading]) -> Iterator[CandidateSet]:
    """The candidates for a flaw, which our grammar does not see. It must get as far as before."""
    goal = context.parsed.stop
    part, comparer = Slice([context.error_token], [False], [], goal, 0), Comparer(context)
    if twin_line(context.fault.message):
        offered = [*offered, *runs.readings(context, goal)]
    return _described(context, part, comparer, remedies(context, part, comparer, offered))


def _described(
    context: ErrorContext, part: Slice, comparer: Comparer, found: Found
) -> Iterator[CandidateSet]:
    if by_patch := _by_patch(Patcher(context), found.candidates):
        candidates, patches = list(by_patch.values()), list(by_patch)
        comparisons = [*map(comparer.of, patches)]
        rows = describe(Batch(context, candidates, found.strings, patches, comparisons))
        if context.language.manifest.may_idle:
            for number in np.flatnonzero(rows[:, _IDLE].max(axis=1) > 0).tolist():
                comparisons[number] = with_idle_code(comparisons[number])
        yield CandidateSet(context, part, candidates, patches, comparisons, rows)


def _suggests_another_error(found: CandidateSet) -> bool:
    """Whether the best candidate also edits a distant line, though no bracket links the two."""
    tokens, error_token = found.context.tokens, found.context.error_token
    decoded = [candidate for candidate in found.candidates if candidate.is_decoded]
    if not decoded or end_of_open_string(tokens, error_token):
        return False
    lexer, edits = tokens.lexer, decoded[0].edits
    near = [
        edit for edit in edits if 0 <= tokens.lines[error_token] - tokens.lines[edit.first] <= 1
    ]
    paired = {*lexer.closers, *lexer.openers}
    kinds = (kind for edit in near for kind in (*edit.kinds, *tokens.kinds[edit.first : edit.past]))
    return 0 < len(near) < len(edits) and paired.isdisjoint(kinds)


def _by_patch(patcher: Patcher, candidates: list[Candidate]) -> dict[Patch, Candidate]:
    """The first candidate for each patch. Those that cannot be put into text are dropped."""
    found: dict[Patch, Candidate] = {}
    for candidate in candidates:
        far = None if candidate.is_decoded else candidate.changes[0].reading
        patch = far.splices if far else patcher.splices(candidate.changes)
        if patch and (patch not in found or _says_more(candidate, found[patch])):
            found[patch] = candidate
    return found


def _says_more(candidate: Candidate, twin: Candidate) -> bool:
    """Moving a line or respelling a word is one slip, though edits of tokens do the same."""

    def guesses(each: Candidate) -> int:
        return sum(edit.reading is None for edit in each.edits)

    return guesses(candidate) < guesses(twin) and len(candidate.edits) <= len(twin.edits)
