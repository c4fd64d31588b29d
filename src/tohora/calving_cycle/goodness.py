"""How well a fit matches the counts (Best et al. 2001, figures 3 and 6)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from tohora.arrays import Floats, Ints
from tohora.calving_cycle.fits import CycleFit

_LEAST_EXPECTED = 5
_AGE_PARAMETERS = 3


@dataclass(frozen=True, eq=False)
class Goodness:
    """Observed and expected counts by `years`, with Pearson's χ².

    For the χ², neighbours are pooled until each class expects 5. With no degree of freedom left,
    there is no `p`.
    """

    years: Ints
    observed: Floats
    expected: Floats
    statistic: float
    df: int
    p: float | None


def pairs_by_lag(fit: CycleFit) -> Goodness:
    """The pairs of calvings by the years between them, for a `trend` or `joint` fit."""
    model = fit.model
    observed, expected = (
        model.records.by_lag(cells)[model.shortest :]
        for cells in (model.pairs, model.expected_pairs(fit.fit.point))
    )
    parameters = len(model.parameters) - _AGE_PARAMETERS * (model.kind == "joint")
    return compare(model.shortest + np.arange(observed.size), observed, expected, parameters)


def ages_at_first_calving(fit: CycleFit) -> Goodness:
    """The females of known age by their age at the first recorded calf, for a `joint` fit."""
    known = fit.model.known_ages
    expected = fit.model.expected_first_calvings(fit.fit.point)
    return compare(known.ages, known.first_calvings, expected, _AGE_PARAMETERS)


def compare(years: Ints, observed: Floats, expected: Floats, parameters: int) -> Goodness:
    """Pearson's χ² of Poisson counts to which `parameters` were fitted."""
    classes = np.zeros(years.size, dtype=int)
    full, filling = 0, 0.0
    for index, count in enumerate(expected):
        classes[index] = full
        filling += count
        if filling >= _LEAST_EXPECTED:
            full, filling = full + 1, 0.0
    classes = np.minimum(classes, max(full - 1, 0))
    seen, due = np.bincount(classes, observed), np.bincount(classes, expected)
    statistic = float(((seen - due) ** 2 / due).sum())
    df = max(due.size - parameters, 0)
    return Goodness(
        years, observed, expected, statistic, df, float(chdtrc(df, statistic)) if df else None
    )
