"""Fitting the reranker with LightGBM."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import lightgbm
import numpy as np
from numpy.typing import NDArray

from tidyhook.ranking.features.beliefs import Beliefs
from tidyhook.ranking.features.declaring import Group, Scale
from tidyhook.ranking.features.table import COLUMNS, FEATURES, calibrator_row
from tidyhook.ranking.ranker import priors, shares
from training.pairs import Source
from training.pooling import Pooled, kind_of

GENERAL_ROUNDS, OWN_ROUNDS = 300, 400
GENERAL_SHARE = 0.5
"""How much of the general trees' score a language's own trees start from. With all of it, there
would be little left to learn from the errors that the general trees were fitted to."""
_RANKER_WEIGHTS = {
    Source.COMMIT: 2.0,
    Source.BLOCK: 1.5,
    Source.SNIPPET: 0.6,
    Source.EMBEDDED: 0.4,
    Source.DAMAGE: 0.5,
}
_COPY_WEIGHT, _INEXACT_WEIGHT = 0.3, 0.05
_LOSS_WEIGHT, _SIGN = 0.3, 5
"""For a fix that deletes words with no sign that they were left over, as a rival is often sound."""
_LIKELIEST, _RIVALS, _SAMPLED = 10, 8, 4
"""The candidates that are learnt from: the best by costs and n-grams, the best of the rest by
earlier trees, and some others."""
_SCOUT_ROUNDS = 40
_OWN_COLUMNS = [
    column
    for column, feature in enumerate(FEATURES)
    if feature.scale == Scale.TERMINAL or feature.group == Group.COSTS or feature.name == "message"
]
"""What the general trees must not see, since it means something else in each language."""
_WITH_NGRAMS = 4
"""The general trees see the n-grams of one error in so many, for a user who has trained some."""
_NEVER_BETTER = """
    cost first_cost last_cost extra_cost extra_edits invents needless words_lost letters_deleted
    names_hidden unexcused_recasts oddities stray_closers too_shallow uneven
    imbalance_left lookahead_behind margins_off_step old_places habits_behind pairs_broken
    shapes_broken idle_statements commas_in_operands dead_statements
    cuts_value bare_groups unpaired_marks
    odd_parents odd_columns odd_siblings odd_steps
    unlike_siblings repeated_keys folded_items columns_moved
    unpaired_tags uneven_children facts
""".split()
_NEVER_WORSE = """
    lookahead items_suited run_promise shape_known shapes_followed lines_restored restores
    repeats usual_parents usual_columns usual_siblings
""".split()
"""More of one of these never moves a candidate the other way, which keeps rare cases sane."""
COMMON = {
    "verbosity": -1,
    "seed": 0,
    "deterministic": True,
    "force_col_wise": True,
    "num_threads": 1,
}
_RANKER = COMMON | {
    "learning_rate": 0.15,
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
_OWN_RANKER = {
    "extra_trees": False,
    "learning_rate": 0.08,
    "num_leaves": 24,
    "feature_fraction": 0.15,
}
"""Random splits carry over better to a new language, and exact ones fit a known language better."""
_PREDICTING = {"raw_score": True, "num_threads": 1}


class Ranker(NamedTuple):
    general: lightgbm.Booster
    own: lightgbm.Booster | None = None
    """The trees that refine it for the languages of one team."""

    def scores(self, pooled: Sequence[Pooled], rows: Sequence[np.ndarray]) -> NDArray[np.float64]:
        """For some rows of each error, end to end."""
        if not self.own:
            return self.general.predict(_table(pooled, rows, as_unknown), **_PREDICTING)
        table = _table(pooled, rows)
        general, own = (trees.predict(table, **_PREDICTING) for trees in self)
        return GENERAL_SHARE * general + own


class Choice(NamedTuple):
    """How trees ranked an error's candidates."""

    of: Pooled
    row: NDArray[np.int32]
    """What the calibrator sees."""
    hits: list[bool]
    """Which of the ranked candidates are right."""
    first: int
    """The candidate that ranks first, and its share of the belief."""
    share: float


def fit_general(pooled: Sequence[Pooled], rounds: int = GENERAL_ROUNDS) -> Ranker:
    """Trees over roles, which know no language."""
    scout = Ranker(_fit(pooled, None, None, min(rounds, _SCOUT_ROUNDS)))
    return Ranker(_fit(pooled, scout, None, rounds))


def refine(ranker: Ranker, pooled: Sequence[Pooled], rounds: int = OWN_ROUNDS) -> Ranker:
    """Further trees, which also see the language, its terminals, costs and n-grams."""
    return ranker._replace(own=_fit(pooled, ranker, ranker.general, rounds))


