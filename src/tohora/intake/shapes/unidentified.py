"""The animals that a sheet records with no ID: on rows of their own, or in the counts of groups."""

import numpy as np
import pandas as pd

from tohora.arrays import Bools, Floats
from tohora.intake.cells.coded import among, constant, per_value, recode, repeats, row_keys, stack
from tohora.intake.cells.words import is_missing, plain
from tohora.intake.findings import Doubt
from tohora.intake.layout.source import UNMARKED_ANIMAL, UNNAMED, Source
from tohora.intake.tables import WITHOUT_ID
from tohora.intake.values.timing import Timing

_COUNTS = ("marked_count", "unmarked_count", "group_size")


def _rows(
    source: Source, rows: Bools, timing: Timing, fields: dict[str, pd.Categorical]
) -> pd.DataFrame:
    chosen = np.flatnonzero(rows & (timing.seasons > 0))
    known = {name: cells for name, cells in fields.items() if name in WITHOUT_ID.columns}
    records = source.records(
        chosen, timing.seasons[chosen], copy=0, **known | {"date": timing.dates}
    )
    return records.assign(animals=1.0, in_group=False)[list(WITHOUT_ID.columns)]


def _count(source: Source, field: str) -> Floats:
    """NaN where the cell is blank, and -1 where it is no count."""

    def count(cell: str) -> float:
        return np.nan if is_missing(cell) else float(it) if (it := plain(cell)).isdecimal() else -1

    return per_value(source.cells(field), count, float)


def _group_keys(source: Source, timing: Timing, fields: dict[str, pd.Categorical]) -> pd.DataFrame:
    """A group's counts are repeated on the row of each of its animals."""
    times = constant("", len(source.rows)) if source.times is None else source.times
    cells = {name: recode(source.cells(name), plain) for name in _COUNTS}
    place = {"season": timing.seasons, "date": timing.dates, "location": fields["location"]}
    if "individual" not in source.layout.fields:
        return pd.DataFrame({"row": source.rows})
    return pd.DataFrame({**place, "time": times, **cells})


def note_groups(source: Source, timing: Timing, fields: dict[str, pd.Categorical]) -> None:
    """Keep each group's marked and unmarked animals. With only the latter, its IDs are counted."""
    marked, unmarked, size = (_count(source, name) for name in _COUNTS)
    described = _group_keys(source, timing, fields)
    keys = row_keys(described, described.columns.tolist())
    garbled = (marked < 0) | (unmarked < 0) | (size < 0)
    if not source.layout.fields.keys() & {"marked_count", "group_size"}:
        named = pd.DataFrame({"group": keys, "individual": fields["individual"]})
        new = ~repeats(row_keys(named, ["group", "individual"])) & ~among(fields["individual"], "")
        marked = pd.Series(new).groupby(keys).transform("sum").to_numpy(float)
    marked = np.where(np.isnan(marked), size - unmarked, marked)
    unmarked = np.where(np.isnan(unmarked), size - marked, unmarked)
    wrong = (garbled | (marked < 0) | (unmarked < 0)) & source.usable
    source.report_cells(
        Doubt.GROUP_COUNT,
        wrong,
        next(name for name in _COUNTS if name in source.layout.fields),
        "The group's counts are not whole numbers that add up, so they are not used.",
        "Correct them, if they should count toward the marked share.",
    )
    usable = (marked >= 0) & (unmarked >= 0) & ~garbled & ~repeats(keys)
    place = {name: fields[name] for name in ("location", "species")}
    groups = _rows(source, usable, timing, place).assign(in_group=True)
    positions = np.searchsorted(source.rows, groups["row"].to_numpy() - 1)
    source.unidentified.append(
        stack(
            [
                groups.assign(distinctiveness=constant(name, len(groups)), animals=count[positions])
                for name, count in (("marked", marked), ("unmarked", unmarked))
            ]
        )
    )


def note_unidentified(source: Source, timing: Timing, fields: dict[str, pd.Categorical]) -> None:
    """Keep the rows that were set aside for having no ID, and any counts of groups."""
    unnamed = np.zeros(len(source.rows), dtype=bool)
    for fate in (UNNAMED, ("kept", UNMARKED_ANIMAL)):
        unnamed |= source.set_aside.get(fate, False)
    source.unidentified.append(_rows(source, unnamed, timing, fields))
    if source.layout.counts_groups:
        note_groups(source, timing, fields)
