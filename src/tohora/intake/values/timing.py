"""The date and season of each row, from its date, year, month, day and season cells."""

import datetime
import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tohora.arrays import Bools, Ints
from tohora.intake.cells.coded import join, per_value
from tohora.intake.cells.dates import UNREADABLE, parse_month, real_day
from tohora.intake.cells.stamps import YEAR, day_of, has_day, has_month, iso_dates, seasons_of
from tohora.intake.cells.words import UNKNOWN, code_key, counted, plain
from tohora.intake.findings import Doubt, Error
from tohora.intake.layout.headers import name_key
from tohora.intake.layout.source import Source, first_of
from tohora.intake.values.date_column import read_date_column
from tohora.intake.values.date_order import Decision
from tohora.intake.values.placeholders import find_placeholders
from tohora.intake.values.stated_years import read_years, weigh_years

_FIX_DATE = "Correct the cell; YYYY-MM-DD is always understood."


@dataclass(frozen=True)
class Timing:
    """Each row's season, 0 where it has none, and its date as YYYY-MM-DD or blank."""

    seasons: Ints
    dates: pd.Categorical


def _filled(source: Source, field: str) -> Bools:
    cells = source.days(source.layout.fields[field])[0] if field == "date" else source.cells(field)
    # Wildbook writes -1 or 0 for a month or a day that is not known.
    blanks = UNKNOWN | {"-1", "0"} if field in ("month", "day") else UNKNOWN
    return per_value(cells, lambda cell: code_key(cell) not in blanks, bool)


def _is_derived(source: Source) -> bool:
    """Whether the dates are Wildbook's milliseconds, which it works out from the other columns."""
    return name_key(source.text("date")).endswith("milliseconds")


