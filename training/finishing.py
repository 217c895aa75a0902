"""The steps from the rankers to the models: trials, calibrators, thresholds, and the files."""

import shutil
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tidyhook.languages.base import Language
from tidyhook.models.model import Model, for_lexer
from tidyhook.ranking.storing import GENERAL_MODEL, save_model
from training import calibrating, commits, leaving_out, recipe, trials
from training.calibrating import LIMITS, SLIPS, Calibration, Limit
from training.commits import FOLDS, PACKAGES, SORTS, Commit
from training.cores import on_all_cores
from training.exporting import Trees
from training.recipe import Fold, Material, fold_folder, kept
from training.trials import Trial


class Rankers(NamedTuple):
    """Models that have no calibrator yet."""

    own: list[dict[str, Model]]
    """By the fold that they lack."""
    general: list[Model]
    left_out: dict[tuple[str, ...], Model]


class Outcome(NamedTuple):
    """How the models of one sort fared on commits that they had not seen."""

    trials: list[Trial]
    calibration: Calibration
    limits: Sequence[Limit]

    @property
    def threshold(self) -> float:
        return calibrating.threshold(self.trials, self.calibration.confidences, self.limits)


def rankers(material: Material, folds: Sequence[Fold], work: Path) -> Rankers:
    def of_fold(number: int) -> tuple[dict[str, Model], Model]:
        families = {name for name, family in commits.families().items() if family.fold == number}
        general = recipe.general_model(material.grounds.values(), folds[number].general, families)
        return recipe.own_models(material, folds[number], number), general

    def lacking(number: int) -> Model:
        make = partial(leaving_out.model_without, material, groups[number])
        return kept(work / f"without-{groups[number][0]}.trees", make)

    groups = [group for group in leaving_out.GROUPS if material.grounds.keys() >= {*group}]
    own, general = zip(
        *kept(work / "rankers", lambda: on_all_cores(of_fold, FOLDS + 1)), strict=True
    )
    return Rankers(
        [*own], [*general], dict(zip(groups, on_all_cores(lacking, len(groups)), strict=True))
    )


def own_trials(models: Rankers, folder: Path, work: Path) -> list[Trial]:
    """All three sorts of commit, each with the models that lack its fold."""

    def of_fold(fold: int) -> list[Trial]:
        names = [*models.own[fold], *["markdown"] * ("yaml" in models.own[fold])]
        cases = [
            case
            for case in _cases(folder, names)
            if commits.families()[case[1].family].fold == fold
        ]
        return trials.run(cases, lambda language: models.own[fold][language.name])

    return [
        each
        for fold in range(FOLDS)
        for each in kept(work / f"fold-{fold}.trials", partial(of_fold, fold))
    ]


def general_trials(models: Rankers, folder: Path, work: Path) -> list[Trial]:
    """The slips in languages that a general model has not seen: left out, or from packages."""

    def fitted(model: Model) -> Callable[[Language], Model]:
        return lambda language: for_lexer(model, language.lexer)

    def all_trials() -> Iterator[Trial]:
        for group, model in models.left_out.items():
            yield from trials.run([*_cases(folder, group, ["slip"])], fitted(model))
        for fold in range(FOLDS):
            cases = _cases(folder, PACKAGES, ["slip"])
            own = [case for case in cases if commits.families()[case[1].family].fold == fold]
            yield from trials.run(own, fitted(models.general[fold]))

    return kept(work / "general.trials", lambda: [*all_trials()])


def _cases(
    folder: Path, names: Iterable[str], sorts: Sequence[str] = SORTS
) -> Iterator[tuple[str, Commit]]:
    for name in names:
        yield from (
            (name, each) for sort in sorts for each in commits.open_commits(folder, name, sort)
        )


def finish(
    material: Material, folds: Sequence[Fold], folder: Path, work: Path, shipped: Path
) -> tuple[Outcome, Outcome]:
    """Write each fold's models into `work`, and copy those that lack none into `shipped`.

    `folder` has the commits. The result is that of the languages' own models, and of the general.
    """

    def outcome(tried: list[Trial], limits: Sequence[Limit], *, is_general: bool) -> Outcome:
        made = recipe.choices(material.pooled, folds, is_general=is_general)
        return Outcome(tried, calibrating.calibrate(tried, made, is_general=is_general), limits)

    models = rankers(material, folds, work)
    own = outcome(own_trials(models, folder, work), LIMITS, is_general=False)
    general = outcome(general_trials(models, folder, work), [SLIPS], is_general=True)
    own_threshold, general_threshold = own.threshold, general.threshold

    def save_general(model: Model, fold: int, into: Path) -> None:
        calibrator = Trees((general.calibration.calibrators[fold], 1)).forest()
        into.mkdir(exist_ok=True)
        save_model(
            replace(model, calibrator=calibrator, threshold=general_threshold),
            into / GENERAL_MODEL.name,
        )

    def save_fold(fold: int) -> None:
        save_general(models.general[fold], fold, fold_folder(work, fold))
        trees = Trees((own.calibration.calibrators[fold], 1))
        for name, model in models.own[fold].items():
            (into := fold_folder(work, fold) / name).mkdir(exist_ok=True)
            save_model(
                replace(model, calibrator=trees.forest(name), threshold=own_threshold),
                into / "model.npz",
            )

    on_all_cores(save_fold, FOLDS + 1)
    for group, model in models.left_out.items():
        save_general(model, FOLDS, leaving_out.folder_without(work, group[0]))
    shutil.copytree(fold_folder(work, FOLDS), shipped, dirs_exist_ok=True)
    return own, general


def curve_rows(outcome: Outcome) -> Iterator[str]:
    """For each limit: the right, sound and harmful writes at some thresholds, and at the chosen."""
    shown = np.isin(calibrating.THRESHOLDS, [0.5, 0.6, 0.7, 0.8, 0.9, 0.95, outcome.threshold])
    for limit in outcome.limits:
        shares = calibrating.curve(outcome.trials, outcome.calibration.confidences, limit)
        yield f"{limit.name}:"
        for row in np.vstack([calibrating.THRESHOLDS, shares]).T[shown]:
            yield f"  {row[0]:.2f}  " + " ".join(f"{share:.3f}" for share in row[1:])
