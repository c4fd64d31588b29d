"""Capture histories from cleaned sightings."""

import numpy as np
import pandas as pd

from tohora.arrays import Bools, Ints
from tohora.errors import UnsupportedByData
from tohora.recapture.checks.sample import without_dependent_calves
from tohora.recapture.checks.strays import first_survey
from tohora.recapture.encounters import Encounters, Group, Histories, Occasions
from tohora.recapture.states.by_season import SeasonStates

# Above this share of undated animal-seasons, the dates no longer describe the study.
_MOST_UNDATED = 0.02
EVERY_DAY = 366
"""So many secondary surveys that no two days of a season are pooled."""


def without_strays(
    sightings: pd.DataFrame, seasons: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame, list[str]]:
    """The sightings and seasons from the first real survey on, and a note of what is lost."""
    start = first_survey(sightings)
    if not (strays := int((sightings["season"] < start).sum())):
        return sightings, seasons, []
    note = f"The seasons before {start} have few records, {strays:,} in all, and are no occasions."
    return sightings[sightings["season"] >= start], seasons[seasons["season"] >= start], [note]


def evenly_surveyed(
    sightings: pd.DataFrame, seasons: pd.DataFrame, unsurveyed: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame, list[str]]:
    """The sightings and seasons in which every animal could be seen, and a note of what is lost.

    The models give all animals the same occasions. So either the animals that lacked a survey go,
    or the seasons that they lacked: whichever leaves more resightings.
    """
    if unsurveyed.empty:
        return sightings, seasons, []

    def resightings(rows: pd.DataFrame) -> int:
        return len(rows.drop_duplicates(["individual", "season"])) - rows["individual"].nunique()

    animals, gaps = unsurveyed["individual"].unique(), sorted(unsurveyed["season"].unique())
    covered = sightings[~sightings["individual"].isin(animals)]
    shared = sightings[~sightings["season"].isin(gaps)]
    if resightings(covered) >= resightings(shared):
        note = (
            f"The {len(animals):,} animals that had no survey in some seasons are left out, so "
            "the estimates, and any abundance, are of the others alone."
        )
        return covered, seasons, [note]
    note = f"Some animals had no survey in {', '.join(map(str, gaps))}, so that is no occasion."
    return shared, seasons[~seasons["season"].isin(gaps)], [note]


def build_encounters(
    sightings: pd.DataFrame,
    seasons: pd.DataFrame,
    secondaries: int = 5,
    states: SeasonStates | None = None,
) -> Encounters:
    """One occasion for each surveyed season, and one group for each sex, unknown included.

    `sightings` and `seasons` are as in `results/validation/`. `states` gives the sightings' states,
    for a multistate model.

    Dependent calves are left out in their birth season. Where sightings are dated, each season's
    survey days are pooled in order into at most `secondaries` surveys for the robust design.
    """
    surveyed = seasons[seasons["surveyed"]].sort_values("season")
    years = surveyed["season"].to_numpy()
    records = without_dependent_calves(sightings[sightings["season"].isin(years)])
    if records.empty:
        raise UnsupportedByData("There are no sightings of animals other than dependent calves.")
    if (records["calf"] == "yes").all():
        raise UnsupportedByData(
            "Every record is a calving, and a female cannot be seen in the years between calves. "
            "Capture-recapture needs all sightings; the calving-cycle model suits these data."
        )
    animal, names = pd.factorize(records["individual"], sort=True)
    occasion = np.searchsorted(years, records["season"].to_numpy())

    def marks(rows: Bools, column: Ints, width: int) -> Bools:
        matrix = np.zeros((len(names), width), dtype=bool)
        matrix[animal[rows], column[rows]] = True
        return matrix

    seen = marks(np.ones(animal.size, dtype=bool), occasion, years.size)
    with_calf = (records["calf"] == "yes").to_numpy()
    calf = marks(with_calf, occasion, years.size) if with_calf.any() else None
    primary, secondary = None, None
    dated = (records["date"] != "").to_numpy()
    if marks(dated, occasion, years.size).sum() >= (1 - _MOST_UNDATED) * seen.sum():
        # A season with no date at all counts as one survey.
        dated = dated | ~np.isin(occasion, occasion[dated])
        survey, primary = _surveys(records["date"], occasion, dated, secondaries)
        secondary = marks(dated, survey, primary.size)
        if np.unique(primary).size < years.size:
            primary, secondary = None, None

    effort = surveyed["effort"].to_numpy(dtype=float)
    covariates = {"effort": effort} if np.isfinite(effort).any() else {}
    state, unwatched = None, None
    if states is not None:
        table, state = states.table[states.table["season"].isin(years)], np.zeros(seen.shape, int)
        cells = (
            names.get_indexer(pd.Index(table["individual"])),
            np.searchsorted(years, table["season"]),
        )
        state[cells] = table["state"]
        if states.areas:
            unwatched = ~(state[..., None] == 1 + np.arange(len(states.names))).any(axis=0)
    everyone = Histories(seen, np.ones(len(names)), calf, secondary, state)
    sexes = _sexes(sightings, names)
    groups = tuple(
        Group.of(everyone.rows(sexes == sex), {"sex": sex})
        for sex in ("female", "male", "unknown")
        if (sexes == sex).any()
    )
    occasions = Occasions(years.astype(float), True, covariates, primary, unwatched)
    return Encounters(occasions, groups, states.names if states else ()).trimmed()


def _surveys(dates: "pd.Series[str]", occasion: Ints, dated: Bools, most: int) -> tuple[Ints, Ints]:
    """The secondary survey of each dated record, and the occasion of each survey."""
    day, days = pd.factorize(dates.astype(str), sort=True)
    pairs, which = np.unique(occasion[dated] * len(days) + day[dated], return_inverse=True)
    owner = pairs // len(days)
    count = np.bincount(owner)[owner]
    rank = np.arange(pairs.size) - np.searchsorted(owner, owner)
    blocks, block = np.unique(
        owner * most + rank * np.minimum(count, most) // count, return_inverse=True
    )
    survey = np.zeros(occasion.size, dtype=np.int64)
    survey[dated] = block[which]
    return survey, blocks // most


def _sexes(sightings: pd.DataFrame, names: "pd.Index[str]") -> np.ndarray:
    """An animal with a calf is female. One recorded as both sexes is unknown."""
    ids = sightings["individual"]
    female = names.isin(ids[(sightings["sex"] == "female") | (sightings["calf"] == "yes")])
    male = names.isin(ids[sightings["sex"] == "male"])
    return np.where(female == male, "unknown", np.where(female, "female", "male"))