def _read_parts(source: Source, years: Ints) -> Ints:
    """Stamps from the year, month and day columns, as far as they make a date."""
    if "month" not in source.layout.fields:
        return years * YEAR

    def day_in(cell: str) -> int:
        return int(text) if re.fullmatch(r"\d\d?", text := plain(cell), re.ASCII) else 0

    months = per_value(source.cells("month"), parse_month, np.int64) * (years > 0)
    days = per_value(source.cells("day"), day_in, np.int64)
    codes, stamps = pd.factorize(years * YEAR + months * 100 + days)
    real = np.array([real_day(*day_of(n)) != UNREADABLE for n in stamps.tolist()], dtype=bool)
    parts: Ints = np.where(real, stamps, stamps // 100 * 100)[codes]
    return parts


def _forget_future(source: Source, stamps: Ints, field: str, in_use: Bools) -> Bools:
    """Set the stamps that lie in the future to 0, and return their rows."""
    # A day's grace, for a catalogue kept across the date line.
    tomorrow = source.calendar.today + datetime.timedelta(days=1)
    ahead = (stamps > int(tomorrow.strftime("%Y%m%d"))) & in_use
    problem = "This date is in the future, so it is not used."
    source.report_cells(Doubt.FUTURE, ahead, field, problem, "Correct the date.")
    stamps[ahead] = 0
    return ahead


def _forget_placeholders(source: Source, stamps: Ints, field: str, years: Ints | int) -> Bools:
    """Set a placeholder to 0, and a date that stands for its year to that. Returns the former."""
    unknown, bare = find_placeholders(source, stamps)
    bare |= unknown & (stamps // YEAR == years)
    unknown &= ~bare
    remedy = "If it is a real date, list it under intake.confirmed."
    for kind, rows, problem in (
        (
            Doubt.PLACEHOLDER_DATE,
            unknown,
            "This date stands for an unknown one, so it is not used.",
        ),
        (Doubt.YEAR_ONLY, bare, "No survey is near New Year, so only the year is used."),
    ):
        source.report_cells(kind, rows & source.usable, field, problem, remedy)
    stamps[bare] = stamps[bare] // YEAR * YEAR
    stamps[unknown] = 0
    return unknown


def _report_contradictions(source: Source, stamps: Ints, field: str, years: Ints) -> None:
    if field not in source.layout.fields:
        return
    seasons = seasons_of(stamps, source.calendar)
    agrees = (years == seasons) | ((years == stamps // YEAR) & (field == "year"))
    wrong = has_month(stamps) & (years > 0) & ~agrees & source.usable
    codes, found = pd.factorize(seasons[wrong])
    source.report_cells(
        Doubt.YEAR_AGAINST_DATE,
        wrong,
        field,
        join(codes, [f"The date is in season {season}, which is used." for season in found]),
        "Correct whichever is wrong. If seasons run over New Year, set season.start_month.",
    )


def _report_bad_parts(source: Source, parts: Ints, in_use: Bools) -> None:
    if "month" not in source.layout.fields:
        return
    if "date" not in source.layout.fields or _is_derived(source):
        blank = (parts > 0) & in_use & ~_filled(source, "month")
        problem = "There is no month, so the year is used."
        source.report_cells(Doubt.YEAR_ONLY, blank, "month", problem, "Fill in the cell.")
    for field, lacking in (
        ("month", (parts > 0) & ~has_month(parts)),
        ("day", has_month(parts) & ~has_day(parts)),
    ):
        bad = lacking & in_use & _filled(source, field)
        problem = f"This is no {field} of the calendar, so the row is kept without a date."
        source.report_cells(Doubt.BAD_DATE, bad, field, problem, "Correct the cell.")


def _report_gaps(source: Source, undated: Bools, seasons: Ints, future: Bools) -> None:
    """Report the cells that gave no date, and reject the rows left without a season."""
    # The finest of the columns that should have given each row its time.
    finest = next((name for name in ("date", "year", "season") if name in source.layout.fields), "")
    lost = (seasons == 0) & source.usable
    vague = (undated & source.usable if finest == "date" else lost) & ~future
    if finest and vague.any():
        filled = _filled(source, finest)
        unreadable, count = vague & lost & filled, int(source.usable.sum())
        if 2 * unreadable.sum() > count or (vague & lost).sum() == count:
            source.report_cells(
                Error.MISSING_COLUMN,
                first_of(unreadable if unreadable.any() else lost),
                finest,
                f"No usable {finest}: {lost.sum():,} of {counted(count, 'row')} have none that "
                "can be read.",
                f"{_FIX_DATE} If another column has the dates, name it under intake.columns.date. "
                "If they lack the year, give the sheet its season under intake.files.",
            )
        else:
            doubted = per_value(source.cells(finest), lambda cell: "?" in cell, bool) & lost
            for kind, rows, problem in (
                (Doubt.BAD_DATE, filled & doubted, "It is doubtful, so the row is left out."),
                (
                    Doubt.BAD_DATE,
                    filled & lost & ~doubted,
                    "It cannot be read, so the row is left out.",
                ),
                (Doubt.BAD_DATE, filled & ~lost, "It cannot be read, so the year is used."),
                (Doubt.NO_DATE, ~filled & lost, "The row has no date, so it is left out."),
                (Doubt.YEAR_ONLY, ~filled & ~lost, "There is no date, so the year is used."),
            ):
                source.report_cells(kind, vague & rows, finest, problem, _FIX_DATE)
    source.reject(lost & future, "date in the future")
    source.reject(lost, "no usable date")


def read_timing(source: Source, decision: Decision) -> Timing:
    """Place each row in time, by its date, or else its year, month and day, or else its season."""
    fields = source.layout.fields
    years, stated = read_years(source, "year"), read_years(source, "season")
    named = np.where(stated > 0, stated, source.season or 0)
    if "month" in fields and not fields.keys() & {"date", "year"}:
        months = per_value(source.cells("month"), parse_month, np.int64)
        years = named + ((named > 0) & (months > 0) & (months < source.calendar.start_month))
    parts = _read_parts(source, years)
    dated, placeholder = np.zeros_like(parts), np.zeros(parts.size, dtype=bool)
    whole = has_day(parts)
    if "date" in fields:
        dated = read_date_column(source, decision, np.where(years > 0, years, named))
        if _is_derived(source):
            # Those count in UTC, and fill in an unknown month or day. The parts are as recorded.
            dated[(parts > 0) & ("month" in fields)] = 0
        placeholder = _forget_placeholders(source, dated, "date", years)
        dated = weigh_years(source, dated)
    elif "year" in fields and "month" not in fields:
        source.dates.append("each year is taken as a season")
    if "date" not in fields and fields.keys() >= {"year", "day"}:
        placeholder = _forget_placeholders(source, parts, "year", 0)
    future = _forget_future(source, dated, "date", source.usable)
    future |= _forget_future(
        source, parts, "year" if "year" in fields else "month", source.usable & (dated == 0)
    )
    _report_contradictions(source, dated, "year", years)

    from_parts = (dated == 0) | ((dated == years * YEAR) & has_month(parts))
    _report_bad_parts(source, parts, from_parts & source.usable & ~whole)
    stamps = np.where(from_parts, parts, dated)
    _report_contradictions(source, stamps, "season", stated)
    # A bare year gives way to a season that the row states.
    by_name = (stamps == 0) | (from_parts & (stated > 0) & ~has_month(stamps))
    seasons = np.where(by_name, named, seasons_of(stamps, source.calendar))
    source.reject(placeholder & (seasons == 0), "no usable date")
    in_parts = _is_derived(source) & (parts > 0)
    undated = (dated == 0) & ~has_day(parts) & ~placeholder & ~in_parts
    _report_gaps(source, undated, seasons, future)
    return Timing(seasons, iso_dates(stamps))
