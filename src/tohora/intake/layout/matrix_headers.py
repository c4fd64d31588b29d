"""The headers of a matrix that place its columns in time: seasons, or the dates of surveys."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from tohora.intake.cells.dates import Calendar, lacks_year, parse_season, split_time
from tohora.intake.cells.words import CALF_WORDS, SEEN_WORDS, plain
from tohora.intake.layout.headers import season_in

_YEAR = r"(\d{4}(?:[-/]\d{2,4})?)"
_SEEN = re.compile(rf"{_YEAR}[ _.]*(?:{SEEN_WORDS}|sightings?)\??", re.I)
_CALF_WORDS = rf"(?:(?:with |w/ ?)?{CALF_WORDS}|calved|calving|cría)\??"
_CALF = re.compile(rf"{_YEAR}[ _.]*{_CALF_WORDS}|{_CALF_WORDS}[ _.]*{_YEAR}", re.I)
_SHORT_YEAR = re.compile(r"(?:['’]|(?:[xy]|yr|year|season)[ _.]?'?)?(\d\d?)(?:[-/_.]\d\d)?", re.I)
_YEAR_AND_MONTH = re.compile(r"\d{4}-(0\d|1[0-2])")
_FEWEST_SHORT_YEARS = 3
_LONGEST_PAUSE = 10


@dataclass
class Periods:
    """Columns by their positions. The season of a date is provisional until its order is known."""

    seasons: dict[int, int] = field(default_factory=dict)
    dates: dict[int, str] = field(default_factory=dict)
    # Columns that say only whether she had a calf in a season.
    calves: dict[int, int] = field(default_factory=dict)
    note: str = ""


def numbered_columns(headers: list[str]) -> dict[int, int]:
    """The columns headed by a number of one or two digits, if there are several."""
    found = {at: _SHORT_YEAR.fullmatch(plain(header)) for at, header in enumerate(headers)}
    numbers = {at: int(match[1]) for at, match in found.items() if match}
    return numbers if len(numbers) >= _FEWEST_SHORT_YEARS else {}


def _short_years(headers: list[str], calendar: Calendar, first: int | None) -> Periods:
    """98, 99, 00 are years. 1, 2, 3 may number the occasions, so the first needs its season."""
    numbers = numbered_columns(headers)
    years = [calendar.full_year(f"{number:02}") for number in numbers.values()]
    # Bare numbers are years only if they rise. After a letter, they are so in any order.
    ordered = sorted(years) if years and headers[min(numbers)][0].isalpha() else years
    if not years or not all(0 < b - a <= _LONGEST_PAUSE for a, b in pairwise(ordered)):
        return Periods()
    earliest = headers[list(numbers)[years.index(ordered[0])]]
    if first:
        years = [first + year - ordered[0] for year in years]
    elif ordered[0] in (2000, 2001) and not re.search(r"00|['’]01", earliest):
        return Periods()
    note = f"the numbered columns are the seasons {min(years)} to {max(years)}"
    return Periods(dict(zip(numbers, years, strict=True)), note=note)


def _date_in(header: str, calendar: Calendar, season: int | None) -> tuple[str, int] | None:
    """The date in a header, without the X that R puts before it, and its provisional season."""
    text = split_time(re.sub(r"^[xX](?=\d)", "", header))[0]
    if lacks_year(text):
        text = calendar.with_year(text, season or 0, is_season=True)
        if parse_season(text):
            return text, int(text)
    days = calendar.readings(text) + calendar.readings(text, "year_first")
    return next(((text, calendar.season_of(day)) for day in days if day.month), None)


def read_periods(
    headers: list[str], calendar: Calendar, *, named: int | None = None, first: int | None = None
) -> Periods:
    """`named` is the season in the sheet's name, and `first` the config's for the first column."""
    periods = Periods()
    monthly = any(_YEAR_AND_MONTH.fullmatch(it) and not season_in(it) for it in headers)
    for at, header in enumerate(headers):
        if not any(map(str.isdigit, header)):
            continue
        seen, calf = _SEEN.fullmatch(header), _CALF.fullmatch(header)
        season = season_in(seen[1] if seen else header)
        if season and not (monthly and _YEAR_AND_MONTH.fullmatch(header)):
            periods.seasons[at] = season
        elif calf and (season := parse_season(calf[1] or calf[2])):
            periods.calves[at] = season
        elif date := _date_in(header, calendar, named):
            periods.dates[at], periods.seasons[at] = date
    if len(periods.dates) == 1 and not named:
        del periods.seasons[periods.dates.popitem()[0]]
    return periods if periods.seasons else _short_years(headers, calendar, first)
