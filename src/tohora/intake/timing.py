"""The date and season of each row, from its date, year, month, day and season cells."""

import datetime
import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tohora.arrays import Bools, Ints
from tohora.intake import dates
from tohora.intake.coded import join, per_value, split
from tohora.intake.date_order import Decision
from tohora.intake.findings import Doubt, Error
from tohora.intake.headers import name_key, season_in
from tohora.intake.settings import TO_CHOOSE, for_file
from tohora.intake.source import Source
from tohora.intake.words import UNKNOWN, code_key, counted, plain

_FIX_DATE = "Correct the cell; YYYY-MM-DD is always understood."
# With fewer, it is no surprise that every real date has a day of 12 or less.
_ENOUGH_TO_SUSPECT_A_SWAP = 10


@dataclass(frozen=True)
class Timing:
    """Each row's season, 0 where it has none, and its date as YYYY-MM-DD or blank."""

    seasons: Ints
    dates: pd.Categorical


def _seasons(days: Ints, source: Source) -> Ints:
    """The seasons of rows of year, month and day."""
    return days[:, 0] - ((days[:, 1] > 0) & (days[:, 1] < source.calendar.start_month))


def _numbers(days: Ints) -> Ints:
    return days[:, 0] * 10_000 + days[:, 1] * 100 + days[:, 2]


def _is_filled(cell: str) -> bool:
    return code_key(cell) not in UNKNOWN


def _date_system(source: Source, codes: Ints, labels: list[str], years: Ints) -> int:
    """The year from which serial numbers count, which only a workbook states."""
    serial = np.array(list(map(dates.is_serial, labels)), dtype=bool)[codes] & source.usable
    if not serial.any():
        return 1900
    agreeing = {}
    for system in (1900, 1904):
        read = np.array([source.calendar.only_reading(cell, None, system).year for cell in labels])
        agreeing[system] = int((serial & (years > 0) & (abs(read[codes] - years) <= 1)).sum())
    shown = max(agreeing, key=agreeing.__getitem__) if any(agreeing.values()) else None
    stated = source.settings.date_system or shown or source.sheet.date_system
    source.dates.append(f"serial numbers counted from {stated or 1900}")
    if not stated:
        first = source.calendar.only_reading(labels[codes[serial.argmax()]])
        source.report_cells(
            Doubt.DATE_ORDER,
            serial & (np.cumsum(serial) == 1),
            "date",
            f"Dates are serial numbers, read as Excel for Windows counts them: this one is in "
            f"{first.year}. Old Excel for Mac would mean {first.year + 4}.",
            "Confirm it with date_system: 1900, or set 1904.",
            config=for_file(source.file, date_system=1900),
        )
    return stated or 1900


def _warn_of_swapped_dates(source: Source, labels: list[str], readings: Ints) -> None:
    """Excel, set to the other order, converts the dates it can and leaves the rest as text."""
    real = np.array([bool(re.match(r"\d{4}-\d\d-\d\d", label)) for label in labels], dtype=bool)
    one_way = (readings[:, 0, 0] == 0) != (readings[:, 1, 0] == 0)
    two_ways = (readings[:, 0] != readings[:, 1]).any(axis=1) & ~one_way
    enough = len(np.unique(_numbers(readings[real, 0]))) >= _ENOUGH_TO_SUSPECT_A_SWAP
    if enough and one_way.any() and not two_ways.any() and readings[real, 0, 2].max() <= 12:
        source.report(
            Error.DATE_ORDER if source.calendar.start_month > 1 else Doubt.DATE_ORDER,
            "Every date with a day over 12 is text, and every other is a real date. "
            "Excel has probably swapped day and month in the real ones.",
            "Import the original text again, telling Excel the order. If the dates are right, "
            "set date_order.",
            column=source.text("date"),
            config=for_file(source.file, date_order=TO_CHOOSE),
        )


