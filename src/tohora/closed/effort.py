"""How many more survey days would make a season's number precise."""

from bisect import bisect_left

import numpy as np
from scipy.special import gammaln, logit, xlog1py, xlogy

from tohora.closed.seasons import NODE_SHARES, SeasonsFit, Tally, fit_seasons

TARGET_CV = 0.1
MOST_TIMES = 10
"""No more than this many times the days that were surveyed are tried."""


def _expected_cv(fit: SeasonsFit, days: int) -> float:
    """The CV from a season in which every frequency is as the fit expects."""
    times, seen = np.arange(1, days + 1), fit.detection[:, None]
    ways = gammaln(days + 1) - gammaln(times + 1) - gammaln(days - times + 1)
    probabilities = NODE_SHARES @ np.exp(ways + xlogy(times, seen) + xlog1py(days - times, -seen))
    count = fit.alive[-1].estimate * probabilities
    logits = [np.full(days, logit(NODE_SHARES @ fit.detection))]
    some = count > 1e-6
    (number,) = fit_seasons(Tally(times[some, None], count[some], logits, np.zeros(1))).alive
    return (number.se or 0) / number.estimate


def more_days(fit: SeasonsFit, days: int) -> int | None:
    """The further days, like the `days` of a fit of one season, that would reach `TARGET_CV`.

    None if `MOST_TIMES` as many would not.
    """
    number = fit.alive[-1]
    cv = (number.se or 0) / number.estimate
    if cv <= TARGET_CV:
        return 0
    enough = TARGET_CV * _expected_cv(fit, days) / cv
    tried = range(days + 1, MOST_TIMES * days + 1)
    at = bisect_left(tried, True, key=lambda more: _expected_cv(fit, more) <= enough)
    return at + 1 if at < len(tried) else None
