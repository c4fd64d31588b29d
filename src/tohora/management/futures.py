"""Projections under a scenario, with optional crowding and whole-animal chance."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tohora.arrays import Floats
from tohora.errors import UserError
from tohora.management.break_even import break_even_rate
from tohora.management.scenarios import Scenario
from tohora.matrix.life_cycle import LifeCycle, Rate, VitalRates, entries
from tohora.matrix.model import Draws

CROWDING_EXPONENT = 2.39
"""z of the Pella-Tomlinson form. At 2.39 the yearly increase peaks near 60 % of capacity."""

# Beyond this a count no longer fits the binomial sampler, and chance has long ceased to matter.
_MOST_WHOLE_ANIMALS = 1e15


@dataclass(frozen=True)
class Futures:
    """Runs that share their draws and their good and bad years, whatever the scenario.

    `years` holds each year's rates, and `structure` the starting share of each stage. Numbers are
    females if the draws hold an `abundance`, and otherwise multiples of today's number.
    """

    draws: Draws
    years: Sequence[VitalRates]
    structure: Floats
    cycle: LifeCycle = "published"
    capacity: float | None = None
    """The number of females at which births only replace deaths."""
    demographic: bool = False
    """Whether each female lives, matures and calves by chance, so that numbers are whole."""

    def project(self, scenario: Scenario, generator: np.random.Generator) -> Floats:
        """Total females by (year, run), from year 0."""
        parameters = self.draws.parameters
        if "abundance" not in parameters and (scenario.deaths or self.capacity or self.demographic):
            raise UserError(
                "Numbers of deaths, a capacity and demographic randomness count whole whales.",
                "Give a starting abundance.",
            )
        interval = parameters["calving_interval"]
        slowing = interval / (interval + scenario.longer_interval)
        today = parameters.get("abundance", np.ones_like(interval))
        if self.demographic:
            whole = np.maximum(np.rint(today), 1).astype(np.int64)
            numbers = generator.multinomial(whole, self.structure).T.astype(float)
        else:
            numbers = np.outer(self.structure, today)

        totals = [numbers.sum(axis=0)]
        for year in self.years:
            rates = replace(year, fecundity=year.fecundity * slowing * self._crowding(totals[-1]))
            spared = scenario.spared(numbers)
            if self.demographic:
                numbers = _chance_year(numbers, spared, rates, self.cycle, generator)
            else:
                numbers = _expected_year(numbers * spared, rates, self.cycle)
            totals.append(numbers.sum(axis=0))
        return np.array(totals)

    @cached_property
    def _spare_births(self) -> Floats:
        """The share of each run's births beyond those that replace deaths."""
        rates = self.draws.rates
        needed = break_even_rate(rates, self.cycle, "fecundity")
        return 1 - np.minimum(needed, rates.fecundity) / np.maximum(rates.fecundity, 1e-300)

    def _crowding(self, total: Floats) -> Rate:
        """The factor on fecundity: m(N) = m − (m − m_K) (N / K)^z, where m_K gives λ = 1.

        A run that declines even without crowding has no births to spare, and is left alone.
        """
        if self.capacity is None:
            return 1.0
        return np.maximum(1 - self._spare_births * (total / self.capacity) ** CROWDING_EXPONENT, 0)


def _expected_year(numbers: Floats, rates: VitalRates, cycle: LifeCycle) -> Floats:
    following = np.zeros_like(numbers)
    for (row, column), entry in entries(rates, cycle).items():
        following[row] += entry * numbers[column]
    return following


def _chance_year(
    numbers: Floats,
    spared: Floats,
    rates: VitalRates,
    cycle: LifeCycle,
    generator: np.random.Generator,
) -> Floats:
    """A year of independent lives whose expected outcome is `_expected_year`."""
    if numbers.max() > _MOST_WHOLE_ANIMALS:
        raise UserError(
            "The projection grows beyond any number of whole whales that can be counted.",
            "Give a capacity, or fewer years.",
        )
    survival = (rates.calf_survival, rates.juvenile_survival, rates.adult_survival)
    weaned, juveniles, adults = (
        generator.binomial(count.astype(np.int64), chance * escape)
        for count, chance, escape in zip(numbers, survival, spared, strict=True)
    )
    matured = generator.binomial(juveniles, rates.transition)
    mothers = adults + matured if cycle == "age_consistent" else adults
    daughters = generator.binomial(mothers, rates.fecundity)
    return np.array([daughters, weaned + juveniles - matured, adults + matured], dtype=float)
