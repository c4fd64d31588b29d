"""Births, calvings and deaths, whale by whale."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tohora.arrays import Bools, Ints
from tohora.errors import UserError
from tohora.simulation.life_history import LifeHistory

MAX_WHALE_SEASONS = 10_000_000
_NEVER = np.iinfo(np.int64).max


@dataclass(frozen=True)
class Population:
    """Every whale that lived during the study. Seasons count from 0, the study's first."""

    seasons: int
    born: Ints
    """The season of birth: negative for a founder."""
    last_alive: Ints
    """The last season in which the whale is alive, at most the study's last."""
    female: Bools
    mother: Ints
    """The mother's position in these arrays, or −1 for a founder."""

    def alive(self, among: Bools) -> Ints:
        """How many of the chosen whales are alive in each season, that season's calves included."""
        arrivals = np.bincount(np.maximum(self.born[among], 0), minlength=self.seasons + 1)
        losses = np.bincount(self.last_alive[among] + 1, minlength=self.seasons + 1)
        return np.cumsum(arrivals - losses)[:-1]

    @property
    def calvings(self) -> Ints:
        """The number of calves born in each season."""
        return np.bincount(self.born[self.born >= 0], minlength=self.seasons)


def _years(chances: ArrayLike, count: int, generator: np.random.Generator) -> Ints:
    """Draw waits of 1, 2, ... years with the given chances."""
    return 1 + np.searchsorted(np.cumsum(chances)[:-1], generator.random(count), side="right")


def _further_seasons(survival: float, count: int, generator: np.random.Generator) -> Ints:
    if survival == 1:
        return np.full(count, _NEVER)
    return generator.geometric(1 - survival, count) - 1


def _first_calvings(
    life: LifeHistory, born: Ints, female: Bools, generator: np.random.Generator
) -> Ints:
    return np.where(female, born + _years(life.first_calving_chances, born.size, generator), _NEVER)


def _check_size(life: LifeHistory, seasons: int, females: int) -> None:
    if seasons < 1 or females < 1:
        raise UserError(
            f"A study of {seasons} seasons and {females} females holds nothing.",
            "Give at least 1 of each.",
        )
    with np.errstate(over="ignore"):
        too_large = max(seasons, females) > MAX_WHALE_SEASONS or (
            females / life.female_share * np.sum(life.growth ** np.arange(seasons))
            > MAX_WHALE_SEASONS
        )
    if too_large:
        raise UserError(
            f"{females:,} females growing by {life.growth - 1:.1%} a year for {seasons:,} seasons "
            f"would pass the limit of {MAX_WHALE_SEASONS:,} whale-seasons.",
            "Ask for fewer seasons or fewer females.",
        )


def simulate_population(
    life: LifeHistory, seasons: int, females: int, generator: np.random.Generator
) -> Population:
    """Grow a population from `females` females aged 1 and over, and males in proportion.

    The founders have the stable age distribution, and each female's calvings are played out from
    her birth, so that the population grows at λ from its first season.
    """
    _check_size(life, seasons, females)
    founders = round(females / life.female_share)
    female = np.arange(founders) < females
    born = -generator.geometric(1 - life.survival / life.growth, founders)
    last_alive = np.minimum(_further_seasons(life.survival, founders, generator), seasons - 1)
    mother = np.full(founders, -1)
    due = _first_calvings(life, born, female, generator)
    while (behind := np.flatnonzero(due < 0)).size:
        due[behind] += _years(life.interval_chances, behind.size, generator)

    for season in range(seasons):
        cows = np.flatnonzero((due == season) & (last_alive >= season))
        due[cows] += _years(life.interval_chances, cows.size, generator)
        birth = np.full(cows.size, season)
        daughter = generator.random(cows.size) < life.female_share
        weaned = generator.random(cows.size) < life.calf_survival
        later = np.minimum(_further_seasons(life.survival, cows.size, generator), seasons)
        last_alive = np.append(last_alive, np.minimum(season + weaned * (1 + later), seasons - 1))
        due = np.append(due, _first_calvings(life, birth, daughter, generator))
        born = np.append(born, birth)
        female = np.append(female, daughter)
        mother = np.append(mother, cows)
    return Population(seasons, born, last_alive, female, mother)
