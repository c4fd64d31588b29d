"""Which column of a sheet holds which field."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache

import numpy as np
import pandas as pd

from tohora.intake.cells.coded import Cells, among, per_value, recode, split, trim
from tohora.intake.cells.dates import parse_season
from tohora.intake.cells.words import (
    ALIVE,
    DEAD,
    NO,
    NO_ID,
    UNKNOWN,
    YES,
    code_key,
    header_key,
    is_missing,
    is_total,
    plain,
)
from tohora.intake.formats.sheet import Sheet
from tohora.intake.layout import header_row
from tohora.intake.layout import headers as known
from tohora.intake.layout.header_row import LIFE_EVENTS, TIME_FIELDS, Header
from tohora.intake.settings import Columns

# The cells below the header, by column.
Body = Callable[[int], pd.Categorical]
# The first of them, for a cheap look.
Sample = Callable[[int], Cells]

_GLANCE = 2000
_TIMES = (*TIME_FIELDS, "month", "day")
_MATRIX_FIELDS = (
    *("individual", "sex", "mother", "side", "quality", "location", "species", "genus"),
    *("cause", *LIFE_EVENTS),
)
_STATE_HEADER = re.compile(r"status|state|condition|fate|estado|etat|zustand|dead|alive")
_CALF_ID = re.compile(r"(?=.*\d)[\w/#-]{3,}")
_YEAR_OR_DATE = re.compile(r"(19|20)\d\d([/-].*)?|.*[/-].*[/-]\d+")
_DATE = re.compile(r"\d+([-/. ])\w+\1\d+.*")
_HOLDS_YEAR = re.compile(r"\b(19|20)\d\d\b|\d[-/.]\w+[-/.]\d\d")
_MAY_COUNT = ("marked", "distinctive", "distinct", "identifiable")
_ONE_ROW_EACH = 0.9
# The share of calves that may, through slips, be given to two mothers.
_SHARED_CALVES = 0.1
_CALVING_CELL = re.compile(r"(19|20)\d\d|^'?\d\d$")


@dataclass
class Layout:
    """A header row and its meaning. Columns are positions, counted from 0."""

    index: int
    headers: list[str]
    fields: dict[str, int] = field(default_factory=dict)
    calving_years: list[int] = field(default_factory=list)
    sighting_years: list[int] = field(default_factory=list)
    companions: list[int] = field(default_factory=list)
    # The columns of a season matrix, with their seasons.
    seasons: dict[int, int] = field(default_factory=dict)
    # Fields that several columns could be.
    ambiguous: dict[str, list[int]] = field(default_factory=dict)
    ignored: set[int] = field(default_factory=set)
    # The columns of a matrix that are headed by a date, and those that mark a season's calves.
    dates: dict[int, str] = field(default_factory=dict)
    calf_marks: dict[int, int] = field(default_factory=dict)
    # Whether `headers` only name the columns, and stand in no row above the data.
    headerless: bool = False
    # The readings that were taken where several were possible, in words for the user.
    notes: list[str] = field(default_factory=list)

    @property
    def header_row(self) -> int | None:
        """The header's row, as Excel numbers it."""
        return None if self.headerless else self.index + 1

    @property
    def is_dated(self) -> bool:
        """Whether each row has a date, year or season of its own."""
        return any(name in self.fields for name in TIME_FIELDS)

    @property
    def has_time(self) -> bool:
        """Whether any column places a sighting in time."""
        return self.is_dated or bool(self.seasons or self.calving_years or self.sighting_years)

    @property
    def tells_of_lives(self) -> bool:
        """Whether a column gives a birth, a death, a first sighting or a first calving."""
        return any(name in self.fields for name in LIFE_EVENTS)

    @property
    def counts_groups(self) -> bool:
        """Whether it says how many of a group's animals were marked, and how many were not."""
        given = self.fields.keys() & {"group_size", "marked_count", "unmarked_count"}
        return len(given) > 1 or (given == {"unmarked_count"} and "individual" in self.fields)

    def roles(self) -> dict[int, str]:
        """What each used column holds."""
        return (
            {at: f"season {season}" for at, season in (self.seasons | self.calf_marks).items()}
            | dict.fromkeys(self.calving_years, "calving_year")
            | dict.fromkeys(self.sighting_years, "sighting_year")
            | dict.fromkeys(self.companions, "companions")
            | {at: name for name, at in self.fields.items()}
        )

    def unused(self) -> list[int]:
        """The columns that neither a field nor the config accounts for."""
        taken = self.roles().keys() | self.ignored
        return [at for at in range(len(self.headers)) if at not in taken]


def _entries(cells: pd.Categorical) -> list[str]:
    return [plain(cell) for cell in split(cells)[1] if not is_missing(cell)]


