"""Fitting the reranker and the calibrator with LightGBM."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import lightgbm
import numpy as np
from numpy.typing import NDArray

from tidyhook.ranking.features.beliefs import Beliefs
from tidyhook.ranking.features.declaring import Group, Scale
from tidyhook.ranking.features.table import CALIBRATOR_FEATURES, FEATURES, calibrator_row
from tidyhook.ranking.ranker import priors, shares, untrained_scores
from training.pairs import Source
from training.pooling import Pooled, kind_of

ROUNDS = 650
_RANKER_WEIGHTS = {
    Source.COMMIT: 2.0,
    Source.SNIPPET: 0.6,
    Source.EMBEDDED: 0.4,
    Source.DAMAGE: 0.5,
}
_CALIBRATOR_WEIGHTS = _RANKER_WEIGHTS | {Source.EMBEDDED: 0.1, Source.DAMAGE: 0.1}
_COPY_WEIGHT, _INEXACT_WEIGHT = 0.3, 0.2
_LIKELIEST, _SAMPLED = 18, 6
"""The wrong candidates that are learnt from: the best by a plain formula, and some of the rest."""
_DIRECTIONS = {"first_odds": 1, "second_share": -1, "first_score": 1}
"""Confidence may only rise (1) or fall (-1) with these."""
_NEVER_BETTER = """
    cost first_cost last_cost extra_cost extra_edits invents needless harms words_deleted
    letters_deleted names_lost code_lines merges_strings stray_closers too_shallow uneven
    imbalance_left lookahead_behind margins_off_step old_places habits_behind pairs_broken
    shapes_broken contents_broken idle_statements commas_in_operands dead_statements pitfalls
    odd_parents odd_columns odd_siblings odd_steps repeated_keys folded_items moved_since_commit
    columns_moved
""".split()
_NEVER_WORSE = """
    lookahead items_suited sequels_suited shapes_followed lines_restored closes_type
    usual_parents usual_columns usual_siblings familiar_keys
""".split()
"""More of one of these never moves a candidate the other way, which keeps rare cases sane."""
_COMMON = {
    "verbosity": -1,
    "seed": 0,
    "deterministic": True,
    "force_col_wise": True,
    "num_threads": 2,
}
_RANKER = _COMMON | {
    "learning_rate": 0.12,
    "num_leaves": 40,
    "extra_trees": True,
    "min_data_in_leaf": 20,
    "min_sum_hessian_in_leaf": 0.5,
    "lambda_l2": 8.0,
    "max_delta_step": 2.0,
    "feature_fraction": 0.25,
    "cat_smooth": 10,
    "cat_l2": 20,
    "min_data_per_group": 50,
    "max_cat_threshold": 8,
    "max_bin": 63,
}
_CALIBRATOR = _COMMON | {
    "objective": "binary",
    "learning_rate": 0.04,
    "num_leaves": 8,
    "min_data_in_leaf": 100,
    "lambda_l2": 30.0,
    "feature_fraction": 0.4,
    "cat_smooth": 50,
    "max_cat_threshold": 4,
}
_CALIBRATOR_ROUNDS = 200


class Choice(NamedTuple):
    """How trees ranked an error's candidates."""

    of: Pooled
    row: NDArray[np.int32]
    """What the calibrator sees."""
    hits: list[bool]
    """Which of the ranked candidates are right."""


def fit_ranker(
    pooled: Sequence[Pooled], without: Collection[Group] = (), rounds: int = ROUNDS
) -> lightgbm.Booster:
    """Maximise the softmax's belief in each error's right candidates, blind to some groups."""
    rng = np.random.default_rng(0)
    useful = [p for p in pooled if p.example.right.any() and not p.example.right.all()]
    kept, stands_for = zip(*(_sampled(p, rng) for p in useful), strict=True)
    rows = np.concatenate(
        [_with_language(p, p.example.rows[some]) for p, some in zip(useful, kept, strict=True)]
    )
    rows[:, [column for column, feature in enumerate(FEATURES) if feature.group in without]] = 0
    right = np.concatenate([p.example.right[some] for p, some in zip(useful, kept, strict=True)])
    multiples, sizes = np.concatenate(stands_for), [len(some) for some in kept]
    starts = np.cumsum([0, *sizes[:-1]])
    weight = np.repeat(
        [_weight(p, _RANKER_WEIGHTS) * (1 if p.example.exact else _INEXACT_WEIGHT) for p in useful],
        sizes,
    )

    def objective(logits: NDArray[np.float64], _: object) -> tuple[Any, Any]:
        odds = multiples * np.exp(logits - np.repeat(np.maximum.reduceat(logits, starts), sizes))
        belief = odds / np.repeat(np.add.reduceat(odds, starts), sizes)
        wanted = odds * right / np.repeat(np.add.reduceat(odds * right, starts), sizes)
        return weight * (belief - wanted), weight * np.maximum(belief * (1 - belief), 1e-6)

    data = lightgbm.Dataset(rows, right, categorical_feature=_categories(len(FEATURES)))
    names = [*(feature.name for feature in FEATURES), "language"]
    directions = [(name in _NEVER_WORSE) - (name in _NEVER_BETTER) for name in names]
    options = _RANKER | {"objective": objective, "monotone_constraints": directions}
    return lightgbm.train(options, data, rounds)


