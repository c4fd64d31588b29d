"""The true values that `tohora simulate` leaves beside its sightings."""

from pathlib import Path

import pandas as pd

from tohora.intake.formats.side_table import read_side_table
from tohora.tables.table import COUNT, FLOAT, INT, TEXT


def read_truth(folder: Path) -> tuple[dict[str, float], pd.DataFrame] | None:
    """The rates by name, and each season's `abundance`. None if either file is absent."""
    files = folder / "rates.csv", folder / "seasons.csv"
    if not all(file.is_file() for file in files):
        return None
    rates = read_side_table(files[0], {"quantity": TEXT, "value": FLOAT})
    seasons = read_side_table(files[1], {"season": INT, "females": COUNT, "males": COUNT})
    numbers = seasons[["season"]].assign(abundance=seasons["females"] + seasons["males"])
    return dict(zip(rates["quantity"], rates["value"], strict=True)), numbers
