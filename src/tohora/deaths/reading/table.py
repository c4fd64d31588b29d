"""data/deaths.csv: all the dead that were found, identified or not."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from tohora.deaths.causes import UNKNOWN
from tohora.deaths.death import Death
from tohora.deaths.reading.columns import Listing, lay_out
from tohora.deaths.reading.entries import Entry, read_entries
from tohora.deaths.reading.header_row import find_header
from tohora.deaths.reading.meanings import Meanings
from tohora.deaths.reading.other_animals import (
    OTHER_SPECIES,
    SURVIVOR,
    reject_other_species,
    reject_survivors,
)
from tohora.deaths.reading.repeats import without_repeats
from tohora.deaths.reading.rows import sort_rows
from tohora.deaths.reading.totals import check_totals
from tohora.errors import UserError
from tohora.intake.cells.dates import Calendar
from tohora.intake.cells.words import is_missing, listed
from tohora.intake.checks.accents import show_accents
from tohora.intake.findings import Doubt, Error, Findings
from tohora.intake.formats.files import open_sheets
from tohora.intake.formats.sheet import Sheet
from tohora.intake.layout.headers import is_notes, season_in, season_within
from tohora.intake.layout.source import Source
from tohora.intake.questions import ANSWER, Question
from tohora.intake.settings import Intake
from tohora.intake.sheet_settings import for_file, settings_for

_LEFT_OUT = (OTHER_SPECIES, SURVIVOR, "struck through")
_HEADERS = "Give it a header row with Year, Cause and Deaths, or with Date and Cause."


@dataclass(frozen=True)
class Reading:
    """How to read the table. `species` are the names of the study's."""

    intake: Intake
    calendar: Calendar
    meanings: Meanings
    count_columns: tuple[str, ...] = ()
    species: Collection[str] = ()


@dataclass
class Listed:
    """What the table holds, and how its sheets were read."""

    file: str = ""
    deaths: list[Death] = field(default_factory=list)
    # The seasons that have a count, be it 0, and those whose counts are all blank.
    recorded: set[int] = field(default_factory=set)
    blank: set[int] = field(default_factory=set)
    sheets: list[Listing] = field(default_factory=list)
    # The reason why each other sheet was not read, by its name.
    unread: dict[str, str] = field(default_factory=dict)


def _lay_out(file: str, sheet: Sheet, reading: Reading, findings: Findings) -> Listing | None:
    settings, filled = settings_for(reading.intake, file, sheet.name), sheet.filled_rows()
    layout = find_header(sheet, filled.tolist(), settings.columns, reading.calendar)
    if layout is None:
        return None
    season = settings.season or season_in(sheet.name) or season_within(sheet.name)
    rows = filled[filled > layout.index]
    source = Source(file, sheet, layout, rows, settings, reading.calendar, findings)
    source.named_season = season
    listing = lay_out(source, reading.meanings, reading.count_columns)
    source.check_lengths(reading.intake.limits)
    return listing if layout.has_time or source.season else None


def _names_deaths(listing: Listing) -> bool:
    return bool(listing.counts) or "cause" in listing.source.layout.fields


def _choose_sheets(
    file: str, sheets: Sequence[Sheet], reading: Reading, findings: Findings
) -> Listed:
    """Notes and summaries are read only where the workbook has nothing else."""
    found, result = {}, Listed(file)
    for sheet in sheets:
        if settings_for(reading.intake, file, sheet.name).skip:
            result.unread[sheet.name] = "skipped in the config"
        elif not sheet.is_empty():
            found[sheet.name] = _lay_out(file, sheet, reading, Findings())
    ranks = {name: (_names_deaths(it), not is_notes(name)) for name, it in found.items() if it}
    for name, listing in found.items():
        if listing and ranks[name] == max(ranks.values()):
            findings.extend(listing.source.findings.table())
            listing.source.findings = findings
            result.sheets.append(listing)
            continue
        result.unread[name] = "notes" if ranks else "no table of deaths"
        sheet = next(it for it in sheets if it.name == name)
        if ranks and not is_notes(name) and len(sheet.columns) > 1:
            problem = "No table of deaths was recognised in this sheet, so it is not read."
            remedy = f"{_HEADERS} If it holds no deaths, skip it under intake.files."
            skip = for_file(file, name, skip=True)
            findings.add(Doubt.UNREAD, problem, remedy, file=file, sheet=name, config=skip)
    if found and not ranks:
        sheet = next(it for it in sheets if it.name in found)
        first = int(sheet.filled_rows()[0])
        held = listed([cell for cell in sheet.row(first) if cell.strip()])
        problem = f"There is no column of years or dates. The row holds {held}."
        findings.add(
            Error.MISSING_COLUMN, problem, _HEADERS, file=file, sheet=sheet.name, row=first + 1
        )
    return result


