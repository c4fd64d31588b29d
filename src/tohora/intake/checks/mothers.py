"""Calvings that are known from the row of the calf."""

import numpy as np
import pandas as pd

from tohora.intake.cells.coded import among, constant, overwrite, repeats, row_keys, stack
from tohora.intake.checks.duplicates import CONTENT
from tohora.intake.findings import Doubt, Findings
from tohora.intake.layout.source import AS_MOTHER


def mark_calves(records: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    """Take an animal of no stated age for a calf where its first season's rows name its mother.

    Later rows often name her too, and show no calving.
    """
    unaged = ~among(records["mother"], "") & among(records["age_class"], "")
    if not unaged.any():
        return records
    first = records.groupby("individual", observed=True)["season"].transform("min")
    seasons = row_keys(records, ["individual", "season"])
    older = among(records["age_class"], "juvenile", "adult")
    assumed = unaged & (records["season"] == first).to_numpy() & ~np.isin(seasons, seasons[older])
    unproven = assumed & ~np.isin(seasons, seasons[among(records["age_class"], "calf")])
    findings.add_records(
        Doubt.ASSUMED_CALF,
        records[unproven].drop_duplicates("individual"),
        "The row gives a mother but no age class. As this is the animal's first season, "
        "it is taken as her calf of that season.",
        "Give the age class, in the export or in data/corrections.csv.",
        field="mother",
    )
    return records.assign(age_class=overwrite(records["age_class"], assumed, "calf"))


def _with_calves_named(records: pd.DataFrame, mothers: pd.DataFrame) -> pd.DataFrame:
    """Give a mother's own record the ID of the calf whose row of that day names her."""
    day = ["individual", "season", "date"]
    keys = row_keys(stack([records[day], mothers[day]]), day)
    own, theirs = keys[: len(records)], keys[len(records) :]
    firsts = np.flatnonzero(~repeats(theirs))
    at = pd.Index(theirs[firsts]).get_indexer(pd.Index(own))
    unnamed = (at >= 0) & among(records["calf"], "yes") & among(records["calf_id"], "")
    named = overwrite(records["calf_id"], unnamed, mothers["calf_id"].take(firsts[at]))
    return records.assign(calf_id=named)


def add_mothers(records: pd.DataFrame) -> pd.DataFrame:
    """Add a record of each calf's mother with it, traced to the calf's row, where she has none.

    A calf recorded in two seasons was born in the first.
    """
    calves = records[among(records["age_class"], "calf")]
    born = calves.groupby("individual", observed=True)["season"].transform("min")
    calves = calves[~among(calves["mother"], "") & (calves["season"] == born)]
    if calves.empty:
        return records
    mothers = calves.assign(
        individual=calves["mother"],
        calf_id=calves["individual"],
        distinctiveness=constant("", len(calves)),
        **{name: constant(value, len(calves)) for name, value in AS_MOTHER.items()},
    )
    mothers = mothers.take(np.argsort(row_keys(mothers, CONTENT), kind="stable"))
    calvings = records[among(records["calf"], "yes")]
    together = stack([calvings, mothers])
    new = ~repeats(row_keys(together, ["individual", "season", "date"]))[len(calvings) :]
    return stack([_with_calves_named(records, mothers), mothers[new]])
