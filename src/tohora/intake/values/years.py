"""A year with a digit too many, which would pass for a date."""

from tohora.intake.cells.coded import among, overwrite, per_value
from tohora.intake.cells.dates import is_serial, parse_season
from tohora.intake.layout.header_row import LIFE_EVENTS
from tohora.intake.layout.source import Source

_HOLDING_YEARS = ("date", "calving_year", "sighting_year", *LIFE_EVENTS)
# Among bare years, up to this share of five-digit numbers are slips, and not a habit.
_SLIPS = 0.2


def refuse_long_years(source: Source) -> None:
    """Among years, 20015 is a slip, and not the day in 1954 that a spreadsheet stores so."""
    for at, role in source.layout.roles().items():
        if role not in _HOLDING_YEARS:
            continue
        cells = source.days(at)[0] if role == "date" else source.column(at)
        if serials := [*filter(is_serial, cells.categories.tolist())]:
            rows, years = among(cells, *serials), per_value(cells, parse_season, bool).sum()
            if years > 1 and rows.sum() <= max(1, _SLIPS * years):
                source.rewrite(at, overwrite(source.column(at), rows, "no year"))
