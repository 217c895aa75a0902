"""The steps from the inputs to the rankers. Each slow step's result is kept in a working folder."""

import pickle
import time
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np

from tidyhook import languages
from tidyhook.models.fitting import fit_spaces
from tidyhook.models.model import Model, blank
from tidyhook.text.lexing.roles import Role
from training import boosting, gathering, pooling
from training.boosting import GENERAL_SHARE, Choice, Ranker
from training.commits import FOLDS
from training.cores import on_all_cores
from training.exporting import Trees
from training.gathering import Groundwork, Inputs
from training.mistakes import fit_mistakes
from training.pairs import Source
from training.pooling import TEAMS, Pooled

Result = TypeVar("Result")
_DAMAGE_RANKED = 3
"""The calibrators learn from one damaged text in so many, and from all real errors."""
_EDITS_PER_LANGUAGE, _PAIRS_PER_LANGUAGE = 400, 5000
"""Small counts leave the rare roles near the mean, as a new language may use them otherwise."""


class Material(NamedTuple):
    grounds: dict[str, Groundwork]
    pooled: list[Pooled]


class Fold(NamedTuple):
    """The trees that saw nothing of one fold, and how they score its errors."""

    general: Ranker
    teams: list[Ranker]
    general_scores: dict[int, np.ndarray]
    """By the error's place in `Material.pooled`."""
    own_scores: dict[int, np.ndarray]


def gather(inputs: Inputs, work: Path, names: Sequence[str]) -> Material:
    def lay_ground(number: int) -> Groundwork:
        make = partial(gathering.groundwork, languages.load(names[number]), inputs)
        return kept(work / f"{names[number]}.groundwork", make)

    grounds, material = dict(zip(names, on_all_cores(lay_ground, len(names)), strict=True)), {}
    for name, ground in grounds.items():
        search = partial(gathering.search_all, languages.load(name), ground)
        material[name] = ground.pairs, kept(work / f"{name}.examples", search)
    return Material(grounds, pooling.pool(material))


def kept(path: Path, make: Callable[[], Result]) -> Result:
    """What an earlier run left at this path, or else a new result."""
    if not path.exists():
        started, partial_path = time.monotonic(), path.with_name(f".{path.name}.partial")
        partial_path.write_bytes(pickle.dumps(make()))
        partial_path.replace(path)
        print(f"{path.name}: {time.monotonic() - started:.0f} s", flush=True)
    result: Result = pickle.loads(path.read_bytes())
    return result


def boost(pooled: Sequence[Pooled], work: Path, effort: float = 1) -> list[Fold]:
    """The rankers that lack each fold, and last those that saw everything."""

    def fit(fold: int) -> Fold:
        seen = [p for p in pooled if p.pair.fold != fold]
        unseen = {n: p for n, p in enumerate(pooled) if p.pair.fold == fold and _is_ranked(p)}
        general = boosting.fit_general(seen, round(effort * boosting.GENERAL_ROUNDS))
        result = Fold(general, [], _scores(general, unseen), {})
        for team in _teams(pooled):
            own = [p for p in seen if p.language in team]
            result.teams.append(boosting.refine(general, own, round(effort * boosting.OWN_ROUNDS)))
            tested = {n: p for n, p in unseen.items() if p.language in team}
            result.own_scores.update(_scores(result.teams[-1], tested))
        return result

    return on_all_cores(lambda f: kept(work / f"fold-{f}.trees", partial(fit, f)), FOLDS + 1)


def _teams(pooled: Sequence[Pooled]) -> list[list[str]]:
    present = {p.language for p in pooled}
    return [members for team in TEAMS if (members := [name for name in team if name in present])]


def _is_ranked(pooled: Pooled) -> bool:
    return pooled.pair.source != Source.DAMAGE or pooled.example.pair % _DAMAGE_RANKED == 0


def _scores(ranker: Ranker, pooled: dict[int, Pooled]) -> dict[int, np.ndarray]:
    return dict(zip(pooled, boosting.scored(ranker, [*pooled.values()]), strict=True))


def choices(pooled: Sequence[Pooled], folds: Sequence[Fold], *, is_general: bool) -> list[Choice]:
    """Each error as ranked by the trees that saw nothing of its fold."""
    return [
        boosting.choice(pooled[number], scores)
        for fold in folds
        for number, scores in (fold.general_scores if is_general else fold.own_scores).items()
    ]


def own_models(material: Material, fold: Fold, number: int) -> dict[str, Model]:
    """Those that lack the fold of this number. They have no calibrator yet."""
    models = {}
    for team, ranker in zip(_teams(material.pooled), fold.teams, strict=True):
        trees = Trees((ranker.general, GENERAL_SHARE), (ranker.own, 1))
        for name in team:
            models[name] = replace(material.grounds[name].models[number], ranker=trees.forest(name))
    return models


def fold_folder(work: Path, fold: int) -> Path:
    """Holds the models that lack a fold, laid out as in `grammars/`. Number `FOLDS` lacks none."""
    return work / f"fold-{fold}"


def general_model(
    grounds: Collection[Groundwork], ranker: Ranker, without_families: Collection[str]
) -> Model:
    """Each language counts alike in the costs and the spacing, however much text it has."""
    base, mistakes = blank([role.name for role in Role]), []
    for ground in grounds:
        counted = sum(t for f, t in ground.role_mistakes.items() if f not in without_families)
        mistakes.append(counted * _EDITS_PER_LANGUAGE / counted[1:].sum())
    spacing = sum(g.role_spacing * _PAIRS_PER_LANGUAGE / g.role_spacing[0].sum() for g in grounds)
    return replace(
        base,
        spaces=fit_spaces(spacing, base.spaces),
        mistakes=fit_mistakes(sum(mistakes)),
        ranker=Trees((ranker.general, 1)).forest(),
    )


def first_rates(made: Sequence[Choice]) -> Iterator[tuple[str, Source, int, float, float]]:
    """(language, source, pairs, share with all first choices right, with the fix on offer)"""
    ranks = defaultdict(lambda: defaultdict(list))
    for choice in made:
        language, pair, example, is_copy = choice.of
        if not is_copy:
            ranks[language, pair.source][example.pair].append(
                choice.hits if example.exact else [False]
            )
    for (language, source), by_pair in sorted(
        ranks.items(), key=lambda item: (item[0][1].value, item[0][0])
    ):
        first = sum(all(hits[0] for hits in errors) for errors in by_pair.values())
        offered = sum(all(map(any, errors)) for errors in by_pair.values())
        yield language, source, len(by_pair), first / len(by_pair), offered / len(by_pair)
