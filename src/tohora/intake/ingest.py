"""Ingest: every export to records that keep their file, sheet and row."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
import pandas as pd

from tohora.arrays import Bools
from tohora.errors import UserError
from tohora.intake.cells.coded import stack
from tohora.intake.cells.dates import Calendar
from tohora.intake.cells.words import header_key
from tohora.intake.checks.accents import show_accents
from tohora.intake.checks.catalogues import ask_of_colliding_ids, with_catalogue_name
from tohora.intake.checks.cause_column import settle_causes
from tohora.intake.checks.duplicates import merge_duplicates, thin_like_records
from tohora.intake.checks.overlaps import mark_revisions
from tohora.intake.checks.places import for_all_files, in_own_files
from tohora.intake.checks.surveys import settle_surveys
from tohora.intake.checks.unmarked import settle_unmarked
from tohora.intake.findings import Doubt, Error, Findings
from tohora.intake.formats.sheet import column_letter
from tohora.intake.ingested import Ingested
from tohora.intake.layout.source import Source
from tohora.intake.settings import Intake, Season
from tohora.intake.shapes.any_shape import prepare_cells, read_records
from tohora.intake.shapes.calf_counts import read_calf_counts
from tohora.intake.shapes.opening import Opener
from tohora.intake.shapes.recognise import Unread
from tohora.intake.sheet_settings import matches
from tohora.intake.tables import (
    COLUMNS,
    LIVES,
    RECORDS,
    SET_ASIDE,
    SHEETS,
    UNSURVEYED_CELLS,
    WITHOUT_ID,
)
from tohora.intake.values.appearance import report_hidden
from tohora.intake.values.date_order import decide_order
from tohora.intake.values.identifiers import name_unnamed, unify
from tohora.intake.values.latest_stage import weigh_stages
from tohora.intake.values.roles import weigh_unread_columns
from tohora.tables.store import conform


def _name_animals(sources: Sequence[Source], parts: Sequence[pd.DataFrame]) -> list[pd.DataFrame]:
    unnamed = [
        at
        for at, source in enumerate(sources)
        if "individual" not in source.layout.fields and source.shape != "group_counts"
    ]
    named = dict(zip(unnamed, name_unnamed([parts[at] for at in unnamed]), strict=True))
    parts = [named.get(at, records) for at, records in enumerate(parts)]
    catalogues = {frozenset(records["individual"].unique()) for records in parts if len(records)}
    for at in unnamed if len(catalogues) > 1 else ():
        sources[at].report(
            Doubt.UNNAMED,
            "The matrix has no IDs, so its animals are taken to be in no other file. "
            "Any that are will be counted twice.",
            "Add an ID column, or keep only one of the files.",
        )
    return parts


def _unsurveyed(source: Source, records: pd.DataFrame) -> pd.DataFrame:
    if source.unsurveyed is None:
        return conform(UNSURVEYED_CELLS, pd.DataFrame())
    animals = records[["row", "individual"]].drop_duplicates("row")
    return conform(UNSURVEYED_CELLS, source.unsurveyed.merge(animals, on="row"))


def _warn_of_unused_settings(
    intake: Intake, sources: Sequence[Source], sheets: pd.DataFrame, findings: Findings
) -> None:
    places = sheets[["file", "sheet"]].to_numpy().tolist()
    # The table of deaths is read later, with the same settings.
    entries = [
        entry
        for entry in intake.files
        if not PurePosixPath(entry.file.lower()).name.startswith("deaths.")
        or any(matches(entry, file, sheet) for file, sheet in places)
    ]
    for entry in entries:
        if places and not any(matches(entry, file, sheet) for file, sheet in places):
            findings.add(
                Doubt.UNUSED_SETTING,
                "This entry of intake.files matches no file or sheet.",
                "Correct its name, or remove it from the config.",
                value=entry.file,
            )
    present = {
        header_key(name)
        for it in sources
        for at in range(len(it.layout.headers))
        for name in (it.text("", at), f"column {column_letter(at)}")
    }
    for reading in (intake, *entries) if places else ():
        for field, names in reading.columns:
            for name in names if field != "ignore" else ():
                if header_key(name) not in present:
                    findings.add(
                        Doubt.UNUSED_SETTING,
                        f"The config names this header for {field}, but no table read has it.",
                        "Write the header as it stands in the file, or remove it from the config.",
                        value=name,
                    )


def _rows_by_file(source: Source, rows: Bools | None = None) -> dict[str, int]:
    """How many of the sheet's rows, or of the chosen ones, each of its files has."""
    files = [*source.sheet.parts] or [source.file]
    if not source.sheet.parts:
        return {source.file: len(source.rows) if rows is None else int(rows.sum())}
    which = source.sheet.locate((source.rows if rows is None else source.rows[rows]) + 1)[0]
    return dict(zip(files, np.bincount(which, minlength=len(files)).tolist(), strict=True))


def _describe(sources: Sequence[Source], unread: Sequence[Unread]) -> pd.DataFrame:
    rows: list[dict[str, Any]] = [
        {
            "file": file,
            "sheet": source.sheet.name,
            "format": source.sheet.format,
            "shape": source.shape,
            "header_row": source.layout.header_row,
            "rows": count,
            "has_ids": "individual" in source.layout.fields or source.shape.endswith("_counts"),
            "dates": "; ".join(source.dates),
            "note": "; ".join(source.layout.notes),
        }
        for source in sources
        for file, count in _rows_by_file(source).items()
    ]
    nothing = {"header_row": None, "rows": 0, "has_ids": False, "dates": ""}
    rows += [
        {"file": it.file, "sheet": it.sheet, "format": it.format, "note": it.reason}
        | {"shape": it.shape, **nothing}
        for it in unread
    ]
    return conform(SHEETS, pd.DataFrame(sorted(rows, key=lambda row: row["file"])))


