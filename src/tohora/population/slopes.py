"""What each yearly covariate does to its rate."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tohora.arrays import Floats
from tohora.estimate import Z_95, Estimate
from tohora.population.covariates import Covariate
from tohora.population.fit import PopulationFit
from tohora.population.uncertainty import Result, assess

_DRAWS = 1000


def draw_years(fit: PopulationFit, covariate: Covariate) -> tuple[Floats, Floats]:
    """By (draw, season after the first): the rate's yearly effect, and the index's part of it."""
    rng = np.random.default_rng(0)
    covariance = fit.c_hat * fit.covariance
    named = fit.design.unpack(
        rng.multivariate_normal(fit.mode.point, covariance, _DRAWS, method="eigh")
    )
    years = named[f"{covariate.rate}_years"]
    if covariate.rate == "detection":
        years = years + named.get("detection_days", 0.0) * fit.design.catalogue.repeats.intensity
    own = named[covariate.label] * covariate.standardised()
    return years[:, 1:] - years[:, 1:].mean(axis=1, keepdims=True), own[:, 1:]


def _explained(fit: PopulationFit, covariate: Covariate) -> Estimate:
    """The index's share of the variance of the rate's yearly effects.

    The fitted effects take up some sampling noise, which would pass for unexplained variation. So
    each draw discounts the rest by up to twice one season's sampling variance.
    """
    years, own = (it[:, ~np.isnan(covariate.values[1:])] for it in draw_years(fit, covariate))
    information = np.diag(fit.mode.information)[fit.design.places([f"{covariate.rate}_years"])]
    noise = np.linspace(0, 2, _DRAWS) / np.median(information[information > 0])
    rest = (years - own).var(axis=1)
    shares = own.var(axis=1) / (own.var(axis=1) + rest * np.exp(-noise / rest))
    return Estimate.from_draws(shares, float(np.median(shares)))


def slopes(fit: PopulationFit) -> Iterator[Result]:
    """For each covariate, the slope on the logit scale for one unit, and the share explained."""
    for it in fit.design.catalogue.covariates:
        gradient = fit.design.places([it.label]) / it.sd
        value = float(gradient @ fit.mode.point)
        found, share = assess(fit, value, gradient)
        reach = Z_95 * float(np.hypot(found.se or 0, np.linalg.norm(fit.setbacks @ gradient)))
        slope = replace(found, lower=value - reach, upper=value + reach)
        yield Result("slope", it.label, slope, "logit", share)
        yield Result("explained", it.label, _explained(fit, it), "share", share)
