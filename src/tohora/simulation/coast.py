"""A coast of sites, along which each animal has a home range of its own."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

from tohora.arrays import Bools, Floats, Ints
from tohora.simulation.population import Population

# The sites run south from here, in the sea off Portugal.
_NORTH, _EAST, _APART = 41.3, -9.05, 0.3
_MET_IN_A_POD = 0.75


@dataclass(frozen=True)
class Coast:
    """Each survey day is spent at one site, in turn. Distances are in gaps between sites."""

    names: tuple[str, ...] = ("North Point", "Long Beach", "The Bar", "Gull Rocks", "South Cape")
    reach: float = 0.7
    """The SD of the usual home range. Each animal's is within a factor of 1.5 of it."""
    staying: float = 0.8
    """The probability that an animal is where it was on the survey day before."""
    surveyed: tuple[tuple[int, int], ...] = ()
    """For each site, its first and last surveyed seasons, counted from 0. The default is all."""
    drift: float = 0
    """How far south every home range has moved by the last season."""
    northern_hazard: float = 0
    """With this further yearly risk of death in the north, no animal lives near the middle."""
    pod_size: int = 1
    """The founders of each pod. Its members travel together, and calves stay in their mother's."""

    def settle(self, population: Population, generator: Generator) -> tuple[Population, "Ranges"]:
        """Give each animal its range. A calf's lies near its mother's."""
        size, last = population.born.size, len(self.names) - 1
        centre = generator.uniform(-0.3, last + 0.3, size)
        if self.northern_hazard:
            centre = np.where(centre < last / 2, 0.5 * centre, last - 0.5 * (last - centre))
        unit = np.arange(size)
        founders = np.flatnonzero(population.mother < 0)
        unit[founders] = generator.permutation(founders) // self.pod_size
        belongs, last_alive = population.belongs_from.copy(), population.last_alive.copy()
        lasts = generator.geometric(max(self.northern_hazard, 1e-9), size) - 1
        for season in range(-1, population.seasons):
            born = np.flatnonzero(np.where(population.mother < 0, -1, population.born) == season)
            if season >= 0:
                mothers = population.mother[born]
                moved = centre[mothers] + generator.normal(0, 0.2, born.size)
                centre[born] = moved.clip(-0.3, last + 0.3)
                unit[born] = unit[mothers] if self.pod_size > 1 else born
                unborn = (last_alive[mothers] < season) | (belongs[mothers] > season)
                belongs[born[unborn]] = population.seasons
            north = born[centre[born] < last / 2]
            last_alive[north] = np.minimum(last_alive[north], max(season, 0) + lasts[north])
        if self.pod_size == 1:
            unit = np.arange(size)
        reach = self.reach * 1.5 ** generator.uniform(-1, 1, size)
        ranges = Ranges(self, unit, centre, reach, population.seasons)
        return replace(population, last_alive=last_alive, joined=belongs), ranges

    def columns(self, date: Ints, days: int, generator: Generator) -> dict[str, Any]:
        """The place and position of each sighting, by its survey day. A day has one position."""
        site = date % days % len(self.names)
        north, east = generator.normal(0, 0.035, (2, date.max(initial=0) + 1))[:, date]
        return {
            "location": pd.Categorical.from_codes(site, pd.Index(self.names, dtype="str")),
            "latitude": (_NORTH - _APART * site + north).round(4),
            "longitude": (_EAST + east).round(4),
        }


@dataclass(frozen=True)
class Ranges:
    """An animal travels as its `unit` does, which is itself or its pod."""

    coast: Coast
    unit: Ints
    centre: Floats
    reach: Floats
    seasons: int

    def shares(self, unit: Ints, season: Ints) -> Floats:
        """The share of its time that each spends at each site."""
        centre = self.centre[unit] + self.coast.drift * season / max(self.seasons - 1, 1)
        gaps = (np.arange(len(self.coast.names)) - centre[:, None]) / self.reach[unit, None]
        weights = np.exp(-(gaps**2) / 2)
        return np.asarray(weights / weights.sum(axis=1, keepdims=True))

    def by_site(self, population: Population) -> Floats:
        """By (season, site): the true mean numbers."""
        seasons, numbers = np.arange(self.seasons), np.zeros((self.seasons, len(self.coast.names)))
        alive = (population.belongs_from[:, None] <= seasons) & (
            seasons <= population.last_alive[:, None]
        )
        whale, season = np.nonzero(alive)
        np.add.at(numbers, season, self.shares(self.unit[whale], season))
        return numbers

    def photograph(
        self, whale: Ints, season: Ints, daily: Floats, days: int, generator: Generator
    ) -> Bools:
        """By (visit, day). `daily` is each visit's probability on a day, were all sites alike."""
        sites = len(self.coast.names)
        _, first, of_visit = np.unique(
            self.unit[whale] * self.seasons + season, return_index=True, return_inverse=True
        )
        limits = self.shares(self.unit[whale[first]], season[first]).cumsum(axis=1)[:, :-1]
        places = np.sum(generator.random((days, first.size, 1)) > limits, axis=2)
        for day in range(1, days):
            stays = generator.random(first.size) < self.coast.staying
            places[day, stays] = places[day - 1, stays]
        visited = np.arange(days) % sites
        start, end = np.array(self.coast.surveyed or [(0, self.seasons)] * sites)[visited].T
        met = (visited == places.T) & (start <= season[first, None]) & (season[first, None] <= end)
        if self.coast.pod_size > 1:
            met &= generator.random(met.shape) < sites * daily[first, None] / _MET_IN_A_POD
            daily = np.full_like(daily, _MET_IN_A_POD / sites)
        return np.asarray(
            met[of_visit] & (generator.random((whale.size, days)) < sites * daily[:, None])
        )
