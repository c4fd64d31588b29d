"""A whole simulated study: its sightings beside the truth that an estimator should recover."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from tohora.arrays import Ints
from tohora.simulation.life_history import LifeHistory
from tohora.simulation.population import simulate_population
from tohora.simulation.survey import Survey, survey_population


@dataclass(frozen=True)
class SimulatedStudy:
    """The true rates are those of `life` and `survey`, such as `life.mean_interval`."""

    life: LifeHistory
    survey: Survey
    sightings: pd.DataFrame
    """Columns individual, season, date, calf, age_class, sex, mother, side, quality, location."""
    seasons: pd.DataFrame
    """Columns season and surveyed, and the true numbers of females, males and calvings.

    The numbers of females and males include that season's calves.
    """

    @property
    def surveyed(self) -> Ints:
        """The years with a survey."""
        return self.seasons["season"][self.seasons["surveyed"]].to_numpy(dtype=np.int64)


def simulate_study(
    generator: np.random.Generator,
    seasons: int = 25,
    females: int = 200,
    life: LifeHistory | None = None,
    survey: Survey | None = None,
) -> SimulatedStudy:
    """Simulate a population that starts with `females` females aged 1 and over, and survey it.

    The population is drawn first, so one seed gives the same whales under any survey.
    """
    life, survey = life or LifeHistory(), survey or Survey()
    population = simulate_population(life, seasons, females, generator)
    return SimulatedStudy(
        life=life,
        survey=survey,
        sightings=survey_population(population, survey, life.youngest_first_calving, generator),
        seasons=pd.DataFrame(
            {
                "season": survey.first_season + np.arange(seasons),
                "surveyed": survey.surveyed(seasons),
                "females": population.alive(population.female),
                "males": population.alive(~population.female),
                "calvings": population.calvings,
            }
        ),
    )
