"""Numbers alive, their growth and their deaths, given the records themselves."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tohora.arrays import Floats, Ints
from tohora.estimate import Estimate
from tohora.population.fit import PopulationFit
from tohora.population.likelihood import Totals
from tohora.population.records import UNKNOWN
from tohora.population.stages import within
from tohora.population.uncertainty import Result, assess
from tohora.population.widening import Bursts

_CERTAIN = 1 - 1e-9


def spans(seasons: int) -> dict[str, int]:
    """The first season of each period over which growth is given. All end with the last season."""
    lately = {f"last_{years}": seasons - 1 - years for years in (10, 5)}
    return {"study": 0} | {name: first for name, first in lately.items() if first >= 0}


def since_each(years: Ints) -> dict[str, int]:
    """The same for the periods that start in each season, by its year."""
    return {str(year): first for first, year in enumerate(years[:-1])}


def numbers(fit: PopulationFit, bursts: Bursts) -> Iterator[Result]:
    """Each season's numbers, then their growth and its trend, then deaths."""
    series = _Series(fit)
    yield from series.by_season()
    yield from series.comparable(bursts.left_out)
    catalogue = fit.design.catalogue
    periods = spans(catalogue.seasons)
    yield from (series.growth("growth", variant, first, ()) for variant, first in periods.items())
    trends = {"trend": "abundance", catalogue.scope.named("trend"): catalogue.scope.group}
    for name, group in trends.items():
        for variant, first in (periods | since_each(catalogue.years)).items():
            best = series.growth(name, variant, first, bursts.left_out, group)
            other = best
            if bursts.either:
                other = series.growth(name, variant, first, bursts.wider, group)
            yield _spanning(best, other.estimate)
            if variant == "study":
                yield replace(other, name=f"{name}_if_immigrants")
    yield from _deaths(fit)


def _spanning(result: Result, other: Estimate) -> Result:
    """The result, with a range that reaches up to that of a higher reading of the same records."""
    own = result.estimate
    return replace(result, estimate=replace(own, upper=max(own.upper or 0, other.upper or 0)))


