"""From ranked candidates to the suggestions for an error."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from tidyhook.ranking.context import ErrorContext
from tidyhook.ranking.features.table import COLUMNS
from tidyhook.ranking.inventing import invents_value
from tidyhook.ranking.ranker import confidences
from tidyhook.repair.candidates.proposing import CandidateSet
from tidyhook.repair.patching.history import PatchHistory
from tidyhook.repair.patching.titles import title
from tidyhook.text.splices import Patch, spliced


class Suggestion(NamedTuple):
    splices: Patch
    """In offsets of the original text."""
    title: str
    confidence: float
    distance: int
    applicable: bool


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
    seen: set[Patch] = set()
    for (number, _), chance in zip(ranked, chances, strict=True):
        if found.rows[number, COLUMNS["needless"]] and seen and chance < chances[0] / 200:
            continue
        patch, edits = found.patch(number), found.candidates[number].edits
        if not (original := history.original(patch)) or original in seen:
            continue
        seen.add(original)
        applicable = not invents_value(context.parsed, edits) and not _loses_comment(context, patch)
        yield Suggestion(original, title(context, edits, patch), chance, len(edits), applicable)


def _loses_comment(context: ErrorContext, patch: Patch) -> bool:
    """Whether the patch deletes some of a comment, be it one that this language does not have."""
    parsed, tokens = context.parsed, context.tokens
    foreign = tokens.lexer.kinds.get("FOREIGN_COMMENT")
    start, end = patch[0].start, patch[-1].end
    comments = parsed.scan.comments(start, end)
    for index in range(tokens.at(start), tokens.at(end) + 1):
        if tokens.kinds[index] == foreign:
            comments.append((int(tokens.starts[index]), int(tokens.ends[index])))
    for first, last in comments:
        words = parsed.text[first:last].lstrip("#/*").rstrip("*/")
        touching = [splice for splice in patch if splice.start < last and first < splice.end]
        if touching and words not in spliced(
            parsed.text, touching, min(first, touching[0].start), max(last, touching[-1].end)
        ):
            return True
    return False
