"""A table with a `ch` column of histories, as RMark and marked use."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from tohora.arrays import Floats
from tohora.errors import UserError
from tohora.intake.cells import words
from tohora.intake.findings import place_of
from tohora.intake.formats.sheet import Sheet
from tohora.intake.formats.side_table import parse_number
from tohora.intake.layout.histories import CH_NAMES
from tohora.recapture.reading.inp_remarks import read_remarks
from tohora.recapture.reading.kinds import read_marks
from tohora.recapture.reading.marks import Marks
from tohora.recapture.reading.rows import (
    HistoryRows,
    Told,
    covariate_names,
    is_free,
    level_of,
    require_sexes,
    term_of,
)

_COUNT_NAMES = ("freq", "frequency", "count")
_OWN_COLUMNS = (*CH_NAMES, *_COUNT_NAMES)
_MOST_LEVELS = 12


def read_ch_table(sheet: Sheet, header_index: int, path: Path, told: Told) -> HistoryRows:
    """`freq` counts the animals in a row. Any other column with few values defines groups.

    A column of numbers is a covariate if it has many values or fractions, or is named as one.
    """
    file, headers = path.as_posix(), sheet.row(header_index)
    keys = [words.header_key(header) for header in headers]
    for names in (CH_NAMES, _COUNT_NAMES, *((key,) for key in keys if key)):
        if len(same := [headers[at] for at, key in enumerate(keys) if key in names]) > 1:
            raise UserError(
                f"{place_of(file, sheet.name, header_index + 1)}: "
                f"{words.listed(same)} could each be the {names[0]}.",
                "Rename or delete all but one of them.",
            )
    rows = {
        index: cells
        for index in sheet.filled_rows().tolist()
        if index > header_index
        and (cells := sheet.row(index)) != headers
        and not words.is_total(next(cell for cell in cells if not words.is_blank(cell)))
    }
    if not rows:
        raise UserError(f"{file}: There are no rows below the header.", "Add the histories.")
    indices, columns = list(rows), list(zip(*rows.values(), strict=True))

    def place(row: int, at: int) -> str:
        return place_of(file, sheet.name, indices[row] + 1, headers[at].strip())

    ch = next(at for at, key in enumerate(keys) if key in CH_NAMES)
    # Spreadsheet users keep the leading zeros by writing '0101 or ="0101".
    texts = [words.tidy(cell).lstrip("='\"").rstrip("'\"").replace(" ", "") for cell in columns[ch]]
    marks = Marks.of(texts, partial(place, at=ch), told)
    live_dead, notes = read_marks(path, marks, read_remarks(""), told)
    named = {words.header_key(name): name for name in covariate_names(told.covariates, file)}
    if absent := [name for key, name in named.items() if key not in keys or key in _OWN_COLUMNS]:
        raise UserError(
            f"{file}: It has no column of covariates named {absent[0]}.",
            f"Its columns are {words.listed([each for each in headers if each], most=20)}.",
        )
    count, traits, covariates = np.ones(len(rows)), {}, {}
    for at, key in enumerate(keys):
        numbers, header = partial(_numbers, columns[at], sheet, partial(place, at=at)), headers[at]
        if key in _COUNT_NAMES:
            count = numbers(whole=True)
        elif key in named:
            covariates[named[key]] = numbers()
        elif (
            key
            and at != ch
            and (levels := [*map(level_of, columns[at])]) != ["unknown"] * len(rows)
        ):
            few = len(set(levels)) <= _MOST_LEVELS
            measured = _measurements(numbers) if is_free(term_of(header)) else None
            if key == "sex":
                traits[key] = require_sexes(levels, place_of(file, sheet.name, None, header))
            elif measured is not None and (not few or (np.nan_to_num(measured) % 1).any()):
                covariates[term_of(header)] = measured
            elif few:
                traits[key] = levels
                if key != "group" and all(map(str.isdigit, levels)):
                    notes.append(
                        f"The column {words.listed([header])} is taken as a label. If it counts "
                        "animals, name it freq. If it measures them, list it as a covariate."
                    )
            else:
                notes.append(f"The column {words.listed([header])} is not used: it has too "
                             "many values to define groups.")  # fmt: skip
    if unnamed := [name for name in covariates if name not in named.values()]:
        notes.append(f"Taken as individual covariates: {', '.join(unnamed)}.")
    by_row = [tuple(levels[row] for levels in traits.values()) for row in range(len(rows))]
    histories = replace(marks.histories(count, live_dead), covariates=covariates)
    return HistoryRows(histories, tuple(traits), by_row, notes, () if live_dead else marks.states)


def _numbers(
    cells: Sequence[str], sheet: Sheet, place: Callable[[int], str], whole: bool = False
) -> Floats:
    """A blank is NaN, unless the numbers are `whole` counts."""
    numbers = np.full(len(cells), np.nan)
    for row, cell in enumerate(cells):
        try:
            if whole or not words.is_missing(cell):
                numbers[row] = parse_number(cell, whole=whole, delimiter=sheet.delimiter)
        except UserError as error:
            raise UserError(f'{place(row)}: "{cell}". {error.problem}', error.remedy) from None
    return numbers


def _measurements(numbers: Callable[[], Floats]) -> Floats | None:
    try:
        return numbers()
    except UserError:
        return None
