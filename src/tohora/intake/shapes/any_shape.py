"""From the rows of a sheet to its records, whichever shape it has."""

import re

import numpy as np
import pandas as pd

from tohora.arrays import Bools
from tohora.intake.cells.coded import among, overwrite, per_value, stack
from tohora.intake.cells.words import header_key, is_blank
from tohora.intake.findings import Doubt, Error
from tohora.intake.layout.headers import known_field, season_in
from tohora.intake.layout.id_lists import weigh_id_lists
from tohora.intake.layout.rival_columns import settle_rivals, weigh_date_column, weigh_id_column
from tohora.intake.layout.source import ABOUT_ANIMAL, UNMARKED_ANIMAL, Source
from tohora.intake.layout.totals import reject_matrix_summaries, reject_totals
from tohora.intake.settings import Limits
from tohora.intake.shapes.attributes import read_attributes, read_distinctiveness
from tohora.intake.shapes.carcasses import read_deaths
from tohora.intake.shapes.causes import note_causes
from tohora.intake.shapes.companions import find_run_on_ids, read_companions
from tohora.intake.shapes.groups import group_rows, split_groups
from tohora.intake.shapes.lives import note_lives, read_events
from tohora.intake.shapes.matrix import read_matrix
from tohora.intake.shapes.sighting_rows import read_sighting_rows
from tohora.intake.shapes.unidentified import note_groups
from tohora.intake.shapes.year_columns import read_sighting_years, read_year_column
from tohora.intake.values.absences import reject_absences
from tohora.intake.values.appearance import ID_FIELDS, read_strokes, show_ids
from tohora.intake.values.date_order import Decision
from tohora.intake.values.false_ids import weigh_identities
from tohora.intake.values.id_remarks import weigh_id_remarks
from tohora.intake.values.identifiers import read_ids, reject_unnamed
from tohora.intake.values.odd_ids import doubted_ids, mend_dated_ids, weigh_placeholders
from tohora.intake.values.repeated_cells import fill_repeated_cells
from tohora.intake.values.stated_years import complete_dates, find_date_column
from tohora.intake.values.timing import read_timing
from tohora.intake.values.unread_deaths import weigh_unread_deaths
from tohora.intake.values.years import refuse_long_years

_DATED = ("date", "year", "season", "calving_year")
_WORDY = re.compile(r"\s*[^\W\d]\D*$")


def read_catalogue(source: Source, fields: dict[str, pd.Categorical], order: str | None) -> None:
    """Note each animal's life. No row is a sighting."""
    events = read_events(source, order)
    source.report_cells(
        Doubt.UNDATED_DEATH,
        read_deaths(source) & (events["death"] == 0),
        "status",
        "The animal is dead, but no year is given, so its death is not used.",
        "Give the year under Death year.",
    )
    note_lives(source, np.ones(len(source.rows), dtype=bool), fields, events)


def _reject_headers(source: Source) -> None:
    """Files joined end to end repeat their header. A different one starts another table."""
    layout = source.layout
    at = layout.fields.get("individual", min(layout.roles()))
    own = header_key(layout.headers[at])

    def is_header(cell: str) -> bool:
        if "individual" not in layout.fields:
            return season_in(cell) is not None
        return bool(_WORDY.match(cell)) and (header_key(cell) == own or bool(known_field(cell)))

    def has_time(cells: list[str]) -> bool:
        """A whale may be called Mum, but no header has a date under Date."""
        times = [at for at, role in layout.roles().items() if role in _DATED]
        return any(mark.isdigit() for at in times for mark in cells[at])

    repeated = np.zeros(len(source.rows), dtype=bool)
    for position in np.flatnonzero(per_value(source.column(at), is_header, bool)):
        cells = source.sheet.row(source.rows[position])
        pairs = zip(map(header_key, cells), map(header_key, layout.headers), strict=True)
        if all(cell == header or not (cell and header) for cell, header in pairs):
            repeated[position] = True
        elif sum(bool(known_field(cell) or season_in(cell)) for cell in cells) > 1 and not (
            has_time(cells)
        ):
            source.report(
                Error.SECOND_TABLE,
                "A table with other headers starts here.",
                "Move it to a sheet or file of its own.",
                row=int(source.rows[position]) + 1,
                value=", ".join(filter(None, cells)),
            )
            source.reject(np.arange(len(source.rows)) >= position, "second table")
            break
    source.reject(repeated, "repeated header")


def _warn_of_long_rows(source: Source) -> None:
    """An unquoted comma pushes a row's last cells beyond the header."""
    layout = source.layout
    beyond = 1 + max(at for at, header in enumerate(layout.headers) if header)
    if source.sheet.delimiter and beyond in layout.unused():
        spilt: Bools = ~per_value(source.column(beyond), is_blank, bool) & source.usable
        source.report_cells(
            Doubt.LONG_ROW,
            spilt & (2 * spilt.sum() <= len(spilt)),
            beyond,
            "The row has more cells than the header, so some may be in the wrong columns.",
            f'Put quotation marks round any cell that holds a "{source.sheet.delimiter}".',
        )


def _warn_if_cut_short(source: Source) -> None:
    if source.sheet.cut_short and source.usable[-1:].any():
        source.report(
            Doubt.CUT_SHORT,
            "The file ends in the middle of this row, so the rest of it may be lost.",
            "Compare it with the catalogue, and export or copy it again.",
            row=int(source.rows[-1]) + 1,
        )


