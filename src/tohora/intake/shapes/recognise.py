"""Which sheets of a file hold sightings, which hold notes, and which lack a column."""

import re
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from tohora.arrays import Ints
from tohora.intake.cells.coded import Cells
from tohora.intake.cells.dates import UNREADABLE, Calendar
from tohora.intake.cells.words import UNKNOWN, code_key, counted, is_blank, plain, tidy
from tohora.intake.findings import Doubt, Error, Findings
from tohora.intake.folder import EXPORTS
from tohora.intake.formats.sheet import Sheet
from tohora.intake.layout import headers
from tohora.intake.layout.columns import Layout, find_layout
from tohora.intake.layout.header_row import find_header
from tohora.intake.layout.histories import is_plain_histories
from tohora.intake.layout.id_lists import join_id_columns
from tohora.intake.layout.matrix_headers import numbered_columns
from tohora.intake.layout.missing_columns import report_missing
from tohora.intake.layout.source import Source
from tohora.intake.settings import FileReading, Intake
from tohora.intake.shapes.calf_counts import find_count_layout, holds_counts
from tohora.intake.sheet_settings import settings_for

_SAMPLE_ROWS = 50
_DISTINCT_IN_CATALOGUE = 0.9


_WITHHELD = re.compile(r"hidden|withheld", re.I)
_OF_RECORDS = re.compile(r"encounter|sighting|record|occurrence", re.I)
_SEARCHED_ROWS = 10


def report_withheld(source: Source) -> bool:
    """Warn with the total, and return whether the sheet is such a count."""
    sheet = source.sheet
    for column in sheet.columns:
        for index, header in enumerate(column[:_SEARCHED_ROWS]):
            counts = [int(it) for it in map(plain, column[index + 1 :]) if it.isdecimal()]
            if _WITHHELD.search(header) and _OF_RECORDS.search(header) and (counts or index == 0):
                if total := sum(counts):
                    source.report(
                        Doubt.WITHHELD,
                        f"Wildbook left {counted(total, 'encounter')} of other users out of the "
                        "export. Any animals that only they saw may be missing from the numbers.",
                        "Ask those users to share their encounters, and export again.",
                        row=index + 1,
                        column=header,
                    )
                return True
    return False


@dataclass(frozen=True)
class Unread:
    """A file or sheet that gives no records, and why."""

    file: str
    sheet: str
    format: str
    reason: str
    shape: str = "unread"


def _rival_id_columns(sheet: Sheet, layout: Layout, rows: Ints) -> list[int]:
    """In a matrix without a known ID header, the other columns that might hold IDs."""
    return [
        at
        for at in layout.unused()
        if layout.headers[at]
        and not (headers.is_summary(layout.headers[at]) and at > min(layout.seasons))
        and not all(map(is_blank, sheet.columns[at][rows[:_SAMPLE_ROWS]]))
    ]


def _missing(sheet: Sheet, layout: Layout, rows: Ints, season: int | None) -> list[str]:
    has_id = "individual" in layout.fields or (
        bool(layout.seasons) and not _rival_id_columns(sheet, layout, rows)
    )
    return ["individual"] * (not has_id) + ["date"] * (not layout.has_time and not season)


def _holds_dates(columns: list[Cells], rows: Ints, calendar: Calendar) -> bool:
    """Whether any is a column of dates or years, as no page of notes has."""
    sample = rows[:_SAMPLE_ROWS]
    for column in columns:
        dated = sum(set(calendar.readings(cell)) != {UNREADABLE} for cell in column[sample])
        if dated >= max(2, len(sample) / 2):
            return True
    return False


def _is_catalogue(sheet: Sheet, layout: Layout, rows: Ints, calendar: Calendar) -> bool:
    """Whether it describes animals, and is no table of sightings under an unknown date header."""
    if "individual" not in layout.fields or layout.has_time or numbered_columns(layout.headers):
        return False
    ids = [code_key(cell) for cell in sheet.columns[layout.fields["individual"]][rows]]
    ids = [name for name in ids if name not in UNKNOWN]
    one_row_each = len(set(ids)) >= _DISTINCT_IN_CATALOGUE * len(ids)
    others = [sheet.columns[at] for at in layout.unused()]
    undated = not _holds_dates(others, rows, calendar)
    if layout.tells_of_lives:
        return one_row_each or undated
    return one_row_each and undated and bool(layout.fields.keys() & {"sex", "mother"})


def _likely_header(sheet: Sheet, filled: Ints) -> int:
    """The first of the fullest rows near the top."""
    top: list[int] = filled[:_SAMPLE_ROWS].tolist()
    return max(top, key=lambda index: sum(not is_blank(cell) for cell in sheet.row(index)))


def _as_counts(source: Source, filled: Ints, *, certainly: bool) -> Source | None:
    """The sheet as a table of yearly calf counts, if it is one."""
    sheet = source.sheet
    for_calves = "calves" in f"{PurePosixPath(source.file).stem} {sheet.name}".lower()
    layout = find_count_layout(sheet, filled, named_for_calves=for_calves)
    if layout is None:
        return None
    rows = filled[filled > layout.index]
    if certainly or holds_counts(sheet, layout, rows):
        return replace(source, layout=layout, rows=rows, shape="calf_counts")
    return None


