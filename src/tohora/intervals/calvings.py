"""From sightings to calvings, and the years between them."""

from collections import defaultdict
from collections.abc import Iterable

import pandas as pd

from tohora.intervals.dependence import Seasons, seasons_of_stay
from tohora.intervals.missed_calves import seasons_without_calf


def _calves_seen(sightings: pd.DataFrame) -> dict[tuple[str, int], set[str]]:
    """For each female and season with a calf, the IDs of her calves that are known."""
    with_calf = sightings["calf"] == "yes"
    if "sex" in sightings:
        animal = sightings["individual"]
        males = set(animal[sightings["sex"] == "male"]) - set(animal[sightings["sex"] == "female"])
        with_calf &= ~animal.isin(males)
    if "age_class" in sightings:
        with_calf &= sightings["age_class"] != "calf"
    columns = ["individual", "season", "calf_id"]
    rows = sightings[with_calf].reindex(columns=columns, fill_value="").drop_duplicates()
    calves: dict[tuple[str, int], set[str]] = defaultdict(set)
    for female, season, calf in rows.itertuples(index=False):
        calves[str(female), season] |= {calf} - {""}
    return calves


def _seen_without(sightings: pd.DataFrame, calves: Iterable[tuple[str, int]]) -> Seasons:
    mothers = sightings[sightings["individual"].astype("str").isin({it for it, _ in calves})]
    return {(str(female), season) for female, season in seasons_without_calf(mothers)}


def unnamed_stay(sightings: pd.DataFrame, usual_stay: int | None) -> int:
    """The seasons for which a calf is noted, or 1 where most calves' IDs tell them apart."""
    calves = _calves_seen(sightings)
    if not usual_stay or 2 * sum(map(bool, calves.values())) > len(calves):
        return 1
    return seasons_of_stay(calves.keys(), _seen_without(sightings, calves), usual_stay)


def listed_calvings(animals: pd.DataFrame) -> pd.DataFrame:
    """The calvings that a catalogue's `mother` and `birth` give, as rows like the sightings'."""
    born = animals[animals["birth"].notna() & (animals["mother"] != "")]
    return born.assign(
        individual=born["mother"],
        season=born["birth"].astype("int64"),
        calf="yes",
        calf_id=born["individual"],
    )


def find_calvings(
    sightings: pd.DataFrame,
    min_interval: int = 2,
    usual_stay: int | None = None,
    animals: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """One row for each female and season in which she had a calf with her.

    `sightings` needs `individual`, `season` and `calf` ("yes" when with her calf). Where it has
    `sex` and `age_class`, an animal recorded only as male, and a calf itself, cannot calve.
    A catalogue of `animals` adds the births whose mother it names.

    `yearling` marks a calf seen again, which is no calving. A `calf_id` decides that. Without one,
    it is a record less than `min_interval` years after her last calving. Given the species'
    `usual_stay`, it is also one within the seasons for which these records show calves to stay.
    """
    calves = _calves_seen(sightings)
    without = _seen_without(sightings, calves)
    stay = seasons_of_stay(calves.keys(), without, usual_stay) if usual_stay else 1
    if animals is not None:
        listed = listed_calvings(animals)[["individual", "season", "calf", "calf_id"]]
        for key, ids in _calves_seen(listed).items():
            calves[key] |= ids
    rows, known = [], set[tuple[str, str]]()
    mother, born, is_named = "", 0, False
    for female, season in sorted(calves):
        names = {(female, name) for name in calves[female, season]}
        if female != mother:
            same = False
        elif names and (is_named or names <= known):
            same = names <= known
        else:
            lost = any((female, year) in without for year in range(born + 1, season))
            same = season - born < (min_interval if lost else max(min_interval, stay))
        if not same:
            mother, born, is_named = female, season, False
        is_named |= bool(names)
        known |= names
        rows.append((female, season, same))
    kinds = {"individual": "str", "season": "int64", "yearling": "bool"}
    return pd.DataFrame(rows, columns=list(kinds)).astype(kinds)


def find_intervals(calvings: pd.DataFrame) -> pd.DataFrame:
    """The `years` between each female's successive calvings, in seasons `first` and `second`.

    `calvings` is the table that `find_calvings` gives.
    """
    births = calvings[~calvings["yearling"]].sort_values(["individual", "season"])
    pairs = pd.DataFrame(
        {
            "individual": births["individual"],
            "first": births.groupby("individual")["season"].shift(),
            "second": births["season"],
        }
    )
    pairs = pairs.dropna().astype({"first": "int64"}).reset_index(drop=True)
    return pairs.assign(years=pairs["second"] - pairs["first"])
