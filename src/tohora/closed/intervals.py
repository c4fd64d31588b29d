"""The interval of a number of animals, of which some are known to be there."""

import numpy as np

from tohora.estimate import Estimate
from tohora.recapture.inference.intervals import lognormal_interval

_NONE_UNSEEN = 1e-6


def above_known(size: float, se: float, known: float) -> Estimate:
    """Log-normal on the animals beyond the `known` (Burnham et al. 1987), so never below those."""
    if size - known < _NONE_UNSEEN:
        return Estimate(known, 0.0, known, known, round(known))
    unseen = lognormal_interval(size - known, se)
    lower, upper = known + np.array([unseen.lower, unseen.upper])
    return Estimate(size, se, float(lower), float(upper), round(known))