def _lay_out(
    file: str, sheet: Sheet, settings: FileReading, calendar: Calendar, findings: Findings
) -> tuple[Source, list[str]]:
    """The sheet with its layout, and the fields for lack of which it cannot be read."""
    stem, filled = PurePosixPath(file).stem, sheet.filled_rows()
    season = settings.season or headers.season_in(sheet.name) or headers.season_in(stem)
    named = season or headers.season_within(sheet.name) or headers.season_within(stem)
    if header := find_header(sheet, filled, settings, calendar, named):
        layout = find_layout(sheet, header, settings.columns)
    else:
        index = _likely_header(sheet, filled)
        layout = Layout(index, [tidy(cell) for cell in sheet.row(index)])
    rows = filled[filled > layout.index]
    source = Source(file, sheet, layout, rows, settings, calendar, findings, named_season=named)
    if "individual" not in layout.fields and not layout.seasons:
        join_id_columns(source)
    missing = _missing(sheet, layout, rows, season) if header else ["individual", "date"]
    is_notes = headers.is_notes(sheet.name or stem)
    if _is_file_of_counts(file):
        counts = _as_counts(source, filled, certainly=True)
        return (counts, []) if counts else (source, ["calves"])
    if missing and not is_notes and (counts := _as_counts(source, filled, certainly=False)):
        return counts, []
    if missing == ["individual"] and layout.is_dated and layout.counts_groups:
        source.shape = "group_counts"
        return source, []
    if not season and _is_catalogue(sheet, layout, rows, calendar):
        source.shape = "catalogue"
        return source, []
    if not missing and not layout.has_time:
        source.season = season
        source.dates.append(f"every row is in season {season}")
    return source, missing or ["individual"] * (is_notes and "individual" not in layout.fields)


def _is_file_of_counts(file: str) -> bool:
    return file.lower().rpartition(".")[0] == "data/calves"


def _pass_over(source: Source, missing: list[str], *, alone: bool, is_notes: bool) -> str:
    """Report a sheet that cannot be read, unless it holds notes, and return the reason."""
    sheet, layout = source.sheet, source.layout
    is_table = (
        layout.seasons
        or (headers.season_in(sheet.name) and len(source.rows))
        or (len(sheet.columns) > 1 and _holds_dates(sheet.columns, source.rows, source.calendar))
        or ("individual" in layout.fields and numbered_columns(layout.headers))
        or (headers.season_within(sheet.name) and "month" in layout.fields)
        or is_plain_histories(sheet)
    )
    if report_withheld(source):
        return "a count of withheld encounters"
    if is_notes:
        return "notes"
    if missing == ["calves"]:
        if alone:
            source.report(
                Error.MISSING_COLUMN,
                "It is not a table of the calves counted in each year.",
                f"Give it the headers Year and Calves. A list of single calves goes in {EXPORTS}/.",
            )
        return "no calf counts"
    if is_table or alone:
        report_missing(source, missing)
        return "a column is missing"
    if "individual" not in layout.fields:
        return "notes"
    source.report(
        Doubt.UNREAD,
        "The sheet has IDs but no dates, so it is not read.",
        "If it holds sightings, name its date column or its season under intake.files. "
        "If not, skip it there.",
        config=source.config(skip=True),
    )
    return "IDs but no dates"


def recognise(
    file: str, sheets: list[Sheet], intake: Intake, calendar: Calendar, findings: Findings
) -> tuple[list[Source], list[Unread]]:
    """Sort a file's sheets into those to read, the visible first, and the rest."""
    sources, unread, incomplete = [], [], []
    for sheet in sorted(sheets, key=lambda sheet: sheet.hidden):
        settings = settings_for(intake, file, sheet.name)
        if settings.skip or sheet.is_empty():
            reason = "skipped in the config" if settings.skip else "empty"
            unread.append(Unread(file, sheet.name, sheet.format, reason))
            continue
        source, missing = _lay_out(file, sheet, settings, calendar, findings)
        if missing:
            incomplete.append((source, missing))
        else:
            sources.append(source)
            if not len(source.rows):
                source.report(
                    Doubt.UNREAD, "There are no rows below the header.", "Export it again."
                )

    tables = [it for it, _ in incomplete if not headers.is_notes(it.sheet.name)]
    longest = max((len(source.rows) for source in tables), default=0)
    for source, missing in incomplete:
        name = source.sheet.name
        is_notes = headers.is_notes(name or PurePosixPath(file).stem) and (
            not name or bool(sources) or len(incomplete) > 1
        )
        yearly = source.named_season and "individual" in source.layout.fields
        alone = not sources and (len(source.rows) >= longest or bool(yearly))
        reason = _pass_over(source, missing, alone=alone, is_notes=is_notes)
        unread.append(Unread(file, name, source.sheet.format, reason))
    return sources, unread
