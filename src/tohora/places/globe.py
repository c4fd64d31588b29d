"""Positions as points in space, where no meridian is a seam."""

import numpy as np
import pandas as pd

from tohora.arrays import Floats

RADIUS_KM = 6371.0


def points_of(rows: pd.DataFrame) -> Floats:
    """By (row, axis), in km from the Earth's centre. A row with no position is NaN."""
    degrees = rows.reindex(columns=["latitude", "longitude"]).to_numpy(float)
    north, east = np.radians(degrees).T
    axes = np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)
    return np.asarray(RADIUS_KM * np.column_stack(axes))


def degrees_of(points: Floats) -> tuple[Floats, Floats]:
    """The latitude and longitude above each point."""
    x, y, z = np.moveaxis(points, -1, 0)
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))


def distance_km(one: Floats, other: Floats) -> Floats:
    """Along the surface."""
    chord = np.linalg.norm(one - other, axis=-1)
    return np.asarray(2 * RADIUS_KM * np.arcsin(np.minimum(chord / (2 * RADIUS_KM), 1)))


def unwrapped(longitudes: Floats, centre: float) -> Floats:
    """The same longitudes, within 180° of `centre`."""
    return (longitudes - centre + 180) % 360 - 180 + centre
