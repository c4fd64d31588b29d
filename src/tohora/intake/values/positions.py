"""Latitudes and longitudes as people write them."""

import re
from functools import partial

import numpy as np
import pandas as pd

from tohora.arrays import Floats
from tohora.intake.cells.coded import constant, join, per_value
from tohora.intake.cells.words import is_missing, tidy
from tohora.intake.findings import Doubt, Error
from tohora.intake.layout.source import Source
from tohora.intake.questions import Question
from tohora.places.globe import distance_km, points_of
from tohora.tables.sightings import POSITION

_NUMBER = r"(\d+(?:\.\d*)?)"
_DEGREES = re.compile(
    rf"([NSEW+-])? ?{_NUMBER}(?:[°ºD: ] ?{_NUMBER}(?:['′’M: ] ?{_NUMBER})?)?[°º'′’\"″” ]*([NSEW])?"
)
_SCIENTIFIC = re.compile(r"-?\d(\.\d+)?E[+-]\d\d")
_HEMISPHERES = {"latitude": "NS", "longitude": "EW"}
_IN_HEADER = re.compile(r"[\W_](N|S|E|W|NORTH|SOUTH|EAST|WEST)\W*$")
# A position so far from the middle of the rest is a slip if a sign or a swap brings it among them.
_FAR_KM, _FEWEST = 500, 10
_UNREAD = np.inf


def degrees_in(name: str, usual: str, cell: str) -> float:
    """NaN if blank, and `_UNREAD` if it cannot be read. `usual` is the header's hemisphere."""
    if is_missing(cell):
        return np.nan
    text = tidy(cell).upper().replace("\N{MINUS SIGN}", "-").replace(",", ".")
    if _SCIENTIFIC.fullmatch(text):
        text = f"{float(text):f}"
    if not (found := _DEGREES.fullmatch(text)):
        return _UNREAD
    before, *parts, after = found.groups("")
    whole, minutes, seconds = (float(it or 0) for it in parts)
    letters = {before, after} - {"", "+", "-"}
    if max(minutes, seconds) >= 60 or (minutes and whole % 1) or letters - {*_HEMISPHERES[name]}:
        return _UNREAD
    is_negative = {before or after or usual, after} & {"-", "S", "W"}
    return (whole + minutes / 60 + seconds / 3600) * (-1 if is_negative else 1)


def _column(source: Source, name: str) -> Floats:
    hint = _IN_HEADER.search(source.text(name).upper())
    usual = hint[1][0] if hint and hint[1][0] in _HEMISPHERES[name] else ""
    return per_value(source.cells(name), partial(degrees_in, name, usual), float)


def _ask_if_swapped(source: Source, north: Floats, east: Floats) -> None:
    swapped = (np.abs(north) > 90) & (np.abs(north) <= 360) & (np.abs(east) <= 90) & source.usable
    if 2 * swapped.sum() > np.isfinite(north).sum():
        headers = dict(zip(POSITION, map(source.text, POSITION[::-1]), strict=True))
        options = [
            source.option("Yes, read them the other way round.", columns=headers),
            source.option("No, leave both unread.", columns={"ignore": [*headers.values()]}),
        ]
        question = Question("Are the latitudes and longitudes swapped?", options, suggested=0)
        at, problem = source.layout.fields["latitude"], "Most of the latitudes are over 90."
        source.ask(Error.READING, swapped, at, problem, question)


def _slips(north: Floats, east: Floats) -> dict[str, Floats]:
    """For each kind of slip, 1 for the positions that it explains."""

    def points(latitude: Floats, longitude: Floats) -> Floats:
        return points_of(pd.DataFrame({"latitude": latitude, "longitude": longitude}))

    if np.isfinite(north + east).sum() < _FEWEST:
        return {}
    own = points(north, east)
    middle = np.nanmedian(own, axis=0)
    away = distance_km(own, middle)
    reach = max(2 * float(np.nanmedian(away)), _FAR_KM / 5)
    far = np.flatnonzero(away > max(5 * reach, _FAR_KM))
    north, east, found = north[far], east[far], {}
    for slip, other in {
        "The latitude and longitude seem to be swapped.": (east, north),
        "The latitude seems to have the wrong sign.": (-north, east),
        "The longitude seems to have the wrong sign.": (north, -east),
        "Both numbers seem to have the wrong sign.": (-north, -east),
    }.items():
        found[slip] = np.zeros(len(own))
        found[slip][far] = distance_km(points(*other), middle) < 2 * reach
    return found


def read_positions(source: Source) -> dict[str, pd.Categorical]:
    """Decimal degrees as text. A doubtful position is left blank, and its sighting is kept."""
    if not source.layout.fields.keys() >= set(POSITION):
        return dict.fromkeys(POSITION, constant("", len(source.rows)))
    north, east = (_column(source, name) for name in POSITION)
    _ask_if_swapped(source, north, east)
    blank = (np.isnan(north) & np.isnan(east)) | ((north == 0) & (east == 0))
    finite = [np.where(np.isfinite(it) & ~blank, it, np.nan) for it in (north, east)]
    faults = [("latitude", rows > 0, slip) for slip, rows in _slips(*finite).items()]
    faults += [
        ("latitude", ~(np.abs(north) <= 90), "This is no latitude."),
        ("longitude", ~(np.abs(east) <= 360), "This is no longitude."),
    ]
    for name, rows, problem in faults:
        source.report_cells(
            Doubt.POSITION,
            rows & ~blank & source.usable,
            name,
            f"{problem} The sighting is kept, with no position.",
            "Write decimal degrees, with a minus for south and west, or degrees and minutes such "
            "as 41 13.5 S.",
        )
        blank |= rows
    found = {}
    for name, degrees in zip(POSITION, (north, east), strict=True):
        wrapped = (np.where(blank, np.nan, degrees) + 180) % 360 - 180
        codes, values = pd.factorize(wrapped.round(6) + 0.0)
        found[name] = join(codes + 1, ["", *map(repr, values.tolist())])
    return found
