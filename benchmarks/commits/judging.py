"""How a replayed commit fared, and the table of all."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from benchmarks.commits.replaying import Case, Replay
from benchmarks.outcomes import likeliest_choices
from benchmarks.running import patched, share
from training.calibrating import LIMITS
from training.commits import SORTS, families
from training.labels import Label, label_of
from training.meaning import is_same

COLUMNS = [
    "Sort",
    "Language",
    "Commits",
    "Reported",
    "First",
    "In three",
    "Right",
    "Sound",
    "Partial",
    "Harmful",
    "Complete",
]


class Outcome(NamedTuple):
    case: Case
    replay: Replay
    hits: list[bool]
    """Which of the suggestions are the author's fix."""
    is_right: bool
    """Whether the author's fix was written."""
    label: Label | None
    """That of another write, if it has one."""

    @property
    def is_unlabelled(self) -> bool:
        return self.replay.written is not None and not self.is_right and self.label is None


def suggestions(case: Case, replay: Replay) -> list[str]:
    """The three likeliest texts that have a repair for every error."""
    choices = likeliest_choices(replay.report.get("errors", []))[:3]
    return [patched(case.commit.broken, repairs) for _, repairs in choices]


def parses(replay: Replay) -> bool:
    return replay.report.get("status") == "fixed"


def judge(case: Case, replay: Replay) -> Outcome:
    language, commit = case
    hits = [is_same(language, text, commit.fixed) for text in suggestions(case, replay)]
    if replay.written is None:
        return Outcome(case, replay, hits, is_right=False, label=None)
    if is_same(language, replay.written, commit.fixed):
        return Outcome(case, replay, hits, is_right=True, label=None)
    label = label_of(commit, replay.written, parses=parses(replay))
    return Outcome(case, replay, hits, is_right=False, label=label)


def rows(outcomes: Sequence[Outcome]) -> Iterator[list[object]]:
    """For each sort: all of it, the busy families, and each language, the commonest first.

    Then the commits that each limit on harm covers.
    """
    for sort in SORTS:
        found = [outcome for outcome in outcomes if outcome.case.commit.sort == sort]
        groups = {
            "**all**": found,
            "*busy families*": [o for o in found if families()[o.case.commit.family].is_busy],
        }
        for language, _ in Counter(outcome.case.language for outcome in found).most_common():
            groups[language] = [outcome for outcome in found if outcome.case.language == language]
        yield from ([sort, name, *_figures(group)] for name, group in groups.items() if group)
    for limit in LIMITS:
        if group := [outcome for outcome in outcomes if limit.covers(outcome.case.commit)]:
            yield ["limit", limit.name, *_figures(group)]


def _figures(group: Sequence[Outcome]) -> list[object]:
    errors = [outcome.replay.report.get("errors", []) for outcome in group]
    return [
        len(group),
        share(errors),
        share([any(outcome.hits[:1]) for outcome in group]),
        share([any(outcome.hits) for outcome in group]),
        share([outcome.is_right for outcome in group]),
        share([outcome.label == Label.SOUND for outcome in group]),
        share([outcome.label == Label.PARTIAL for outcome in group]),
        share([outcome.label == Label.HARMFUL or outcome.is_unlabelled for outcome in group]),
        share([all(error["complete"] for error in each) for each in errors]),
    ]
