"""What each group of features adds to the reranker."""

from collections.abc import Iterator, Sequence

import numpy as np

from tidyhook.ranking.features.declaring import Group
from tidyhook.ranking.features.table import COLUMNS
from tidyhook.ranking.forest import LEAF_SCALE, Forest
from training import boosting
from training.recipe import Material


def _by_rank() -> Forest:
    """A tree that prefers the first by costs and n-grams."""
    nodes = [[COLUMNS["rank"], 0, 1, 2], [-1, 20 * LEAF_SCALE, 0, 0], [-1, 0, 0, 0]]
    return Forest(np.array(nodes, np.int32), np.zeros((1, 32), np.uint8), np.zeros(1, np.int32))


def rows(material: Material, rounds: int) -> Iterator[tuple[str, Sequence[float]]]:
    """(model, share of real and of damaged pairs with the fix first), on the first fold."""
    _, pairs, examples = material
    seen = [example for example in examples if pairs[example.pair].fold]
    unseen = [example for example in examples if not pairs[example.pair].fold]
    weights = [pair.weight for pair in pairs]

    def shares(ranker: Forest) -> list[float]:
        wrong = {e.pair for e in unseen if not (e.exact and boosting.first_choice(ranker, e)[1][0])}
        right = {example.pair for example in unseen} - wrong
        tested = [(n in right, p.source) for n, p in enumerate(pairs) if not p.fold]
        real = [hit for hit, source in tested if source == "real"]
        damaged = [hit for hit, source in tested if source not in ("real", "embedded")]
        return [sum(hits) / max(len(hits), 1) for hits in (real, damaged)]

    yield "Costs and n-grams, with no reranker", shares(_by_rank())
    yield "The whole reranker", shares(boosting.fit_ranker(seen, weights, rounds))
    for group in Group:
        yield f"Without {group.value}", shares(boosting.fit_ranker(seen, weights, rounds, [group]))
