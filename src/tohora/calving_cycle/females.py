"""Each female's recorded calvings, from which the model's counts are summed or resampled."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from tohora.arrays import Bools, Floats, Ints
from tohora.calving_cycle.records import CalvingRecords, KnownAges
from tohora.errors import UnsupportedByData

UNKNOWN_BIRTH = -1


@dataclass(frozen=True, eq=False)
class Females:
    """One row for each whale that was recorded calving or was identified as a calf."""

    seasons: Ints
    surveyed: Bools
    names: list[str]
    calved: Bools
    """Whether she was recorded with a calf, by season."""
    born: Ints
    """The index of the season in which she was identified as a calf, or `UNKNOWN_BIRTH`."""
    female: Floats
    """1 for a female, 0 for a male, and the probability of being female for an unsexed calf."""

    @classmethod
    def from_sightings(
        cls,
        calvings: pd.DataFrame,
        surveyed: Ints,
        sightings: pd.DataFrame | None = None,
        female_share: float = 0.5,
    ) -> Self:
        """Build from calvings (columns individual, season) and the years with a survey.

        `sightings`, with age_class and sex as well, adds the whales of known age. The study runs
        from the first season with a calving to the last.
        """
        calvings = calvings[calvings["season"].isin(surveyed)]
        if calvings.empty:
            raise UnsupportedByData("No calving was recorded in a surveyed season.")
        seasons = np.arange(calvings["season"].min(), calvings["season"].max() + 1)
        mothers = calvings["individual"].astype(str)
        calves = _calves(sightings, seasons)
        whales = pd.Index(sorted({*mothers, *calves.index}))
        calved = np.zeros((whales.size, seasons.size), dtype=bool)
        calved[whales.get_indexer(pd.Index(mothers)), calvings["season"] - seasons[0]] = True

        born = (
            (calves["season"] - seasons[0]).reindex(whales, fill_value=UNKNOWN_BIRTH).to_numpy(int)
        )
        # A whale that calves before or in her own birth season has no credible age.
        born = np.where(calved.any(axis=1) & (calved.argmax(axis=1) <= born), UNKNOWN_BIRTH, born)
        sex = calves["sex"].reindex(whales, fill_value="").to_numpy()
        female = np.where(calved.any(axis=1) | (sex == "female"), 1.0, 0.0)
        # Many calves are sexed only by calving later. Counting those alone would count only
        # survivors, so the calves of unknown sex make up the sex ratio.
        unsexed = (born >= 0) & (sex == "") & (female == 0)
        missing = female_share * (born >= 0).sum() - female[born >= 0].sum()
        female[unsexed] = np.clip(missing / max(unsexed.sum(), 1), 0, 1)
        return cls(seasons, np.isin(seasons, surveyed), whales.tolist(), calved, born, female)

    def records(self, copies: Floats | None = None) -> CalvingRecords:
        """The model's counts, with each whale counted `copies` times."""
        copies = np.ones(self.born.size) if copies is None else copies
        counted = self.calved * copies[:, None]
        return CalvingRecords(
            self.seasons,
            self.surveyed,
            calvings=counted.sum(axis=0),
            pairs=np.triu(counted.T @ self.calved, 1),
            known_ages=self._known_ages(copies),
        )

    def resample(self, generator: np.random.Generator) -> CalvingRecords:
        """The counts of as many whales drawn with replacement, each with her whole history."""
        size = self.born.size
        drawn = generator.integers(size, size=size)
        return self.records(np.bincount(drawn, minlength=size).astype(float))

    def _known_ages(self, copies: Floats) -> KnownAges | None:
        known = self.born >= 0
        recruited = known & self.calved.any(axis=1)
        if not recruited.any():
            return None
        ages = (self.calved.argmax(axis=1) - self.born)[recruited]
        marked = np.bincount(self.born[known], (copies * self.female)[known], self.seasons.size)
        first_calvings = np.bincount(ages - ages.min(), copies[recruited])
        observed = np.arange(ages.min(), ages.max() + 1)
        return KnownAges(marked.astype(float), observed, first_calvings.astype(float))


def _calves(sightings: pd.DataFrame | None, seasons: Ints) -> pd.DataFrame:
    """The birth season and sex of each whale identified as a calf during the study."""
    if sightings is None:
        return pd.DataFrame({"season": np.array([], dtype=int), "sex": np.array([], dtype=str)})
    as_calf = sightings[sightings["age_class"] == "calf"]
    born = as_calf["season"].groupby(as_calf["individual"].astype(str)).min()
    born = born[born.isin(seasons)]
    female, male = (
        born.index.isin(sightings["individual"][sightings["sex"] == sex].unique().astype(str))
        for sex in ("female", "male")
    )
    sexes = np.select([female & ~male, male & ~female], ["female", "male"], "")
    return pd.DataFrame({"season": born, "sex": sexes})
