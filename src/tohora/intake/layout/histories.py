"""Whether a file holds capture histories, and not sightings. Capture-recapture reads those."""

import re
from collections.abc import Sequence
from pathlib import Path

from tohora.errors import UserError
from tohora.intake.cells.words import header_key, plain
from tohora.intake.formats.files import is_workbook, read_text
from tohora.intake.formats.sheet import Sheet
from tohora.intake.layout.header_row import TIME_FIELDS
from tohora.intake.layout.headers import is_notes, known_field, season_in

CH_NAMES = ("ch", "capturehistory", "encounterhistory")
HEADER_SEARCH = 50
COMMENT = re.compile(r"/\*.*?(\*/|\Z)", re.DOTALL)
STATEMENT = re.compile(r"(?:^|(?<=;))\s*(?:proc\b|glabel\b|time\s+interval)[^;]*;", re.I | re.M)
_RECORDS = re.compile(r"(\s*[\w.]{2,}([ \t]+[+-]?[\d.]+([eE][+-]?\d+)?)+\s*;)+\s*")
_HEADER = re.compile(r'"?[^\W\d][^;]*[,\t][^;]*')
_GLANCE = 200_000
_MARK = re.compile(r"[01Cc.]")
_HISTORY = re.compile(r"[01Cc.]{3,}")
FEWEST_OCCASIONS = 3
_MOST_GROUPS = 12


def is_inp(path: Path) -> bool:
    """Whether most of its lines are such records or, failing a table's header, it is named .inp."""
    try:
        text = STATEMENT.sub("", COMMENT.sub("", read_text(path, _GLANCE)))
    except UserError:  # It is no text, or is damaged, which its own reader will say.
        return path.suffix.lower() == ".inp" and not is_workbook(path)
    lines = [line for line in text.splitlines() if line.strip()]
    if 2 * sum(bool(_RECORDS.fullmatch(line)) for line in lines) > len(lines):
        return True
    return path.suffix.lower() == ".inp" and not (lines and _HEADER.fullmatch(lines[0]))


def filled_columns(sheet: Sheet) -> list[list[str]]:
    """The cells of the columns that hold anything."""
    rows = sheet.filled_rows()
    columns = [[plain(cell) for cell in column[rows]] for column in sheet.columns]
    return [column for column in columns if any(column)]


def history_span(columns: list[list[str]]) -> slice | None:
    """The columns of the history. An ID may stand before them, and a count and a group after."""
    for start in range(min(2, len(columns))):
        stop = start
        while stop < len(columns) and all(map(_MARK.fullmatch, columns[stop])):
            stop += 1
        if stop - start < FEWEST_OCCASIONS:
            stop = start + all(map(_HISTORY.fullmatch, columns[start]))
        rest = columns[stop:]
        counts = [column for column in rest if all(map(str.isdecimal, column))]
        labels = [it for it in rest if it not in counts and len(set(it)) <= _MOST_GROUPS]
        if stop > start and len(counts) <= 1 >= len(labels) and len(counts + labels) == len(rest):
            return slice(start, stop)
    return None


def is_plain_histories(sheet: Sheet, *, only_marks: bool = False) -> bool:
    """Whether every row, the first too, is a history. `only_marks` allows nothing else in it."""
    if sheet.height < FEWEST_OCCASIONS or not any(
        _MARK.fullmatch(it) or _HISTORY.fullmatch(it)
        for it in map(plain, sheet.row(sheet.height // 2))
    ):
        return False
    columns = filled_columns(sheet)
    span = history_span(columns)
    if span is None or len(columns[0]) < FEWEST_OCCASIONS:
        return False
    return not only_marks or span.stop - span.start == len(sheet.columns) > 1


def _is_time(header: str) -> bool:
    return (known_field(header) or ("",))[0] in TIME_FIELDS or season_in(header) is not None


def has_ch_column(sheets: Sequence[Sheet]) -> bool:
    """Whether a sheet has a column of histories, and no sheet up to it has dates or seasons."""
    for sheet in sheets:
        rows = [sheet.row(index) for index in range(min(sheet.height, HEADER_SEARCH))]
        for cells in rows:
            if set(map(header_key, cells)) & set(CH_NAMES):
                return not any(map(_is_time, cells))
        if not is_notes(sheet.name) and any(_is_time(cell) for cells in rows for cell in cells):
            return False
    return False