def _settle_order(
    source: Source, decision: Decision, first: Ints, second: Ints
) -> tuple[Ints, Bools]:
    """Each row's date, and the rows of which only the season is known for want of the order."""
    days = np.where(first[:, :1] > 0, first, second)
    open_rows = (second[:, 0] > 0) & (_numbers(days) != _numbers(second)) & source.usable
    if not open_rows.any():
        return days, open_rows
    matters = open_rows & (_seasons(days, source) != _seasons(second, source))
    example = matters if matters.any() else open_rows
    stop = matters.any() or decision.conflict
    effect = (
        f"The season of {counted(int(matters.sum()), 'row')} depends on it."
        if matters.any()
        else f"The seasons of these {counted(int(open_rows.sum()), 'row')} are the same either way"
        + ("." if stop else ", so they are kept without their dates.")
    )
    source.report_cells(
        Error.DATE_ORDER if stop else Doubt.DATE_ORDER,
        example & (np.cumsum(example) == 1),
        "date",
        f"The day or the month could come first: {decision.reason}. {effect}",
        "Set date_order to day_first or month_first, under intake or for this file.",
        config=for_file(source.file, date_order=TO_CHOOSE),
    )
    source.dates.append("day and month order undecided")
    days[open_rows] = np.outer(_seasons(days, source), [1, 0, 0])[open_rows]
    return days, open_rows


def _read_date_column(source: Source, decision: Decision, years: Ints) -> Ints:
    """Year, month and day from the date column: 0 where they are missing or unreadable."""
    codes, cells = split(source.cells("date"))
    parted = [dates.split_time(cell) for cell in cells]
    day_codes, labels = split(np.array([day for day, _ in parted], dtype=object))
    times = np.array([time for _, time in parted], dtype=object)[codes]
    codes = day_codes[codes]
    system = _date_system(source, codes, labels, years)

    def read(order: str | None) -> Ints:
        readings = [source.calendar.readings(label, order, system) for label in labels]
        return np.array(readings, dtype=np.int64).reshape(-1, 2, 3)

    either = read(None)
    order = source.settings.date_order or decision.order
    if not source.settings.date_order:
        _warn_of_swapped_dates(source, labels, either)
    if order and (order == "year_first" or (either[:, 0] != either[:, 1]).any()):
        why = "set in the config" if source.settings.date_order else decision.reason
        source.dates.append(f"{order.replace('_', ' ')} ({why})")
    readings = read(order)[codes]
    days, undecided = _settle_order(source, decision, readings[:, 0], readings[:, 1])
    source.times = np.where(undecided, source.cells("date"), times)
    if not source.dates:
        source.dates.append("day and month cannot be confused")
    return days


