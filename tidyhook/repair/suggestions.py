"""From ranked candidates to the suggestions for an error."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from tidyhook.ranking.features.table import COLUMNS
from tidyhook.ranking.ranker import confidences
from tidyhook.repair.candidates.proposing import CandidateSet
from tidyhook.repair.deciding import objection
from tidyhook.repair.patching.titles import title, title_with_place
from tidyhook.results import Edit, Repair
from tidyhook.text.history import PatchHistory
from tidyhook.text.splices import Patch
from tidyhook.thresholds import HOPELESS, UNSAFE

CUT_SHORT = "the search was cut short, and a larger --budget may find a better repair"
_KEPT_IF_CUT_SHORT = 0.5
"""The share of its confidence that a suggestion keeps if not all its rivals were seen."""


class Suggestion(NamedTuple):
    splices: Patch
    """In offsets of the original text."""
    title: str
    confidence: float
    distance: int
    objection: str | None
    """Why `--fix` must not apply it."""
    cause: str
    """What its reading says is wrong, if anything."""

    def as_repair(self, edits: Iterable[Edit]) -> Repair:
        reason, confidence = self.objection, round(self.confidence, 4)
        return Repair(self.title, confidence, self.distance, reason is None, tuple(edits), reason)


@dataclass
class PendingError:
    """An error. Its first suggestion gets the parser past it; the others are not yet verified."""

    offset: int
    message: str
    suggestions: Iterator[Suggestion] = field(default_factory=lambda: iter(()))
    reason: str | None = None
    complete: bool = True


def suggestions(found: CandidateSet, place: int, history: PatchHistory) -> Iterator[Suggestion]:
    """The candidates from this place in the ranking on. `history` led to their text."""
    context, ranked = found.context, found.ranked[place:]
    first, shares = ranked[0][0], [share for _, share in ranked]
    chances = confidences(context.model, found.rows[first], found.scores[first], shares)
    seen, titles = set[Patch](), set[str]()
    reading = found.candidates[first].edits[0].reading
    awaited = {found.patches[number] for number, _ in ranked} & {reading.rival if reading else ()}
    for (number, _), chance in zip(ranked, chances, strict=True):
        if found.patches[number] in awaited:
            awaited.clear()
        elif awaited and seen and chance < HOPELESS:
            continue
        if found.rows[number, COLUMNS["needless"]] and seen and chance < chances[0] / 200:
            continue
        patch, edits = found.patches[number], found.candidates[number].edits
        if not (original := history.original(patch)) or original in seen:
            continue
        seen.add(original)
        try:
            against = objection(context, patch, found.comparisons[number], chance)
        except TimeoutError:
            against = CUT_SHORT
        cause = edits[0].reading.cause if edits[0].reading else ""
        name = title(context, edits, patch)
        name = (
            title_with_place(name, context.tokens.text, patch, titles) if name in titles else name
        )
        titles.add(name)
        yield Suggestion(original, name, chance, len(edits), against, cause)


def cut_short(suggestion: Suggestion) -> Suggestion:
    """The same suggestion, from a search that the budget ended before all rivals were seen."""
    own = suggestion.objection
    against = own if own and not own.endswith(UNSAFE) else CUT_SHORT
    confidence = suggestion.confidence * _KEPT_IF_CUT_SHORT
    return suggestion._replace(confidence=confidence, objection=against)
