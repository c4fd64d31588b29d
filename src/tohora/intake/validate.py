"""Validate: from the ingested records to the sightings that every analysis starts from."""

import datetime
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from tohora.config.intake import Filters, Season
from tohora.intake.accounting import account
from tohora.intake.checks import check_records
from tohora.intake.coded import row_keys, trim
from tohora.intake.corrections import apply_corrections
from tohora.intake.dates import Calendar
from tohora.intake.duplicates import CONTENT, PLACE
from tohora.intake.effort import tabulate_effort
from tohora.intake.filters import Rule, filter_rules
from tohora.intake.findings import Error, Findings, name_columns
from tohora.intake.ingest import Ingested
from tohora.intake.misreadings import check_study
from tohora.intake.mothers import add_mothers, mark_calves
from tohora.tables.intake import FILTERS
from tohora.tables.store import conform


@dataclass(frozen=True)
class Validated:
    """The clean sightings and seasons, and the tables that show how they came about."""

    sightings: pd.DataFrame
    seasons: pd.DataFrame
    findings: pd.DataFrame
    accounting: pd.DataFrame
    filters: pd.DataFrame
    corrections: pd.DataFrame
    effort: pd.DataFrame


def _in_order(records: pd.DataFrame) -> pd.DataFrame:
    """Sorted by content, so that the order of rows and files reaches no result."""
    keys = row_keys(records, [*CONTENT, *PLACE])
    if (keys[1:] < keys[:-1]).any():
        records = records.take(np.argsort(keys))
    return records.reset_index(drop=True)


def _without_unused_values(records: pd.DataFrame) -> pd.DataFrame:
    texts = [name for name in records if records[name].dtype == "category"]
    return records.assign(**{str(name): trim(records[name]) for name in texts})


def validate(
    ingested: Ingested,
    *,
    season: Season,
    filters: Filters,
    min_interval: int,
    corrections: Path | None = None,
    effort: Path | None = None,
) -> Validated:
    """Correct, filter and check the records. Faults are findings; see `stop_on_findings`."""
    findings = Findings(ingested.findings)
    calendar = Calendar(datetime.date.today(), season.start_month)
    corrected = apply_corrections(ingested.records, corrections, calendar, findings)
    standing = ~corrected.dropped
    records = mark_calves(corrected.records[standing], findings)

    rules = [Rule(f"data/{corrections.name}", "drop", corrected.dropped)] if corrections else []
    passing = np.ones(len(records), dtype=bool)
    removed = []
    for rule in filter_rules(records, filters, findings):
        removed.append((rule.name, rule.setting, int((rule.fails & passing).sum())))
        passing &= ~rule.fails
        fails = np.zeros(len(standing), dtype=bool)
        fails[standing] = rule.fails
        rules.append(Rule(rule.name, rule.setting, fails))

    checked = check_records(_in_order(add_mothers(records[passing])), min_interval, findings)
    sightings = _without_unused_values(_in_order(checked))
    if sightings.empty and ingested.sheets["rows"].any() and not findings.has_errors():
        findings.add(
            Error.VALUE,
            "No row gives a sighting: every one was rejected or dropped.",
            "The warnings say why. `tohora check` shows which columns were read.",
        )
    check_study(sightings, season.start_month, findings)
    seasons, yields = tabulate_effort(sightings, effort, filters, findings)
    return Validated(
        sightings=sightings,
        seasons=seasons,
        findings=name_columns(findings.table(), ingested.columns),
        accounting=account(ingested.records, rules, ingested.set_aside, ingested.sheets),
        filters=conform(FILTERS, pd.DataFrame(removed, columns=list(FILTERS.columns))),
        corrections=corrected.applied,
        effort=yields,
    )
