"""The numbers at each site, and what the fit says of each catalogued animal."""

from collections.abc import Sequence

import numpy as np

from tohora.arrays import Floats
from tohora.estimate import Estimate
from tohora.population.dynamics import yearly_rates
from tohora.population.fit import Ensemble, PopulationFit
from tohora.population.stages import within

DRAWS = 400


def _by_home(fit: PopulationFit, count: int, rng: np.random.Generator) -> Floats:
    """The estimate and `count` draws, by (draw, home, season)."""
    likelihood, point, numbers = fit.likelihood, fit.mode.point, fit.numbers.by_home
    in_scope = within(fit.design.catalogue.scope, fit.design.stages).astype(float)
    alive = likelihood.probabilities(point, in_scope[:, None])[..., 0]
    variances = np.tensordot(likelihood.histories.counts, alive * (1 - alive), 1)
    variances += likelihood.never_seen(point).by_home
    shifts = rng.multivariate_normal(0 * point, fit.c_hat * fit.covariance, count, method="eigh")
    shifts += rng.standard_normal((count, len(fit.setbacks))) @ fit.setbacks
    moved = np.tensordot(shifts, fit.gradients.by_home, 1)
    moved += np.sqrt(fit.c_hat * np.maximum(variances, 0)) * rng.standard_normal(moved.shape)
    relative = np.clip(moved / np.maximum(numbers, 1e-9), -5, 5)
    return np.concatenate([numbers[None], numbers * np.exp(relative)])


def site_draws(ensemble: Ensemble, whole: Sequence[Estimate], rng: np.random.Generator) -> Floats:
    """By (draw, season, site): Σ N(c,t) U(c,t,s). Draw 0 is the estimate, and sums to `whole`."""
    space = ensemble.best.design.catalogue.space
    assert space is not None
    counts = np.diff(np.round(DRAWS * np.cumsum(ensemble.weights)).astype(int), prepend=0)
    drawn = [_by_home(fit, count, rng) for fit, count in zip(ensemble.fits, counts, strict=True)]
    best = np.tensordot(ensemble.weights, [it[0] for it in drawn], 1)
    homes = np.concatenate([best[None], *(it[1:] for it in drawn)])
    use = np.concatenate([space.use[None], space.draw_use(DRAWS, ensemble.best.c_hat, rng)])
    numbers = np.einsum("dct,dcts->dts", homes, use)
    # The root of a Poisson count has an SD of a half. It matters where few animals are left.
    numbers[1:] = np.maximum(np.sqrt(numbers[1:]) + rng.normal(0, 0.5, numbers[1:].shape), 0) ** 2
    totals = np.array([it.estimate for it in whole])
    return np.asarray(numbers * (totals / best.sum(axis=0))[:, None])


def by_animal(ensemble: Ensemble) -> Floats:
    """By (animal, home, question): the probability that it is alive in the last season, and that
    she has a calf in the next if that year's rates are those of the last five."""

    def of(fit: PopulationFit) -> Floats:
        design, point = fit.design, fit.mode.point
        rates = yearly_rates(design, design.unpack(point[None], ahead=True)).mean(slice(-5, None))
        groups = np.column_stack([np.ones(design.stages.size), (rates.survival * rates.calving)[0]])
        found = fit.likelihood.probabilities(point, groups)[:, :, -1, :2]
        return np.asarray(found[fit.likelihood.histories.of_animals])

    return np.tensordot(ensemble.weights, [*map(of, ensemble.fits)], 1).clip(0, 1)
