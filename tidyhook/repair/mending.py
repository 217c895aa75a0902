"""Working through a text's errors from the top, each with those above it already mended."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from tidyhook.languages.base import Fault
from tidyhook.languages.draft import Draft
from tidyhook.languages.splices import line_end, line_start, moved, spliced
from tidyhook.languages.tokens import FIRM, Tokens
from tidyhook.ranking.features import COLUMNS
from tidyhook.ranking.model import Model
from tidyhook.ranking.ranker import confidences
from tidyhook.ranking.scene import Scene
from tidyhook.repair.ledger import Ledger
from tidyhook.repair.masking import masks
from tidyhook.repair.proposals import Patch, Proposals, propose
from tidyhook.repair.search import Limits
from tidyhook.repair.titles import title
from tidyhook.repair.unrepaired import OUT_OF_TIME

_MAX_TRIED = 40
"""Candidates tried for the first repair of an error, from one slice."""
_MAX_UNREPAIRED = 10
"""After so many errors without a repair, the text is likely not in this language at all."""


class Suggestion(NamedTuple):
    splices: Patch
    """In offsets of the original text."""
    title: str
    confidence: float
    distance: int
    applicable: bool


@dataclass
class Finding:
    """An error. Its first suggestion gets the parser past it; the others are not yet checked."""

    offset: int
    message: str
    suggestions: Iterator[Suggestion] = field(default_factory=lambda: iter(()))
    reason: str | None = None
    complete: bool = True


class _State(NamedTuple):
    """A text, and what the language's own parser says of it."""

    draft: Draft
    fault: Fault | None


class Mender:
    """Holds the text with each error so far either repaired or masked."""

    def __init__(self, model: Model, draft: Draft, committed: str | None) -> None:
        self.model, self.committed = model, committed
        self.judge = draft.language.judge(draft.text)
        self.ledger = Ledger()
        self.state = self._judged(draft)

    @property
    def done(self) -> bool:
        """Whether the text is valid now."""
        return self.state.fault is None

    def scene(self) -> Scene:
        """The first error that is left."""
        draft, fault = self.state
        assert fault
        tokens, culprit, own = draft.tokens, draft.stop, draft.fault
        if not own or _ends_statement(tokens, tokens.at(fault.offset - 1), culprit):
            culprit = tokens.at(fault.offset)  # a fault that our grammar lets through
        elif fault.offset <= (end := line_end(draft.text, own.offset)):
            fault = own if fault.reason else fault  # a fault of meaning may stem from the slip
        elif self.judge:  # a parser may put a later error of its lexer before this one
            if tokens.kinds[culprit] == tokens.lexer.newline:
                end = line_end(draft.text, end + 1)
            fault = self.judge(draft.text[: end + 1]) or own
        return Scene(draft, self.model, fault, culprit, self.committed)

    def findings(self, limits: Limits) -> Iterator[Finding]:
        unrepaired = 0
        while not self.done:
            scene = self.scene()
            finding = Finding(self.ledger.offset(_shown_at(scene)), scene.fault.message)
            finding.reason = scene.fault.reason
            if not finding.reason and not self._repair(scene, limits, finding):
                edits = f"{limits.max_edits} edit{'s' * (limits.max_edits != 1)}"
                finding.reason = (
                    f"nothing within {edits} parses" if finding.complete else OUT_OF_TIME
                )
            yield finding
            unrepaired += bool(finding.reason)
            if finding.reason and (unrepaired == _MAX_UNREPAIRED or not self._mask(scene, limits)):
                return

    def adopt(self, proposals: Proposals, number: int) -> bool:
        """Apply a candidate, if that gets both parsers past the error."""
        patch, scene = proposals.patch(number), proposals.scene
        return self._adopt(scene, patch, scene.draft.offset(proposals.part.horizon))

    def _judged(self, draft: Draft) -> _State:
        return _State(draft, self.judge(draft.text) if self.judge else draft.fault)

    def _adopt(self, scene: Scene, patch: Patch, horizon: int) -> bool:
        if not (original := self.ledger.original(patch)):
            return False
        draft = scene.draft.patched(patch)
        if draft.stop_offset < moved(horizon, patch):
            return False
        state = self._judged(draft)
        if state.fault:
            # A fault that our grammar does not see must be on other lines than this error's.
            offset = int(scene.draft.tokens.starts[scene.culprit])
            start = line_start(draft.text, min(patch[0].start, moved(offset, patch)))
            end = line_end(draft.text, moved(max(patch[-1].end - 1, offset), patch))
            here = start <= state.fault.offset <= end and draft.stop_offset > end
            if here or (not scene.at_break and _same(state.fault, scene.fault, patch)):
                return False
        self.ledger.record(original)
        self.state = state
        return True

    def _repair(self, scene: Scene, limits: Limits, finding: Finding) -> bool:
        earlier = Ledger()
        earlier.record(self.ledger.applied)
        try:
            for proposals in propose(scene, limits):
                logits, ranked = proposals.ranked()
                for place, (number, _) in enumerate(islice(ranked, _MAX_TRIED)):
                    finding.complete = not limits.deadline.passed
                    if self.adopt(proposals, number):
                        rest = ranked[place:]
                        finding.suggestions = _suggestions(proposals, logits[number], rest, earlier)
                        return True
                    if not finding.complete:
                        return False
        except TimeoutError:
            pass
        finding.complete = not limits.deadline.passed
        return False

    def _mask(self, scene: Scene, limits: Limits) -> bool:
        draft = scene.draft
        offset = draft.stop_offset if scene.at_break else scene.fault.offset
        for mask in masks(draft, offset):
            if limits.deadline.passed:
                break
            beyond = draft.offset(draft.tokens.at(max(mask.end, offset)) + 1)
            horizon = beyond if scene.at_break else min(beyond, draft.stop_offset)
            if self._adopt(scene, (mask,), horizon):
                return True
        return False


