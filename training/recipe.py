"""The steps from the inputs to the models. Each slow step's result is kept in a working folder."""

import pickle
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

import lightgbm

from tidyhook import languages
from tidyhook.ranking.storing import save_model
from training import boosting, exporting, gathering, pooling
from training.boosting import Choice
from training.commits import FOLDS
from training.gathering import Groundwork, Inputs
from training.pairs import Source
from training.pooling import Pooled

Result = TypeVar("Result")


def gather(
    inputs: Inputs, work: Path, team: list[str]
) -> tuple[dict[str, Groundwork], list[Pooled]]:
    grounds, material = {}, {}
    for name in team:
        language = languages.load(name)
        ground = _kept(work / f"{name}.groundwork", partial(gathering.groundwork, language, inputs))
        examples = _kept(work / f"{name}.examples", partial(gathering.search_all, language, ground))
        grounds[name], material[name] = ground, (ground.pairs, examples)
    return grounds, pooling.pool(material)


def _kept(path: Path, make: Callable[[], Result]) -> Result:
    if not path.exists():
        path.write_bytes(pickle.dumps(make()))
    result: Result = pickle.loads(path.read_bytes())
    return result


def train(grounds: dict[str, Groundwork], pooled: Sequence[Pooled], work: Path) -> list[Choice]:
    """Write the shipped models, and for each fold those that saw nothing of it.

    Returns each error as ranked by the trees of its fold.
    """
    rankers = [
        boosting.fit_ranker([p for p in pooled if p.pair.fold != f]) for f in range(FOLDS + 1)
    ]
    made = [
        choice
        for fold in range(FOLDS)
        for choice in boosting.choices(rankers[fold], [p for p in pooled if p.pair.fold == fold])
    ]
    for fold, ranker in enumerate(rankers):
        calibrator = boosting.fit_calibrator([c for c in made if c.of.pair.fold != fold])
        _save(grounds, fold, ranker, calibrator, work)
    return made


def fold_model(work: Path, language: str, fold: int) -> Path:
    return work / f"fold-{fold}" / f"{language}.npz"


def _save(
    grounds: dict[str, Groundwork],
    fold: int,
    ranker: lightgbm.Booster,
    calibrator: lightgbm.Booster,
    work: Path,
) -> None:
    rankers, calibrators = exporting.forests(ranker), exporting.forests(calibrator)
    for name, ground in grounds.items():
        shipped = Path(languages.GRAMMARS, name, "model.npz")
        path = shipped if fold == FOLDS else fold_model(work, name, fold)
        path.parent.mkdir(exist_ok=True)
        save_model(
            replace(ground.models[fold], ranker=rankers[name], calibrator=calibrators[name]), path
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
