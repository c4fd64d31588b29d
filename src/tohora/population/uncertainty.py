"""Intervals by the delta method, and how much of each comes from the priors."""

from dataclasses import dataclass, replace
from math import exp, hypot, log, sqrt

import numpy as np

from tohora.arrays import Floats
from tohora.estimate import Z_95, Basis, Estimate
from tohora.population.fit import PopulationFit

# No interval reaches further than this on the log or logit scale.
_FURTHEST = 20.0


@dataclass(frozen=True)
class Result:
    """One of the model's numbers, named as in `estimates.csv` but without `population.`."""

    name: str
    variant: str
    estimate: Estimate
    unit: str
    prior_share: float

    @property
    def key(self) -> tuple[str, str]:
        """Its key and variant in `estimates.csv`."""
        topic = "covariate" if self.name in ("slope", "explained") else "population"
        return f"{topic}.{self.name}", self.variant

    def with_basis(self, basis: Basis) -> "Result":
        """The same result, whose estimate has this basis."""
        return replace(self, estimate=replace(self.estimate, basis=basis))


def assess(
    fit: PopulationFit,
    value: float,
    gradient: Floats,
    *,
    process_variance: float = 0.0,
    floor: float = 0.0,
    ceiling: float | None = None,
) -> tuple[Estimate, float]:
    """The estimate, and the priors' share in it: how far it follows when they are moved.

    The interval is even in the log of the distance above `floor`, or in the logit where there is a
    `ceiling`. `process_variance` is what would remain if every parameter were known. The fit's
    `setbacks` add to the error on the side to which each moves the value.
    """
    reach = fit.covariance @ gradient
    variance = fit.c_hat * (float(gradient @ reach) + max(process_variance, 0.0))
    single = len(fit.design.single)
    sds = np.array([sd for _, sd in fit.design.single.values()])
    follows, moves = np.linalg.norm(reach[:single] / sds), np.linalg.norm(gradient[:single] * sds)
    se, above = sqrt(variance), value - floor
    further = fit.setbacks @ gradient
    errors = hypot(se, *further[further < 0]), hypot(se, *further[further > 0])
    lower = upper = value
    if ceiling is not None and floor < value < ceiling:
        odds, scale = above / (ceiling - value), (ceiling - floor) / above / (ceiling - value)
        down, up = (exp(min(Z_95 * error * scale, _FURTHEST)) for error in errors)
        lower, upper = (floor + (ceiling - floor) * x / (1 + x) for x in (odds / down, odds * up))
    elif above > 0:
        down, up = (exp(min(Z_95 * sqrt(log(1 + (it / above) ** 2)), _FURTHEST)) for it in errors)
        lower, upper = floor + above / down, floor + above * up
    estimate = Estimate(float(value), se, float(lower), float(upper), fit.design.catalogue.animals)
    return estimate, min(float(follows / moves), 1.0) if moves else 0.0
