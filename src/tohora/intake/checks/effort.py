"""Which seasons were surveyed, with what effort, and what each yielded."""

import datetime
from pathlib import Path

import numpy as np
import pandas as pd

from tohora.intake.cells.coded import among, repeats, row_keys
from tohora.intake.cells.dates import Calendar, parse_season
from tohora.intake.checks.filters import season_rules
from tohora.intake.findings import Doubt, Error, Findings
from tohora.intake.formats.side_table import collect_side_table
from tohora.intake.settings import Filters
from tohora.intake.tables import EFFORT
from tohora.places.sites import place_key
from tohora.tables.sightings import PLACE_EFFORT, SEASONS
from tohora.tables.store import conform
from tohora.tables.table import BOOL, TEXT, Column

# With fewer of its records dated, the days of a season would be undercounted.
_DATED_SHARE = 0.5
_AMOUNT = Column("float", optional=True, minimum=0)
# The first of these that the file has is the effort.
_MEASURES = ("effort", "survey_days", "days", "survey_hours", "hours", "surveys")
_ALIASES = {
    "season": ("year",),
    "location": ("place", "site", "area", "region", "subregion", "island", "locality"),
    "survey_days": ("days surveyed", "effort days", "field days", "boat days", "days of effort"),
    "survey_hours": ("hours surveyed", "effort hours"),
}
_COLUMNS = {"season": TEXT, "location": TEXT, "surveyed": BOOL} | dict.fromkeys(_MEASURES, _AMOUNT)


def _read_effort(path: Path, findings: Findings) -> pd.DataFrame:
    """`location`, `surveyed` and `effort`, indexed by season."""
    file = f"data/{path.name}"
    table = collect_side_table(
        path,
        _COLUMNS,
        findings,
        file=file,
        optional=_COLUMNS.keys() - {"season"},
        aliases=_ALIASES,
    )
    seasons = pd.Index([parse_season(cell) or 0 for cell in table["season"]], dtype="int64")
    calendar = Calendar(datetime.date.today())
    faults = np.array([calendar.fault_of(it, seasons) for it in seasons], dtype=object)
    seasons = seasons.where(faults == "", 0)
    places = table.get("location", pd.Series("", index=table.index, dtype="str"))
    repeated = pd.MultiIndex.from_arrays([seasons, places.map(place_key)]).duplicated() & (
        seasons > 0
    )
    unit = "season and place" if "location" in table else "season"
    for rows, problem, remedy in (
        (seasons == 0, faults[seasons == 0], "Write a year such as 2008."),
        (
            repeated,
            f"An earlier row has this {unit}.",
            f"Give each {unit} one row, with its total.",
        ),
    ):
        findings.add(
            Error.VALUE,
            problem,
            remedy,
            file=file,
            row=table["row"].to_numpy()[rows],
            column="season",
            value=table["season"][rows],
        )
    measure = next((name for name in _MEASURES if name in table), None)
    effort = table[measure] if measure else pd.Series(np.nan, index=table.index)
    surveyed = table.get("surveyed", effort != 0)
    stated = pd.DataFrame(
        {"location": places, "surveyed": surveyed, "effort": effort, "row": table["row"]}
    )
    return stated.set_axis(seasons)[(seasons > 0) & ~repeated]


def _by_place(
    stated: pd.DataFrame, sightings: pd.DataFrame, file: str, findings: Findings
) -> pd.DataFrame:
    """The PLACE_EFFORT table."""
    rows = stated[(stated["location"] != "") & stated["effort"].notna()]
    known = rows["location"].map(place_key).isin({*map(place_key, sightings["location"].unique())})
    strange = rows[~known].drop_duplicates("location")
    findings.add(
        Doubt.EFFORT,
        "No sighting has this place, so its effort counts only toward the season's.",
        "Spell it as the sightings do, unless no animal was ever found there.",
        file=file,
        row=strange["row"].to_numpy(),
        value=strange["location"],
    )
    return conform(PLACE_EFFORT, rows[known].reset_index(names="season"))


