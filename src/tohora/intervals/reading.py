"""A user's own table of calving intervals in a reference population."""

from pathlib import Path

from tohora.errors import UserError
from tohora.intake.formats.side_checks import refuse_repeats, refuse_rows
from tohora.intake.formats.side_table import read_side_table
from tohora.tables.table import Column

_COLUMNS = {"interval": Column("int", minimum=1), "count": Column("float", minimum=0)}


def read_reference_intervals(
    path: Path, seasons: tuple[int, int] | None = None
) -> dict[int, float]:
    """The frequency of each length. `seasons` are the first and last behind the table."""
    if not path.is_file():
        raise UserError(
            f"bootstrap.reference names {path.as_posix()}, which is not there.",
            "Put a table with the columns interval and count there, or correct the name.",
        )
    table = read_side_table(path, _COLUMNS)
    refuse_repeats(path, table, ["interval"])
    if seasons:
        refuse_rows(
            path,
            table[(table["interval"] > seasons[1] - seasons[0]) & (table["count"] > 0)],
            f"An interval of {{interval}} years cannot fit between {seasons[0]} and {seasons[1]}.",
            "Correct the row, or bootstrap.reference_seasons.",
        )
    return dict(zip(table["interval"].tolist(), table["count"].tolist(), strict=True))
