"""Capture histories with no header: rows of 0 and 1, apart or run together."""

from pathlib import Path

import numpy as np

from tohora.errors import UserError
from tohora.intake.findings import place_of
from tohora.intake.formats.sheet import Sheet
from tohora.intake.layout.histories import FEWEST_OCCASIONS, filled_columns, history_span
from tohora.recapture.reading.inp_remarks import read_remarks
from tohora.recapture.reading.kinds import read_marks
from tohora.recapture.reading.marks import Marks
from tohora.recapture.reading.rows import HistoryRows, Told, level_of, sexes_of


def read_plain_histories(sheet: Sheet, path: Path, told: Told) -> HistoryRows:
    """The histories in a sheet for which `is_plain_histories` holds."""
    file, columns, rows = path.as_posix(), filled_columns(sheet), sheet.filled_rows()
    span = history_span(columns) or slice(0)
    marks, rest = columns[span], columns[span.stop :]
    notes = ["The file has no header. Each row is taken as a history."]
    if len(marks) > FEWEST_OCCASIONS and set(marks[-1]) == {"1"}:
        rest.append(marks.pop())
    count = np.ones(len(rows))
    traits: tuple[str, ...] = ()
    levels: list[tuple[str, ...]] = [()] * len(rows)
    for column in rest:
        if all(map(str.isdecimal, column)):
            if set(column) == {"1", "2"} and column.count("2") > len(column) / 4:
                raise UserError(
                    f"{file}: The 1 or 2 after each history could count animals or name a group.",
                    "Put whole histories under the header ch, and the numbers under freq or group.",
                )
            count = np.array(column, dtype=float)
            notes.append("The number after each history is taken as its count of animals.")
        else:
            names = [level_of(cell) for cell in column]
            sexes = sexes_of(names)
            traits, levels = ("sex" if sexes else "group",), [(it,) for it in sexes or names]
    texts = ["".join(row) for row in zip(*marks, strict=True)]
    codes = Marks.of(texts, lambda row: place_of(file, sheet.name, int(rows[row]) + 1), told)
    live_dead, warnings = read_marks(path, codes, read_remarks(""), told)
    return HistoryRows(codes.histories(count, live_dead), traits, levels, notes + warnings)