def _drop_future(source: Source, records: pd.DataFrame) -> pd.DataFrame:
    ahead = (records["season"] > source.calendar.today.year).to_numpy()
    if not ahead.any():
        return records
    problem = "This season is in the future, so the record is left out."
    source.findings.add_records(
        Doubt.FUTURE, records[ahead], problem, "Correct the year.", field="season"
    )
    rows = source.rows + 1
    emptied = np.isin(rows, records["row"][ahead]) & ~np.isin(rows, records["row"][~ahead])
    source.reject(emptied, "date in the future")
    return records[~ahead]


def prepare_cells(source: Source) -> None:
    """Settle which rows are data and what their cells stand for, before any is read as a value."""
    settle_rivals(source)
    find_date_column(source)
    reject_totals(source)
    if not source.layout.headerless:
        _reject_headers(source)
    if source.layout.seasons:
        reject_matrix_summaries(source)
    show_ids(source)
    read_strokes(source)
    fill_repeated_cells(source)
    refuse_long_years(source)
    complete_dates(source)
    find_run_on_ids(source)
    for field in source.layout.fields.keys() & set(ID_FIELDS):
        mend_dated_ids(source, field)


def _read_animals(source: Source, by_row: bool) -> dict[str, pd.Categorical]:
    """Each row's animal and its mother. Rows that name neither for certain are rejected."""
    if by_row and "individual" in source.layout.fields:
        weigh_id_lists(source)
    if "individual" in source.layout.fields:
        weigh_id_remarks(source, by_row)
    ids = {name: read_ids(source, name) for name in ("individual", "mother")}
    if "individual" in source.layout.fields:
        groups = group_rows(source)
        source.reject(
            doubted_ids(source, "individual", ids["individual"], listing=groups), "doubtful ID"
        )
        doubted = doubted_ids(source, "mother", ids["mother"], listing=groups)
        ids["mother"] = overwrite(ids["mother"], doubted, "")
        names_mother = ~among(ids["mother"], "") & by_row
        unnamed = among(ids["individual"], "") & ~names_mother
        unmarked = among(read_distinctiveness(source), "unmarked") & by_row
        source.reject(unnamed & unmarked, UNMARKED_ANIMAL, "kept")
        reject_unnamed(source, unnamed)
        weigh_placeholders(source, ids["individual"])
    return ids


def read_records(source: Source, decision: Decision, limits: Limits) -> pd.DataFrame:
    """The sheet's records. `implied` marks those that matter only if no other says the same."""
    layout = source.layout
    _warn_of_long_rows(source)
    _warn_if_cut_short(source)
    is_catalogue = source.shape == "catalogue"
    lists_years = bool(layout.calving_years or layout.sighting_years)
    by_row = not (layout.seasons or is_catalogue) and (layout.is_dated or not lists_years)
    ids = _read_animals(source, by_row)
    timing = read_timing(source, decision) if by_row else None
    fields = ids | read_attributes(source)
    if is_catalogue:
        read_catalogue(source, fields, decision.order)
        note_causes(source, fields)
        return source.records(source.rows[:0], source.rows[:0]).assign(implied=False)
    if source.shape == "group_counts" and timing:
        note_groups(source, timing, fields)
        source.reject(source.usable.copy(), "count of a group", "kept")
        return source.records(source.rows[:0], source.rows[:0]).assign(implied=False)
    told = np.zeros(len(source.rows), dtype=bool)
    if layout.tells_of_lives and "individual" in layout.fields:
        events = read_events(source, decision.order)
        told = np.any([seasons > 0 for seasons in events.values()], axis=0)
        told &= ~group_rows(source)
        about_animal = {name: cells for name, cells in fields.items() if name != "location"}
        note_lives(source, told, about_animal, events)

    parts = []
    if layout.seasons:
        parts.append(read_matrix(source, fields, decision, limits).assign(implied=False))
    elif timing:
        weigh_id_column(source, timing.seasons)
        weigh_date_column(source, timing.seasons)
        reject_absences(source, timing)
        weigh_identities(source, timing, fields)
        rows = split_groups(source, read_sighting_rows(source, timing, fields))
        parts.append(rows.assign(implied=False))
        parts.append(read_companions(source, timing, fields, rows).assign(implied=False))
        weigh_unread_deaths(source)
        fields["individual"] = overwrite(fields["individual"], group_rows(source), "")
    listing_only = not parts and not layout.sighting_years
    for at in layout.calving_years:
        calvings = read_year_column(source, at, fields, decision.order, calf="yes")
        parts.append(calvings.assign(implied=not listing_only))
    if layout.sighting_years:
        parts.append(read_sighting_years(source, fields, decision.order, parts))
        source.shape = "sighting_years"
    if listing_only:
        one_each = len(parts) == 1 and parts[0]["row"].is_unique
        source.shape = "calvings" if one_each else "calving_years"
    if "first_seen" in layout.fields:
        # Where all her calvings are listed, she had none in a season that is not among them.
        calf = "no" if listing_only else ""
        first = read_year_column(
            source, layout.fields["first_seen"], fields, decision.order, calf=calf
        )
        parts.append(first.assign(implied=True))
    records = stack(parts)
    if "individual" in layout.fields:
        records = records[~among(records["individual"], "")]
    records = _drop_future(source, records)

    empty = source.usable & ~np.isin(source.rows + 1, records["row"].to_numpy())
    source.reject(empty & told, ABOUT_ANIMAL, "kept")
    empty &= ~told
    source.report_cells(
        Doubt.NEVER_SEEN,
        empty,
        layout.fields.get("individual", min(layout.roles())),
        "The row gives no sighting or calving in any season, so it is left out.",
        "Fill in the seasons, or delete the row.",
    )
    source.reject(empty, "no sighting in the row")
    note_causes(source, fields)
    return records
