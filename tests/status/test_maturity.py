import numpy as np
import pytest

from tohora.long_run import LongRun
from tohora.population.draws import Posterior
from tohora.population.dynamics import Rates
from tohora.population.stages import Stages
from tohora.status.maturity import mature_animals

CALF, LATER, BIRTHS, FIRST = 0.8, 0.95, 0.3, 8
STAGES = Stages(FIRST, calving=False)
SURVIVAL = np.where(STAGES.age == 0, CALF, LATER)
LONG_RUN = LongRun.of(STAGES.matrix(SURVIVAL, 0 * SURVIVAL, np.array(BIRTHS)))
AGES = np.arange(600)
BY_AGE = np.where(AGES, CALF * LATER ** (AGES - 1.0), 1) / LONG_RUN.growth**AGES


def rates(*seasons):
    ones = np.ones((1, *seasons))
    return Rates(
        STAGES, ones[..., None] * SURVIVAL, ones[..., None] * 0 * SURVIVAL, ones * BIRTHS, 0 * ones
    )


@pytest.mark.parametrize(("age", "seasons"), [(3, 20), (9, 20), (12.5, 20), (12, 6)])
def test_the_mature_are_those_of_the_life_table_even_if_born_before_the_study(age, seasons):
    start, growth = 1000 * LONG_RUN.stable, float(LONG_RUN.growth)
    # A second draw, like the first, gives the posterior something to centre.
    twice = rates(seasons).each(lambda rate: rate.repeat(2, axis=0))
    posterior = Posterior(np.arange(seasons), twice, np.tile(start, (2, 1)))
    calves = start[STAGES.age == 0].sum() * growth ** np.arange(1.0 - seasons, 1)
    expected = 1000 * np.clip(AGES + 1 - age, 0, 1) @ BY_AGE / BY_AGE.sum()
    assert mature_animals(posterior, calves, np.full(2, age), growth) == pytest.approx(expected)