def _check_entry(entry: Entry, listing: Listing) -> None:
    source = listing.source
    is_only = listing.shape == "counts" and len(listing.counts) == 1
    is_blank = entry.count is None and is_missing(entry.number.value)
    if is_only and is_blank and (entry.cause.value or entry.animal):
        remedy = "Give the number of deaths, or 0 if none was found, or delete the row."
        entry.number.report(source.findings, Error.VALUE, "The count is missing.", remedy)
    elif is_blank and entry.number.value:
        problem = "The count is not known, so it adds no deaths."
        remedy = "Give the number, or 0 if none was found."
        entry.number.report(source.findings, Doubt.DEATHS, problem, remedy)
    if entry.animal and (entry.count or 0) > 1:
        entry.number.report(
            source.findings,
            Error.DEATHS,
            f"The row names one animal, {entry.animal}, but counts more than one death.",
            "Correct the count. If the column of IDs only numbers the rows, leave it unread.",
            config=source.config(columns={"ignore": [source.text("individual")]}),
        )


def _sheet_entries(listing: Listing, reading: Reading) -> list[Entry]:
    """The sheet's counts. Each step waits for the one before, or a fault would show in all."""
    source, findings = listing.source, listing.source.findings
    total_rows = sort_rows(listing)
    reject_other_species(source, reading.species)
    reject_survivors(listing)
    found = read_entries(listing, total_rows)
    entries = [it for it in found if it.sums is None]
    for entry in (it for it in entries if it.count):
        reading.meanings.require(entry.cause, is_header=listing.shape == "by_cause")
    for entry in entries:
        _check_entry(entry, listing)
    if not findings.has_errors():
        entries = without_repeats(entries, listing.shape, findings)
    if findings.has_errors():
        return entries
    # A total may or may not hold the rows that were left out.
    left_out = any(it.any() for (_, why), it in source.set_aside.items() if why in _LEFT_OUT)
    totals = [it for it in found if it.sums is not None and not left_out]
    return check_totals(entries, totals, reading.meanings, findings)


def _ask_of_overlap(source: Source, earlier: Source, season: int) -> None:
    name = source.sheet.name
    if {name, earlier.sheet.name} & {*source.settings.confirmed, *earlier.settings.confirmed}:
        return
    options = [
        source.option("No, this sheet repeats the other.", skip=True),
        earlier.option(f'No, "{earlier.sheet.name}" repeats this one.', skip=True),
        source.option("Yes, they are different deaths.", confirmed=[name]),
    ]
    source.report(
        Error.READING,
        f'The sheet "{earlier.sheet.name}" also gives deaths in {season}.',
        ANSWER,
        question=Question("Are the two sheets to be added up?", options),
    )


def read_table(path: Path, file: str, reading: Reading, findings: Findings) -> Listed:
    """The rows of the table at `path`, which findings call `file`."""
    try:
        settings = settings_for(reading.intake, file)
        sheets = open_sheets(path, reading.intake.limits, settings.encoding)
        result = _choose_sheets(file, sheets, reading, findings)
    except UserError as error:
        findings.add(Error.FILE, error.problem, error.remedy, file=file)
        return Listed(file)
    show_accents([listing.source for listing in result.sheets])
    giving: dict[int, Source] = {}
    for listing in result.sheets:
        source, entries = listing.source, _sheet_entries(listing, reading)
        counted = [it for it in entries if it.count is not None]
        seasons = {it.seasons[0] for it in counted}
        if shared := seasons & giving.keys():
            _ask_of_overlap(source, giving[min(shared)], min(shared))
        giving = dict.fromkeys(seasons, source) | giving
        result.blank |= {it.seasons[0] for it in entries}
        for it in counted:
            cause = reading.meanings.require(it.cause) if it.count else None
            cause = cause or reading.meanings.find(it.cause.value) or UNKNOWN
            animal = it.animal if it.count else ""
            result.deaths.append(Death(it.seasons[0], cause, it.count or 0, animal, it.cause))
        if counted and not _gives_causes(listing, counted):
            source.report(
                Doubt.UNREAD,
                "No column gives the cause, so that of every death is unknown.",
                "Head the causes Cause, or give this file columns.cause under intake.files.",
            )
    result.recorded = set(giving)
    result.blank -= result.recorded
    if result.sheets and not result.recorded and not findings.has_errors():
        problem = "The table lists no deaths and no seasons."
        remedy = "Add its rows. Give a season in which none was found a count of 0."
        result.sheets[0].source.report(Doubt.UNREAD, problem, remedy)
    return result


def _gives_causes(listing: Listing, entries: Sequence[Entry]) -> bool:
    """Whether it has causes, or else no unread column that could hold them."""
    layout = listing.source.layout
    unread = [at for at in layout.unused() if layout.headers[at] and at not in listing.counts]
    return "cause" in layout.fields or any(it.cause.value for it in entries) or not unread
