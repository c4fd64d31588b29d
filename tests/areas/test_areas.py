"""Which sightings are in an area, residency, and the map's cells."""

import json
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import shapely
from pydantic import TypeAdapter, ValidationError

from intake.exports import write
from studies import configure
from tohora.areas.cells import count_cells, on_grid
from tohora.areas.job.outputs import find_areas
from tohora.areas.reading import land
from tohora.areas.residency import lagged_identification, residency
from tohora.areas.settings import MOST_AREAS, SECTIONS
from tohora.cli.checking import check_paths
from tohora.errors import UserError
from tohora.examples.create import create_study
from tohora.intake.covariates import read_covariates

ROWS = pd.DataFrame(
    {
        "location": ["Inner bay", "inner  BAY", "The heads", ""],
        "latitude": [-17.1, -17.2, -18.5, np.nan],
        "longitude": [179.9, -179.9, 178.0, np.nan],
    }
)
ACROSS = [[179.5, -17.5], [-179.5, -17.5], [-179.5, -16.5], [179.5, -16.5], [179.5, -17.5]]


def inside(area, rows=ROWS):
    return find_areas(SimpleNamespace(setting=lambda _: {"It": area}), rows, None)["It"]


@pytest.fixture
def drawn(tmp_path, monkeypatch):
    """A function from a GeoJSON geometry, or any text, to an area with that file."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "data").mkdir()

    def area(geometry):
        feature = {"type": "Feature", "properties": {}, "geometry": geometry}
        text = json.dumps({"type": "FeatureCollection", "features": [feature]})
        text = geometry if isinstance(geometry, str) else text
        (tmp_path / "data/it.geojson").write_text(text, "utf-8-sig")
        return {"polygon": "data/it.geojson"}

    return area


def test_places_a_box_and_a_polygon_agree_across_180_degrees(drawn):
    box = {"latitude": [-17.5, -16.5], "longitude": [179.5, -179.5]}
    polygon = drawn({"type": "Polygon", "coordinates": [ACROSS]})
    backwards = {name: limits[::-1] for name, limits in box.items()}
    for area in ({"places": ["Inner Bay"]}, box, backwards, polygon):
        np.testing.assert_array_equal(inside(area), [1, 1, 0, np.nan])


@pytest.mark.parametrize(
    ("geometry", "cause"),
    [
        ("<kml/>", "cannot be read as GeoJSON"),
        ({"type": "Point", "coordinates": [1, 2]}, "holds no polygon"),
        ([[0, 0], [1, 1], [1, 0], [0, 1], [0, 0]], "polygon 1: It is no simple shape"),
        ([it[::-1] for it in ACROSS], "not a longitude and then a latitude"),
    ],
)
def test_a_bad_polygon_is_named(drawn, geometry, cause):
    if isinstance(geometry, list):
        geometry = {"type": "Polygon", "coordinates": [geometry]}
    with pytest.raises(UserError, match=f"data/it.geojson.*{cause}"):
        inside(drawn(geometry))


def test_an_area_that_the_records_cannot_place_is_refused():
    with pytest.raises(UserError, match="Iner bay"):
        inside({"places": ["Iner bay"]})
    with pytest.raises(UserError, match="no sighting has a position"):
        inside({"latitude": [1, 2]}, ROWS.assign(latitude=np.nan))
    with pytest.raises(UserError, match="latitude and longitude swapped"):
        inside({"latitude": [9, 11], "longitude": [-18, -17]}, ROWS.assign(longitude=10.0))


def test_check_finds_the_faults_of_areas_and_covariates_before_any_run(tmp_path):
    create_study(tmp_path)
    write(tmp_path / "data/sightings/a.csv", "ID,Date,Site,Lat,Lon\nA,2001-07-14,Bay,-41.2,174.1\n")
    write(tmp_path / "data/covariates.csv", "Year,prey\n2001,1\n")
    areas = {"A": {"places": ["Bey"]}, "B": {"polygon": "data/b.geojson"}, "C": {"places": ["Bay"]}}
    configure(tmp_path, areas=areas, covariates={"pray": {"affects": ["calving"]}})
    with pytest.raises(UserError, match=r"(?s)Bey.*b\.geojson.*the covariate pray") as raised:
        check_paths([tmp_path], may_ask=False)
    assert "areas.C" not in str(raised.value)


@pytest.mark.parametrize(
    "areas",
    [
        {"A": {}},
        {"A": {"places": ["x"], "latitude": [1, 2]}},
        {"A": {"polygon": "../it.geojson"}},
        {f"A{at}": {"places": ["x"]} for at in range(MOST_AREAS + 1)},
    ],
)
def test_bad_settings_are_refused(areas):
    with pytest.raises(ValidationError):
        TypeAdapter(SECTIONS["areas"]).validate_python(areas)


def test_residency_by_hand():
    seen = {"A": ["2001-07-01", "2001-07-02", "2002-07-01"], "B": ["2001-07-01", "2003-07-01"]}
    rows = pd.DataFrame([(name, it, int(it[:4])) for name in seen for it in seen[name]])
    found = residency(rows.set_axis(["individual", "date", "season"], axis=1))
    expected = {"animals": 2, "days": 5 / 4, "seasons": 2, "return_rate": 1 / 3}
    assert found == pytest.approx(expected | {"last_season": 2003})


def test_the_lagged_identification_rate_of_a_closed_population_is_one_over_its_size():
    day, animal = np.nonzero(np.random.default_rng(1).random((200, 50)) < 0.3)
    dates = (np.datetime64("2001-01-01") + day).astype(str)
    found = lagged_identification(pd.DataFrame({"individual": animal, "date": dates}))
    assert len(found) == 8
    assert found["rate"].to_numpy() == pytest.approx(1 / 50, rel=0.08)


def test_the_cells_give_no_exact_position_and_show_a_survey_that_moved():
    rng, seasons = np.random.default_rng(1), np.repeat(np.arange(2000, 2010), 100)
    north, east = rng.normal(0, 0.03, (2, seasons.size))
    rows = pd.DataFrame({"season": seasons, "date": np.arange(1000).astype(str)})
    rows = rows.assign(latitude=north - 17, longitude=(east + 360) % 360 - 180)
    still = count_cells(on_grid(rows))
    assert np.ptp(still["longitude"]) < 0.3
    assert (still["latitude"] / still["size"] % 1).to_numpy() == pytest.approx(0.5)
    moved = count_cells(on_grid(rows.assign(latitude=north + (seasons > 2004))))
    assert [{*it["first_season"]} for it in (still, moved)] == [{2000}, {2000, 2005}]


def test_the_shoreline_has_the_north_island_on_land_and_cook_strait_at_sea():
    shore = land(173, -42, 176, -40)
    assert shapely.contains_xy(shore, [175.2, 174.5], [-41.1, -41.4]).tolist() == [True, False]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [("2001,high", "row 3"), ("2000,2", "row 3"), ("last,2", 'row 3.*"last" is no year')],
)
def test_a_bad_covariate_names_its_row(tmp_path, rows, cause):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/covariates.csv").write_text(f"Year,Prey\n2000,1\n{rows}\n")
    with pytest.raises(UserError, match=cause):
        read_covariates(tmp_path, ["prey"])
