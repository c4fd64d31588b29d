"""The years ahead, as the fitted years over again in a random order."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tohora.arrays import Floats, Ints
from tohora.population.draws import Posterior
from tohora.population.matrices import survivors_and_births, take
from tohora.projection.staged import Year, resampled_years, rounded_at_random, trajectories


@dataclass(frozen=True)
class Future:
    """Runs under the rates of one `period`, with that period's newcomers unless it is `closed`.

    Each run keeps one draw of the posterior. Each of its years is one of that draw's fitted years,
    with survival, calving and newcomers together.
    """

    posterior: Posterior
    period: str
    runs: int
    males: bool = True
    closed: bool = False

    @property
    def draws(self) -> Ints:
        """The draw of each run. The estimate itself is none of them."""
        return 1 + np.arange(self.runs) % (len(self.posterior.start) - 1)

    @property
    def _size(self) -> int:
        stages = self.posterior.rates.stages
        return stages.size if self.males else stages.females

    def start(self, rng: np.random.Generator) -> Floats:
        """Whole animals by (stage, run)."""
        return rounded_at_random(self.posterior.start[self.draws, : self._size].T, rng)

    def years(self, count: int, rng: np.random.Generator) -> Iterator[Year]:
        """The rates of each year ahead."""
        posterior, size, past = self.posterior, self._size, []
        for season in range(posterior.years.size)[posterior.periods[self.period]]:
            rates = take(posterior.rates, slice(None), season)
            survivors, births = (part[:, :size, :size] for part in survivors_and_births(rates))
            past.append(Year.of(survivors, births, rates.arrivals * (not self.closed)))
        return resampled_years(past, self.draws, count, rng)

    def project(self, years: int, rng: np.random.Generator) -> dict[str, Floats]:
        """The `animals`, the `females` and any `mothers` by (year, run), from year 0."""
        stages = self.posterior.rates.stages
        groups = {"animals": stages.age >= 0, "females": stages.female}
        groups |= {"mothers": stages.mother} if stages.calving else {}
        members = np.array(list(groups.values()), dtype=float)[:, : self._size]
        runs = trajectories(self.start(rng), self.years(years, rng), rng)
        totals = [members @ numbers for numbers in runs]
        return dict(zip(groups, np.stack(totals, axis=1), strict=True))
