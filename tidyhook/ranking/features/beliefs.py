"""Features of the reranker's verdict, which the calibrator sees beside the first candidate's."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from tidyhook.ranking.features.declaring import Features, Group


class Beliefs(NamedTuple):
    score: float
    """The first candidate's."""
    shares: Sequence[float]
    """Best first. They add up to less than 1 if better candidates failed."""

    @property
    def first(self) -> float:
        return self.shares[0] / sum(self.shares)


FEATURES = Features[Beliefs, float]()


@FEATURES.measure(Group.EDIT)
def first_odds(beliefs: Beliefs) -> float:
    """The log-odds of the first candidate against the rest, in hundredths."""
    return 100 * math.log((beliefs.first + 1e-4) / (1 - beliefs.first + 1e-4))


@FEATURES.measure(Group.EDIT)
def second_share(beliefs: Beliefs) -> float:
    """The runner-up's share, in thousandths."""
    return 1000 * (sum(beliefs.shares[1:2]) / sum(beliefs.shares))


@FEATURES.measure(Group.EDIT)
def first_score(beliefs: Beliefs) -> float:
    """The first candidate's score, in tenths."""
    return 10 * beliefs.score


@FEATURES.measure(Group.EDIT)
def rivals(beliefs: Beliefs) -> float:
    """How many candidates there are."""
    return len(beliefs.shares)
