"""Each correction is made where the simulated records need it, and only there."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from published.rows.short_studies import wilson_sides
from tohora.identification.assessment import Identification, assess
from tohora.identification.marking import stated_share
from tohora.identification.sides import average_sides
from tohora.simulation.kinds import simulate_kind
from tohora.simulation.recording import Recording
from tohora.simulation.study import simulate_study
from tohora.simulation.survey import Survey


def assessed(study):
    return assess(
        study.sightings.assign(**{"distinctiveness": ""} | dict(study.sightings)),
        study.unidentified,
    )


def recorded(seasons=14, **recording):
    survey = Survey(presence_otherwise=0.8)
    return simulate_study(
        np.random.default_rng(1), seasons, 90, survey=survey, recording=Recording(**recording)
    )


@pytest.mark.parametrize(
    ("kind", "needed"),
    [
        ("unmarked", {"marked"}),
        ("group_counts", {"marked"}),
        ("two_sides", {"sides_apart"}),
        ("backlog", {"last_matched"}),
        ("poor_photos", {"without_poor"}),
        *[
            (it, set())
            for it in ("plain", "dolphins", "late_decline", "missed_matches", "visitors")
        ],
    ],
)
def test_only_the_correction_that_is_needed_is_made(kind, needed):
    for seed in range(3):
        found = assessed(simulate_kind(kind, np.random.default_rng(seed)))
        made = {
            it
            for it in ("marked", "sides_apart", "last_matched", "without_poor")
            if getattr(found, it)
        }
        assert made == needed


@pytest.mark.parametrize("seasons", [3, 14])
@pytest.mark.parametrize("behind", [1, 2])
def test_a_backlog_starts_where_it_does(seasons, behind):
    study = recorded(seasons, backlog=behind, unmatched=0.02)
    assert assessed(study).last_matched == 1999 + seasons - behind


def test_a_backlog_shows_even_if_the_export_leaves_its_rows_out():
    study = recorded(backlog=2)
    assert assessed(replace(study, unidentified=study.unidentified[:0])).last_matched == 2011


def test_a_team_that_starts_to_keep_its_unmatched_rows_has_no_backlog():
    study = recorded(unmatched=0.1)
    late = study.unidentified.query("season >= 2011")
    assert assessed(replace(study, unidentified=late)).last_matched is None


def test_each_side_has_one_id_for_an_animal_and_a_minor_side_is_left_out():
    whole, study = recorded(), recorded(both_sides=0.05)
    left, right = Identification(sides_apart=True).by_side(study.sightings)
    assert len(left) + len(right) == len(whole.sightings) + sum(study.sightings["side"] == "both")
    for side in (left, right):
        assert side["individual"].str.rstrip("b").nunique() == side["individual"].nunique()
    lopsided = recorded(both_sides=0.05, left_side=0.1).sightings
    (only,) = Identification(sides_apart=True).by_side(lopsided)
    assert set(only["side"]) == {"right", "both"}


def test_the_worked_value_of_wilson_hammond_and_thompson():
    sides = wilson_sides()
    found = average_sides(sides, correlation=0)
    assert (round(found.estimate, 1), round(found.se, 1)) == (129.9, 14.9)
    assert found.upper - found.estimate == pytest.approx(found.se)
    assert found.se < average_sides(sides, correlation=0.6).se < max(it.se for it in sides)


def test_a_stated_share_keeps_its_error_and_groups_widen_a_measured_one():
    stated = stated_share(0.6, 0.05, range(2000, 2010)).estimate
    assert (stated.estimate, stated.se) == pytest.approx((0.6, 0.05))
    study = recorded(marking=0.3)
    copies = {
        name: pd.concat([getattr(study, name)] * 4, ignore_index=True)
        for name in ("sightings", "unidentified")
    }
    once, fourfold = (assessed(it).marked.estimate for it in (study, replace(study, **copies)))
    assert fourfold.se > 0.8 * once.se
