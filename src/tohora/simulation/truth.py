"""What really happened to a simulated population, seen or not."""

from dataclasses import dataclass
from math import nan

import numpy as np

from tohora.arrays import Floats, Ints
from tohora.simulation.population import Population


@dataclass(frozen=True)
class Truth:
    """The arrays have one value for each season. A value that the study is too short for is NaN."""

    abundance: Ints
    """Both sexes, with that season's calves and any whales outside the area, but no visitors."""
    mothers: Ints
    """The living females that have had a calf, in that season or before."""
    growth: float
    """The yearly multiplier of abundance from the first season to the last."""
    growth_last_10: float
    """The same over the last 10 yearly steps."""
    adult_survival: float
    """The mean over the yearly steps of an adult female's probability of surviving."""
    calving_interval: float
    """The mean of the intervals that ended during the study, wherever they began."""


def _growth(abundance: Ints, years: int) -> float:
    if not 0 < years < abundance.size or abundance[-1 - years] == 0:
        return nan
    return float((abundance[-1] / abundance[-1 - years]) ** (1 / years))


def _mean(values: Floats | Ints) -> float:
    return float(values.mean()) if values.size else nan


def find_truth(population: Population, survival: Floats) -> Truth:
    """`survival` is an adult female's probability of living from each season to the next."""
    seasons = population.seasons
    abundance = population.alive(np.ones(population.born.size, dtype=bool))
    cow, season = population.all_calvings
    first = np.diff(cow, prepend=-1) > 0
    first_calf = np.full(population.born.size, seasons)
    first_calf[cow[first]] = season[first]
    return Truth(
        abundance=abundance,
        mothers=population.alive(population.female, first_calf),
        growth=_growth(abundance, seasons - 1),
        growth_last_10=_growth(abundance, 10),
        adult_survival=_mean(survival[:-1]),
        calving_interval=_mean(np.diff(season, prepend=0)[~first & (season >= 0)]),
    )