def _shown_at(scene: Scene) -> int:
    """Where the parser complains; but CPython puts a fault of indentation at its line's end."""
    tokens = scene.draft.tokens
    misaligned = tokens.kinds[scene.culprit] == tokens.lexer.misaligned
    return int(tokens.starts[scene.culprit]) if misaligned else scene.fault.offset


def _ends_statement(tokens: Tokens, first: int, last: int) -> bool:
    """Whether a statement surely ends between two tokens, and another begins."""
    between = slice(first, max(last - 2, first))
    ends = (tokens.kinds[between] == tokens.lexer.newline) & (tokens.doubts[between] == FIRM)
    return bool((ends & (tokens.nesting.parents[between] < 0)).any())


def _same(new: Fault, old: Fault, patch: Patch) -> bool:
    return new.message == old.message and new.offset == moved(old.offset, patch)


def _suggestions(
    proposals: Proposals, logit: float, ranked: list[tuple[int, float]], ledger: Ledger
) -> Iterator[Suggestion]:
    scene, rows = proposals.scene, proposals.rows
    chances = confidences(scene.model, rows[ranked[0][0]], logit, [share for _, share in ranked])
    seen: set[Patch] = set()
    for (number, _), chance in zip(ranked, chances, strict=True):
        if rows[number, COLUMNS["needless"]] and seen and chance < chances[0] / 200:
            continue
        patch, edits = proposals.patch(number), proposals.candidates[number].edits
        if not (original := ledger.original(patch)) or original in seen:
            continue
        seen.add(original)
        applicable = not scene.invents(edits) and not _loses_comment(scene, patch)
        yield Suggestion(original, title(scene, edits, patch), chance, len(edits), applicable)


def _loses_comment(scene: Scene, patch: Patch) -> bool:
    """Whether the patch deletes some of a comment, be it one that this language does not have."""
    draft, tokens = scene.draft, scene.draft.tokens
    foreign = tokens.lexer.kinds.get("FOREIGN_COMMENT")
    start, end = patch[0].start, patch[-1].end
    comments = draft.scan.comments(start, end)
    for index in range(tokens.at(start), tokens.at(end) + 1):
        if tokens.kinds[index] == foreign:
            comments.append((int(tokens.starts[index]), int(tokens.ends[index])))
    for first, last in comments:
        words = draft.text[first:last].lstrip("#/*").rstrip("*/")
        touching = [splice for splice in patch if splice.start < last and first < splice.end]
        if touching and words not in spliced(
            draft.text, touching, min(first, touching[0].start), max(last, touching[-1].end)
        ):
            return True
    return False