def _fit(
    pooled: Sequence[Pooled], scout: Ranker | None, general: lightgbm.Booster | None, rounds: int
) -> lightgbm.Booster:
    """Maximise the softmax's belief in each error's right candidates.

    `scout` finds the wrong ones that trees are apt to prefer, and `general` is to be refined.
    """
    rng = np.random.default_rng(0)
    useful = [p for p in pooled if p.example.right.any() and not p.example.right.all()]
    guesses = scored(scout, useful) if scout else [0] * len(useful)
    kept, stands_for = zip(*map(partial(_sampled, rng), useful, guesses), strict=True)
    chosen = [p.example.rows[some] for p, some in zip(useful, kept, strict=True)]
    rows = _table(useful, chosen, None if general else _as_partly_known)
    base = priors(np.concatenate(chosen))
    base += GENERAL_SHARE * general.predict(rows, **_PREDICTING) if general else 0
    right = np.concatenate([p.example.right[some] for p, some in zip(useful, kept, strict=True)])
    multiples, sizes = np.concatenate(stands_for), [len(some) for some in kept]
    starts = np.cumsum([0, *sizes[:-1]])
    weight = np.repeat([*map(_ranker_weight, useful)], sizes)

    def objective(logits: NDArray[np.float64], _: object) -> tuple[Any, Any]:
        logits = logits + base
        odds = multiples * np.exp(logits - np.repeat(np.maximum.reduceat(logits, starts), sizes))
        belief = odds / np.repeat(np.add.reduceat(odds, starts), sizes)
        wanted = odds * right / np.repeat(np.add.reduceat(odds * right, starts), sizes)
        return weight * (belief - wanted), weight * np.maximum(belief * (1 - belief), 1e-6)

    data = lightgbm.Dataset(rows, right, categorical_feature=_categories(len(FEATURES)))
    names = [*(feature.name for feature in FEATURES), "language"]
    directions = [(name in _NEVER_WORSE) - (name in _NEVER_BETTER) for name in names]
    own = _OWN_RANKER if general else {}
    options = _RANKER | own | {"objective": objective, "monotone_constraints": directions}
    # Read back from text, it no longer holds the objective, and can be pickled.
    return lightgbm.Booster(model_str=lightgbm.train(options, data, rounds).model_to_string())


def _table(
    pooled: Sequence[Pooled],
    rows: Sequence[np.ndarray],
    hide: Callable[[np.ndarray, Pooled], None] | None = None,
) -> NDArray[np.float32]:
    """The rows end to end. The last column is the language, which `exporting` settles."""
    table = np.empty((sum(map(len, rows)), rows[0].shape[1] + 1), np.float32)
    parts = np.split(table, np.cumsum([len(some) for some in rows])[:-1])
    for part, each, some in zip(parts, pooled, rows, strict=True):
        part[:, :-1], part[:, -1] = some, kind_of(each.language)
        if hide:
            hide(part, each)
    return table


def _as_partly_known(rows: np.ndarray, pooled: Pooled) -> None:
    if pooled.example.pair % _WITH_NGRAMS:
        as_unknown(rows)
    rows[:, [*_OWN_COLUMNS, -1]] = 0


def as_unknown(rows: np.ndarray, _: Pooled | None = None) -> None:
    """Make the rows what they would be in a language that has no tables of its own."""
    rows[:, [*_OWN_COLUMNS, COLUMNS["has_ngrams"], -1]] = 0
    rows[:, COLUMNS["runs"]] = rows[:, COLUMNS["brackets"]] = rows[:, COLUMNS["nearby"]]


def _sampled(
    rng: np.random.Generator, pooled: Pooled, guesses: np.ndarray | int
) -> tuple[NDArray[np.intp], np.ndarray]:
    """The candidates to learn from, and how many of the error's candidates each stands for."""
    example = pooled.example
    order = np.argsort(np.where(example.right, -np.inf, example.rows[:, COLUMNS["rank"]]))
    rest = order[_LIKELIEST:]
    order[_LIKELIEST:] = rest[np.argsort(-(guesses + priors(example.rows))[rest], kind="stable")]
    likeliest, rest = order[: _LIKELIEST + _RIVALS], order[_LIKELIEST + _RIVALS :]
    sampled = rng.permutation(rest)[:_SAMPLED]
    multiples = [1.0] * len(likeliest) + [len(rest) / max(len(sampled), 1)] * len(sampled)
    return np.concatenate([likeliest, sampled]), np.array(multiples)


def scored(ranker: Ranker, pooled: Sequence[Pooled]) -> list[NDArray[np.float64]]:
    """For each error, its candidates' scores."""
    rows = [p.example.rows for p in pooled]
    if not rows:
        return []
    return np.split(ranker.scores(pooled, rows), np.cumsum([len(some) for some in rows])[:-1])


def choice(pooled: Pooled, scores: NDArray[np.float64]) -> Choice:
    example = pooled.example
    scores = scores + priors(example.rows)
    ranked = shares(scores, example.identities)
    first = ranked[0][0]
    row = calibrator_row(example.rows[first], Beliefs(scores[first], [s for _, s in ranked]))
    right = {example.identities[number] for number in np.flatnonzero(example.right).tolist()}
    hits = [example.identities[number] in right for number, _ in ranked]
    return Choice(pooled, row, hits, *ranked[0])


def _ranker_weight(pooled: Pooled) -> float:
    example = pooled.example
    rows = example.rows[example.right]
    signs = rows[:, [COLUMNS[f"run_{name}"] for name in ("copied", "like_next", "like_last")]]
    is_left_over = signs.max(initial=0) >= _SIGN or bool(pooled.pair.sides)
    loses = rows[:, COLUMNS["words_lost"]].all() and not is_left_over
    exactness = 1 if example.exact else _INEXACT_WEIGHT
    weight = (
        pooled.pair.weight
        * _RANKER_WEIGHTS[pooled.pair.source]
        * (_COPY_WEIGHT if pooled.is_copy else 1)
    )
    return weight * exactness * (_LOSS_WEIGHT if loses else 1)


def _categories(width: int) -> list[int]:
    return [*(n for n, feature in enumerate(FEATURES) if feature.scale != Scale.MEASURE), width]
