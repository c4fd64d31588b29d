"""One cell as a date, a year or a season."""

import datetime
import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from tohora.intake.cells.words import plain, tidy

# A year typed into a cell formatted as a date turns into a day in 1905, and a zero into 1899.
_YEARS = range(1906, 2201)
_SERIALS = range(10_000, 100_000)
_LONGEST_DAY = 30
# A season that is more years than this from any other is mistyped, as 1918 is for 2018.
_LONGEST_GAP = 50
_SERIAL_ZERO = {1900: datetime.date(1899, 12, 30), 1904: datetime.date(1904, 1, 1)}
# English, Spanish, Portuguese, French, German, Italian, Dutch and the Scandinavian languages.
# Three letters or more of a name stand for it.
_MONTH_NAMES = (
    "january enero janeiro janvier januari gennaio",
    "february febrero fevereiro fevrier februari febbraio",
    "march marzo marco mars marz mrz maart mrt marts",
    "april abril avril aprile",
    "may mayo maio mai maggio mei maj",
    "june junio junho juin juni giugno",
    "july julio julho juillet juli luglio",
    "augustus augusti agosto aout",
    "september septiembre setembro septembre settembre",
    "october octubre outubro octobre oktober ottobre",
    "november noviembre novembro novembre",
    "december diciembre dezembro decembre dezember dicembre desember",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_CJK_UNITS = str.maketrans("年月日", "   ")
_TIME = re.compile(
    r"(?<=\d)(?:[T_]|,? +(?:at )?)(\d{1,2}:\d\d.*|\d{4,6}Z|\d{1,2}(?:\.\d\d)? ?[ap]\.?m\.?)$", re.I
)
_FILLER = re.compile(r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|st|nd|rd|th|of|de")
_ISO = re.compile(r"(\d{4})-(\d\d)-(\d\d)(?:/[\d-]+)?", re.ASCII)
_SEASON = re.compile(r"(\d{4})(?: ?[-/_.] ?(\d{4}|\d{1,2}))?", re.ASCII)
_YEAR_IN_THOUSANDS = re.compile(r"^([12])[. ']([09]\d\d)$")
_SERIAL = re.compile(r"(\d{5})([.,]\d+)?", re.ASCII)


class Day(NamedTuple):
    """A date. Parts that are not known are 0."""

    year: int = 0
    month: int = 0
    day: int = 0

    @property
    def iso(self) -> str:
        """YYYY-MM-DD, or blank if the day is not known."""
        return f"{self.year}-{self.month:02}-{self.day:02}" if self.day else ""


UNREADABLE = Day()


def split_time(cell: str) -> tuple[str, str]:
    """The date in a cell, and the time of day after it."""
    time = _TIME.search(cell)
    return (cell[: time.start()], time[1]) if time else (cell, "")


def parse_season(cell: str) -> int | None:
    """The first year of a season written 2008, 2008/09 or 2008-2009."""
    found = _SEASON.fullmatch(_YEAR_IN_THOUSANDS.sub(r"\1\2", plain(cell)))
    if not found or int(found[1]) not in _YEARS:
        return None
    year = int(found[1])
    return year if found[2] is None or str(year + 1).endswith(found[2]) else None


def parse_month(cell: str) -> int:
    """The number of a month given by number or name, or 0."""
    text = _unaccented(cell).rstrip(".")
    return int(text) if re.fullmatch(r"0?[1-9]|1[0-2]", text) else _MONTHS.get(text, 0)


def _unaccented(cell: str) -> str:
    letters = unicodedata.normalize("NFD", plain(cell).lower())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def real_day(year: int, month: int, day: int) -> Day:
    """That day, if the calendar has it."""
    try:
        datetime.date(year, month, day)
    except (ValueError, OverflowError):
        return UNREADABLE
    return Day(year, month, day) if year in _YEARS else UNREADABLE


@dataclass(frozen=True)
class Calendar:
    """What is needed to place a date: today, for two-digit years, and when a season starts."""

    today: datetime.date
    start_month: int = 1

    def full_year(self, digits: str) -> int:
        """Two digits are the latest such year up to next year. 0 if it is no year."""
        if not re.fullmatch(r"\d\d|\d{4}", digits, re.ASCII):
            return 0
        latest = self.today.year + 1
        year = latest - (latest - int(digits)) % 100 if len(digits) == 2 else int(digits)
        return year if year in _YEARS else 0

    def year_in(self, cell: str) -> int:
        """The year or season in a cell, or 0."""
        return parse_season(cell) or self.full_year(plain(cell).lstrip("'’"))

    def fault_of(self, season: int | None, others: Collection[int] = ()) -> str:
        """Why a table of seasons cannot hold this one, beside its `others`. "" if it can."""
        if not season:
            return "This is not a season."
        if season > self.today.year:
            return "This season is in the future."
        gaps = [abs(season - it) for it in others if it and it != season and it <= self.today.year]
        return "This season is far from all the others." * (
            len(gaps) > 1 and min(gaps) > _LONGEST_GAP
        )

    def season_of(self, day: Day) -> int:
        """The season of a day. A year without a month is taken as the season."""
        return day.year - (0 < day.month < self.start_month)

    def readings(self, cell: str, order: str | None = None, system: int = 1900) -> tuple[Day, Day]:
        """The date in a cell, read day first and month first. They differ only for 03/04/08.

        With `order`, both are that reading. `system` is the year from which serial numbers count.
        """
        first, second = _readings(self, split_time(cell)[0], order == "year_first", system)
        if order == "day_first":
            return first, first
        return (second, second) if order == "month_first" else (first, second)

    def with_year(self, cell: str, year: int, *, is_season: bool) -> str:
        """A day and month completed by a year, or by the year that they have in a season."""
        if not year or not lacks_year(cell):
            return cell
        days = set(self.readings(f"{cell} 2000")) - {UNREADABLE}
        years = {year + (is_season and day.month < self.start_month) for day in days}
        return f"{tidy(cell)} {years.pop()}" if len(years) == 1 else str(year)

    def only_reading(self, cell: str, order: str | None = None, system: int = 1900) -> Day:
        """The date in a cell, unless it can be read in two ways."""
        possible = set(self.readings(cell, order, system)) - {UNREADABLE}
        return possible.pop() if len(possible) == 1 else UNREADABLE


def lacks_year(cell: str) -> bool:
    """Whether the cell is a day and a month alone, such as 13 Jul or 14/8."""
    # Jul-08 is how a spreadsheet shows a month and its year.
    if len(cell) > _LONGEST_DAY or re.search(r"\d{3}|^\s*[^\W\d]+-\d\d\s*$", cell):
        return False
    parts = [it for it in re.findall(r"[a-z]+|\d+", _unaccented(cell)) if not _FILLER.fullmatch(it)]
    return len(parts) == 2 and any(
        day.isdigit() and real_day(2000, parse_month(month), int(day)) != UNREADABLE
        for day, month in (parts, parts[::-1])
    )


def is_serial(cell: str) -> bool:
    """Whether the cell is a date stored as a count of days."""
    return _SERIAL.fullmatch(cell.strip()) is not None


def _from_number(text: str, system: int) -> Day:
    if (serial := _SERIAL.fullmatch(text)) and int(serial[1]) in _SERIALS:
        date = _SERIAL_ZERO[system] + datetime.timedelta(days=int(serial[1]))
    elif re.fullmatch(r"\d{8}", text, re.ASCII):
        return real_day(int(text[:4]), int(text[4:6]), int(text[6:]))
    elif re.fullmatch(r"\d{12,13}", text, re.ASCII):  # Wildbook's milliseconds since 1970.
        date = datetime.date(1970, 1, 1) + datetime.timedelta(milliseconds=int(text))
    else:
        return UNREADABLE
    return real_day(date.year, date.month, date.day)


def _from_parts(calendar: Calendar, parts: list[str], year_first: bool) -> tuple[Day, Day]:
    day = UNREADABLE
    if len(parts) == 2:
        year, month = parts if len(parts[0]) == 4 and parts[0].isdigit() else parts[::-1]
        if len(year) == 4 and calendar.full_year(year) and parse_month(month):
            day = Day(int(year), parse_month(month))
    elif len(parts) == 3:

        def read(year: str, month: str, day: str) -> Day:
            number = int(day) if day.isdigit() and len(day) <= 2 else 0
            return real_day(calendar.full_year(year), parse_month(month), number)

        first, second, third = parts
        if second in _ROMAN:
            second = _MONTH_NAMES[_ROMAN.index(second)][:3]
        if first.isdigit() and (len(first) == 4 or (year_first and len(third) <= 2)):
            day = read(first, second, third)
        elif first.isdigit() and second.isdigit():
            return read(third, second, first), read(third, first, second)
        else:
            day = read(third, second, first) if first.isdigit() else read(third, first, second)
    return day, day


@lru_cache(maxsize=100_000)
def _readings(calendar: Calendar, cell: str, year_first: bool, system: int) -> tuple[Day, Day]:
    text = _unaccented(cell).translate(_CJK_UNITS)
    if iso := _ISO.fullmatch(text):
        day = real_day(int(iso[1]), int(iso[2]), int(iso[3]))
    elif not re.fullmatch(r"\d{4}-(0\d|1[0-2])", text) and (season := parse_season(text)):
        day = Day(season)
    elif (day := _from_number(text, system)) == UNREADABLE and re.fullmatch(
        r"[a-z0-9 ,./:'’_-]+", text
    ):
        parts = [part for part in re.findall(r"[a-z]+|\d+", text) if not _FILLER.fullmatch(part)]
        return _from_parts(calendar, parts, year_first)
    return day, day
