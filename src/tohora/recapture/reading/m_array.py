"""An m-array with totals: a row for each season, and a column for each later season."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from tohora.arrays import Ints
from tohora.errors import UserError
from tohora.intake.findings import place_of
from tohora.intake.formats.side_table import read_side_table
from tohora.recapture.encounters import Encounters, Group, MArray, Occasions
from tohora.recapture.reading.rows import level_of, require_sexes
from tohora.tables.table import COUNT, INT, TEXT, Column

SIGHTED_NAMES = ("sighted", "captured", "released", "releases")
_TRAITS = ("sex", "group")


def read_m_array(path: Path, columns: Sequence[str]) -> Encounters:
    """`columns` are the seasons in the header. A `sex` or `group` column stacks several arrays."""
    file = path.as_posix()
    cells = dict.fromkeys(columns, Column("int", optional=True, minimum=0))
    table = read_side_table(
        path,
        {"season": INT, "sighted": COUNT, **dict.fromkeys(_TRAITS, TEXT), **cells},
        optional=_TRAITS,
        aliases={"season": ["year"], "sighted": SIGHTED_NAMES},
    )
    traits = [trait for trait in _TRAITS if trait in table]
    for trait in traits:
        levels = [level_of(cell) for cell in table[trait]]
        table[trait] = require_sexes(levels, file) if trait == "sex" else levels
    seasons = np.union1d(table["season"], [int(column) for column in columns])
    if absent := [str(season) for season in seasons[1:] if str(season) not in columns]:
        raise UserError(
            f"{file}: There is no column for {', '.join(absent)}.",
            "Give each season after the first a column of next sightings.",
        )
    parts = table.groupby(traits) if traits else [((), table)]
    groups = tuple(
        Group(dict(zip(traits, map(str, key), strict=True)), _m_array(rows, seasons, file))
        for key, rows in parts
    )
    return Encounters(Occasions(seasons.astype(float), dated=True), groups)


def _m_array(rows: pd.DataFrame, seasons: Ints, file: str) -> MArray:
    for season in seasons:
        if (found := int((rows["season"] == season).sum())) != 1:
            raise UserError(
                f"{file}: There are {found} rows for {season}.",
                "Give each season one row with the number sighted, the last season included.",
            )
    rows = rows.sort_values("season")
    cells = rows.reindex(columns=seasons.astype(str)).to_numpy(dtype=float, na_value=np.nan)
    later = seasons[:, None] < seasons
    counts = MArray(rows["sighted"].to_numpy(dtype=float), np.nan_to_num(cells))
    shifted = "Check that the row's cells are under the right seasons."
    for faulty, problem, remedy in (
        (~later & (cells > 0), "Animals can be next seen only in a later season.", shifted),
        (later & np.isnan(cells), "A count is missing.", f"Write 0 for none. {shifted}"),
    ):
        if faulty.any():
            row, column = np.argwhere(faulty)[0]
            place = place_of(file, "", int(rows["row"].iloc[row]), str(seasons[column]))
            raise UserError(f"{place}: {problem}", remedy)
    for spare, what in ((counts.last_seen, "row"), (counts.first_seen, "column")):
        if spare.min() < 0:
            at = int(spare.argmin())
            raise UserError(
                f"{place_of(file, '', int(rows['row'].iloc[at]))}: The {what} for {seasons[at]} "
                f"adds up to more than the {counts.sighted[at]:.0f} animals sighted then.",
                "Count only each animal's next sighting, and give the total of new and known "
                "animals as sighted.",
            )
    return counts
