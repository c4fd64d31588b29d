"""The records that are most likely to be wrong."""

import numpy as np
import pandas as pd
import pytest

from tohora.animals import recheck
from tohora.simulation.kinds import simulate_kind


def clean(seed):
    rows = simulate_kind("home_ranges", np.random.default_rng(seed)).sightings
    return rows.astype({"individual": str, "date": str})


@pytest.mark.parametrize("seed", [1, 2])
def test_false_matches_at_impossible_distances_lead_the_list(seed):
    rows = clean(seed)
    assert not [*recheck.impossible_travel(rows), *recheck.far_from_others(rows)]
    planted = rows.drop_duplicates("individual").sample(20, random_state=seed)
    next_day = (pd.to_datetime(planted["date"]) + pd.Timedelta(days=1)).astype(str)
    planted = planted.assign(date=next_day, latitude=planted["latitude"] + 4.5)
    found = [*recheck.impossible_travel(pd.concat([rows, planted], ignore_index=True))]
    assert sorted(it.individual for it in found) == sorted(planted["individual"])
    assert np.mean([it.rows.index[0] >= len(rows) for it in found]) >= 0.9


def test_a_position_far_from_all_others_is_listed_once():
    rows = clean(1)
    rows.loc[7, "longitude"] -= 3
    (found,) = recheck.far_from_others(rows)
    assert found.rows.index.tolist() == [7]


def test_a_return_is_unlikely_only_after_the_model_has_given_such_animals_up():
    gone = np.repeat(np.arange(1, 16), 12)
    stories = pd.DataFrame({"last_seen": 2020 - gone, "alive": 0.4**gone, "seasons": 3})
    rows = pd.DataFrame({"individual": [*"AABB"], "season": [2001, 2015, 2001, 2005]})
    surveyed = np.arange(2000.0, 2021)
    found = recheck.unlikely_returns(rows, stories.assign(death=np.nan), surveyed)
    assert [it.individual for it in found] == ["A"]
    seldom = stories.assign(death=np.nan, alive=0.9**gone)
    assert not [*recheck.unlikely_returns(rows, seldom, surveyed)]