def _yields(sightings: pd.DataFrame, seasons: pd.Index) -> pd.DataFrame:
    """The counts of the effort table, indexed by season."""
    with_calf = among(sightings["calf"], "yes")
    adult_female = among(sightings["age_class"], "adult") & among(sightings["sex"], "female")
    # The sightings are sorted, so those of one animal in one season stand together.
    starts = np.flatnonzero(~repeats(row_keys(sightings, ["individual", "season"])))
    seen = sightings[["individual", "season"]].take(starts)
    seen["calf"] = np.logical_or.reduceat(with_calf, starts)
    seen["mature"] = np.logical_or.reduceat(with_calf | adult_female, starts)
    seen["mature"] = seen.groupby("individual", observed=True)["mature"].cummax()
    seen["new"] = ~repeats(row_keys(seen, ["individual"]))
    dated = ~among(sightings["date"], "")
    days = sightings["season"][dated & ~repeats(row_keys(sightings, ["date"]))]
    totals = sightings["season"].value_counts()
    mostly_dated = sightings["season"][dated].value_counts() / totals >= _DATED_SHARE
    counts = pd.DataFrame(
        {
            "sightings": totals,
            "individuals": seen["season"].value_counts(),
            "new_individuals": seen.groupby("season")["new"].sum(),
            "mature_females": seen.groupby("season")["mature"].sum(),
            "with_calf": seen.groupby("season")["calf"].sum(),
        }
    ).reindex(seasons, fill_value=0)
    return counts.assign(
        catalogue=counts["new_individuals"].cumsum(),
        days_with_records=days.value_counts().where(mostly_dated),
    )


def tabulate_effort(
    sightings: pd.DataFrame, path: Path | None, filters: Filters, findings: Findings
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The SEASONS, EFFORT and PLACE_EFFORT tables.

    A season is surveyed if it has a record, or if the effort file at `path` says that it was.
    """
    stated = pd.DataFrame({"surveyed": [], "effort": []}).astype({"surveyed": bool})
    by_place = conform(PLACE_EFFORT, pd.DataFrame())
    if path:
        rows = _read_effort(path, findings)
        by_place, by_season = (
            _by_place(rows, sightings, f"data/{path.name}", findings),
            rows.groupby(level=0),
        )
        stated = by_season[["effort"]].sum(min_count=1).assign(surveyed=by_season["surveyed"].any())
    if sightings.empty:
        return conform(SEASONS, pd.DataFrame()), conform(EFFORT, pd.DataFrame()), by_place
    listed = stated.index[stated["surveyed"]].to_numpy(dtype=np.int64)
    recorded = sightings["season"].unique()
    for season in np.setdiff1d(recorded, listed) if path and len(stated) else ():
        findings.add(
            Doubt.EFFORT,
            "This season has records but is not listed as surveyed. "
            "It is taken as surveyed, with unknown effort.",
            "Add it to the file, or leave its records out with filters.exclude_seasons.",
            file=f"data/{path.name}" if path else "",
            column="season",
            value=str(season),
        )
    for rule in season_rules(listed.copy(), filters):
        listed = np.where(rule.fails, 0, listed)
    listed = listed[listed > 0]
    surveyed = np.union1d(recorded, listed)
    seasons = pd.RangeIndex(surveyed[0], surveyed[-1] + 1, name="season")
    table = _yields(sightings, seasons).assign(
        surveyed=seasons.isin(surveyed), stated_effort=stated["effort"].reindex(listed)
    )
    has_effort = stated["effort"].notna().any()
    effort = table["stated_effort" if has_effort else "days_with_records"]
    table = table.assign(effort=effort).reset_index()
    return conform(SEASONS, table), conform(EFFORT, table), by_place


def empty_last_seasons(
    sightings: pd.DataFrame, unidentified: pd.DataFrame, seasons: pd.DataFrame
) -> list[int]:
    """Those after the last record of any animal, whether or not it has an ID."""
    last = max([sightings["season"].max(), *unidentified["season"]])
    return [int(it) for it in seasons["season"][seasons["surveyed"] & (seasons["season"] > last)]]


def not_known_dead(sightings: pd.DataFrame, animals: pd.DataFrame, season: int) -> int:
    """How many of the identified animals have no death on record up to this season."""
    last_seen = sightings.groupby(sightings["individual"].astype(str))["season"].max()
    deaths = animals.set_index(animals["individual"].astype(str))["death"].astype(float)
    return int((~deaths.reindex(last_seen.index).between(last_seen, season)).sum())