def _choose(layout: Layout, name: str, ranks: dict[int, int], body: Body) -> None:
    """Take the best-ranked column. An empty column, or a copy of another, is no rival."""
    if len(ranks) > 1:
        filled = {at: rank for at, rank in ranks.items() if rank < 0 or _entries(body(at))}
        ranks = filled or dict([min(ranks.items(), key=lambda item: item[1])])
    best = [at for at, rank in ranks.items() if rank == min(ranks.values())]
    layout.fields[name] = best[0]
    if name == "location" and len(ranks) > len(best) and ranks[best[0]] >= 0:
        unread = ", ".join(layout.headers[at] for at in ranks if at not in best)
        layout.notes.append(f"the places are those under {layout.headers[best[0]]}, not {unread}")
    if len(best) > 1:
        first, *others = (np.asarray(recode(body(at), code_key)) for at in best)
        if any((other != first).any() for other in others):
            layout.ambiguous[name] = best


def _find_calving_years(layout: Layout, body: Body, claimed: set[int]) -> None:
    """Years under "Calves" or "Calf 2", and in nameless columns that continue them."""

    def holds_years(at: int) -> bool:
        return any(_CALVING_CELL.search(it) or parse_season(it) for it in _entries(body(at)))

    def holds_counts(at: int) -> bool:
        entries = _entries(body(at))
        return bool(entries) and all(len(entry) == 1 and entry.isdigit() for entry in entries)

    series = [
        at
        for at, header in enumerate(layout.headers)
        if at not in claimed and known.is_calf_series(header)
    ]
    if any(map(holds_years, series)):
        layout.calving_years += [at for at in series if not holds_counts(at)]
    for at, header in enumerate(layout.headers):
        if not header and at - 1 in layout.calving_years and holds_years(at):
            layout.calving_years.append(at)


def _find_sighting_years(layout: Layout, body: Body) -> None:
    """Years or dates under "Years seen" or "Resighting 2", where each animal has one row."""
    series = [at for at in layout.unused() if known.is_sighting_series(layout.headers[at])]
    if not series or layout.seasons or "individual" not in layout.fields:
        return
    ids = body(layout.fields["individual"])
    if len(ids.categories) >= _ONE_ROW_EACH * len(ids):
        layout.sighting_years += [
            at for at in series if any(map(_HOLDS_YEAR.search, _entries(body(at))))
        ]


def _find_first_calving(layout: Layout, body: Body, configured: set[int]) -> None:
    """ "First calving" is a fact of her life, unless a second calving stands beside it."""
    firsts = [
        at
        for at, header in enumerate(layout.headers)
        if at not in configured and known.is_first_calving(header)
    ]
    if len(firsts) == 1 and set(layout.calving_years) <= set(firsts):
        entries = _entries(body(firsts[0]))
        if not entries or any(map(_CALVING_CELL.search, entries)):
            layout.calving_years.clear()
            layout.fields["first_calving"] = firsts[0]


def _find_status(layout: Layout, body: Body, sample: Sample) -> None:
    """A column of any name says who was dead, if its cells do."""
    for at in layout.unused():
        named = _STATE_HEADER.search(header_key(layout.headers[at]))
        if named or {code_key(cell) for cell in set(sample(at))} <= ALIVE | DEAD | UNKNOWN:
            # Without a telling header, a glance that finds only blanks is no reason to read on.
            keys = {*map(code_key, _entries(body(at)))} if named or any(sample(at)) else set()
            if keys & DEAD or (keys & ALIVE and keys <= ALIVE | UNKNOWN):
                layout.fields["status"] = at
                return


def _find_matrix_ids(layout: Layout, body: Body) -> None:
    """A nameless column before the seasons holds the IDs, unless it only numbers the rows."""
    for at in layout.unused():
        if at < min(layout.seasons) and not layout.headers[at] and (ids := _entries(body(at))):
            numbers = {str(number) for number in range(len(ids) + 1)}
            if not all(name in numbers or is_total(name) for name in ids):
                layout.fields["individual"] = at
                return
            if len(ids) == (~per_value(body(at), is_missing, bool)).sum():
                layout.ignored.add(at)


def _are_calf_ids(calves: pd.Categorical, mothers: pd.Categorical) -> bool:
    """Whether a calf column holds IDs: like C001, not like years, and nearly all of one mother."""
    entries = [it.strip("? ") for it in _entries(calves) if code_key(it) not in NO_ID]
    if (
        not entries
        or not all(map(_CALF_ID.fullmatch, entries))
        or all(map(_YEAR_OR_DATE.fullmatch, entries))
    ):
        return False
    pairs = pd.DataFrame({"calf": recode(calves, code_key), "mother": recode(mothers, code_key)})
    named = pairs[~among(pairs["calf"], *NO_ID)].drop_duplicates()
    return bool(named["calf"].duplicated().mean() <= _SHARED_CALVES)


