"""A table of the calves counted in each season."""

import re
from collections.abc import Sequence

import pandas as pd

from tohora.arrays import Ints
from tohora.errors import UserError
from tohora.intake.cells.dates import parse_season
from tohora.intake.cells.words import is_missing, is_total, listed, plain, tidy
from tohora.intake.findings import Error, place_of
from tohora.intake.formats.sheet import Sheet
from tohora.intake.formats.side_table import parse_number
from tohora.intake.layout.columns import Layout
from tohora.intake.layout.headers import known_field, name_key
from tohora.intake.layout.source import Source
from tohora.intake.tables import COUNTED_CALVES
from tohora.tables.store import conform

_HEADER_SEARCH = 50
_CALVES = r"(calf|calves|calvings?|births?|newborns?|crias)"
_HOW_MANY = r"(n|no|nr|num|number|counts?|counted|born|seen|observed)"
# The headers of the count, the best first. The last will do only in a file named for calves.
_COUNTS = (
    re.compile(rf"tot(al)?{_HOW_MANY}?(of)?{_CALVES}{_HOW_MANY}?|{_CALVES}tot(al)?"),
    re.compile(rf"({_HOW_MANY}(of)?)?{_CALVES}{_HOW_MANY}?"),
    re.compile(rf"{_HOW_MANY}|total"),
)


def find_count_layout(sheet: Sheet, filled: Ints, *, named_for_calves: bool) -> Layout | None:
    """The layout of a sheet that has a column of seasons and one of calves, and no IDs."""
    for index in filled[:_HEADER_SEARCH].tolist():
        headers = [tidy(cell) for cell in sheet.row(index)]
        fields = [(known_field(header) or ("",))[0] for header in headers]
        when = [at for at, name in enumerate(fields) if name in ("year", "season")]
        for pattern in _COUNTS[: 2 + named_for_calves] if when else ():
            counts = [at for at, it in enumerate(headers) if pattern.fullmatch(name_key(it))]
            if counts and not {"individual", "mother"} & set(fields):
                layout = Layout(index, headers, {"season": when[0], "calves": counts[0]})
                if len(counts) > 1:
                    layout.ambiguous["calves"] = counts
                return layout
    return None


def holds_counts(sheet: Sheet, layout: Layout, rows: Ints) -> bool:
    """Whether each season has one row, and the calves are numbers and not marks of presence."""
    seasons = [*filter(None, map(parse_season, sheet.columns[layout.fields["season"]][rows]))]
    cells = map(plain, sheet.columns[layout.fields["calves"]][rows])
    return len(set(seasons)) == len(seasons) > 1 and any(
        cell.isdecimal() and cell not in ("0", "1") for cell in cells
    )


def _count(cell: str, sheet: Sheet) -> int:
    number = parse_number(cell, whole=True, delimiter=sheet.delimiter)
    if number < 0:
        raise UserError("A count cannot be negative.", "Correct it, or leave it blank.")
    return int(number)


def read_calf_counts(sources: Sequence[Source]) -> pd.DataFrame:
    """The counts of all such tables. A blank count is a season in which none was made."""
    counts: dict[int, tuple[int, int, Source]] = {}
    for source in sources:
        if rivals := source.layout.ambiguous.get("calves"):
            names = listed([source.layout.headers[at] for at in rivals])
            remedy = "Head the whole count Total calves."
            source.report(Error.AMBIGUOUS_COLUMN, f"{names} could each be the count.", remedy)
        seasons = [parse_season(it) or 0 for it in source.cells("season").categories]
        cells = zip(source.rows + 1, source.cells("season"), source.cells("calves"), strict=True)
        for row, when, cell in cells:
            own = source.rows + 1 == row
            if is_total(when) or is_missing(cell):
                source.reject(own, "total row" if is_total(when) else "no count")
                continue
            if fault := source.calendar.fault_of(season := parse_season(when) or 0, seasons):
                source.report_cells(Error.VALUE, own, "season", fault, "Write a year such as 2008.")
                continue
            try:
                number = _count(cell, source.sheet)
            except UserError as error:
                source.report_cells(Error.VALUE, own, "calves", error.problem, error.remedy)
                continue
            other, first, where = counts.setdefault(season, (number, row, source))
            if other != number or (where is source and first != row):
                place = place_of(where.file, where.sheet.name, first)
                problem = f"{place} gives {other} calves for the same season."
                remedy = "Give each season one row, with its total."
                source.report_cells(Error.VALUE, own, "calves", problem, remedy)
        source.reject(source.usable.copy(), "calf count", "kept")
    rows = [(season, *counts[season][:2]) for season in sorted(counts)]
    return conform(COUNTED_CALVES, pd.DataFrame(rows, columns=list(COUNTED_CALVES.columns)))