def _sampled(pooled: Pooled, rng: np.random.Generator) -> tuple[NDArray[np.intp], np.ndarray]:
    """The candidates to learn from, and how many of the error's candidates each stands for."""
    example = pooled.example
    order = np.argsort(np.where(example.right, -np.inf, -untrained_scores(example.rows)))
    likeliest, rest = order[:_LIKELIEST], order[_LIKELIEST:]
    sampled = rng.permutation(rest)[:_SAMPLED]
    multiples = [1.0] * len(likeliest) + [len(rest) / max(len(sampled), 1)] * len(sampled)
    return np.concatenate([likeliest, sampled]), np.array(multiples)


def choices(ranker: lightgbm.Booster, pooled: Sequence[Pooled]) -> list[Choice]:
    rows = np.concatenate([_with_language(p, p.example.rows) for p in pooled])
    cuts = np.cumsum([len(p.example.rows) for p in pooled])[:-1]
    scores = np.split(ranker.predict(rows, raw_score=True), cuts)
    return [choice(*pair) for pair in zip(pooled, scores, strict=True)]


def choice(pooled: Pooled, scores: NDArray[np.float64]) -> Choice:
    example = pooled.example
    scores = scores + priors(example.rows)
    ranked = shares(scores, example.identities)
    first = ranked[0][0]
    row = calibrator_row(example.rows[first], Beliefs(scores[first], [s for _, s in ranked]))
    right = {example.identities[number] for number in np.flatnonzero(example.right).tolist()}
    return Choice(pooled, row, [example.identities[number] in right for number, _ in ranked])


def fit_calibrator(made: Sequence[Choice]) -> lightgbm.Booster:
    """From choices that were made by rankers which had not seen those errors.

    A snippet's author often rewrites more than the error. That counts against no repair, but a
    commit's other changes do.
    """
    made = [c for c in made if not c.of.pair.rewritten]
    is_snippet = (Source.SNIPPET, Source.EMBEDDED)
    data = lightgbm.Dataset(
        calibrator_rows(made),
        np.array(
            [c.hits[0] and (c.of.example.exact or c.of.pair.source in is_snippet) for c in made]
        ),
        weight=[_weight(c.of, _CALIBRATOR_WEIGHTS) for c in made],
        categorical_feature=_categories(len(CALIBRATOR_FEATURES)),
    )
    directions = [*(_DIRECTIONS.get(feature.name, 0) for feature in CALIBRATOR_FEATURES), 0]
    options = _CALIBRATOR | {"monotone_constraints": directions}
    return lightgbm.train(options, data, _CALIBRATOR_ROUNDS)


def calibrator_rows(made: Sequence[Choice]) -> NDArray[np.float32]:
    return np.concatenate([_with_language(c.of, c.row[None]) for c in made])


def _weight(pooled: Pooled, by_source: dict[Source, float]) -> float:
    return (
        pooled.pair.weight * by_source[pooled.pair.source] * (_COPY_WEIGHT if pooled.is_copy else 1)
    )


def _with_language(pooled: Pooled, rows: np.ndarray) -> NDArray[np.float32]:
    """The last column is for training alone: `exporting` settles it for each language."""
    return np.column_stack([rows, np.full(len(rows), kind_of(pooled.language))]).astype(np.float32)


def _categories(width: int) -> list[int]:
    return [*(n for n, feature in enumerate(FEATURES) if feature.scale != Scale.MEASURE), width]
