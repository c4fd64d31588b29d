import shutil

import pytest

from published import gray_whales
from published.north_atlantic import gaps, series
from published.page import PAGE, render
from studies import configure, reported, run_until, summary_of
from tohora.direction import direction
from tohora.examples.create import create_study
from tohora.population.trajectory import find_trajectory

pytestmark = [pytest.mark.slow, pytest.mark.early]


def test_numbers_and_growth_are_noaas_and_the_page_says_so(outside):
    table = series(outside)
    for name in ("alone", "counted"):
        assert gaps(table, name).loc[2001:2023].max() < 0.02
    assert gaps(table, "alone").mean() < 0.01
    trajectory = find_trajectory(list(table["counted"]), table.attrs["since"])
    # NOAA's own series is lowest in 2020, and 7 % higher by 2024.
    assert (list(trajectory.legs), trajectory.lately) == (["up", "down"], "up")
    assert table.index[trajectory.since] == table["median"].loc[2011:].idxmin()
    gray = gray_whales.series(outside)
    growth = gray.attrs["last_10"].estimate
    assert growth == pytest.approx(gray_whales.their_growth(gray), abs=0.015)
    assert PAGE.read_text("utf-8") == render(outside), "Run `make docs`"


def test_the_whole_gray_whale_file_without_its_places_claims_no_decline(outside, tmp_path):
    create_study(tmp_path)
    shutil.copyfile(outside / "gray-whales/pcfa.txt", tmp_path / "data/sightings/pcfa.txt")
    configure(tmp_path, intake={"columns": {"ignore": ["Reg", "Lat", "Lon"]}})
    run_until(tmp_path, "population")
    found = reported(tmp_path, "population")
    assert summary_of(tmp_path, "population").standing == "trusted"
    assert direction(found["population.trend", "study"]) == "up"
    assert found["population.trend", "last_10"].estimate > 1
    assert found["population.lambda_with_newcomers", "recent"].upper > 1
    assert (
        found["population.left_out", "stray"].estimate
        == 2066 - found["population.trend", "study"].n
    )
