"""Which sightings are in an area."""

from difflib import get_close_matches
from pathlib import Path

import numpy as np
import pandas as pd
import shapely

from tohora.areas.reading import read_polygon
from tohora.areas.settings import Area
from tohora.arrays import Bools, Floats
from tohora.errors import UserError
from tohora.places.globe import unwrapped
from tohora.places.sites import place_key


def _in_places(name: str, area: Area, rows: pd.DataFrame) -> Floats:
    spelt = {place_key(it): it for it in sorted(rows["location"].unique()) if it}
    for place in (it for it in area.places if place_key(it) not in spelt):
        near = [spelt[it] for it in get_close_matches(place_key(place), spelt, 10, 0)]
        raise UserError(
            f'areas.{name}.places has "{place}", and no sighting has that place.',
            f"The nearest are {', '.join(near)}. Or set intake.columns.location."
            if near
            else "No column of places was read. Name one under intake.columns.location.",
        )
    inside = dict.fromkeys(spelt, 0.0) | dict.fromkeys(map(place_key, area.places), 1.0)
    return rows["location"].map(lambda it: inside.get(place_key(it), np.nan)).to_numpy(float)


def _within(shape: shapely.Geometry, east: Floats, north: Floats) -> Bools:
    inside = [shapely.intersects_xy(shape, east + turn, north) for turn in (-360, 0, 360)]
    return np.asarray(np.any(inside, axis=0))


def rows_in(name: str, area: Area, rows: pd.DataFrame, study: Path = Path()) -> Floats:
    """By sighting: 1 inside the area, 0 outside it, and NaN where it does not say."""
    if area.places:
        return _in_places(name, area, rows)
    north, east = (rows[it].to_numpy() for it in ("latitude", "longitude"))
    if np.isnan(north).all():
        raise UserError(
            f"areas.{name} is drawn in degrees, and no sighting has a position.",
            "Name the columns under intake.columns.latitude and longitude, or give its places.",
        )
    if area.polygon:
        shape = read_polygon(study / area.polygon)
    else:
        (south, top), (west, other) = area.latitude or (-90, 90), area.longitude or (-360, 360)
        other = float(unwrapped(np.array(other), west)) if area.longitude else other
        shape = shapely.box(west, south, other, top)
    inside = _within(shape, east, north)
    if not inside.any() and _within(shape, north, east).any():
        raise UserError(
            f"areas.{name} holds no sighting, but would with latitude and longitude swapped.",
            "Swap them. GeoJSON gives each point's longitude first.",
        )
    return np.where(np.isnan(north), np.nan, inside)
