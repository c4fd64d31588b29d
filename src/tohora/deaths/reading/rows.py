"""Which rows of a table of deaths are data, and the season of each."""

import re

import numpy as np

from tohora.arrays import Bools, Ints
from tohora.deaths.reading.columns import Listing
from tohora.deaths.reading.headers import is_derived, is_remark, summed_in
from tohora.intake.cells.words import header_key, is_blank, is_total, tidy
from tohora.intake.findings import Doubt, Error, Findings
from tohora.intake.layout.source import Source
from tohora.intake.values.appearance import read_strokes, show_ids
from tohora.intake.values.date_order import decide_order
from tohora.intake.values.repeated_cells import fill_repeated_cells
from tohora.intake.values.stated_years import complete_dates
from tohora.intake.values.timing import read_timing
from tohora.intake.values.years import refuse_long_years

TIMES = ("date", "year", "season", "month", "day")
_FOOTNOTE = re.compile(r"[*†‡#]+ ?[^\W\d]|(source|note|data|updated|exported)s? ?:", re.I)
_UNIT = re.compile(r"[(\[]\D*[)\]]|[dmy/.-]+|n|no\.?|number|count|animals|years?|text|units?", re.I)
_FEWEST_WORDS = 3
# The intake's warnings about dates that may bear on the season.
_KEPT_DOUBTS = (Doubt.YEAR_AGAINST_DATE, Doubt.DATE_ORDER, Doubt.BAD_DATE)

# Its errors about dates that cannot be read, which are given here for each row.
_SAID_HERE = (Error.VALUE, Error.MISSING_COLUMN)


def _is_footnote(listing: Listing, cells: list[str]) -> bool:
    source = listing.source
    filled = [at for at, cell in enumerate(cells) if cell]
    text, texts = cells[filled[0]], {cells[at] for at in filled}
    if _FOOTNOTE.match(text) and len(texts) <= 2:
        return True
    is_cause = filled[0] == source.layout.fields.get("cause") and not listing.counts
    is_words = len(re.findall(r"[^\W\d]{2,}", text)) >= _FEWEST_WORDS
    is_date = max(source.calendar.readings(text)).year > 0
    return len(texts) == 1 and is_words and not (is_cause or is_date)


def _gives_units(cells: list[str]) -> bool:
    return all(_UNIT.fullmatch(cell) for cell in cells if cell)


def _labels(listing: Listing, cells: list[str]) -> list[str]:
    """The cells that could call a row a total or a mean."""
    fields = listing.source.layout.fields
    times = [cells[fields[name]] for name in TIMES if name in fields]
    if listing.shape == "carcasses" and any(it[:1].isdigit() for it in times):
        return [it for it in cells if is_total(it)]
    cause = [cells[fields["cause"]]] if "cause" in fields else []
    return [*times, *cause, *([] if any(times) else cells[:1])]


def _set_aside(listing: Listing) -> Bools:
    """Reject repeated headers, footnotes and means. Returns the rows that are totals."""
    source, headers = listing.source, listing.source.layout.headers
    describing = [at for at, it in enumerate(headers) if listing.counts and not is_remark(it)]
    totals = np.zeros(len(source.rows), dtype=bool)
    keys = [*map(header_key, headers)]
    for position, index in enumerate(source.rows.tolist()):
        cells = [tidy(cell) for cell in source.sheet.row(index)]
        labels, own = _labels(listing, cells), source.rows == index
        if [*map(header_key, cells)] == keys:
            source.reject(own, "repeated header")
        elif _is_footnote(listing, cells) or (position == 0 and _gives_units(cells)):
            source.reject(own, "note")
        elif any(map(is_derived, labels)):
            source.reject(own, "mean or share")
        else:
            totals[position] = any(summed_in(it) is not None for it in labels) or any(
                summed_in(cells[at]) == "" for at in describing
            )
    return totals


def _report_undated(source: Source, rows: Bools, future: Bools) -> None:
    fields = source.layout.fields
    for name in [it for it in ("date", "season", "year") if it in fields][::-1]:
        filled = ~np.array([is_blank(cell) for cell in source.cells(name)], dtype=bool)
        source.report_cells(
            Error.VALUE, rows & filled & future, name, "This is in the future.", "Correct the year."
        )
        problem = "This is not one certain year or date."
        remedy = "Write a year such as 2008, or a date such as 2008-07-31."
        source.report_cells(Error.VALUE, rows & filled & ~future, name, problem, remedy)
        rows = rows & ~filled
        if name == next(it for it in ("date", "season", "year") if it in fields):
            remedy = "Fill it in. If it is that of the row above, list the column under fill_down."
            config = source.config(fill_down=[source.text(name)])
            source.report_cells(
                Error.VALUE, rows, name, "The row has no year.", remedy, config=config
            )


def read_seasons(source: Source) -> Ints:
    """The seasons by the intake's rules, but a row without one is an error and not left out."""
    if source.layout.seasons:
        return np.zeros(len(source.rows), dtype=np.int64)
    reported, source.findings = source.findings, Findings()
    wanted = source.usable.copy()
    complete_dates(source)
    seasons = read_timing(source, decide_order([source])).seasons
    found, source.findings = source.findings.table(), reported
    future = np.isin(source.rows + 1, found["row"][found["kind"] == Doubt.FUTURE].to_numpy(int))
    future |= seasons > source.calendar.today.year
    is_error = (found["severity"] == "error") & ~found["kind"].isin(_SAID_HERE)
    # The order of day and month is only a warning where no season depends on it.
    harmless = found["config"].astype("str").str.contains("date_order")
    placed = found["row"].isin(source.rows[seasons > 0] + 1)
    reported.extend(found[is_error | (found["kind"].isin(_KEPT_DOUBTS) & placed & ~harmless)])
    _report_undated(source, wanted & ((seasons == 0) | future), future)
    source.reject(future, "date in the future")
    return seasons


def sort_rows(listing: Listing) -> Bools:
    """Leave only the rows of data usable, and return those that are totals."""
    source = listing.source
    totals = _set_aside(listing)
    # A row of numbers alone, at the foot, can only be a total.
    if listing.counts and source.layout.fields and source.usable.sum() > 1:
        last = np.flatnonzero(source.usable)[-1]
        cells = enumerate(source.sheet.row(source.rows[last]))
        totals[last] |= all(is_blank(cell) for at, cell in cells if at not in listing.counts)
    source.reject(totals, "total row")
    show_ids(source)
    read_strokes(source)
    fill_repeated_cells(source)
    refuse_long_years(source)
    return totals