def _settle_group_counts(layout: Layout, entries: Callable[[str], list[str]]) -> None:
    """Under "Marked" stands a grade or a count. The size of a group alone is of no use."""
    fields = layout.fields

    def counts(name: str) -> bool:
        numbers = [int(cell) for cell in entries(name) if cell.isdecimal()]
        return 2 * len(numbers) > len(entries(name)) and max(numbers) > 1

    if not all(map(str.isdecimal, entries("unmarked_count"))) and not counts("unmarked_count"):
        del fields["unmarked_count"]
    beside = fields.keys() & {"group_size", "unmarked_count"}
    numbered = beside and "marked_count" not in fields and counts("distinctiveness")
    if numbered and known.name_key(layout.headers[fields["distinctiveness"]]) in _MAY_COUNT:
        fields["marked_count"] = fields.pop("distinctiveness")
    if not fields.keys() & {"marked_count", "unmarked_count"}:
        fields.pop("group_size", None)


def _look_at_cells(layout: Layout, body: Body, sample: Sample, configured: set[int]) -> None:
    """Settle the headers whose meaning depends on what stands under them."""
    fields = layout.fields

    def entries(name: str) -> list[str]:
        return _entries(body(fields[name])) if fields.get(name, -1) not in {-1, *configured} else []

    if (mothers := entries("mother")) and {code_key(cell) for cell in mothers} <= YES | NO:
        fields.setdefault("calf", fields.pop("mother"))
    # In Darwin Core, an id or a catalogNumber is the record's, and organismName is the animal's.
    names = [at for at in layout.unused() if layout.headers[at] == "organismName"]
    if (
        names
        and len(entries("individual")) == len(body(names[0])) > len(_entries(body(names[0]))) > 1
    ):
        fields["individual"] = names[0]
    if "individual" not in fields and "mother" in fields:
        fields["individual"] = fields.pop("mother")
    if (
        entries("calf")
        and "individual" in fields
        and _are_calf_ids(body(fields["calf"]), body(fields["individual"]))
    ):
        fields.setdefault("calf_id", fields.pop("calf"))
    # In a list of mothers and their calves, the birth is the calf's.
    if "calf_id" in fields and "mother" not in fields and not layout.has_time and entries("birth"):
        layout.calving_years.append(fields.pop("birth"))
    deaths = {code_key(cell) for cell in entries("death")} - UNKNOWN
    if deaths and deaths <= YES | NO | ALIVE | DEAD:
        fields.setdefault("status", fields.pop("death"))
    if not fields.keys() & {"date", "month"} and any(map(_DATE.fullmatch, entries("day"))):
        fields["date"] = fields.pop("day")
    if "species" not in fields:
        fields.pop("genus", None)
    # "Winter" and "Summer" under Season say nothing that the date or year does not.
    seasons = entries("season")
    if fields.keys() & {"date", "year"} and seasons and not any(map(known.season_in, seasons)):
        del fields["season"]
    _settle_group_counts(layout, entries)
    # A column of times that is wholly empty gives way to one that is not.
    empty = [name for name in _TIMES if fields.get(name, -1) not in {-1, *configured}]
    empty = [name for name in empty if all(map(is_missing, sample(fields[name])))]
    empty = [name for name in empty if not entries(name)]
    for name in empty if (fields.keys() - set(empty)) & set(TIME_FIELDS) else ():
        layout.ignored.add(fields.pop(name))


def find_layout(sheet: Sheet, header: Header, named: Columns) -> Layout:
    """The meaning of each column under a header."""
    index, seasons = header.index, header.periods.seasons
    layout = Layout(index, header.names, headerless=header.lacks)
    layout.notes += filter(None, [header.note, header.periods.note])

    @cache
    def body(at: int) -> pd.Categorical:
        return trim(sheet.coded(at)[index + 1 :])

    def sample(at: int) -> Cells:
        return sheet.columns[at][index + 1 : index + _GLANCE]

    candidates = header_row.candidates(layout.headers, named)
    configured = {at for ranks in candidates.values() for at, rank in ranks.items() if rank < 0}
    layout.ignored = set(candidates.pop("ignore", ()))
    layout.calving_years = list(candidates.pop("calving_year", ()))
    layout.sighting_years = list(candidates.pop("sighting_year", ()))
    layout.companions = list(candidates.pop("companions", ()))
    dated = bool(candidates.keys() & set(TIME_FIELDS))
    if not dated or len(seasons) > 1:
        layout.seasons = {at: year for at, year in seasons.items() if at not in configured}
        layout.dates = {at: it for at, it in header.periods.dates.items() if at not in configured}
        layout.calf_marks = {
            at: it for at, it in header.periods.calves.items() if at not in configured
        }
    if not dated and not layout.seasons:
        _find_calving_years(layout, body, configured)
    if "first_calving" not in candidates:
        _find_first_calving(layout, body, configured)
    for name, ranks in candidates.items():
        free = {at: rank for at, rank in ranks.items() if at not in layout.roles()}
        if free and (not layout.seasons or name in _MATRIX_FIELDS):
            _choose(layout, name, free, body)
    _look_at_cells(layout, body, sample, configured)
    _find_sighting_years(layout, body)
    if not layout.seasons and "status" not in layout.fields:
        _find_status(layout, body, sample)
    if layout.seasons and "individual" not in layout.fields:
        _find_matrix_ids(layout, body)
    return layout
