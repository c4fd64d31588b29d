"""Latitudes and longitudes as people write them."""

import numpy as np
import pytest

from tohora.intake.values.positions import degrees_in

HEADER = ["ID", "Date", "Lat", "Lon"]


def bay(*odd, north=-41.2, east=174.1):
    """Twelve sightings in one bay, and then one at each odd position."""
    usual = [(f"{north + at / 100:.2f}", f"{east + at / 100:.2f}") for at in range(12)]
    return [[f"A{at}", f"2010-07-{at + 13}", *it] for at, it in enumerate([*usual, *odd])]


@pytest.mark.parametrize(
    "cell",
    [
        "-41.225",
        "-4.1225E+01",
        "−41,225",
        "41.225 S",
        "S41.225",
        "41 13.5 S",
        "41°13.5'S",
        "41° 13′ 30″ s",
    ],
)
def test_each_way_to_write_a_latitude(cell):
    assert degrees_in("latitude", "", cell) == pytest.approx(-41.225)


@pytest.mark.parametrize("cell", ["41 73.5 S", "41.2 E", "41.5 13 S", "near the point"])
def test_what_is_no_latitude_is_not_guessed(cell):
    assert degrees_in("latitude", "", cell) == np.inf


def test_a_header_can_give_the_hemisphere(read):
    rows = [["ID", "Date", "Latitude (S)", "Longitude (W)"], *bay(north=41.2, east=73.1)]
    assert read(rows).values("latitude", "longitude")[0] == (-41.2, -73.1)


def test_both_sides_of_180_degrees_are_one_place(read):
    found = read([HEADER, *bay(("-41.2", "-179.95"), ("-41.2", "180.05"), east=179.8)])
    assert not found.kinds("warning")
    assert found.sightings["longitude"].tolist().count(-179.95) == 2


@pytest.mark.parametrize(
    ("odd", "cause"),
    [
        (("174.1", "-41.2"), "swapped"),
        (("41.2", "174.1"), "latitude seems to have the wrong sign"),
        (("-41.2", "-174.1"), "longitude seems to have the wrong sign"),
        (("-41.2", "east"), "no longitude"),
        (("", "174.1"), "no latitude"),
    ],
)
def test_a_doubtful_position_names_its_row_and_keeps_its_sighting(read, odd, cause):
    found = read([HEADER, *bay(odd)])
    finding = found.finding("doubtful position")
    assert (finding["row"], cause in finding["problem"]) == (14, True)
    assert (len(found.sightings), found.sightings["latitude"].count()) == (13, 12)


def test_zero_and_zero_is_a_blank(read):
    found = read([HEADER, *bay(("0", "0"))])
    assert (found.sightings["latitude"].count(), found.kinds("warning")) == (12, {})


def test_swapped_columns_are_a_question(read):
    found = read([HEADER, *bay(north=174.1, east=-41.2)]).answered()
    assert found.values("latitude", "longitude")[0] == (-41.2, 174.1)


def test_a_correction_moves_a_position(read):
    fix = "action,individual,field,value,reason\nchange,A0,latitude,41 30 S,Typed wrongly\n"
    assert read([HEADER, *bay()], corrections=fix).values("latitude")[0] == (-41.5,)
