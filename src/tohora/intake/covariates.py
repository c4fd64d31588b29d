"""data/covariates.csv: a column of years, and one for each index."""

from collections.abc import Collection
from pathlib import Path

import pandas as pd

from tohora.errors import UserError
from tohora.intake.cells.dates import parse_season
from tohora.intake.cells.words import header_key
from tohora.intake.folder import find_side_file
from tohora.intake.formats.files import read_sheets
from tohora.intake.formats.side_checks import refuse_repeats, refuse_rows
from tohora.intake.formats.side_table import read_side_table
from tohora.tables.table import OPTIONAL_FLOAT, TEXT


def indices_among(study: Path, names: Collection[str]) -> list[str]:
    """Those of the names that the study's table has in any cell, as it would in a header."""
    path = find_side_file(study, "covariates")
    sheets = read_sheets(path) if path and names else []
    cells = {
        header_key(cell.split("(")[0]) for it in sheets for column in it.columns for cell in column
    }
    return [name for name in names if header_key(name) in cells]


def read_covariates(study: Path, names: Collection[str]) -> pd.DataFrame:
    """The named indices by season. A blank is NaN."""
    if (path := find_side_file(study, "covariates")) is None:
        raise UserError(
            f"The config names {', '.join(names)}, and there is no data/covariates.csv.",
            "Add that table, with a column Year and a column for each covariate.",
        )
    if absent := [it for it in names if it not in indices_among(study, names)]:
        raise UserError(
            f"The config names the covariate {', '.join(absent)}, and data/{path.name} has no "
            "such column.",
            "Spell it alike in both.",
        )
    columns = {"season": TEXT} | dict.fromkeys(names, OPTIONAL_FLOAT)
    table = read_side_table(path, columns, aliases={"season": ["year"]})
    seasons = table["season"].map(lambda cell: parse_season(cell) or 0)
    refuse_rows(path, table[seasons == 0], '"{season}" is no year.', "Write a year such as 2008.")
    refuse_repeats(path, table := table.assign(season=seasons), ["season"])
    return table.set_index("season")[list(names)]