@dataclass(frozen=True)
class _Series:
    """Arrays whose last axes are (season, group)."""

    fit: PopulationFit

    @cached_property
    def _members(self) -> dict[str, Floats]:
        stages = self.fit.design.stages
        groups = {"abundance": stages.age >= 0, "females": stages.female, "calves": stages.age == 0}
        groups |= {"mothers": stages.mother} if stages.calving else {}
        scope = self.fit.design.catalogue.scope
        groups[scope.group] = within(scope, stages)
        return {name: each.astype(float) for name, each in groups.items()}

    @cached_property
    def groups(self) -> list[str]:
        return [*self._members, "present", *["marked"] * bool(self.fit.design.catalogue.marking)]

    def _grouped(self, totals: Totals) -> Floats:
        alive = totals.alive @ np.column_stack(list(self._members.values()))
        more = np.stack([totals.present, alive[..., 0] - totals.unmarked], axis=-1)
        return np.concatenate([alive, more], axis=-1)

    @cached_property
    def totals(self) -> Floats:
        return self._grouped(self.fit.numbers)

    @cached_property
    def gradients(self) -> Floats:
        return self._grouped(self.fit.gradients)

    @cached_property
    def probabilities(self) -> Floats:
        members = np.column_stack(list(self._members.values()))
        found = self.fit.likelihood.probabilities(self.fit.mode.point, members).sum(axis=1)
        # Every animal in the catalogue is marked.
        return np.concatenate([found, found[..., :1]], axis=-1)

    @cached_property
    def variances(self) -> Floats:
        """What would remain if every parameter were known."""
        likelihood, each = self.fit.likelihood, self.probabilities
        unseen = self._grouped(likelihood.never_seen(self.fit.mode.point))
        return np.asarray(np.tensordot(likelihood.histories.counts, each * (1 - each), 1) + unseen)

    @cached_property
    def known(self) -> Floats:
        counts = self.fit.likelihood.histories.counts
        return np.asarray(np.tensordot(counts, self.probabilities > _CERTAIN, 1))

    def _number(self, name: str, at: tuple[int, int], left_out: Collection[int] = ()) -> Result:
        factor, by_log = self._joined_after(at[0], left_out)
        estimate, share = assess(
            self.fit,
            factor * self.totals[at],
            factor * (self.gradients[:, *at] + self.totals[at] * by_log),
            process_variance=factor**2 * self.variances[at],
            floor=self.known[at],
        )
        return Result(name, str(self.fit.design.catalogue.years[at[0]]), estimate, "animals", share)

    def by_season(self) -> Iterator[Result]:
        for group, name in enumerate(self.groups):
            for season in range(len(self.totals)):
                yield self._number(name, (season, group))

    def comparable(self, left_out: Collection[int]) -> Iterator[Result]:
        """The numbers as if the animals of those bursts had been counted from the start."""
        for name in dict.fromkeys(("abundance", "mothers", self.fit.design.catalogue.scope.group)):
            for season in range(len(self.totals)) if name in self.groups else ():
                yield self._number(
                    f"comparable_{name}", (season, self.groups.index(name)), left_out
                )

    def _joined_after(self, season: int, bursts: Collection[int]) -> tuple[float, Floats]:
        """The factor by which the later bursts raised the numbers, and the gradient of its log."""
        design, point = self.fit.design, self.fit.mode.point
        places = [int(design.positions.of[design.burst_name(it)]) for it in bursts if it > season]
        sizes, gradient = np.exp(point[places]), np.zeros(point.size)
        gradient[places] = sizes / (1 + sizes)
        return float(np.prod(1 + sizes)), gradient

    @cached_property
    def _unseen_throughout(self) -> Floats:
        """By season: the animals never seen that were alive then, and are in the last.

        It is exact for the seasons in `spans`, and interpolated between them.
        """
        never_seen, point = self.fit.likelihood.never_seen, self.fit.mode.point
        seasons = np.arange(len(self.totals))
        firsts = sorted({*spans(seasons.size).values(), seasons.size - 1})
        exact = [never_seen(point, first).alive[-1].sum() for first in firsts]
        return np.asarray(np.interp(seasons, firsts, exact))

    def growth(
        self, name: str, variant: str, first: int, left_out: Collection[int], of: str = "abundance"
    ) -> Result:
        """The yearly multiplier from season `first` to the last, less the bursts `left_out`."""
        histories, group = self.fit.likelihood.histories, self.groups.index(of)
        ends, years = [first, -1], len(self.totals) - 1 - first
        totals, (then, now) = self.totals[ends, group], self.probabilities[:, ends, group].T
        # Alive at both times: a life has no gaps, and its two ends are independent.
        ended = self.fit.design.catalogue.last[histories.examples] < first
        shared = histories.counts @ (np.where(ended, now, then * now) - then * now)
        shared += self._unseen_throughout[first] if of == "abundance" else 0
        process_variance = self.variances[ends, group] @ totals**-2.0 - 2 * shared / totals.prod()
        factor, by_log = self._joined_after(first, left_out)
        growth = (totals[1] / totals[0] / factor) ** (1 / years)
        gradient = growth / years * (self.gradients[:, ends, group] @ ([-1, 1] / totals) - by_log)
        estimate, share = assess(
            self.fit, growth, gradient, process_variance=process_variance * (growth / years) ** 2
        )
        return Result(name, variant, estimate, "per year", share)


def _deaths(fit: PopulationFit) -> Iterator[Result]:
    """The mean a year. Those not found are taken as Poisson, which errs toward a wide interval."""
    catalogue = fit.design.catalogue
    for variant, first in spans(catalogue.seasons).items():
        years = catalogue.seasons - 1 - first
        found = np.sum((catalogue.death > first) & (catalogue.death > UNKNOWN)) / years
        found /= catalogue.sides
        deaths = fit.numbers.deaths[first + 1 :].mean()
        gradient = fit.gradients.deaths[:, first + 1 :].mean(axis=1)
        process_variance = (deaths - found) / years
        for name, value, floor in [
            ("deaths", deaths, found),
            ("deaths_not_found", deaths - found, 0),
        ]:
            estimate, share = assess(
                fit, value, gradient, process_variance=process_variance, floor=floor
            )
            yield Result(name, variant, estimate, "animals a year", share)
