"""Whether a table holds capture histories, and not sightings."""

from collections.abc import Sequence

from tohora.intake.cells.words import header_key
from tohora.intake.formats.sheet import Sheet
from tohora.intake.histories.ch import CH_NAMES, HEADER_SEARCH
from tohora.intake.layout.header_row import TIME_FIELDS
from tohora.intake.layout.headers import is_notes, known_field, season_in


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
