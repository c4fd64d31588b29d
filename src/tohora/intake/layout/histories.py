"""Whether a file holds capture histories, and not sightings. Capture-recapture reads those."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from tohora.errors import UserError
from tohora.intake.cells.words import SEEN_WORDS, header_key, plain
from tohora.intake.formats.files import is_workbook, read_text
from tohora.intake.formats.sheet import Sheet
from tohora.intake.layout.header_row import TIME_FIELDS
from tohora.intake.layout.headers import is_notes, known_field, season_in

CH_NAMES = ("ch", "capturehistory", "encounterhistory")
HEADER_SEARCH = 50
_FIRST_ROWS, _SAMPLE = 10, 1000
COMMENT = re.compile(r"/\*.*?(\*/|\Z)", re.DOTALL)
STATEMENT = re.compile(r"(?:^|(?<=;))\s*(?:proc\b|glabel\b|time\s+interval)[^;]*;", re.I | re.M)
_RECORDS = re.compile(r"(\s*[\w.]{2,}([ \t]+[+-]?[\d.]+([eE][+-]?\d+)?)+\s*;)+\s*")
_HEADER = re.compile(r'"?[^\W\d][^;]*[,\t][^;]*')
_GLANCE = 200_000
_MARK = re.compile(r"[01Cc.]")
_HISTORY = re.compile(r"[01Cc.]{3,}")
_STATE = re.compile(r"[0-9A-Za-z.]")
_MOST_STATES = 8
_OCCASION = re.compile(
    r"(capture|sampling|survey)?(event|occasion|occ|survey|session|trip|visit|period|sample|time|"
    r"day|week)(no|nr|num|number|id)?"
)
_DETECTED = re.compile(rf"{SEEN_WORDS}|detect|captured?|caught")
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


def filled_columns(sheet: Sheet, step: int = 1) -> list[list[str]]:
    """The cells of the columns that hold anything, from every `step`th row."""
    rows = sheet.filled_rows()[::step]
    columns = [[plain(cell) for cell in column[rows]] for column in sheet.columns]
    return [column for column in columns if any(column)]


def _is_occasion(cells: list[str]) -> bool:
    """States are told from a count or a sex by the animals that were not seen."""
    marks = set(cells)
    return all(map(_MARK.fullmatch, marks)) or ("0" in marks and all(map(_STATE.fullmatch, marks)))


def _are_histories(cells: list[str]) -> bool:
    if all(map(_HISTORY.fullmatch, cells)):
        return True
    marks = Counter("".join(cells))
    is_even = (
        len({*map(len, cells)}) == 1 and len(cells[0]) > 4 and all(map(_STATE.fullmatch, marks))
    )
    return is_even and len(marks) <= _MOST_STATES and marks.most_common(1)[0][0] == "0"


def history_span(columns: list[list[str]]) -> slice | None:
    """The columns of the history. An ID may stand before them, and a count and a group after."""
    for start in range(min(2, len(columns))):
        stop = start
        while stop < len(columns) and _is_occasion(columns[stop]):
            stop += 1
        if stop - start < FEWEST_OCCASIONS:
            stop = start + _are_histories(columns[start])
        rest = columns[stop:]
        counts = [column for column in rest if all(map(str.isdecimal, column))]
        labels = [it for it in rest if it not in counts and len(set(it)) <= _MOST_GROUPS]
        if stop > start and len(counts) <= 1 >= len(labels) and len(counts + labels) == len(rest):
            return slice(start, stop)
    return None


def is_plain_histories(sheet: Sheet, *, only_marks: bool = False) -> bool:
    """Whether every row, the first too, is a history. `only_marks` allows nothing else in it."""
    if sheet.height < FEWEST_OCCASIONS or not any(
        _STATE.fullmatch(it) or _are_histories([it])
        for it in map(plain, sheet.row(sheet.height // 2))
    ):
        return False
    # A sample turns a large export away at little cost.
    if sheet.height > 2 * _SAMPLE and not history_span(
        filled_columns(sheet, sheet.height // _SAMPLE)
    ):
        return False
    columns = filled_columns(sheet)
    span = history_span(columns)
    if span is None or len(columns[0]) < FEWEST_OCCASIONS:
        return False
    is_bare = span.stop - span.start == len(sheet.columns) > 1
    return not only_marks or (
        is_bare and all(_MARK.fullmatch(it) for cells in columns for it in cells)
    )


def has_states(sheet: Sheet) -> bool:
    """Whether it holds histories with no header, and with marks that no season matrix has."""
    if not is_plain_histories(sheet):
        return False
    columns = filled_columns(sheet)
    marks = "".join(it for cells in columns[history_span(columns) or slice(0)] for it in cells)
    return not _HISTORY.fullmatch(marks)


class Captures(NamedTuple):
    """A table with a row for an animal on a numbered occasion: its header's row, and columns."""

    header: int
    individual: int
    occasion: int
    detected: int | None


def find_captures(sheet: Sheet) -> Captures | None:
    """The layout of such a table, if the sheet is one and has no dates."""
    for index in range(min(sheet.height, _FIRST_ROWS)):
        names = sheet.row(index)
        ids = [at for at, it in enumerate(names) if (known_field(it) or ("",))[0] == "individual"]
        if not ids:
            continue
        keys = [*map(header_key, names)]
        numbered = [
            at
            for at, key in enumerate(keys)
            if _OCCASION.fullmatch(key)
            and not any(map(_is_time, names))
            and (cells := {*map(plain, sheet.columns[at][index + 1 :])} - {""})
            and all(re.fullmatch(r"\d{1,3}", it, re.ASCII) for it in cells)
        ]
        detected = next((at for at, key in enumerate(keys) if _DETECTED.fullmatch(key)), None)
        return Captures(index, ids[0], numbered[0], detected) if len(numbered) == 1 else None
    return None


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
