"""A table with a row for each animal on each numbered occasion, as `id, event, detect`."""

from pathlib import Path

import numpy as np

from tohora.errors import UserError
from tohora.intake.cells import words
from tohora.intake.findings import place_of
from tohora.intake.formats.sheet import Sheet, column_letter
from tohora.intake.layout.histories import Captures
from tohora.intake.settings import Codes
from tohora.intake.values.codes import code_reader
from tohora.recapture.encounters import Histories
from tohora.recapture.reading.rows import HistoryRows


def read_captures(sheet: Sheet, table: Captures, path: Path) -> HistoryRows:
    """One history for each ID, over every occasion from the lowest number to the highest."""
    meaning_of, headers = code_reader("seen", Codes()), sheet.row(table.header)
    seen: set[tuple[str, int]] = set()
    occasions, unnamed = set(), 0
    for index in sheet.filled_rows().tolist():
        cells = sheet.row(index)
        name, occasion = (words.code_key(cells[at]) for at in (table.individual, table.occasion))
        if index <= table.header or words.is_total(name):
            continue
        mark = "1" if table.detected is None else words.code_key(cells[table.detected])
        if not occasion or not (meaning_of(mark) or mark.isdecimal()):
            raise UserError(
                f"{place_of(path.as_posix(), sheet.name, index + 1)}: The row does not say on "
                "which occasion, or whether, the animal was seen.",
                "Give the occasion's number, and 1 for seen or 0 for not seen.",
            )
        occasions.add(int(occasion))
        unnamed += name in words.NO_ID
        if meaning_of(mark) != "not_seen" and name not in words.NO_ID:
            seen.add((name, int(occasion)))
    if not seen:
        raise UserError(f"{path.as_posix()}: It holds no sighting.", "Export it again.")
    rows = {name: row for row, name in enumerate(sorted({name for name, _ in seen}))}
    histories = np.zeros((len(rows), max(occasions) - min(occasions) + 1), dtype=bool)
    for name, number in seen:
        histories[rows[name], number - min(occasions)] = True
    notes = [f"Its rows give {words.counted(len(seen), 'sighting')}."]
    notes += [f"Rows with no ID are left out ({unnamed:,})."] * bool(unnamed)
    if unused := [
        headers[at] or f"column {column_letter(at)}"
        for at, column in enumerate(sheet.columns)
        if at not in table[1:] and not all(map(words.is_blank, column))
    ]:
        notes.append(f"These columns are not used: {words.listed(unused)}.")
    return HistoryRows(Histories(histories, np.ones(len(rows))), (), [()] * len(rows), notes)
