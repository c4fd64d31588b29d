"""Checks across records, run by pandera so that one pass finds every failure."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pa

from tohora.arrays import Bools, Ints
from tohora.intake.cells.coded import among, join, overwrite, repeats, row_keys, split
from tohora.intake.findings import Doubt, Findings

_IN_CORRECTIONS = "in the export or in data/corrections.csv"
_NEVER = 9999
_CUSTOM, _FEWEST_FOR_CUSTOM = 0.15, 10


@dataclass(frozen=True)
class _Rule:
    """A check on one measure of the records, and the finding for a record that fails it."""

    kind: Doubt
    check: pa.Check
    field: str
    problem: str
    remedy: str


def _rules(min_interval: int) -> dict[str, _Rule]:
    """`{found}` in a problem is the measure; `{individual}` and `{season}` are the record's."""
    return {
        "sexes": _Rule(
            Doubt.TWO_SEXES,
            pa.Check.le(1),
            "sex",
            "{individual} is recorded as both female and male, so its sex is taken as unknown.",
            f"Correct the sex or the ID, {_IN_CORRECTIONS}.",
        ),
        "sex_with_calf": _Rule(
            Doubt.MALE_WITH_CALF,
            pa.Check.ne("male"),
            "calf",
            "{individual} is a male, so the calf is not counted as his.",
            f"If the animal is the mother, correct its sex, {_IN_CORRECTIONS}.",
        ),
        "age_with_calf": _Rule(
            Doubt.CALF_WITH_CALF,
            pa.Check.ne("calf"),
            "calf",
            "{individual} is itself a calf, so this is not counted as a calving.",
            "Mark a calving on the mother's row, or name her in a Mother column.",
        ),
        "interval": _Rule(
            Doubt.SUCCESSIVE_CALVES,
            pa.Check.ge(min_interval),
            "calf",
            "{individual} has a calf in {season}, only {found} year(s) after her last. "
            "It is taken as the same calf, now older.",
            f"If either record is wrong, correct it {_IN_CORRECTIONS}. "
            "If the species can calve so soon, lower species.min_interval.",
        ),
        "named_interval": _Rule(
            Doubt.SUCCESSIVE_CALVES,
            pa.Check.ge(min_interval),
            "calf_id",
            "{individual} has a calf in {season}, only {found} year(s) after her last. "
            "Their IDs differ, so they are taken as two calves.",
            "If they are one calf, give it one ID in the export. "
            "If the species can calve so soon, lower species.min_interval.",
        ),
        "seasons_known_as_calf": _Rule(
            Doubt.LATE_CALF,
            pa.Check.eq(0),
            "age_class",
            "{individual} is a calf in {season}, but was first seen {found} year(s) before.",
            f"Correct the age class or the ID, {_IN_CORRECTIONS}.",
        ),
        "mothers": _Rule(
            Doubt.TWO_MOTHERS,
            pa.Check.le(1),
            "mother",
            "{individual} is given {found} different mothers.",
            f"Correct the mother or the ID, {_IN_CORRECTIONS}.",
        ),
    }


def _firsts(records: pd.DataFrame, chosen: Bools, by: list[str]) -> pd.DataFrame:
    """The first chosen record of each group."""
    positions = np.flatnonzero(chosen)
    firsts = positions[~repeats(row_keys(records, by)[positions])] if len(positions) else positions
    return records[list(dict.fromkeys([*by, "individual", "season"]))].take(firsts)


def _variety(records: pd.DataFrame, field: str) -> "pd.Series[int]":
    """At the first record of each value of an animal's field, the number of values it has."""
    firsts = _firsts(records, ~among(records[field], ""), ["individual", field])
    return firsts.groupby("individual", observed=True)[field].transform("size")


def _intervals(calvings: pd.DataFrame, min_interval: int) -> dict[str, "pd.Series[int]"]:
    """The years since a female's last calving that stands, by whether IDs tell the calves apart."""
    gaps, apart = [], []
    mother, last, last_calf = -1, 0, ""
    for animal, season, calf in zip(
        calvings["individual"].cat.codes.tolist(),
        calvings["season"].tolist(),
        calvings["calf_id"].tolist(),
        strict=True,
    ):
        named = animal == mother and bool(calf and last_calf)
        apart.append(named and calf != last_calf)
        gaps.append(season - last if animal == mother and (apart[-1] or not named) else _NEVER)
        if apart[-1] or (gaps[-1] >= min_interval and not named):
            mother, last, last_calf = animal, season, calf
    years, two = pd.Series(gaps, index=calvings.index, dtype="int64"), np.array(apart, dtype=bool)
    # Where it is the custom to note a calf in its later years too, no single record is in doubt.
    custom = (years[~two] < min_interval).sum() >= max(_FEWEST_FOR_CUSTOM, _CUSTOM * len(years))
    return {"interval": years[~two & (not custom)], "named_interval": years[two]}


def _animal_sexes(records: pd.DataFrame) -> pd.Categorical:
    """For each record, the sex of its animal: blank unless all that give one agree."""
    animals, names = split(records["individual"])
    marks: Ints = np.zeros(len(names), dtype=np.int64)
    for bit, sex in ((1, "female"), (2, "male")):
        marks[animals[among(records["sex"], sex)]] |= bit
    return join(marks[animals], ["", "female", "male", ""])


def _report(
    records: pd.DataFrame, measure: "pd.Series[Any]", rule: _Rule, findings: Findings
) -> None:
    try:
        pa.SeriesSchema(checks=rule.check, name="measure").validate(
            measure.rename("measure"), lazy=True
        )
    except pa.errors.SchemaErrors as errors:
        failed = records.loc[errors.failure_cases["index"].astype("int64")]
        facts = zip(measure[failed.index], failed["individual"], failed["season"], strict=True)
        problems = [
            rule.problem.format(found=found, individual=individual, season=season)
            for found, individual, season in facts
        ]
        findings.add_records(
            rule.kind, failed, np.array(problems, dtype=object), rule.remedy, field=rule.field
        )


def check_records(records: pd.DataFrame, min_interval: int, findings: Findings) -> pd.DataFrame:
    """Report the records that contradict each other, and return them made consistent.

    Each record gets its animal's sex, and no male or calf keeps a calving. Calvings that are too
    close stay: the intervals take the later as a yearling. `records` are sorted by ID and season.
    """
    if records.empty:
        return records
    sexes = _animal_sexes(records)
    with_calf = among(records["calf"], "yes")
    is_calf = among(records["age_class"], "calf")
    impossible = with_calf & (among(sexes, "male") | is_calf)
    by_season = ["individual", "season"]
    animals = _firsts(records, np.ones(len(records), dtype=bool), ["individual"])
    calves = _firsts(records, is_calf, by_season)
    calvings = _firsts(records, with_calf & ~impossible, by_season)
    first_season = np.zeros(len(records["individual"].cat.categories), dtype=np.int64)
    first_season[animals["individual"].cat.codes] = animals["season"]
    measures: dict[str, pd.Series[Any]] = {
        "sexes": _variety(records, "sex"),
        "sex_with_calf": pd.Series(sexes, index=records.index)[with_calf & ~is_calf],
        "age_with_calf": records["age_class"][with_calf],
        **_intervals(records.loc[calvings.index], min_interval),
        "seasons_known_as_calf": calves["season"] - first_season[calves["individual"].cat.codes],
        "mothers": _variety(records, "mother"),
    }
    for name, rule in _rules(min_interval).items():
        if len(measures[name]):
            _report(records, measures[name], rule, findings)
    return records.assign(sex=sexes, calf=overwrite(records["calf"], impossible, ""))
