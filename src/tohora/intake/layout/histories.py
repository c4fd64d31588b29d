"""Whether a table holds capture histories, and not sightings."""

from collections.abc import Sequence

from tohora.intake.cells.words import header_key
from tohora.intake.formats.sheet import Sheet
from tohora.intake.histories.ch import CH_NAMES, HEADER_SEARCH
from tohora.intake.layout.header_row import TIME_FIELDS
from tohora.intake.layout.headers import known_field, season_in


def _is_time(header: str) -> bool:
    return (known_field(header) or ("",))[0] in TIME_FIELDS or season_in(header) is not None


def has_ch_column(sheets: Sequence[Sheet]) -> bool:
    """Whether the first sheet has a column of histories, and none of dates or seasons."""
    for index in range(min(sheets[0].height, HEADER_SEARCH)):
        cells = sheets[0].row(index)
        if set(map(header_key, cells)) & set(CH_NAMES):
            return not any(map(_is_time, cells))
    return False
