"""From sightings to calvings, and the years between them."""

import pandas as pd


def find_calvings(sightings: pd.DataFrame, min_interval: int = 2) -> pd.DataFrame:
    """One row for each female and season in which she was seen with a calf.

    `sightings` needs `individual`, `season` and `calf` ("yes" when with her calf). Where it has
    `sex` and `age_class`, an animal recorded only as male, and a calf itself, cannot calve.
    `yearling` marks a record less than `min_interval` years after her last calving: it is taken
    as the same calf, so it is no calving.
    """
    with_calf = sightings["calf"] == "yes"
    if "sex" in sightings:
        animal = sightings["individual"]
        males = set(animal[sightings["sex"] == "male"]) - set(animal[sightings["sex"] == "female"])
        with_calf &= ~animal.isin(males)
    if "age_class" in sightings:
        with_calf &= sightings["age_class"] != "calf"
    records = (
        sightings.loc[with_calf, ["individual", "season"]]
        .drop_duplicates()
        .astype({"individual": "str"})
        .sort_values(["individual", "season"], ignore_index=True)
    )
    last_calving: dict[str, int] = {}
    yearling = []
    for female, season in zip(records["individual"], records["season"], strict=True):
        too_soon = female in last_calving and season - last_calving[female] < min_interval
        yearling.append(too_soon)
        if not too_soon:
            last_calving[female] = season
    return records.assign(yearling=pd.Series(yearling, dtype=bool))


def find_intervals(calvings: pd.DataFrame) -> pd.DataFrame:
    """The `years` between each female's successive calvings, in seasons `first` and `second`."""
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
