"""From ranked candidates to the suggestions for an error."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from tidyhook.objections.deciding import Objection, is_doubted, objection
from tidyhook.ranking.features.table import COLUMNS
from tidyhook.ranking.ranker import confidences
from tidyhook.repair.candidates.proposing import CandidateSet
from tidyhook.repair.patching.titles import title, title_with_place
from tidyhook.text.history import PatchHistory
from tidyhook.text.roles import Role
from tidyhook.text.splices import Patch

CUT_SHORT = Objection("the search was cut short, and a larger --budget may find a better repair")
_KEPT_IF_CUT_SHORT = 0.5
"""The share of its confidence that a suggestion keeps if not all its rivals were seen."""


class Suggestion(NamedTuple):
    splices: Patch
    """In offsets of the original text."""
    title: str
    confidence: float
    distance: int
    objection: Objection | None
    """Why `--fix` must not apply it."""
    cause: str
    """What its reading says is wrong, if anything."""


@dataclass
class PendingError:
    """An error. Its first suggestion gets the parser past it; the others are not yet verified."""

    offset: int
    message: str
    suggestions: Iterator[Suggestion] = field(default_factory=lambda: iter(()))
    reason: str | None = None
    complete: bool = True
    spoils_file: bool = False
    """Whether it has no repair because text is missing or doubled."""


def suggestions(found: CandidateSet, place: int, history: PatchHistory) -> Iterator[Suggestion]:
    """The candidates from this place in the ranking on. `history` led to their text."""
    context, ranked = found.context, found.ranked[place:]
    first, shares = ranked[0][0], [share for _, share in ranked]
    chances = confidences(context.model, found.rows[first], found.scores[first], shares)
    seen, titles = set[Patch](), set[str]()
    for (number, _), chance in zip(ranked, chances, strict=True):
        if found.rows[number, COLUMNS["needless"]] and seen and chance < chances[0] / 200:
            continue
        patch, edits = found.patches[number], found.candidates[number].edits
        if not (original := history.original(patch)) or original in seen:
            continue
        seen.add(original)
        is_likely = chance >= context.language.manifest.likely
        try:
            has_rival = number != first or is_likely or _has_rival(found, ranked)
            against = objection(found.proposal(number), chance, has_rival=has_rival)
        except TimeoutError:
            against = CUT_SHORT
        cause = edits[0].reading.cause if edits[0].reading else ""
        name = title(context, edits, patch)
        name = (
            title_with_place(name, context.tokens.text, patch, titles) if name in titles else name
        )
        titles.add(name)
        yield Suggestion(original, name, chance, len(edits), against, cause)


def _has_rival(found: CandidateSet, ranked: list[tuple[int, float]]) -> bool:
    """Whether another likely candidate is not doubted, and keeps as much of what was typed."""
    (first, most), taken = ranked[0], found.rows[:, COLUMNS["all_taken"]]
    likely = (n for n, share in ranked[1:4] if share > most / 5 and taken[n] <= taken[first])
    others = (n for n in likely if not _is_relaid(found.patches[first], found.patches[n]))
    rivals = (n for n in others if not _is_misplaced(found, first, n))
    return not all(is_doubted(found.proposal(number)) for number in rivals)


def _is_misplaced(found: CandidateSet, first: int, other: int) -> bool:
    """Whether both insert one closer, and the other leaves a line too shallow for its block."""
    own, its = ([edit.kinds for edit in found.candidates[n].edits] for n in (first, other))
    closers = [[(kind,)] for kind in found.context.tokens.lexer.having(Role.BLOCK_CLOSER)]
    shallow = found.rows[:, COLUMNS["too_shallow"]]
    return own == its and own in closers and bool(shallow[other] > shallow[first])


def _is_relaid(first: Patch, second: Patch) -> bool:
    """Whether both write the same word in the same place, as `: pass` and `:⏎    pass` do."""
    own, other = ([(start, end, new.strip()) for start, end, new in p] for p in (first, second))
    return own == other and all(new.isalpha() for _, _, new in own)


def cut_short(suggestion: Suggestion) -> Suggestion:
    """The same suggestion, from a search that the budget ended before all rivals were seen."""
    own = suggestion.objection
    against = own if own and not own.can_be_waived else CUT_SHORT
    confidence = suggestion.confidence * _KEPT_IF_CUT_SHORT
    return suggestion._replace(confidence=confidence, objection=against)
