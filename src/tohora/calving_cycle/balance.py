"""The balance equation, which ties steady growth to survival and reproduction."""

import numpy as np
from numpy.typing import ArrayLike

from tohora.arrays import Floats

_HALVINGS = 60


def steady_lambda(
    survival: ArrayLike,
    calving_rate: ArrayLike,
    age_at_first_calving: ArrayLike,
    first_year_survival: ArrayLike,
    female_share: float = 0.5,
) -> Floats:
    """The λ = 1 + r of a closed population with a steady age structure.

    Solves λ^a = λ^(a−1) S + q ρ S̃ S^(a−1), equation 12 of Best et al. (2001). The arguments
    broadcast, and a must be at least 1.
    """
    adult = np.asarray(survival, dtype=float)
    delay = np.asarray(age_at_first_calving, dtype=float) - 1
    daughters = female_share * np.multiply(calving_rate, first_year_survival)
    # λ − S = q ρ S̃ (S / λ)^(a−1), so the one root above S is at most S + q ρ S̃.
    lower, upper = adult, adult + daughters
    for _ in range(_HALVINGS):
        middle = (lower + upper) / 2
        too_high = middle - adult > daughters * (adult / middle) ** delay
        lower, upper = np.where(too_high, lower, middle), np.where(too_high, middle, upper)
    return np.asarray((lower + upper) / 2)
