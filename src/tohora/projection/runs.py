"""Many runs of the three-stage matrix at once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from tohora.arrays import Floats
from tohora.matrix.life_cycle import SURVIVAL_RATES, LifeCycle, Rate, VitalRates, entries
from tohora.projection.staged import Year, totals_of, trajectories, whole_animals


@dataclass(frozen=True)
class YearlyNoise:
    """Which vital rates get normal noise on their logits each year, and whether they share it."""

    rates: Sequence[str] = SURVIVAL_RATES
    shared: bool = False

    def draw(self, rng: np.random.Generator, years: int, runs: int) -> Floats:
        """Standard normal noise by (year, rate, run). Shared noise has one row for all rates."""
        return rng.standard_normal((years, 1 if self.shared else len(self.rates), runs))


def yearly_rates(
    rates: VitalRates, noise: Floats, sd: Rate, varying: Sequence[str] = SURVIVAL_RATES
) -> Iterator[VitalRates]:
    """Each year's rates, with `sd` × `noise` added to the logits of those in `varying`.

    A rate of exactly 0 or 1 stays there.
    """
    if not varying or not np.any(sd):
        yield from [rates] * len(noise)
        return
    runs = noise.shape[-1]
    centre = np.stack([np.broadcast_to(getattr(rates, name), runs) for name in varying])
    against = 1 - centre
    for year in noise:
        odds = centre * np.exp(sd * year)
        yield replace(rates, **dict(zip(varying, odds / (odds + against), strict=True)))


@dataclass(frozen=True, kw_only=True)
class ThreeStageYear(Year):
    """A year of calves, juveniles and adults, in which a female has one daughter at most."""

    rates: VitalRates
    cycle: LifeCycle

    @classmethod
    def with_rates(cls, rates: VitalRates, cycle: LifeCycle) -> "ThreeStageYear":
        """From vital rates that have one value, or one for each run."""
        found = {at: np.asarray(entry) for at, entry in entries(rates, cycle).items()}
        births = {at: found.pop(at) for at in list(found) if at[0] == 0}
        return cls(found, births, rates=rates, cycle=cycle)

    def stochastically(
        self,
        numbers: Floats,
        rng: np.random.Generator,
        spared: Floats | None = None,
        fertility: Rate = 1.0,
    ) -> Floats:
        """As in any year, but the births are binomial among the females that survive."""
        spared, rates = np.ones((3, 1)) if spared is None else spared, self.rates
        weaned, juveniles, adults = (
            rng.binomial(count, getattr(rates, name) * escape)
            for count, name, escape in zip(
                whole_animals(numbers), SURVIVAL_RATES, spared, strict=True
            )
        )
        matured = rng.binomial(juveniles, rates.transition)
        mothers = adults + matured if self.cycle == "age_consistent" else adults
        daughters = rng.binomial(mothers, rates.fecundity * fertility)
        return np.array([daughters, weaned + juveniles - matured, adults + matured], dtype=float)


def project(
    rates: VitalRates,
    start: Floats,
    noise: Floats,
    sd: Rate,
    cycle: LifeCycle = "published",
    varying: Sequence[str] = SURVIVAL_RATES,
) -> Floats:
    """Total females by (year, run), from year 0, when every run starts with `start` by stage."""
    years = (ThreeStageYear.with_rates(it, cycle) for it in yearly_rates(rates, noise, sd, varying))
    return totals_of(trajectories(np.outer(start, np.ones(noise.shape[-1])), years))


def mean_growth(totals: Floats) -> Floats:
    """Each run's λ: (N_T / N_0)^(1 / T). It is 0 for a run that starts with no animal."""
    start = np.where(totals[0] > 0, totals[0], np.inf)
    return np.asarray((totals[-1] / start) ** (1 / (len(totals) - 1)))
