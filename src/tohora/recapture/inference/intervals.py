"""Intervals on the scales that suit each kind of estimate, each labelled with its kind."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np
from scipy.special import expit, logit

from tohora.arrays import Floats
from tohora.estimate import Z_95, Estimate
from tohora.fitting.fit import Fit
from tohora.fitting.profile import profile_interval

# From a point to a quantity and its gradient.
WithGradient: TypeAlias = Callable[[Floats], tuple[float, Floats]]

WALD, PROFILE, BOOTSTRAP = "wald", "profile", "bootstrap"
AT_BOUND = 1e-5
# Within this many SEs of 1, a logit interval for survival runs too low.
NEAR_BOUND = 4.0


@dataclass(frozen=True)
class Labelled(Estimate):
    """An estimate that knows the kind of its interval."""

    interval: str = field(default=WALD, compare=False)


def labelled(estimate: Estimate, interval: str) -> Labelled:
    return Labelled(**vars(unlabelled(estimate)), interval=interval)


def unlabelled(estimate: Estimate) -> Estimate:
    return Estimate(estimate.estimate, estimate.se, estimate.lower, estimate.upper, estimate.n)


def interval_kind(estimate: Estimate | None) -> str:
    """The kind of an estimate's interval, or "" if it has none."""
    return estimate.interval if isinstance(estimate, Labelled) else ""


def snapped(probability: float) -> float:
    """0 or 1 for a probability that is on that boundary."""
    nearest = float(round(probability))
    return nearest if abs(probability - nearest) < AT_BOUND else probability


def probability_interval(
    fit: Fit, on_link: WithGradient, is_logit: bool, c_hat: float, near: float = NEAR_BOUND
) -> Estimate | None:
    """A Wald interval, or a profile within `near` SEs of 0 or 1. None if it is confounded.

    It is profiled on the scale of its parameters: a logit has no slope to follow near 1.
    """

    def from_link(linear: float) -> float:
        return snapped(float(expit(linear)) if is_logit else linear)

    linear, gradient = on_link(fit.point)
    if not fit.estimable(gradient):
        return None
    value = from_link(linear)
    se = float(fit.standard_errors(gradient, c_hat)) * (value * (1 - value) if is_logit else 1.0)
    if se > 0 and near * se < min(value, 1 - value):
        return logit_interval(value, se)
    limits = profile_interval(fit, lambda x: on_link(x)[0], c_hat, lambda x: on_link(x)[1])
    if limits is None:
        return None
    lower = 0.0 if limits.lower is None else from_link(limits.lower)
    upper = 1.0 if limits.upper is None else from_link(limits.upper)
    error = se if 0 < value < 1 and se > 0 else None
    return Labelled(value, error, lower, upper, interval=PROFILE)


def logit_interval(value: float, se: float) -> Estimate:
    """For a probability, as MARK gives it."""
    spread = Z_95 * se / (value * (1 - value))
    lower, upper = expit(logit(value) + np.array([-spread, spread]))
    return Labelled(value, se, float(lower), float(upper))


def log_interval(value: float, se: float) -> Estimate:
    """For a positive rate such as λ."""
    factor = float(np.exp(min(Z_95 * se / value, 50.0)))
    return Labelled(value, se, value / factor, value * factor)


def lognormal_interval(size: float, se: float) -> Estimate:
    """N / C to N · C, with C = exp(1.96 √ln(1 + CV²)) (Carroll et al. 2013)."""
    factor = float(np.exp(Z_95 * np.sqrt(np.log1p((se / size) ** 2))))
    return Labelled(size, se, size / factor, size * factor)


def survival_to_recruitment(seniority: Estimate) -> Estimate | None:
    """γ / (1 − γ): how many times more survivors add to growth than recruits. None if γ is 1."""

    def odds(gamma: float | None) -> float | None:
        return None if gamma is None or gamma >= 1 else gamma / (1 - gamma)

    ratio = odds(seniority.estimate)
    if ratio is None:
        return None
    se = seniority.se and seniority.se * (1 + ratio) ** 2
    lower, upper = odds(seniority.lower), odds(seniority.upper)
    return replace(seniority, estimate=ratio, se=se, lower=lower, upper=upper)
