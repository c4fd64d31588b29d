"""Many runs of the matrix at once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from tohora.arrays import Floats
from tohora.matrix.life_cycle import SURVIVAL_RATES, LifeCycle, Rate, VitalRates, entries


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


def project(
    rates: VitalRates,
    start: Floats,
    noise: Floats,
    sd: Rate,
    cycle: LifeCycle = "published",
    varying: Sequence[str] = SURVIVAL_RATES,
) -> Floats:
    """Total females by (year, run), from year 0, when every run starts with `start` by stage."""
    years, _, runs = noise.shape
    totals = np.empty((years + 1, runs))
    totals[0] = start.sum()
    numbers: list[Rate] = list(start)
    for year, current in enumerate(yearly_rates(rates, noise, sd, varying), start=1):
        following: list[Rate] = [0.0, 0.0, 0.0]
        for (row, column), entry in entries(current, cycle).items():
            following[row] = following[row] + entry * numbers[column]
        numbers = following
        totals[year] = numbers[0] + numbers[1] + numbers[2]
    return totals


def mean_growth(totals: Floats) -> Floats:
    """Each run's λ: (N_T / N_0)^(1 / T). It is 0 for a run that starts with no animal."""
    start = np.where(totals[0] > 0, totals[0], np.inf)
    return np.asarray((totals[-1] / start) ** (1 / (len(totals) - 1)))
