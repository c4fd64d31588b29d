"""Whether the same animals were there all season.

If animals come and go, or stay in one place for days, two surveys share more animals the nearer
they are in time. Mantel's (1967) test asks whether the surveys' real order shows that more than
other orders do. Unequal detection, changing effort and animals in groups do not mislead it.
"""

import numpy as np

from tohora.closed.surveys import Surveys

CLOSED = 0.05
"""A season with a smaller p is taken as not closed."""
# With fewer surveys, there are too few orders for any to be unlikely.
_FEWEST, _ORDERS = 5, 999


def closure_p(surveys: Surveys) -> float | None:
    """The test's one-sided p, or None where the surveys are too few."""
    if surveys.occasions < _FEWEST or not surveys.resightings:
        return None
    first, second = np.triu_indices(surveys.occasions, 1)
    shared = ((surveys.seen.T * surveys.count) @ surveys.seen)[first, second]
    usual = surveys.by_occasion[first] * surveys.by_occasion[second]
    excess = shared - usual * shared.sum() / usual.sum()
    # The orders are a fixed sample, so that a test always repeats exactly.
    rng, real = np.random.default_rng(0), np.arange(surveys.occasions)
    orders = [real, *(rng.permutation(real) for _ in range(_ORDERS))]
    nearness = np.array([excess @ -np.log(np.abs(it[first] - it[second])) for it in orders])
    return float(np.mean(nearness >= nearness[0] - 1e-9))


def pooled_until_closed(surveys: Surveys) -> Surveys:
    """Join neighbouring surveys until they pass, so that one stay is not taken for resightings."""
    while (p := closure_p(surveys)) is not None and p < CLOSED:
        surveys = surveys.pooled()
    return surveys
