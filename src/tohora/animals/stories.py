"""What the records say of each animal."""

from collections.abc import Iterable
from itertools import groupby, pairwise

import numpy as np
import pandas as pd

PRESUMED_DEAD, DUE = 0.05, 0.25
"""The probability of being alive under which an animal is listed as dead, and that of a calf from
which she is listed as due."""


def ranges(rows: Iterable[int]) -> str:
    """`2-5, 7, 9-12`."""
    runs = groupby(enumerate(sorted(set(rows))), key=lambda pair: pair[1] - pair[0])
    ends = [[row for _, row in run] for _, run in runs]
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in ends)


def rows_in_words(places: Iterable[tuple[str, str, int]]) -> str:
    """From each row's file, sheet and number."""
    words = []
    for (file, sheet), own in groupby(sorted(set(places)), key=lambda it: it[:2]):
        rows = [it[2] for it in own]
        words.append(
            f"{file}{f', sheet {sheet}' * bool(sheet)}, row{'s' * (len(rows) > 1)} {ranges(rows)}"
        )
    return "; ".join(words)


def places_of(rows: pd.DataFrame) -> list[tuple[str, str, int]]:
    """Each row's file, sheet and number."""
    return list(zip(*(rows[it].tolist() for it in ("file", "sheet", "row")), strict=True))


def timelines(sightings: pd.DataFrame, calvings: pd.DataFrame) -> pd.DataFrame:
    """A row for each season in which an animal was seen."""
    keys = ["individual", "season"]
    rows = sightings.astype({"individual": str}).sort_values(keys, kind="stable")
    starts = np.flatnonzero(~rows.duplicated(keys))
    parts = [slice(*ends) for ends in pairwise([*starts, len(rows)])]
    dates, places, sources = rows["date"].tolist(), rows["location"].tolist(), places_of(rows)
    found = rows[keys].take(starts).reset_index(drop=True)
    return found.assign(
        days=[len(set(dates[it]) - {""}) or np.nan for it in parts],
        with_calf=pd.MultiIndex.from_frame(found).isin(pd.MultiIndex.from_frame(calvings[keys])),
        places=["; ".join(sorted(set(places[it]) - {""})) for it in parts],
        source=[rows_in_words(sources[it]) for it in parts],
    )


def _agreed(rows: pd.DataFrame, column: str) -> "pd.Series[str]":
    """Each animal's value, if its rows give only one."""
    pairs = rows.loc[rows[column] != "", ["individual", column]].astype(str).drop_duplicates()
    return pairs.drop_duplicates("individual", keep=False).set_index("individual")[column]


def recorded(
    sightings: pd.DataFrame, catalogue: pd.DataFrame, calvings: pd.DataFrame, seasons: pd.DataFrame
) -> pd.DataFrame:
    """Indexed by ID, for each animal that is seen or listed. `seasons` is from `timelines`."""
    listed = catalogue.astype({"individual": str}).set_index("individual")
    seen = seasons.groupby("individual").agg(
        first_seen=("season", "min"),
        last_seen=("season", "max"),
        seasons=("season", "size"),
        days=("days", "sum"),
    )
    found = seen.reindex(seen.index.union(listed.index))
    calves = calvings.astype({"individual": str}).groupby("individual")["season"]
    young = sightings[sightings["age_class"] == "calf"].astype({"individual": str})
    found["first_seen"] = np.fmin(
        found["first_seen"], listed["first_seen"].astype(float).reindex(found.index)
    )
    found["birth"] = (
        listed["birth"].astype(float).combine_first(young.groupby("individual")["season"].min())
    )
    found["death"], found["calves"], found["last_calf"] = (
        listed["death"],
        calves.size(),
        calves.max(),
    )
    for name in ("sex", "mother"):
        found[name] = _agreed(catalogue, name).combine_first(_agreed(sightings, name))
    found["sex"] = found["sex"].where(found["calves"].isna(), "female")
    found["source"] = pd.Series(
        [rows_in_words([it]) for it in places_of(listed)], listed.index, str
    )
    # With no date or no calving on record, a 0 would say more than the records do.
    found["days"] = found["days"].where(found["days"] > 0)
    counts = ["seasons", "calves"] if len(calvings) else ["seasons"]
    blanks = dict.fromkeys(counts, 0) | dict.fromkeys(["sex", "mother", "source"], "")
    return found.rename_axis("individual").fillna(blanks)
