"""Elasticities on the population model's own stages and years."""

from collections.abc import Iterator, Mapping

import numpy as np

from tohora.arrays import Floats
from tohora.management.answers import Answer, by_draw, responses
from tohora.matrix.females import Females
from tohora.matrix.life_cycle import VITAL_RATES
from tohora.perturbation.staged import elasticities
from tohora.population.dynamics import Rates
from tohora.population.matrices import take
from tohora.projection.outcomes import spread

_SETTLING_YEARS, _STOCHASTIC_YEARS, _STOCHASTIC_RUNS = 40, 160, 100
_NUDGE = 1e-6


def fitted_responses(females: Females) -> Iterator[Answer]:
    """Life-history elasticities, and then the `responses` of any life cycle."""
    by_rate, age = elasticities(females), females.life_history["age_at_first_reproduction"]
    yield from by_draw(
        "elasticity",
        {
            "age_at_first_reproduction": -by_rate["transition"] * age / (age - 1),
            "calving_interval": -by_rate["fecundity"],
            "female_share": by_rate["fecundity"],
        },
    )
    yield from responses(females, by_rate)


def stochastic_responses(yearly: Rates, rng: np.random.Generator) -> Iterator[Answer]:
    """Elasticities of long-run growth through the fitted years, by nudged runs of the same years.

    `yearly` is by (draw, season). The value is the mean of runs at the estimate, and the interval
    has one run a draw.
    """
    runs = min(_STOCHASTIC_RUNS, len(yearly.births) - 1)
    years = Females(take(yearly, slice(runs + 1)))
    draws = np.append(np.zeros(runs, dtype=np.int64), np.arange(1, runs + 1))
    picks = rng.integers(
        yearly.births.shape[1], size=(_SETTLING_YEARS + _STOCHASTIC_YEARS, draws.size)
    )

    def log_growth(factors: Mapping[str, Floats]) -> Floats:
        matrices = np.add(*years.scaled(factors))
        shares, logs = np.ones((draws.size, matrices.shape[-1], 1)), []
        for seasons in picks:
            shares = matrices[draws, seasons] @ shares
            total = shares.sum(axis=1, keepdims=True)
            shares /= total
            logs.append(np.log(total.ravel()))
        return np.asarray(np.mean(logs[_SETTLING_YEARS:], axis=0))

    usual = log_growth({})
    for name in VITAL_RATES:
        gradient = (usual - log_growth({name: np.array(1 - _NUDGE)})) / _NUDGE
        yield Answer("stochastic_elasticity", name, spread(gradient[runs:], gradient[:runs].mean()))
