"""The one verdict on which way numbers are going. No later stage may be surer than it is."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tohora.direction import Direction, Verdict, direction
from tohora.estimate import Estimate
from tohora.population.trajectory import Trajectory, find_trajectory
from tohora.population.vital_rates import RECENT_YEARS, periods
from tohora.scope import Scope


@dataclass(frozen=True)
class Trend:
    """The numbers of the animals in a catalogue's scope, as if the survey had never widened."""

    key: str
    series: dict[int, Estimate]
    since: dict[int, Estimate]
    """The yearly growth from each season up to the last."""

    @classmethod
    def of(cls, estimates: Mapping[tuple[str, str], Estimate], scope: Scope) -> "Trend":
        """From the model's estimates, by their keys and variants in `estimates.csv`."""

        def by_season(name: str) -> dict[int, Estimate]:
            own = ((v, it) for (key, v), it in estimates.items() if key == f"population.{name}")
            return {int(variant): it for variant, it in own if variant.isdigit()}

        name = "comparable_" * bool(by_season(f"comparable_{scope.group}")) + scope.group
        return cls(f"population.{name}", by_season(name), by_season(scope.named("trend")))

    @cached_property
    def trajectory(self) -> Trajectory:
        """Its rises and falls."""
        return find_trajectory(list(self.series.values()), list(self.since.values()))

    def _way(self, position: int) -> Direction:
        growth = list(self.since.values())[position]
        return direction(growth) if growth.is_measured else "unknown"

    @property
    def has_story(self) -> bool:
        """Whether numbers have turned, so that one rate of growth would not describe them."""
        legs, lately = self.trajectory.legs, self.trajectory.lately
        falls_on = not legs and lately == "down" and self._way(0) == "down"
        return len(legs) > 1 or not (lately is None or falls_on)

    @property
    def latest(self) -> int:
        """The position at which the last part of that story starts."""
        path, last = self.trajectory, len(self.series) - 1
        if path.lately:
            return path.since
        return path.turns[-2] if path.turns[-1] == last else path.turns[-1]

    @property
    def verdict(self) -> Verdict:
        """A trend that rests on its priors shows nothing."""
        if not self.since or not next(iter(self.since.values())).is_measured:
            return Verdict()
        years = np.array(list(self.series))
        first = periods(years).get("recent", slice(1, None)).start - 1
        study, recent = self._way(0), self._way(first)
        if not self.has_story:
            # Five years are often too few to show what the whole of a short study does.
            lately = self._way(max(years.size - 1 - RECENT_YEARS, 0))
            return Verdict(study, recent, lately)
        path = self.trajectory
        goes_on = path.turns[-1:] == [years.size - 1]
        now = path.lately or (path.legs[-1] if goes_on else "unknown")
        turned = now != recent and bool({now, recent} & {"up", "down"}) and self.latest > first
        return Verdict(study, recent, now, int(years[self.latest]) if turned else None)
