"""The published tables that can stand in for sightings in the calving-cycle model."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from tohora.arrays import Floats, Ints
from tohora.calving_cycle.records import CalvingRecords, KnownAges
from tohora.errors import UserError
from tohora.intake.formats.side_checks import refuse_repeats, refuse_rows
from tohora.intake.formats.side_table import PAST_YEAR, read_side_table
from tohora.tables.table import Column

_LONGEST_STUDY = 200
_SEASON = Column("int", minimum=0, maximum=PAST_YEAR.maximum)
_NUMBER = Column("int", minimum=0, maximum=1e6)
_NUMBER_OR_BLANK = Column("int", optional=True, minimum=0, maximum=1e6)
_YEAR = {"season": ["year"]}


def read_calving_tables(files: Mapping[str, Path]) -> CalvingRecords:
    """The model's counts from the files of `calvings`, `pairs` and, if there is one, `ages`.

    A season that is absent from the calvings, or blank there, had no survey. An absent pair is 0.
    """
    path = files["calvings"]
    columns = {"season": _SEASON, "calvings": _NUMBER_OR_BLANK}
    columns["marked_female_calves"] = _NUMBER_OR_BLANK
    optional = [] if "ages" in files else ["marked_female_calves"]
    table = read_side_table(path, columns, optional=optional, aliases=_YEAR)
    refuse_repeats(path, table, ["season"])
    refuse_rows(
        path,
        table[(table["season"] - table["season"].median()).abs() > _LONGEST_STUDY / 2],
        "The season {season} is far from the others.",
        "Correct the year.",
    )
    counted = table["season"][table["calvings"].fillna(0) > 0]
    if counted.empty:
        raise UserError(f"{path.as_posix()}: No season has a calving.", "Fill in the calvings.")
    seasons = np.arange(counted.min(), counted.max() + 1)
    by_season = table.set_index("season").reindex(seasons)
    calvings = by_season["calvings"].fillna(0).to_numpy(float)
    known_ages = None
    if "ages" in files:
        refuse_rows(
            path,
            table[table["marked_female_calves"].fillna(0) > table["calvings"].fillna(0)],
            "{season} has more marked female calves than calvings.",
            "Correct one of the two.",
        )
        marked = by_season["marked_female_calves"].fillna(0).to_numpy(float)
        known_ages = _read_ages(files["ages"], marked, calvings)
    pairs = _read_pairs(files["pairs"], seasons, calvings)
    surveyed = by_season["calvings"].notna().to_numpy()
    return CalvingRecords(seasons, surveyed, calvings, pairs, known_ages)


def _read_pairs(path: Path, seasons: Ints, calvings: Floats) -> Floats:
    table = read_side_table(path, {"first": _SEASON, "second": _SEASON, "females": _NUMBER})
    refuse_repeats(path, table, ["first", "second"])
    table = table[table["females"] > 0]
    refuse_rows(
        path,
        table[table["first"] >= table["second"]],
        "The second season, {second}, is not after the first, {first}.",
        "Give each pair of seasons once, the earlier first.",
    )
    recorded = pd.Series(calvings, seasons)
    earlier, later = (table[end].map(recorded).fillna(0) for end in ("first", "second"))
    refuse_rows(
        path,
        table[(table["females"] > earlier) | (table["females"] > later)],
        "{females} females calved in both {first} and {second}, which is more than the calvings "
        "recorded in one of those seasons.",
        "Correct this row, or the table of calvings.",
    )
    pairs = np.zeros((seasons.size, seasons.size))
    pairs[table["first"] - seasons[0], table["second"] - seasons[0]] = table["females"]
    return pairs


def _read_ages(path: Path, marked: Floats, calvings: Floats) -> KnownAges | None:
    table = read_side_table(
        path, {"age": Column("int", minimum=1, maximum=100), "females": _NUMBER}
    )
    refuse_repeats(path, table, ["age"])
    table = table[table["females"] > 0]
    if table.empty:
        return None
    old_enough = [marked[:-age] @ (calvings[age:] > 0) for age in table["age"]]
    refuse_rows(
        path,
        table[(table["females"] > old_enough) | (table["females"].cumsum() > marked.sum())],
        "There are too few marked female calves for {females} to be seen calving at age {age}.",
        "Correct this row, or marked_female_calves in the table of calvings.",
    )
    ages = np.arange(table["age"].min(), table["age"].max() + 1)
    first_calvings = table.set_index("age")["females"].reindex(ages, fill_value=0)
    return KnownAges(marked, ages, first_calvings.to_numpy(float))


def read_counts(path: Path) -> pd.DataFrame:
    """A second series of counts, by `season` and `count`. A blank count had no survey."""
    columns = {"season": _SEASON, "count": _NUMBER_OR_BLANK}
    table = read_side_table(path, columns, aliases=_YEAR | {"count": ["counts", "calvings"]})
    refuse_repeats(path, table, ["season"])
    return table.dropna().sort_values("season")
