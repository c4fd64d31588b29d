"""The data: effort, discovery, calving histories, and what became of each row."""

from functools import partial

import pandas as pd

from tohora.intake import tables
from tohora.intake.report.figures import MOST_NAMED, draw_discovery, draw_histories, histories_of
from tohora.intake.report.text_tables import (
    accounting_table,
    corrections_table,
    effort_table,
    filters_table,
    findings_table,
    reading_table,
)
from tohora.report.blocks import Block, Figure, Finding, Heading, Section, TextTable
from tohora.report.formats import whole_percent
from tohora.report.results import Results
from tohora.report.text import code, counted, join_words
from tohora.summaries import ValidationSummary
from tohora.tables.sightings import SIGHTINGS

ORDER = 10
TITLE = "The data"
STAGE = "validate"

# A catalogue is still growing fast if more than this share of recent seasons' animals were new.
_STILL_GROWING = 0.2
_RECENT_SEASONS = 3


def _count(results: Results, key: str, noun: str) -> str:
    return f"{results.number(key, style=',.0f')} {noun}{'s' * (results.value(key) != 1)}"


def _years(seasons: list[int]) -> str:
    """Seasons, with runs of three or more as a range."""
    runs: list[list[int]] = []
    for season in seasons:
        if runs and runs[-1][-1] == season - 1:
            runs[-1].append(season)
        else:
            runs.append([season])
    spans = [[f"{run[0]}–{run[-1]}"] if len(run) > 2 else map(str, run) for run in runs]
    return join_words(text for span in spans for text in span)


def _survey_words(results: Results, effort: pd.DataFrame) -> str:
    gaps = effort.loc[~effort["surveyed"], "season"].tolist()
    if results.summary(ValidationSummary).effort_file:
        basis = "The surveyed seasons are those in the study's effort file, and any with a record."
    else:
        basis = (
            f"There is no {code('data/effort.csv')}, "
            "so a season with no record is taken as not surveyed."
        )
    return f"{basis} " + (f"Not surveyed: {_years(gaps)}." if gaps else "No season was missed.")


def _discovery(effort: pd.DataFrame, only_mothers: bool) -> Figure:
    recent = effort[effort["individuals"] > 0].tail(_RECENT_SEASONS)
    share = recent["new_individuals"].sum() / recent["individuals"].sum()
    if only_mothers:
        reading = (
            "The files hold only females seen with a calf, "
            "so the curve says nothing about the size of the population."
        )
    elif share > _STILL_GROWING:
        reading = "The catalogue is still growing fast, through births, arrivals or first finds."
    else:
        reading = "Most of the animals seen now are already in the catalogue."
    return Figure(
        "discovery-curve",
        f"Discovery curve. In {_years(recent['season'].tolist())}, {whole_percent(share)} of the "
        f"animals seen in a season were new. {reading} The total includes any that have died.",
        f"Bars of new and known animals in each season, and a line of the catalogue rising to "
        f"{effort['catalogue'].max():,}.",
        partial(draw_discovery, effort),
    )


def _histories(sightings: pd.DataFrame, effort: pd.DataFrame) -> Figure:
    histories = histories_of(sightings, effort)
    named = len(histories.names) <= MOST_NAMED
    if histories.of_mothers:
        subject = f"Calving histories of the {counted(len(histories.names), 'female')} with a calf"
        order = "first calving"
        reading = "A long gap between two calves may hide a calving that was missed."
    else:
        subject = f"Sighting histories of the {counted(len(histories.names), 'animal')}"
        order = "first sighting"
        reading = "A gap in a row is a season in which the animal was alive but not recorded."
    return Figure(
        "calving-histories" if histories.of_mothers else "sighting-histories",
        f"{subject}, one to a row, in order of {order}. {reading}",
        f"{subject}: a grid of animals by seasons.",
        partial(draw_histories, histories),
        height=1.3 + 0.15 * len(histories.names) if named else 5.5,
    )


def _cleaning(results: Results) -> list[Block]:
    accounting, findings = results.table(tables.ACCOUNTING), results.table(tables.FINDINGS)
    rows = accounting.groupby("outcome")["rows"].sum()
    fates = {"kept": "kept", "merged": "merged as duplicates"}
    outcomes = [
        f"{rows[outcome]:,} {fates.get(outcome, outcome)}"
        for outcome in tables.OUTCOMES
        if outcome in rows
    ]
    total = counted(int(rows.sum()), "row")
    summary = f"{join_words(outcomes)}." if len(outcomes) > 1 else "all were kept."
    warnings = int((findings["severity"] == "warning").sum())
    warned = counted(warnings, "warning") if warnings else "no warning"
    text_tables: list[TextTable | None] = [
        accounting_table(accounting),
        filters_table(results.table(tables.FILTERS)),
        corrections_table(results.table(tables.CORRECTIONS)),
        findings_table(findings),
        reading_table(results.table(tables.SHEETS), results.table(tables.COLUMNS), accounting),
    ]
    return [
        Heading("From the files to the records"),
        f"The files hold {total} of data: {summary} The checks raised {warned}.",
        *filter(None, text_tables),
    ]


def build(results: Results) -> Section:
    """The section."""
    effort, sightings = results.table(tables.EFFORT), results.table(SIGHTINGS)
    mothers = sightings.loc[sightings["calf"] == "yes", "individual"].nunique()
    first, last = effort["season"].iloc[[0, -1]]
    animals = _count(results, "sightings.individuals", "animal")
    records = _count(results, "sightings.records", "record")
    seasons = _count(results, "sightings.seasons", "surveyed season")
    span = f"from {first} to {last}" if last > first else f"({first})"
    overview = f"The analyses rest on {records} of {animals}, in {seasons} {span}."
    figures = []
    # Both set the seasons side by side, so with one season they would be a plain block.
    if (effort["individuals"] > 0).sum() > 1:
        only_mothers = mothers == effort["catalogue"].max()
        figures = [_discovery(effort, only_mothers), _histories(sightings, effort)]
    return Section(
        [
            f"{overview} {_survey_words(results, effort)}",
            effort_table(effort, knows_calves=bool((sightings["calf"] != "").any())),
            *figures,
            *_cleaning(results),
        ],
        findings=[Finding(f"The catalogue holds {animals}", overview, rank=90)],
    )
