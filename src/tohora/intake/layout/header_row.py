"""Which row of a sheet is its header, if any is."""

from collections import defaultdict
from dataclasses import dataclass, field

from tohora.arrays import Ints
from tohora.intake.cells.dates import UNREADABLE, Calendar, parse_season
from tohora.intake.cells.words import header_key, tidy
from tohora.intake.formats.sheet import Sheet, column_letter
from tohora.intake.layout import headers as known
from tohora.intake.layout.matrix_headers import Periods, read_periods
from tohora.intake.layout.two_row_header import continues_header, join_rows
from tohora.intake.settings import Columns, FileReading

TIME_FIELDS = ("date", "year", "season")
LIFE_EVENTS = ("birth", "death", "first_seen", "first_calving")
_SEARCHED_ROWS = 60


@dataclass
class Header:
    """`index` is the last row above the data, from 0. A table that `lacks` a header has names."""

    index: int
    names: list[str]
    periods: Periods = field(default_factory=Periods)
    lacks: bool = False
    note: str = ""


def name_of_column(headers: list[str], at: int) -> str:
    """Its header or else its letter, which is "column F" if another column is headed F."""
    letter = column_letter(at)
    return headers[at] or "column " * (letter.lower() in map(header_key, headers)) + letter


def candidates(headers: list[str], named: Columns) -> dict[str, dict[int, int]]:
    """For each field, the columns that could hold it, with their ranks. The config's come first."""
    configured = {
        header_key(header): (name, rank - len(names))
        for name, names in named
        for rank, header in enumerate(names)
    }
    found: dict[str, dict[int, int]] = defaultdict(dict)
    for at, header in enumerate(headers):
        keys = header_key(name_of_column(headers, at)), header_key(f"column {column_letter(at)}")
        stated = next(filter(None, map(configured.get, keys)), None) if configured else None
        if meaning := stated or known.known_field(header):
            found[meaning[0]][at] = meaning[1]
    return dict(found)


@dataclass(frozen=True)
class _Search:
    sheet: Sheet
    filled: list[int]
    settings: FileReading
    calendar: Calendar
    season: int | None

    def cells(self, position: int) -> list[str]:
        if not 0 <= position < len(self.filled):
            return [""] * len(self.sheet.columns)
        return [tidy(cell) for cell in self.sheet.row(self.filled[position])]

    def fields(self, names: list[str]) -> set[str]:
        return candidates(names, self.settings.columns).keys() - {"ignore"}

    def is_time(self, cell: str) -> bool:
        return set(self.calendar.readings(cell)) != {UNREADABLE}

    def periods(self, names: list[str], position: int) -> Periods:
        fields = self.fields(names)
        found = read_periods(names, self.calendar, named=self.season, first=self.settings.season)
        # Bare numbers may be a row of data, but y13 is a header.
        bare = found.note and names[0][:1].isdigit()
        needs_id = len(found.dates) == 2 or bare
        if (needs_id and "individual" not in fields) or (
            (found.note or found.dates) and fields & set(TIME_FIELDS)
        ):
            return Periods()
        # Years above years are a row of data, or a title above the header.
        beside = self.cells(position + 1 if position + 1 < len(self.filled) else position - 1)
        if beside != names and any(self.is_time(beside[at]) for at in found.seasons):
            return Periods()
        return found

    def best_row(self) -> int | None:
        """The first row that names an ID and a time; failing that, the row that comes nearest."""
        scored = []
        for position in range(min(len(self.filled), _SEARCHED_ROWS)):
            names = self.cells(position)
            fields, seasons = self.fields(names), self.periods(names, position).seasons
            calvings = "calving_year" in fields or any(map(known.is_calf_series, names))
            lists = "sighting_year" in fields or any(map(known.is_sighting_series, names))
            timed = seasons or calvings or lists or fields & {*TIME_FIELDS, *LIFE_EVENTS}
            if timed and fields & {"individual", "mother"}:
                return position
            above = self.cells(position - 1)
            if len(seasons) < 2 or all(self.is_time(above[at]) for at in seasons):
                seasons = {}
            if fields or seasons:
                scored.append((len(fields) + len(seasons), -position))
        return -max(scored)[1] if scored else None

    def over_two_rows(self, position: int) -> Header | None:
        """The header joined with the row below or above it, where that tells more."""
        own = self.cells(position)
        id_column = min(candidates(own, self.settings.columns).get("individual", {}), default=None)
        above = self.cells(position - 1)
        if continues_header(own, self.cells(position + 1), id_column):
            position += 1
        elif sum(map(bool, above)) < 2 or any(
            self.is_time(it) and not parse_season(it) for it in above
        ):
            return None
        names = join_rows(self.cells(position - 1), self.cells(position), self.calendar)
        periods = self.periods(names, position)
        before, after = self.fields(own), self.fields(names)
        if before & set(TIME_FIELDS) and periods.seasons:
            return None
        more_seasons = len(periods.seasons) + len(periods.calves) > sum(
            known.season_in(cell) is not None for cell in own
        )
        if not (after - before or more_seasons or periods.dates):
            return None
        rows = [self.filled[at] + 1 for at in (position - 1, position)]
        note = f"the header is in rows {rows[0]} and {rows[1]}"
        return Header(self.filled[position], names, periods, note=note)

    def lettered(self) -> Header:
        """Columns named by their letters. With a season, the unnamed ones are yearly occasions."""
        names = [column_letter(at) for at in range(len(self.sheet.columns))]
        header = Header(self.filled[0] - 1, names, lacks=True)
        found = candidates(names, self.settings.columns)
        if self.settings.season and not found.keys() & set(TIME_FIELDS):
            taken = {at for ranks in found.values() for at, rank in ranks.items() if rank < 0}
            free = [at for at in range(len(names)) if at not in taken]
            header.periods.seasons = {at: self.settings.season + n for n, at in enumerate(free)}
        return header


def find_header(
    sheet: Sheet, filled: Ints, settings: FileReading, calendar: Calendar, season: int | None
) -> Header | None:
    """The header, or None if no row near the top has a known name. `season` is the sheet's."""
    search = _Search(sheet, filled[: _SEARCHED_ROWS + 2].tolist(), settings, calendar, season)
    if not settings.header:
        return search.lettered()
    position = search.best_row()
    if position is None:
        return None
    names, index = search.cells(position), search.filled[position]
    found = candidates(names, settings.columns)
    if any(search.is_time(names[at]) for name in TIME_FIELDS for at in found.get(name, ())):
        note = f"row {index + 1} is data, although the config names its cells as headers"
        return Header(index - 1, names, lacks=True, note=note)
    return search.over_two_rows(position) or Header(index, names, search.periods(names, position))
