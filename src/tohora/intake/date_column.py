"""A sheet's column of dates, with the two things that its cells may leave open."""

import re

import numpy as np

from tohora.arrays import Bools, Ints
from tohora.intake.coded import Codes, overwrite, split
from tohora.intake.date_order import Decision
from tohora.intake.dates import is_serial
from tohora.intake.findings import Doubt, Error
from tohora.intake.settings import TO_CHOOSE, for_file
from tohora.intake.source import Source, first_of
from tohora.intake.stamps import YEAR, read_both_ways, seasons_of
from tohora.intake.words import counted

# With fewer, it is no surprise that every real date has a day of 12 or less.
_ENOUGH_TO_SUSPECT_A_SWAP = 10


def _date_system(source: Source, codes: Codes, labels: list[str], years: Ints) -> int:
    """The year from which serial numbers count. A year column shows it; a workbook states it."""
    serial = np.array(list(map(is_serial, labels)), dtype=bool)[codes] & source.usable
    if not serial.any():
        return 1900
    read = {
        system: read_both_ways(labels, source.calendar, None, system)[0][codes] // YEAR
        for system in (1900, 1904)
    }
    agreeing = {
        system: (serial & (abs(found - years) <= 1)).sum() for system, found in read.items()
    }
    shown = max(agreeing, key=agreeing.__getitem__) if any(agreeing.values()) else None
    stated = source.settings.date_system or shown or source.sheet.date_system
    source.dates.append(f"serial numbers counted from {stated or 1900}")
    if not stated:
        source.report_cells(
            Doubt.DATE_ORDER,
            first_of(serial),
            "date",
            "Dates are serial numbers, read as Excel for Windows counts them: this one is in "
            f"{read[1900][serial][0]}. Old Excel for Mac would mean {read[1904][serial][0]}.",
            "Confirm it with date_system: 1900, or set 1904.",
            config=for_file(source.file, date_system=1900),
        )
    return stated or 1900


def _warn_of_swapped_dates(source: Source, labels: list[str], first: Ints, second: Ints) -> None:
    """Excel, set to the other order, converts the dates it can and leaves the rest as text."""
    real = np.array([bool(re.match(r"\d{4}-\d\d-\d\d", label)) for label in labels], dtype=bool)
    one_way = (first == 0) != (second == 0)
    two_ways = (first != second) & ~one_way
    enough = real.sum() >= _ENOUGH_TO_SUSPECT_A_SWAP
    if enough and one_way.any() and not two_ways.any() and (first[real] % 100).max() <= 12:
        source.report(
            Error.DATE_ORDER if source.calendar.start_month > 1 else Doubt.DATE_ORDER,
            "Every date with a day over 12 is text, and every other is a real date. "
            "Excel has probably swapped day and month in the real ones.",
            "Import the original text again, telling Excel the order. If the dates are right, "
            "set date_order.",
            column=source.text("date"),
            config=for_file(source.file, date_order=TO_CHOOSE),
        )


def _report_open_order(source: Source, decision: Decision, rows: Bools, matters: Bools) -> None:
    stop = matters.any() or decision.conflict
    if matters.any():
        effect = f"The season of {counted(int(matters.sum()), 'row')} depends on it."
    else:
        effect = f"This leaves {counted(int(rows.sum()), 'date')} open."
    if not stop:
        effect += " The season is the same either way, so it is kept without the date."
    source.report_cells(
        Error.DATE_ORDER if stop else Doubt.DATE_ORDER,
        first_of(matters if matters.any() else rows),
        "date",
        f"The day or the month could come first: {decision.reason}. {effect}",
        "Set date_order to day_first or month_first, under intake or for this file.",
        config=for_file(source.file, date_order=TO_CHOOSE),
    )
    source.dates.append("day and month order undecided")


def read_date_column(source: Source, decision: Decision, years: Ints) -> Ints:
    """Each row's date as a stamp. Where the order is open, only its season is given."""
    days, times = source.days(source.layout.fields["date"])
    codes, labels = split(days)
    system = _date_system(source, codes, labels, years)

    calendar, configured = source.calendar, source.settings.date_order
    order = configured or decision.order
    first, second = read_both_ways(labels, calendar, None, system)
    if not configured:
        _warn_of_swapped_dates(source, labels, first, second)
    if order and (order == "year_first" or (first != second).any()):
        why = "set in the config" if configured else decision.reason
        source.dates.append(f"{order.replace('_', ' ')} ({why})")
        first, second = read_both_ways(labels, calendar, order, system)

    stamps = np.where(first > 0, first, second)
    undecided = (second > 0) & (stamps != second)
    open_rows = undecided[codes] & source.usable
    if open_rows.any():
        seasons = seasons_of(stamps, calendar)
        matters = open_rows & (seasons != seasons_of(second, calendar))[codes]
        _report_open_order(source, decision, open_rows, matters)
        stamps[undecided] = seasons[undecided] * YEAR
        # Rows that differ in an open date are no duplicates.
        times = overwrite(times, open_rows, source.cells("date"))
    source.times = times
    if not source.dates:
        source.dates.append("day and month cannot be confused")
    return stamps[codes]
