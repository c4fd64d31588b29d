"""Sightings and effort in the cells of a grid, so that a map gives away no exact position."""

import numpy as np
import pandas as pd

from tohora.places.globe import degrees_of, points_of, unwrapped

_SIZES = np.array([0.05, 0.1, 0.2, 0.25, 0.5, 1, 2, 5, 10])
_CELLS_ACROSS = 24
# The two halves of a study are shown apart if this share of the effort moved between cells.
_MOVED = 0.1


def on_grid(rows: pd.DataFrame) -> pd.DataFrame:
    """The positioned rows, at their cells' centres. A few that lie far off are left out."""
    rows = rows.dropna(subset=["latitude", "longitude"])
    middle = float(degrees_of(points_of(rows).mean(axis=0))[1])
    degrees = np.column_stack([rows["latitude"], unwrapped(rows["longitude"].to_numpy(), middle)])
    low, high = np.quantile(degrees, [0.005, 0.995], axis=0)
    extent = float((high - low).max())
    size = _SIZES[np.searchsorted(_SIZES[:-1], extent / _CELLS_ACROSS)]
    margin = 0.1 * extent + size
    near = ((degrees >= low - margin) & (degrees <= high + margin)).all(axis=1)
    north, east = ((np.floor(degrees / size) + 0.5) * size).round(4).T
    return rows.assign(latitude=north, longitude=east, size=size).iloc[np.flatnonzero(near)]


def count_cells(rows: pd.DataFrame) -> pd.DataFrame:
    """From `on_grid`: for the whole study, or for its two halves if the effort moved."""
    cell, first, last = (
        ["latitude", "longitude", "size"],
        rows["season"].min(),
        rows["season"].max(),
    )

    def counts(start: int, end: int) -> pd.DataFrame:
        own = rows[rows["season"].between(start, end)]
        days = own.drop_duplicates([*cell, "season", "date"]).groupby(cell).size()
        found = pd.DataFrame({"days": days, "sightings": own.groupby(cell).size()})
        return found.assign(first_season=start, last_season=end)

    halves = [counts(first, (first + last) // 2), counts((first + last) // 2 + 1, last)]
    moved = 0.0
    for name in ("days", "sightings") if last > first else ():
        early, late = (it[name] / it[name].sum() for it in halves)
        # Chance alone moves about half of the root of each cell's count.
        noise = sum(np.sqrt(it[name]).sum() / it[name].sum() for it in halves) / 4
        moved = max(moved, early.sub(late, fill_value=0).abs().sum() / 2 - noise)
    return pd.concat(halves if moved > _MOVED else [counts(first, last)]).reset_index()
