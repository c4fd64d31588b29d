"""Projections under a scenario, with optional crowding and demographic stochasticity."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tohora.arrays import Floats
from tohora.errors import UserError
from tohora.management.break_even import break_even_rate
from tohora.management.scenarios import Scenario
from tohora.matrix.life_cycle import LifeCycle, Rate, VitalRates, entries
from tohora.matrix.model import Draws
from tohora.projection.staged import whole_animals

CROWDING_EXPONENT = 2.39
"""z of the Pella-Tomlinson form. At 2.39 the yearly increase peaks near 60 % of capacity."""


def crowding(fecundity: Rate, needed: Floats, total: Floats, capacity: float | None) -> Rate:
    """The factor on fecundity: m(N) = m − (m − m_K) (N / K)^z, where m_K, `needed`, gives λ = 1.

    A run that declines even without crowding has no births to spare, and is left alone.
    """
    if capacity is None:
        return 1.0
    spare = 1 - np.minimum(needed, fecundity) / np.maximum(fecundity, 1e-300)
    return np.maximum(1 - spare * (total / capacity) ** CROWDING_EXPONENT, 0)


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

        totals, usual = [numbers.sum(axis=0)], self.draws.rates
        needed = break_even_rate(usual, self.cycle, "fecundity")
        for year in self.years:
            room = crowding(usual.fecundity, needed, totals[-1], self.capacity)
            rates = replace(year, fecundity=year.fecundity * slowing * room)
            spared = scenario.spared(numbers)
            if self.demographic:
                numbers = _probability_year(numbers, spared, rates, self.cycle, generator)
            else:
                numbers = _expected_year(numbers * spared, rates, self.cycle)
            totals.append(numbers.sum(axis=0))
        return np.array(totals)


def _expected_year(numbers: Floats, rates: VitalRates, cycle: LifeCycle) -> Floats:
    following = np.zeros_like(numbers)
    for (row, column), entry in entries(rates, cycle).items():
        following[row] += entry * numbers[column]
    return following


def _probability_year(
    numbers: Floats,
    spared: Floats,
    rates: VitalRates,
    cycle: LifeCycle,
    generator: np.random.Generator,
) -> Floats:
    """A year of independent lives whose expected outcome is `_expected_year`."""
    survival = (rates.calf_survival, rates.juvenile_survival, rates.adult_survival)
    weaned, juveniles, adults = (
        generator.binomial(count, probability * escape)
        for count, probability, escape in zip(whole_animals(numbers), survival, spared, strict=True)
    )
    matured = generator.binomial(juveniles, rates.transition)
    mothers = adults + matured if cycle == "age_consistent" else adults
    daughters = generator.binomial(mothers, rates.fecundity)
    return np.array([daughters, weaned + juveniles - matured, adults + matured], dtype=float)
