"""Sites, effort, homes and companions."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from tohora.places.companions import design_effect
from tohora.places.footprint import Footprint
from tohora.places.globe import distance_km, points_of
from tohora.places.sites import MOST_SITES, find_sites
from tohora.places.use import _Likelihood, fit_use
from tohora.simulation.coast import Coast
from tohora.simulation.kinds import simulate_kind


@cache
def simulated(kind, seed=1):
    return simulate_kind(kind, np.random.default_rng(seed))


def footprint_of(rows, stated=None):
    years = np.arange(rows["season"].min(), rows["season"].max() + 1)
    names = pd.Index(rows["individual"].astype(str).unique())
    return Footprint.of(find_sites(rows), rows, names, years, stated)


def test_a_degree_of_the_equator_is_111_km_also_across_180_degrees():
    points = points_of(pd.DataFrame({"latitude": 0.0, "longitude": [0, 1, 179.5, -179.5]}))
    assert distance_km(points[[0, 2]], points[[1, 3]]) == pytest.approx(111.2, abs=0.1)


def test_positions_alone_give_the_sites_that_their_names_would():
    rows = simulated("home_ranges").sightings
    named, clustered = find_sites(rows), find_sites(rows.assign(location=""))
    assert named.labels == list(Coast.names)
    assert np.mean(named.of_rows == clustered.of_rows) > 0.99


def test_spellings_are_one_place_and_small_places_join_others():
    rows = simulated("home_ranges").sightings.astype({"location": str})
    shouted = rows["location"].mask(np.arange(len(rows)) % 3 == 0, rows["location"].str.upper())
    assert (find_sites(rows.assign(location=shouted)).of_rows == find_sites(rows).of_rows).all()
    coves = rows["location"] + (np.arange(len(rows)) % 9).astype(str)
    assert len(find_sites(rows.assign(location=coves)).labels) == MOST_SITES


def test_one_place_or_none_gives_no_sites():
    rows = simulated("home_ranges").sightings.drop(columns=["latitude", "longitude"])
    assert find_sites(rows.assign(location="")) is None
    assert find_sites(rows.assign(location="The bay")) is None


def test_effort_is_the_days_with_a_record_unless_it_is_stated():
    rows = simulated("survey_narrows").sightings
    last = rows[rows["season"] == rows["season"].max()]
    days = last.groupby("location", observed=False)["date"].nunique().tolist()
    assert footprint_of(rows).effort[-1].tolist() == days
    assert days[-1] == 0
    stated = pd.DataFrame({"season": last["season"].max(), "location": Coast.names, "effort": 3.0})
    assert footprint_of(rows, stated).effort[-1].tolist() == [3] * 5


def test_animals_that_mix_freely_have_one_home():
    rows = simulated("home_ranges").sightings
    shuffled = rows.assign(location=np.random.default_rng(1).permutation(rows["location"]))
    assert len(footprint_of(shuffled).homes) == 1
    assert len(footprint_of(rows).homes) >= 3


def test_the_gradient_of_the_use_of_sites_is_exact():
    likelihood = _Likelihood(footprint_of(simulated("survey_creeps").sightings))
    rng = np.random.default_rng(1)
    point = likelihood.prior.mean + rng.normal(0, 0.3, likelihood.prior.mean.size)
    for step in rng.normal(0, 1e-6, (3, point.size)):
        change = likelihood.evaluate(point + step)[0] - likelihood.evaluate(point - step)[0]
        assert change / 2 == pytest.approx(likelihood.evaluate(point)[1] @ step, rel=1e-5)


def test_a_dropped_site_lowers_only_its_own_animals_exposure():
    found = fit_use(footprint_of(simulated("survey_narrows").sightings))
    north, *_, south = found.exposure[:, -1] / found.exposure[:, 0]
    assert south < 0.4 < 1 < north
    assert found.use.sum(axis=2) == pytest.approx(1)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_only_pods_have_a_design_effect(seed):
    assert design_effect(simulated("home_ranges", seed).sightings) == 1
    assert design_effect(simulated("pods", seed).sightings) > 2
    assert design_effect(simulated("pods_in_one_season", seed).sightings, "date") > 2
