"""The mature animals in each draw of the population model."""

import numpy as np

from tohora.arrays import Floats
from tohora.population.draws import Posterior
from tohora.population.stages import ADULT_AGE

# Cohorts from before the study are carried back from the mean of this many of its first.
_FIRST_COHORTS = 3


def mature_animals(posterior: Posterior, calves: Floats, age: Floats, growth: float) -> Floats:
    """The animals of both sexes in the last season, less the cohorts that are under `age`.

    The model's stages tell ages apart only up to 5 in males. Each older cohort is the `calves` of
    its season, carried forward by the fitted survival and newcomers. `growth` is the study's λ.
    """
    rates, start = posterior.rates, posterior.start
    stages, last = rates.stages, calves.size - 1
    young = start[:, stages.age < ADULT_AGE].sum(axis=1)
    cohorts = [start[:, stages.age == years].sum(axis=1) for years in range(ADULT_AGE)]
    first = min(_FIRST_COHORTS, calves.size)
    earliest = np.mean(calves[:first] / growth ** np.arange(first))
    for years in range(ADULT_AGE, int(np.ceil(age.max()))):
        born = last - years
        alive = (calves[born] if born >= 0 else earliest * growth**born) * young / young[0]
        for lived in range(years):
            season = max(born + lived + 1, 1)
            survival = rates.survival[:, season, stages.age == min(lived, ADULT_AGE)].mean(axis=1)
            alive = alive * survival * (1 + rates.arrivals[:, season])
        cohorts.append(alive)
    under = np.clip(age - np.arange(len(cohorts))[:, None], 0, 1)
    return np.asarray(np.maximum(start.sum(axis=1) - (under * cohorts).sum(axis=0), 0))
