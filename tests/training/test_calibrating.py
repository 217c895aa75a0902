"""The threshold follows from the limits on harm."""

import numpy as np

from training import calibrating, commits
from training.trials import Trial

BUSY, CALM = (next(n for n, f in commits.families().items() if f.is_busy == b) for b in (1, 0))


def trials(sort, family, right, harmful):
    commit = commits.Commit("1", family, sort, "a.json", "[1 2]\n", "[1, 2]\n")
    texts = ["[1, 2]\n"] * right + ["[12]\n"] * harmful
    return [Trial("json", commit, [], text, text == commit.fixed, True) for text in texts]


def test_it_is_the_lowest_at_which_slips_stay_within_their_limit():
    confidences = np.array([0.99] * 97 + [0.6, 0.745, 0.9])
    assert (
        calibrating.threshold(trials("slip", CALM, 97, 3), confidences, calibrating.LIMITS) == 0.75
    )


def test_the_strictest_limit_wins():
    tried = trials("slip", CALM, 100, 0) + trials("block", BUSY, 9, 1)
    confidences = np.array([0.99] * 109 + [0.935])
    assert calibrating.threshold(tried, confidences, [calibrating.SLIPS]) == 0.5
    assert calibrating.threshold(tried, confidences, calibrating.LIMITS) == 0.94
