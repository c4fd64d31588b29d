"""A catalogue that lists every birth and every death, and so is counted and not estimated."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from tohora.arrays import Bools, Floats, Ints
from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate
from tohora.population.catalogue import build_catalogue
from tohora.population.numbers import since_each, spans
from tohora.population.records import Catalogue
from tohora.population.uncertainty import Result
from tohora.species import Biology

_WITH_MOTHERS = 0.9
# Under this share of the deaths usual in the species, some must have gone unrecorded.
_FEWEST_DEATHS = 1 / 3
# Births from before the first recorded death by more years than this were worked out afterwards.
_YEARS_WITHOUT_DEATHS = 3


@dataclass(frozen=True)
class Census:
    """One row an animal, with `birth`, `death`, `first_seen`, `mother` and `sex`.

    An animal counts from the season of its birth, and no longer in that of its death.
    """

    animals: pd.DataFrame

    def _column(self, name: str) -> Floats:
        return self.animals[name].to_numpy(dtype=float, na_value=np.nan)

    @cached_property
    def _has_mother(self) -> Bools:
        return (self.animals["mother"] != "").to_numpy() & ~np.isnan(self._column("birth"))

    @cached_property
    def years(self) -> Ints:
        """From the first birth to a known mother, until the last birth or death."""
        births, deaths = self._column("birth")[self._has_mother], self._column("death")
        if not births.size or np.isnan(deaths).all():
            raise UnsupportedByData(
                "There is a catalogue but no sightings, and it cannot be counted as a census, "
                "which needs births with their mothers, and deaths. Add the sightings."
            )
        first = max(births.min(), np.nanmin(deaths) - _YEARS_WITHOUT_DEATHS)
        return np.arange(int(first), int(max(births.max(), np.nanmax(deaths))) + 1)

    @cached_property
    def _entered(self) -> Floats:
        """A newborn's birth, or else the season in which the animal was first known."""
        birth, first = self._column("birth"), self._column("first_seen")
        return np.where(self._has_mother | np.isnan(first), birth, first)

    @cached_property
    def alive(self) -> Bools:
        """By (animal, season)."""
        return ~(self.years < self._entered[:, None]) & ~(
            self.years >= self._column("death")[:, None]
        )

    @property
    def ages(self) -> Floats:
        """Of the animals alive in the last season. An unknown age is NaN."""
        return np.asarray(self.years[-1] - self._column("birth")[self.alive[:, -1]])

    @property
    def has_newcomers(self) -> bool:
        """Whether any animal joined other than by birth."""
        return bool(
            ((self._entered > self.years[0]) & (self._entered != self._column("birth"))).any()
        )

    def require_complete(self, biology: Biology) -> None:
        """Raise `UnsupportedByData` if births or deaths seem to be missing."""
        joined, deaths = self._entered > self.years[0], self._deaths(0)
        usual = (1 - biology.adult_survival) * self.alive[:, :-1].sum()
        if not joined.any() or self._has_mother[joined].mean() < _WITH_MOTHERS:
            why = "many animals join it with no known mother"
        elif deaths < _FEWEST_DEATHS * usual:
            why = f"it lists {deaths} deaths where about {usual:.0f} would be usual"
        else:
            return
        raise UnsupportedByData(
            f"There is a catalogue but no sightings, and it seems to be no full census: {why}. "
            "Add the sightings or, if it does list every birth and death, set "
            "`population.census: true`."
        )

    def _deaths(self, after: int) -> int:
        return int(np.sum(self.alive[:, after:-1] & ~self.alive[:, after + 1 :]))

    def _luck(self, after: int) -> float:
        """The SD of the log of the change since a season, if births and deaths are Poisson."""
        alive = self.alive[:, after:]
        events = np.sum(alive[:, 1:] != alive[:, :-1], axis=0)
        return float(np.sqrt(np.sum(events / np.maximum(alive[:, :-1].sum(axis=0), 1) ** 2)))

    def counts(self) -> Iterator[Result]:
        """What `numbers.numbers` would estimate. A count has no interval."""
        birth, names = self._column("birth"), self.animals["individual"].astype(str)
        first_calf = self.animals.groupby(self.animals["mother"].astype(str))["birth"].min()
        calved = first_calf.reindex(names).to_numpy(dtype=float, na_value=np.nan)
        female = (self.animals["sex"] == "female").to_numpy() | ~np.isnan(calved)
        groups = {"abundance": True, "calves": birth[:, None] == self.years}
        if ((self.animals["sex"] != "") | female).all():
            groups["females"] = female[:, None]
        for name, among in groups.items():
            for year, count in zip(self.years, (self.alive & among).sum(axis=0), strict=True):
                yield Result(
                    name, str(year), Estimate(float(count), basis="counted"), "animals", 0.0
                )
        totals = self.alive.sum(axis=0)
        periods = spans(self.years.size)
        for variant, first in (periods | since_each(self.years)).items():
            if years := self.years.size - 1 - first:
                factor = float(totals[-1] / max(totals[first], 1))
                rate = factor ** (1 / years)
                growth = Estimate(rate, rate * self._luck(first) / years, basis="counted")
                yield Result("trend", variant, growth, "per year", 0.0)
                if variant in periods:
                    deaths = Estimate(self._deaths(first) / years, basis="counted")
                    yield Result("growth", variant, growth, "per year", 0.0)
                    yield Result("deaths", variant, deaths, "animals a year", 0.0)

    def catalogue(self, biology: Biology) -> Catalogue:
        """For the model to give the rates: every living animal is seen in every season."""
        who, when = np.nonzero(self.alive)
        rows = (
            self.animals.iloc[who][["individual", "sex"]]
            .astype(str)
            .assign(season=self.years[when])
        )
        born = self.animals[self._has_mother]
        calvings = pd.MultiIndex.from_arrays([born["mother"].astype(str), born["birth"]])
        calved = pd.MultiIndex.from_frame(rows[["individual", "season"]]).isin(calvings)
        sightings = rows.assign(calf=np.where(calved, "yes", "no"), age_class="")
        seasons = pd.DataFrame({"season": self.years, "surveyed": True})
        joined_later = (self._entered > self.years[0]) & (self._entered != self._column("birth"))
        known = self.animals.assign(
            birth=self.animals["birth"].mask(joined_later), first_seen=np.nan
        )
        return replace(build_catalogue(sightings, seasons, biology, known), complete=True)
