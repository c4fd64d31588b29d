"""A column of the user's own, for the states of a multistate model."""

from pathlib import Path

import numpy as np
import pandas as pd

from tohora.errors import UserError
from tohora.intake.cells import words
from tohora.intake.findings import place_of
from tohora.intake.formats.files import read_sheets
from tohora.intake.formats.sheet import Sheet
from tohora.recapture.model import CLEAN_STATES

_HEADER_SEARCH = 50


def with_state_column(sightings: pd.DataFrame, header: str) -> tuple[pd.DataFrame, str]:
    """The sightings with a column of states, and its name.

    The intake keeps only the columns that it knows, so any other is read from each sighting's row.
    """
    if header in CLEAN_STATES:
        return sightings, header
    states, found = np.full(len(sightings), "", dtype=object), False
    for file, places in sightings.groupby("file", observed=True).indices.items():
        # A file from inside an archive has no path of its own.
        for sheet in read_sheets(Path(str(file))) if Path(str(file)).is_file() else ():
            own = places[sightings["sheet"].to_numpy()[places] == sheet.name]
            rows = sightings["row"].to_numpy()[own] - 1
            if own.size and (at := _column(sheet, header, int(rows.min()), str(file))) is not None:
                cells = np.asarray(sheet.columns[at][rows])
                clean = {c: "" if words.is_missing(c) else words.plain(c) for c in set(cells)}
                states[own], found = [clean[cell] for cell in cells], True
    if not found:
        raise UserError(
            f'No table of sightings has a column "{header}" to take states from.',
            f"Give its header, or one of {', '.join(CLEAN_STATES)}. Unpack a zipped table.",
        )
    return sightings.assign(state=states), "state"


def _column(sheet: Sheet, header: str, first: int, file: str) -> int | None:
    """Where the header is, in the rows above the first sighting."""
    for index in range(min(first, _HEADER_SEARCH)):
        keys = [words.header_key(cell) for cell in sheet.row(index)]
        if keys.count(key := words.header_key(header)) > 1:
            raise UserError(
                f'{place_of(file, sheet.name, index + 1)}: Two columns are named "{header}".',
                "Rename one of them.",
            )
        if key and key in keys:
            return keys.index(key)
    return None
