"""Fitting the reranker and the calibrator with LightGBM, and exporting them."""

from collections.abc import Collection, Sequence
from typing import Any

import lightgbm
import numpy as np
from numpy.typing import NDArray

from tidyhook.ranking.features.beliefs import Beliefs
from tidyhook.ranking.features.declaring import Group
from tidyhook.ranking.features.table import CALIBRATOR_FEATURES, FEATURES, calibrator_row
from tidyhook.ranking.forest import LEAF_SCALE, Forest
from tidyhook.ranking.ranker import shares
from training.examples import Example

_CATEGORIES = [column for column, feature in enumerate(FEATURES) if feature.is_category]
_DIRECTIONS = {"first_odds": 1, "second_share": -1, "first_score": 1}
"""Confidence may only rise (1) or fall (-1) with these."""
_COMMON = {
    "verbosity": -1,
    "seed": 0,
    "deterministic": True,
    "force_col_wise": True,
    "num_threads": 2,
}
_RANKER = _COMMON | {
    "learning_rate": 0.1,
    "num_leaves": 31,
    "min_data_in_leaf": 15,
    "min_sum_hessian_in_leaf": 0.3,
    "lambda_l2": 3.0,
    "max_delta_step": 2.0,
    "feature_fraction": 0.35,
    "cat_smooth": 5,
    "cat_l2": 10,
    "min_data_per_group": 30,
    "max_cat_threshold": 12,
    "max_bin": 127,
}
_CALIBRATOR = _COMMON | {
    "objective": "binary",
    "learning_rate": 0.04,
    "num_leaves": 10,
    "min_data_in_leaf": 50,
    "lambda_l2": 10.0,
    "feature_fraction": 0.5,
    "cat_smooth": 30,
    "max_cat_threshold": 6,
}


def fit_ranker(
    examples: Sequence[Example],
    weights: Sequence[float],
    rounds: int,
    without: Collection[Group] = (),
) -> Forest:
    """Maximise the softmax's belief in each error's right candidates, blind to some groups."""
    kept = [(e, weights[e.pair]) for e in examples if e.right.any() and not e.right.all()]
    rows = np.concatenate([example.rows for example, _ in kept]).astype(np.float32)
    rows[:, [column for column, feature in enumerate(FEATURES) if feature.group in without]] = 0
    right = np.concatenate([example.right for example, _ in kept])
    sizes = [len(example.rows) for example, _ in kept]
    starts = np.cumsum([0, *sizes[:-1]])
    weight = np.repeat([weight for _, weight in kept], sizes)

    def objective(logits: NDArray[np.float64], _: object) -> tuple[Any, Any]:
        odds = np.exp(logits - np.repeat(np.maximum.reduceat(logits, starts), sizes))
        belief = odds / np.repeat(np.add.reduceat(odds, starts), sizes)
        wanted = odds * right / np.repeat(np.add.reduceat(odds * right, starts), sizes)
        return weight * (belief - wanted), weight * np.maximum(belief * (1 - belief), 1e-6)

    data = lightgbm.Dataset(rows, right, categorical_feature=_CATEGORIES)
    return _forest(lightgbm.train(_RANKER | {"objective": objective}, data, rounds))


def first_choice(ranker: Forest, example: Example) -> tuple[NDArray[np.int32], list[bool]]:
    """The calibrator's row for an error, and which of its ranked candidates are right."""
    logits = ranker.predict(example.rows)
    ranked = shares(logits, example.identities)
    first = ranked[0][0]
    row = calibrator_row(
        example.rows[first], Beliefs(logits[first], [share for _, share in ranked])
    )
    right = {example.identities[number] for number in np.flatnonzero(example.right).tolist()}
    return row, [example.identities[number] in right for number, _ in ranked]


def fit_calibrator(rows: Sequence[Any], hits: Sequence[bool], weights: Sequence[float]) -> Forest:
    """From first choices that were made by rankers which had not seen those errors."""
    data = lightgbm.Dataset(
        np.array(rows), np.array(hits), weight=weights, categorical_feature=_CATEGORIES
    )
    rising = [_DIRECTIONS.get(feature.name, 0) for feature in CALIBRATOR_FEATURES]
    return _forest(lightgbm.train(_CALIBRATOR | {"monotone_constraints": rising}, data, 200))


def _forest(booster: lightgbm.Booster) -> Forest:
    nodes: list[list[int]] = []
    sets = [np.zeros(32, np.uint8)]

    def add(node: dict[str, Any]) -> int:
        number = len(nodes)
        if "leaf_value" in node:
            nodes.append([-1, round(node["leaf_value"] * LEAF_SCALE), 0, 0])
            return number
        if node["decision_type"] == "==":
            members = np.isin(
                np.arange(256), [int(value) for value in node["threshold"].split("||")]
            )
            nodes.append([-2 - node["split_feature"], len(sets)])
            sets.append(np.packbits(members, bitorder="little"))
        else:
            nodes.append([node["split_feature"], int(np.floor(min(node["threshold"], 2e9)))])
        nodes[number] += add(node["left_child"]), add(node["right_child"])
        return number

    roots = [add(tree["tree_structure"]) for tree in booster.dump_model()["tree_info"]]
    return Forest(np.array(nodes, np.int32), np.array(sets), np.array(roots, np.int32))
