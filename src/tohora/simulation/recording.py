"""How a catalogue departs from its survey: marks, sides, grades, a backlog and older calves."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from tohora.arrays import Bools, Ints
from tohora.simulation.life_history import require_probabilities
from tohora.simulation.population import Population

UNIDENTIFIED = ["season", "date", "age_class", "side", "quality", "location", "distinctiveness"]
UNIDENTIFIED += ["animals", "in_group"]


def _group_counts(rows: pd.DataFrame) -> pd.DataFrame:
    """Each day's animals as one group, with every calf that is noted beside its mother."""
    named = rows[rows["age_class"] == "calf"].assign(distinctiveness="unmarked", animals=-1.0)
    noted = rows[rows["calf"] == "yes"].assign(distinctiveness="unmarked", animals=1.0)
    counts = pd.concat([rows.assign(animals=1.0), noted, named])
    counts = counts.groupby(["season", "date", "distinctiveness"], as_index=False)[
        ["animals"]
    ].sum()
    return counts.reindex(columns=UNIDENTIFIED, fill_value="").assign(
        in_group=True, animals=counts["animals"]
    )


@dataclass(frozen=True)
class Recording:
    """With the defaults, the catalogue is as the survey made it."""

    marking: float = 1
    """The yearly probability that an unmarked animal gains marks. A calf has half of it."""
    never_marked: float = 0
    """The share of the animals that never gain any."""
    in_groups: bool = False
    """Whether the unmarked are known from counts of each day's animals, and have no rows."""
    both_sides: float = 1
    """The probability that a sighting shows both sides, which joins an animal's two IDs."""
    left_side: float = 0.5
    """The probability that any other sighting shows the left."""
    poor: float = 0
    """The share of the photographs that are poor."""
    poor_missed: float = 0
    """The probability that a poor photograph gets an ID of its own."""
    unmatched: float = 0
    """The share of all rows that never get an ID."""
    backlog: int = 0
    """The last seasons, whose new animals have no IDs yet."""
    backlog_matched: float = 0
    """The share of those animals that have one nonetheless."""
    calf_stays: int = 1
    """The seasons for which a living calf is noted beside its mother. With 0, none ever is."""

    def __post_init__(self) -> None:
        whole = ("in_groups", "backlog", "calf_stays")
        require_probabilities(**{name: it for name, it in vars(self).items() if name not in whole})

    def _unmarked(self, whale: Ints, age: Ints, generator: np.random.Generator) -> Bools:
        count = whale.max() + 1
        at_age = generator.geometric(self.marking, count) * (
            generator.random(count) > self.marking / 2
        )
        return np.asarray(
            (age < at_age[whale]) | (generator.random(count) < self.never_marked)[whale]
        )

    def _with_older_calves(self, population: Population, whale: Ints, season: Ints) -> Bools:
        stays = np.zeros((population.born.size, population.seasons + self.calf_stays), dtype=bool)
        calves = np.flatnonzero(population.mother >= 0)
        cows, earlier = population.earlier_calvings
        for age in range(1, self.calf_stays):
            alive = calves[population.last_alive[calves] >= population.born[calves] + age]
            stays[population.mother[alive], population.born[alive] + age] = True
            stays[cows[earlier + age >= 0], (earlier + age)[earlier + age >= 0]] = True
        return np.asarray(stays[whale, season])

    def _by_side(self, rows: pd.DataFrame, generator: np.random.Generator) -> pd.DataFrame:
        one = 1 - self.both_sides
        probabilities = {"both": self.both_sides, "left": one * self.left_side}
        side = generator.choice(
            [*probabilities, "right"],
            len(rows),
            p=[*probabilities.values(), one * (1 - self.left_side)],
        )
        joined = rows["individual"].isin(rows["individual"][side == "both"])
        ids = rows["individual"].where(joined | (side == "left"), rows["individual"] + "b")
        return rows.assign(side=side, individual=ids, mother="")

    def _graded(self, rows: pd.DataFrame, generator: np.random.Generator) -> pd.DataFrame:
        poor = generator.random(len(rows)) < self.poor
        missed = poor & (generator.random(len(rows)) < self.poor_missed)
        ids = rows["individual"].where(~missed, "POOR" + rows.index.astype("str"))
        return rows.assign(quality=np.where(poor, "poor", "good"), individual=ids)

    def _waiting(self, rows: pd.DataFrame, last: int, generator: np.random.Generator) -> Bools:
        """The rows of the marked animals that have no ID."""
        first = rows.groupby("individual")["season"].transform("min")
        number, names = pd.factorize(rows["individual"])
        late = (first > last - self.backlog) & (
            generator.random(len(names)) >= self.backlog_matched
        )[number]
        return np.asarray(late | (generator.random(len(rows)) < self.unmatched))

    def apply(
        self,
        sightings: pd.DataFrame,
        whale: Ints,
        population: Population,
        first_season: int,
        generator: np.random.Generator,
    ) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The sightings that have an ID, and the animals that have none. `whale` is by sighting."""
        season = sightings["season"].to_numpy() - first_season
        rows = sightings.astype({name: "str" for name in sightings if name != "season"})
        rows["calf"] = rows["calf"].mask(self._with_older_calves(population, whale, season), "yes")
        if not self.calf_stays:
            rows[["calf", "age_class", "mother"]] = ""
        rows["distinctiveness"] = ""
        if self.marking < 1 or self.never_marked:
            unmarked = self._unmarked(whale, season - population.born[whale], generator)
            rows["distinctiveness"] = np.where(unmarked, "unmarked", "marked")
        if self.poor:
            rows = self._graded(rows, generator)
        others, rows = (rows[(rows["distinctiveness"] == "unmarked") == it] for it in (True, False))
        if self.both_sides < 1:
            rows = self._by_side(rows, generator)
        waiting = self._waiting(rows, first_season + population.seasons - 1, generator)
        unidentified = pd.concat([others, rows[waiting]]).assign(animals=1.0, in_group=False)
        if self.in_groups:
            unidentified, rows = (
                _group_counts(pd.concat([others, rows])),
                rows.assign(distinctiveness=""),
            )
        return rows[~waiting].reset_index(drop=True), unidentified[UNIDENTIFIED].reset_index(
            drop=True
        )
