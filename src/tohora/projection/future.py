"""The years ahead, as the fitted years over again in a random order."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from tohora.arrays import Floats, Ints
from tohora.population.draws import Posterior
from tohora.population.matrices import survivors_and_births, take
from tohora.population.stages import within
from tohora.projection.staged import Year, resampled_years, rounded_at_random, trajectories
from tohora.scope import Scope

BEYOND_ANY_POPULATION = 1e9
"""A `ceiling` that changes no conclusion."""


def group_of(scope: Scope) -> str:
    """The name of a catalogue's own animals among the projected ones."""
    return "animals" if scope.is_whole else scope.group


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
    ceiling: float | None = None
    """A number of animals at which growth is held, so that a long run can still be counted."""

    scope: Scope = field(default_factory=Scope)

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

    @cached_property
    def _past(self) -> list[Year]:
        posterior, size, past = self.posterior, self._size, []
        for season in range(posterior.years.size)[posterior.periods[self.period]]:
            rates = take(posterior.rates, slice(None), season)
            survivors, births = (part[:, :size, :size] for part in survivors_and_births(rates))
            past.append(Year.of(survivors, births, rates.arrivals * (not self.closed)))
        return past

    def years(
        self, count: int, rng: np.random.Generator, hazard: Floats | None = None
    ) -> Iterator[Year]:
        """The rates of each year ahead. `hazard` is each draw's factor on the hazard of death."""
        past = self._past if hazard is None else [it.with_hazard(hazard) for it in self._past]
        return resampled_years(past, self.draws, count, rng)

    def _held(self, numbers: Floats) -> tuple[Floats, float]:
        spared = np.ones((len(numbers), 1))
        if self.ceiling is None:
            return spared, 1.0
        return spared * self.ceiling / np.maximum(numbers.sum(axis=0), self.ceiling), 1.0

    def project(
        self, years: int, rng: np.random.Generator, hazard: Floats | None = None
    ) -> dict[str, Floats]:
        """The `animals`, `females`, any `mothers` and the scope's group, by (year, run)."""
        stages = self.posterior.rates.stages
        groups = {"animals": stages.age >= 0, "females": stages.female}
        groups |= {"mothers": stages.mother} if stages.calving else {}
        groups[group_of(self.scope)] = within(self.scope, stages)
        members = np.array(list(groups.values()), dtype=float)[:, : self._size]
        runs = trajectories(self.start(rng), self.years(years, rng, hazard), rng, self._held)
        totals = [members @ numbers for numbers in runs]
        return dict(zip(groups, np.stack(totals, axis=1), strict=True))