def _read_parts(source: Source, years: Ints) -> Ints:
    """Year, month and day from their own columns, as far as they make a date."""
    months = per_value(source.cells("month"), dates.parse_month, np.int64) * (years > 0)
    days = per_value(
        source.cells("day"),
        lambda cell: int(text) if re.fullmatch(r"\d\d?", text := plain(cell), re.ASCII) else 0,
        np.int64,
    )
    parts = np.column_stack([years, months, days])
    codes, numbers = pd.factorize(_numbers(parts))
    real = [dates.real_day(n // 10_000, n // 100 % 100, n % 100).day for n in numbers.tolist()]
    parts[:, 2] = np.array(real, dtype=np.int64)[codes]
    return parts


def _read_years(source: Source, field: str) -> Ints:
    def year_in(cell: str) -> int:
        text = plain(cell)
        if field == "season":
            return season_in(text) or source.calendar.year_in(text)
        # A spreadsheet drops the zero of 08.
        return source.calendar.year_in(text.zfill(2) if text not in ("", "0") else "")

    years: Ints = per_value(source.cells(field), year_in, np.int64)
    return years


def _report_contradictions(source: Source, days: Ints, stated: dict[str, Ints]) -> None:
    seasons = _seasons(days, source)
    for field, years in stated.items():
        agrees = (years == seasons) | ((years == days[:, 0]) & (field == "year"))
        wrong = (days[:, 1] > 0) & (years > 0) & ~agrees & source.usable
        problems = [f"The date is in season {year}, which is used." for year in seasons[wrong]]
        source.report_cells(
            Doubt.YEAR_AGAINST_DATE,
            wrong,
            field,
            np.array(problems, dtype=object),
            "Correct whichever is wrong. If seasons run over New Year, set season.start_month.",
        )


def _report_gaps(source: Source, days: Ints, seasons: Ints, future: Bools) -> None:
    """Report the cells that gave no date, and reject the rows left without a season."""
    fields = source.layout.fields
    # The finest of the columns that should have given each row its time.
    finest = next((f for f in ("date", "year", "season") if f in fields), None)
    if finest is None:
        return
    lost = (seasons == 0) & source.usable
    vague = (days[:, 0] == 0) & ~future & source.usable if finest == "date" else lost
    filled = np.zeros_like(vague)
    filled[vague] = per_value(source.cells(finest)[vague], _is_filled, bool)
    if 2 * (lost & filled).sum() > source.usable.sum() or (
        lost.any() and lost.sum() == source.usable.sum() and not future.any()
    ):
        example = lost & filled if (lost & filled).any() else lost
        source.report_cells(
            Error.MISSING_COLUMN,
            example & (np.cumsum(example) == 1),
            finest,
            f"No usable {finest}: {lost.sum():,} of {counted(int(source.usable.sum()), 'row')} "
            "have none that can be read.",
            f"{_FIX_DATE} If another column has the dates, name it under intake.columns.date.",
        )
    else:
        for kind, rows, problem in (
            (Doubt.BAD_DATE, vague & filled & lost, "It cannot be read, so the row is left out."),
            (Doubt.BAD_DATE, vague & filled & ~lost, "It cannot be read, so the year is used."),
            (Doubt.NO_DATE, vague & ~filled & lost, "The row has no date, so it is left out."),
            (Doubt.YEAR_ONLY, vague & ~filled & ~lost, "There is no date, so the year is used."),
        ):
            source.report_cells(kind, rows, finest, problem, _FIX_DATE)
    source.reject(lost & future, "date in the future")
    source.reject(lost, "no usable date")


def _report_bad_parts(source: Source, parts: Ints, in_use: Bools) -> None:
    for index, field in ((1, "month"), (2, "day")):
        if field in source.layout.fields:
            bad = in_use & (parts[:, index - 1] > 0) & (parts[:, index] == 0) & source.usable
            bad[bad] = per_value(source.cells(field)[bad], _is_filled, bool)
            problem = f"This is no {field} of the calendar, so the row is kept without a date."
            source.report_cells(Doubt.BAD_DATE, bad, field, problem, "Correct the cell.")


def _iso_dates(days: Ints) -> pd.Categorical:
    codes, numbers = pd.factorize(_numbers(days) * (days[:, 2] > 0))
    texts = [
        f"{n // 10_000}-{n // 100 % 100:02}-{n % 100:02}" if n else "" for n in numbers.tolist()
    ]
    return join(codes.astype(np.int64), texts)


def read_timing(source: Source, decision: Decision) -> Timing:
    """Place each row in time, by its date, or else its year, month and day, or else its season."""
    fields = source.layout.fields
    stated = {field: _read_years(source, field) for field in ("year", "season")}
    named = np.where(stated["season"] > 0, stated["season"], source.season or 0)
    parts = _read_parts(source, stated["year"])
    days = np.zeros_like(parts)
    if "date" in fields:
        days = _read_date_column(source, decision, np.where(parts[:, 0] > 0, parts[:, 0], named))
        if name_key(source.text("date")).endswith("milliseconds"):
            # Those count in UTC; the year, month and day are local.
            days[parts[:, 2] > 0] = 0
    tomorrow = source.calendar.today + datetime.timedelta(days=1)
    latest = int(tomorrow.strftime("%Y%m%d"))
    future = np.zeros(len(days), dtype=bool)
    for field, candidate in (("date", days), ("year", parts)):
        ahead = (_numbers(candidate) > latest) & (field == "date" or days[:, 0] == 0)
        source.report_cells(
            Doubt.FUTURE,
            ahead & source.usable,
            field,
            "This date is in the future, so it is not used.",
            "Correct the date.",
        )
        candidate[ahead] = 0
        future |= ahead
    _report_contradictions(source, days, {"year": stated["year"]})
    from_parts = (days[:, 0] == 0) | (
        (days[:, 1] == 0) & (parts[:, 0] == days[:, 0]) & (parts[:, 2] > 0)
    )
    _report_bad_parts(source, parts, from_parts)
    known = np.where(from_parts[:, None], parts, days)
    _report_contradictions(source, known, {"season": stated["season"]})
    # A bare year gives way to a season that the row states.
    vague = (known[:, 0] == 0) | ((known[:, 1] == 0) & from_parts & (stated["season"] > 0))
    seasons = np.where(vague, named, _seasons(known, source))
    _report_gaps(source, np.where(known[:, 2:] > 0, known, days), seasons, future)
    if "date" not in fields and "month" not in fields and "year" in fields:
        source.dates.append("each year is taken as a season")
    return Timing(seasons, _iso_dates(known))
