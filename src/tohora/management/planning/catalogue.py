"""A study's records, reduced to what the estimates of interval and survival use."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from tohora.arrays import Bools, Ints
from tohora.calving_cycle.females import Females
from tohora.calving_cycle.records import CalvingRecords
from tohora.intervals.calvings import find_calvings, find_intervals


@dataclass(frozen=True, eq=False)
class Catalogue:
    """`seen` and `calved` are whales by `surveyed` seasons. A whale's calf year is left out."""

    surveyed: Ints
    seen: Bools
    calved: Bools

    @classmethod
    def from_sightings(
        cls,
        sightings: pd.DataFrame,
        surveyed: Ints,
        min_interval: int,
        usual_stay: int | None = None,
    ) -> Self:
        """From rows with individual, season, calf, age_class and sex."""
        rows = sightings[sightings["season"].isin(surveyed) & (sightings["age_class"] != "calf")]
        whale, names = pd.factorize(rows["individual"].astype(str), sort=True)
        seen = np.zeros((names.size, surveyed.size), dtype=bool)
        seen[whale, np.searchsorted(surveyed, rows["season"])] = True
        births = find_calvings(rows, min_interval, usual_stay).query("not yearling")
        mother = names.get_indexer(pd.Index(births["individual"]))
        calved = np.zeros_like(seen)
        calved[mother, np.searchsorted(surveyed, births["season"])] = True
        return cls(surveyed, seen, calved)

    def only(self, seasons: Ints) -> Self:
        """The catalogue as it would be had only these seasons been surveyed."""
        kept = np.isin(self.surveyed, seasons)
        return type(self)(self.surveyed[kept], self.seen[:, kept], self.calved[:, kept])

    @cached_property
    def _calvings(self) -> pd.DataFrame:
        whale, season = np.nonzero(self.calved)
        return pd.DataFrame({"individual": whale, "season": self.surveyed[season]})

    @property
    def intervals(self) -> Ints:
        """The observed calving intervals."""
        return find_intervals(self._calvings.assign(yearling=False))["years"].to_numpy(np.int64)

    @property
    def records(self) -> CalvingRecords:
        """The counts for the calving-cycle model."""
        return Females.from_sightings(self._calvings, self.surveyed).records()

    @property
    def known_alive(self) -> Bools:
        """The seasons strictly between each whale's first and last sightings."""
        so_far = np.cumsum(self.seen, axis=1)
        return np.asarray((so_far > self.seen) & (so_far < so_far[:, -1:]))
