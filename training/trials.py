"""Running the whole product on real commits, to learn how sure it should be of each repair."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple
from unittest.mock import patch

import numpy as np

from tidyhook.engine.arrays import Ints
from tidyhook.files.history import Earlier, History
from tidyhook.files.selection import Target
from tidyhook.languages import Recipe
from tidyhook.languages.base import Language
from tidyhook.models.model import Model
from tidyhook.report.model import FileReport
from tidyhook.results import apply_repairs
from tidyhook.run.repairing import search
from tidyhook.run.verdict import judge
from tidyhook.settings import Settings
from tidyhook.text.lines import likeness
from training.commits import PACKAGES, Commit, families
from training.cores import on_all_cores
from training.labels import Label, label_of
from training.meaning import is_same

_BUDGET = 4.0
"""Twice the default, since other work shares the cores."""
_CERTAIN = 20.0


class Trial(NamedTuple):
    """What `--fix` would do to one commit, if it were sure of every repair."""

    language: str
    commit: Commit
    rows: list[tuple[str, Ints]]
    """For each error, its language and what the calibrator sees."""
    text: str | None
    """With each error's first repair, if all have one."""
    is_right: bool
    """Whether that is the author's fix."""
    may_write: bool
    """Whether no veto holds."""

    @property
    def fold(self) -> int | None:
        return families()[self.commit.family].fold

    @property
    def is_good(self) -> bool:
        """A write that nobody has labelled counts as harmful."""
        return self.is_right or (self.may_write and self.label == Label.SOUND)

    @property
    def label(self) -> Label | None:
        return label_of(self.commit, self.text, parses=True) if self.text else None


class _Recorder(NamedTuple):
    """Stands in for a calibrator."""

    language: str
    rows: list[tuple[str, Ints]]

    def predict(self, rows: Ints) -> np.ndarray:
        self.rows.append((self.language, rows[0]))
        return np.array([_CERTAIN])


class _Parents(History):
    def __init__(self, commit: Commit) -> None:
        self._texts_of_parents = commit.parents

    def before_change(self, *_: object) -> list[str]:
        return [*self._texts_of_parents]

    def before_mistake(self, _: str, source, *__: object) -> Earlier:
        parents = self._texts_of_parents
        texts = sorted(parents, key=lambda text: -likeness(text, source.text))
        return Earlier(texts, parents if len(parents) == 2 else ())


def run(cases: Sequence[tuple[str, Commit]], model_of: Callable[[Language], Model]) -> list[Trial]:
    """Try (language, commit) pairs with models that saw nothing of them."""
    rows, known = list[tuple[str, Ints]](), dict[str, Model]()

    def recording(language: Language) -> Model:
        if language.name not in known:
            recorder = _Recorder(language.name, rows)
            known[language.name] = replace(model_of(language), calibrator=recorder, threshold=0)
        return known[language.name]

    def task(number: int) -> Trial:
        name, commit = cases[number]
        rows.clear()
        report = _report(name, commit)
        firsts = [error.repairs[0] for error in report.errors if error.repairs] if report else []
        if not report or not firsts or len(firsts) < len(report.errors):
            return Trial(name, commit, [], None, is_right=False, may_write=False)
        text = apply_repairs(report.text, firsts)
        may_write = bool(report.fixed) and all(report.chosen)
        return Trial(name, commit, [*rows], text, is_same(name, text, commit.fixed), may_write)

    with patch("tidyhook.repair.pipeline.model_of", recording):
        return on_all_cores(task, len(cases), 8)


def _report(name: str, commit: Commit) -> FileReport | None:
    recipe = Recipe(tree_sitter=PACKAGES[name]) if name in PACKAGES else None
    path, history = f"/nowhere/{commit.path}", _Parents(commit)
    target = Target(path, PACKAGES.get(name, name), text=commit.broken, recipe=recipe)
    report = judge(target, history)
    if not report or not report.awaits_search:
        return report
    return search(report, Settings(budget=_BUDGET, top=1, fix=True), history)