def _columns(sources: Sequence[Source]) -> pd.DataFrame:
    rows = []
    for source in sources:
        roles = source.layout.roles()
        own = [
            (source.sheet.name, column_letter(at), header, roles.get(at, ""), empty)
            for at, header in enumerate(source.layout.headers)
            if not (empty := source.is_empty(at)) or header or at in roles
        ]
        rows += [(file, *it) for file in source.sheet.parts or [source.file] for it in own]
    return conform(COLUMNS, pd.DataFrame(rows, columns=list(COLUMNS.columns)))


def _set_aside(sources: Sequence[Source], merged: pd.DataFrame) -> pd.DataFrame:
    """`merged` has a record of each row that only repeats others."""
    counts = merged.groupby(["file", "sheet"], observed=True).size() if len(merged) else pd.Series()
    rows = [
        (*place, "merged", "duplicate", n) for place, n in zip(counts.index, counts, strict=True)
    ]
    for source in sources:
        for fate, which in source.set_aside.items():
            own = _rows_by_file(source, which)
            rows += [(file, source.sheet.name, *fate, n) for file, n in own.items() if n]
    return conform(SET_ASIDE, pd.DataFrame(rows, columns=list(SET_ASIDE.columns)))


def _read_sources(
    found: list[Source], intake: Intake, unread: list[Unread]
) -> Iterator[tuple[Source, pd.DataFrame]]:
    """The records of each sheet of one file, unless it is past a limit."""

    def refuse(source: Source, error: UserError) -> None:
        source.report(Error.FILE, error.problem, error.remedy, row=None)
        unread.append(Unread(source.file, source.sheet.name, source.sheet.format, "too large"))

    prepared = []
    for source in found:
        try:
            source.check_lengths(intake.limits)
        except UserError as error:
            refuse(source, error)
        else:
            prepare_cells(source)
            prepared.append(source)
    if len(prepared) > 1:
        ids = [name for source in prepared for name in source.ids_in_file()]
        for source in prepared:
            source.ids_elsewhere = ids
    decision = decide_order(prepared)
    for source in prepared:
        try:
            yield source, read_records(source, decision, intake.limits)
        except UserError as error:
            refuse(source, error)


def ingest(
    exports: Mapping[str, Path],
    intake: Intake,
    season: Season,
    today: datetime.date | None = None,
) -> Ingested:
    """Read the exports, given by the names under which to report them.

    A fault in a file is a finding, never an exception, so that all can be reported together.
    """
    calendar = Calendar(today or datetime.date.today(), season.start_month)
    findings = Findings()
    sources: list[Source] = []
    opener = Opener(intake, calendar, findings)
    counts: list[Source] = []
    parts = []
    for found in opener.sources(exports):
        counts += [source for source in found if source.shape == "calf_counts"]
        found = [source for source in found if source.shape != "calf_counts"]
        for source, part in _read_sources(found, intake, opener.unread):
            sources.append(source)
            parts.append(part)
    show_accents(sources)
    settle_causes(sources)
    weigh_stages(sources)
    weigh_unread_columns(sources)
    records = merged = pd.DataFrame()
    lives = stack(
        [conform(LIVES, records), *(with_catalogue_name(s, it) for s in sources for it in s.lives)]
    )
    unsurveyed, unidentified = conform(UNSURVEYED_CELLS, records), conform(WITHOUT_ID, records)
    if sources:
        parts = _name_animals(sources, settle_unmarked(sources, settle_surveys(sources, parts)))
        ask_of_colliding_ids(sources, parts)
        parts = list(map(with_catalogue_name, sources, parts))
        unsurveyed = stack([unsurveyed, *map(_unsurveyed, sources, parts)])
        records = stack([part.assign(source=at) for at, part in enumerate(parts)])
        rows = (it.assign(source=at) for at, s in enumerate(sources) for it in s.unidentified)
        unidentified = stack([unidentified.assign(source=0), *rows])
        records, lives, unsurveyed, unidentified = unify(records, lives, unsurveyed, unidentified)
        keep, repeated = merge_duplicates(records, sources, findings)
        unidentified = thin_like_records(unidentified, records["source"].to_numpy(), keep)
        records = mark_revisions(records, sources)
        records, merged = records[keep], records.take(repeated)
        for at, source in enumerate(sources):
            if source.sheet.hidden:
                added, repeats = (int((it["source"] == at).sum()) for it in (records, merged))
                report_hidden(source, added, repeats, len(records))
    calf_counts = read_calf_counts(counts)
    sources += counts
    sheets = _describe(sources, opener.unread)
    _warn_of_unused_settings(intake, sources, sheets, findings)
    return Ingested(
        records=conform(RECORDS, in_own_files(records, sources)),
        lives=conform(LIVES, in_own_files(lives, sources)),
        unidentified=conform(WITHOUT_ID, in_own_files(unidentified, sources)),
        calf_counts=calf_counts,
        unsurveyed=unsurveyed,
        sheets=sheets,
        columns=_columns(sources),
        set_aside=_set_aside(sources, in_own_files(merged, sources)),
        findings=for_all_files(in_own_files(findings.table(), sources), sources, exports),
    )
