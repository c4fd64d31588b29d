"""From the population model's results to the runs that the criteria are judged on."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tohora.arrays import Floats
from tohora.estimate import Estimate
from tohora.population.draws import Posterior, on_log_scale
from tohora.population.uncertainty import Result
from tohora.projection.future import BEYOND_ANY_POPULATION, Future
from tohora.status.criteria import HORIZON, Runs
from tohora.status.maturity import mature_animals

# How well a species' usual age at first calving is taken to hold for one population, as a CV.
_BORROWED_AGE_CV = 0.1


@dataclass(frozen=True)
class Evidence:
    """A fitted population. Arrays by draw have the best value first."""

    posterior: Posterior
    results: dict[tuple[str, str], Result]
    age: Floats
    """The age from which an animal is mature."""
    census_ages: Floats | None = None
    """The age of each animal of a census. One whose age is unknown counts as mature."""

    @classmethod
    def of(
        cls,
        posterior: Posterior,
        results: Iterable[Result],
        usual_age: float,
        rng: np.random.Generator,
        stated_age: float | None = None,
    ) -> "Evidence":
        """The age is the stated one, or else the model's at first calving, or else the usual."""
        found = cls(posterior, {(it.name, it.variant): it for it in results}, np.empty(0))
        normal = np.append(0, rng.standard_normal(len(posterior.start) - 1))
        if stated_age is not None:
            return replace(found, age=np.full(normal.size, stated_age))
        if own := found.measured("age_at_first_calving"):
            return replace(found, age=on_log_scale(own, normal))
        return replace(found, age=usual_age * np.exp(_BORROWED_AGE_CV * normal))

    def measured(self, name: str, variant: str = "") -> Estimate | None:
        """One of the model's results, unless it is assumed."""
        result = self.results.get((name, variant))
        return result.estimate if result and result.estimate.is_measured else None

    def _by_season(self, name: str) -> Floats:
        return np.array(
            [self.results[name, str(it)].estimate.estimate for it in self.posterior.years]
        )

    @cached_property
    def mature(self) -> Floats:
        """By draw. Calves from before a survey widened are raised to match today's survey."""
        if self.census_ages is not None:
            return np.asarray((~(self.census_ages < self.age[:, None])).sum(axis=1), dtype=float)
        calves = self._by_season("calves")
        if ("comparable_abundance", str(self.posterior.years[-1])) in self.results:
            calves *= self._by_season("comparable_abundance") / self._by_season("abundance")
        growth = self.results["trend", "study"].estimate.estimate
        # Ages are whole years, so an age is reached at the next one: on average, half a year later.
        reached = np.ceil(self.age)
        reached[0] = self.age[0] + 0.5 if np.ptp(self.age) else reached[0]
        return mature_animals(self.posterior, calves, reached, growth)

    def runs(
        self, period: str, count: int, generation: float, is_falling: bool, rng: np.random.Generator
    ) -> Runs:
        """The future under a period's rates, and the past by the trend since each season."""
        future = Future(self.posterior, period, count, ceiling=BEYOND_ANY_POPULATION)
        numbers, normal = future.project(HORIZON, rng), rng.standard_normal(count)
        *seasons, last = self.posterior.years.tolist()
        past = [
            on_log_scale(self.results["trend", str(season)].estimate, normal) ** (season - last)
            for season in seasons
        ]
        return Runs(
            self.mature[future.draws],
            np.full(count, generation),
            np.reshape(past, (-1, count)),
            numbers["animals"] / np.maximum(numbers["animals"][0], 1),
            numbers["females"],
            is_falling,
        )
