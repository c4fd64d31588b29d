"""Validate: from the ingested records to the sightings that every analysis starts from."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from tohora.intake.cells.coded import per_value, row_keys, trim
from tohora.intake.cells.dates import Calendar
from tohora.intake.cells.words import counted
from tohora.intake.checks.accounting import account, report_unread
from tohora.intake.checks.across_records import check_records
from tohora.intake.checks.animals import check_animals, gather_animals, inform_records, share_sexes
from tohora.intake.checks.causes import list_causes, without_causes
from tohora.intake.checks.corrections import apply_corrections
from tohora.intake.checks.duplicates import CONTENT, PLACE
from tohora.intake.checks.effort import tabulate_effort
from tohora.intake.checks.filters import (
    Rule,
    ask_of_sides_that_matter,
    filter_lives,
    filter_rules,
    season_rules,
)
from tohora.intake.checks.grades import ask_of_grades
from tohora.intake.checks.misreadings import check_study
from tohora.intake.checks.mothers import add_mothers, mark_calves
from tohora.intake.checks.overlaps import settle_revisions
from tohora.intake.checks.species_column import settle_species, shortest_interval
from tohora.intake.findings import Doubt, Error, Findings, name_columns
from tohora.intake.ingested import Ingested
from tohora.intake.settings import Filters, Intake, Season
from tohora.intake.tables import FILTERS
from tohora.tables.sightings import POSITION, SIGHTINGS, UNIDENTIFIED, UNSURVEYED
from tohora.tables.store import conform


@dataclass(frozen=True)
class Validated:
    """The clean sightings and seasons, and the tables that show how they came about."""

    sightings: pd.DataFrame
    seasons: pd.DataFrame
    animals: pd.DataFrame
    causes: pd.DataFrame
    unidentified: pd.DataFrame
    calf_counts: pd.DataFrame
    unsurveyed: pd.DataFrame
    findings: pd.DataFrame
    accounting: pd.DataFrame
    filters: pd.DataFrame
    corrections: pd.DataFrame
    effort: pd.DataFrame
    place_effort: pd.DataFrame
    # The species that the files name, or "".
    species: str
    # Whether there are no surveys: the sightings are then the births in a catalogue.
    catalogue_only: bool


def _in_order(records: pd.DataFrame) -> pd.DataFrame:
    """Sorted by content, so that the order of rows and files reaches no result."""
    keys = row_keys(records, [*CONTENT, *PLACE])
    if (keys[1:] < keys[:-1]).any():
        records = records.take(np.argsort(keys))
    return records.reset_index(drop=True)


def _without_unused_values(records: pd.DataFrame) -> pd.DataFrame:
    texts = [name for name in records if records[name].dtype == "category"]
    return records.assign(**{str(name): trim(records[name]) for name in texts})


def _is_catalogue_only(ingested: Ingested) -> bool:
    """Whether there is a catalogue, and no other sheet gives a record."""
    sheets = ingested.sheets[ingested.sheets["shape"] == "catalogue"]
    if sheets.empty:
        return False
    giving = ingested.records[["file", "sheet"]].drop_duplicates().to_numpy()
    return {*map(tuple, giving)} <= {*map(tuple, sheets[["file", "sheet"]].to_numpy())}


def _report_nothing(sheets: pd.DataFrame, catalogue_only: bool, findings: Findings) -> None:
    if catalogue_only:
        findings.add(
            Error.MISSING_COLUMN,
            "No date or year column was recognised. The files list animals, but no births.",
            "Add the sightings, or name the column under intake.columns as date or birth.",
            file=sheets.loc[sheets["shape"] == "catalogue", "file"].iloc[0],
        )
    elif sheets.loc[sheets["shape"] != "calf_counts", "rows"].any():
        findings.add(
            Error.VALUE,
            "No row gives a sighting: every one was rejected or dropped.",
            "The warnings say why. `tohora check` shows which columns were read.",
        )


def _in_seasons(table: pd.DataFrame, filters: Filters) -> pd.DataFrame:
    fails = np.zeros(len(table), dtype=bool)
    for rule in season_rules(table["season"].to_numpy(), filters):
        fails |= rule.fails
    return table[~fails].reset_index(drop=True)


def _filtered(unidentified: pd.DataFrame, filters: Filters) -> pd.DataFrame:
    """The records have been through the same filters, and have raised any finding about them."""
    rules = filter_rules(unidentified, filters, Findings())
    fails = np.any([np.zeros(len(unidentified), bool), *(rule.fails for rule in rules)], axis=0)
    rows = conform(UNIDENTIFIED, unidentified[~fails])
    return rows.sort_values(list(UNIDENTIFIED.columns), ignore_index=True)


def _unsurveyed(
    cells: pd.DataFrame, sightings: pd.DataFrame, seasons: pd.DataFrame
) -> pd.DataFrame:
    """The marked cells of the kept animals in surveyed seasons, less any in which one was seen."""
    if len(cells):
        keys = list(UNSURVEYED.columns)
        cells = cells[
            cells["individual"].isin(sightings["individual"].unique())
            & cells["season"].isin(seasons["season"][seasons["surveyed"]])
            & ~pd.MultiIndex.from_frame(cells).isin(pd.MultiIndex.from_frame(sightings[keys]))
        ]
        cells = _without_unused_values(cells.drop_duplicates()).sort_values(keys)
    return conform(UNSURVEYED, cells)


def validate(
    ingested: Ingested,
    *,
    intake: Intake,
    season: Season,
    filters: Filters,
    min_interval: int | None = None,
    species: str = "",
    corrections: Path | None = None,
    effort: Path | None = None,
    unread: Mapping[str, str] | None = None,
    share_stated: bool = False,
) -> Validated:
    """Correct, filter and check the records. Faults are findings; see `stop_on_findings`.

    `unread` are the files in data/ that nothing reads, each with any name that it is near to.
    `share_stated` says that the config gives the marked share.
    """
    findings = Findings(ingested.findings)
    calendar = Calendar(datetime.date.today(), season.start_month)
    report_unread(unread or {}, findings)
    corrected = apply_corrections(ingested, corrections, intake.merged_ids, calendar, findings)
    standing, replaced = ~corrected.dropped, np.zeros_like(corrected.dropped)
    if corrected.records["overlap"].any():
        replaced[standing] = settle_revisions(corrected.records[standing], intake, findings)
    standing &= ~replaced
    lives = filter_lives(without_causes(corrected.lives), filters)
    animals = gather_animals(lives, findings)
    records = mark_calves(inform_records(corrected.records[standing], animals), findings)

    rules = [Rule(f"data/{corrections.name}", "drop", corrected.dropped)] if corrections else []
    rules.append(Rule("revised in a newer export", "", replaced, "merged"))
    passing = np.ones(len(records), dtype=bool)
    removed = []
    for rule in filter_rules(records, filters, findings):
        removed.append((rule.name, rule.setting, int((rule.fails & passing).sum())))
        passing &= ~rule.fails
        fails = np.zeros(len(standing), dtype=bool)
        fails[standing] = rule.fails
        rules.append(Rule(rule.name, rule.setting, fails))

    kept = records[passing]
    if not filters.side:
        ask_of_sides_that_matter(kept, findings)
    found = settle_species(kept, lives, species, findings)
    shortest = shortest_interval(min_interval, species or found)
    kept = share_sexes(_in_order(add_mothers(kept)), animals, findings)
    checked = _in_order(check_records(kept, shortest, findings))
    degrees = {
        it: per_value(checked[it], lambda cell: float(cell or "nan"), float) for it in POSITION
    }
    # A correction may have cleared one half of a position.
    degrees = {name: it + 0 * sum(degrees.values()) for name, it in degrees.items()}
    sightings = _without_unused_values(checked[list(SIGHTINGS.columns)].assign(**degrees))
    catalogue_only = _is_catalogue_only(ingested)
    filtered_out: set[str] = set()
    if len(corrected.lives) and not catalogue_only:
        filtered_out = set(records["individual"].unique()) - set(sightings["individual"].unique())
        animals = animals[~animals.index.isin(filtered_out)]
    if sightings.empty and not findings.has_errors():
        _report_nothing(ingested.sheets, catalogue_only, findings)
    animals = check_animals(animals, sightings, findings)
    check_study(
        sightings,
        ingested.columns,
        season.start_month,
        findings,
        surveys=not catalogue_only,
        confirmed=[it for each in (intake, *intake.files) for it in each.confirmed],
    )
    unidentified = _filtered(ingested.unidentified, filters)
    if not share_stated:
        ask_of_grades(sightings, unidentified, findings)
    seasons, yields, by_place = tabulate_effort(sightings, effort, filters, findings)
    unsurveyed = _unsurveyed(corrected.unsurveyed, sightings, seasons)
    if len(unsurveyed):
        findings.add(
            Doubt.UNSURVEYED,
            f"{counted(unsurveyed['individual'].nunique(), 'animal')} had no survey in some "
            "seasons. The population model and capture-recapture allow for it. The calving "
            "intervals and the calving cycle take those animals as not seen.",
            "For those two, keep to the places that were always surveyed, with filters.location.",
        )
    return Validated(
        sightings=sightings,
        seasons=seasons,
        animals=animals,
        causes=list_causes(corrected.lives, filters, filtered_out, sightings),
        unidentified=unidentified,
        calf_counts=_in_seasons(ingested.calf_counts, filters),
        unsurveyed=unsurveyed,
        findings=name_columns(findings.table(), ingested.columns),
        accounting=account(ingested.records, rules, ingested.set_aside, ingested.sheets),
        filters=conform(FILTERS, pd.DataFrame(removed, columns=list(FILTERS.columns))),
        corrections=corrected.applied,
        effort=yields,
        place_effort=by_place,
        species=found,
        catalogue_only=catalogue_only,
    )
