"""Seasons that cannot be compared: stray early ones, and those before a survey widened."""

import numpy as np
import pandas as pd
import pytest

from tohora.population.analysis import analyse_population
from tohora.population.catalogue import build_catalogue
from tohora.population.fit import Assumptions, fit_population
from tohora.population.numbers import numbers
from tohora.population.widening import Bursts
from tohora.recapture.checks.strays import first_survey
from tohora.recapture.from_sightings import without_strays
from tohora.simulation.study import simulate_study
from tohora.simulation.survey import Survey
from tohora.species import SOUTHERN_RIGHT_WHALE

NO_PARTS = dict.fromkeys(["visitors", "away", "seldom"], False)


def sightings(counts):
    rows = [(str(animal), season) for season, count in counts.items() for animal in range(count)]
    return pd.DataFrame(rows, columns=["individual", "season"])


@pytest.mark.parametrize(
    ("early", "start"),
    [
        ({}, 2000),
        ({1980: 2, 1991: 1}, 2000),
        (dict.fromkeys(range(1970, 2000), 1), 2000),
        ({1990: 20}, 2000),
        ({1998: 3, 1999: 20}, 1999),
        ({1998: 15, 1999: 20}, 1998),
        ({1990: 60}, 1990),
    ],
)
def test_the_series_starts_where_the_records_bear_it(early, start):
    rows = sightings(early | dict.fromkeys(range(2000, 2008), 100))
    assert first_survey(rows) == start
    seasons = pd.DataFrame({"season": range(rows["season"].min(), 2008)})
    kept, occasions, notes = without_strays(rows, seasons)
    assert kept["season"].min() == occasions["season"].min() == start
    assert bool(notes) == (start > rows["season"].min())


def test_a_poor_season_within_a_study_is_no_stray():
    assert first_survey(sightings({2000: 90, 2001: 2, 2002: 100, 2003: 100})) == 2000


@pytest.mark.parametrize(
    ("stated", "reading"), [([2006], "wider"), ([], "immigrants"), (None, "either")]
)
def test_a_burst_is_read_by_what_is_known_of_the_survey(stated, reading):
    survey = Survey(hidden_share=0.45, widened_in=2006, presence_otherwise=0.8)
    study = simulate_study(np.random.default_rng(1), 12, 60, survey=survey)
    catalogue = build_catalogue(study.sightings, study.seasons, SOUTHERN_RIGHT_WHALE)
    found = analyse_population(
        catalogue, SOUTHERN_RIGHT_WHALE, np.random.default_rng(1), widened_in=stated, **NO_PARTS
    )
    assert getattr(found.bursts, reading) == (6,)
    trend, counted = (found.estimates[f"population.{it}", "study"] for it in ("trend", "growth"))
    assert counted.lower > study.truth.growth + 0.02
    assert (trend.lower < study.truth.growth < trend.upper) == (reading != "immigrants")
    assert (trend.lower < counted.estimate < trend.upper) == (reading != "wider")
    assert (("population.trend_if_immigrants", "study") in found.estimates) == (reading == "either")
    if reading != "immigrants":
        first, last = (
            found.estimates["population.comparable_abundance", y] for y in ("2000", "2011")
        )
        assert first.lower < study.truth.abundance[0] < first.upper
        assert (last.estimate / first.estimate) ** (1 / 11) == pytest.approx(trend.estimate)


def test_a_survey_that_widened_in_a_year_with_no_survey_is_found_in_the_next():
    survey = Survey(
        hidden_share=0.45, widened_in=2006, missed_seasons=(2006,), presence_otherwise=0.8
    )
    study = simulate_study(np.random.default_rng(1), 12, 60, survey=survey)
    catalogue = build_catalogue(study.sightings, study.seasons, SOUTHERN_RIGHT_WHALE)
    found = analyse_population(
        catalogue, SOUTHERN_RIGHT_WHALE, np.random.default_rng(1), **NO_PARTS
    )
    assert found.bursts.either == (7,)


def test_the_trend_if_a_burst_was_immigrants_still_leaves_out_a_known_widening():
    survey = Survey(hidden_share=0.45, widened_in=2004, presence_otherwise=0.8)
    study = simulate_study(np.random.default_rng(1), 12, 60, survey=survey)
    catalogue = build_catalogue(study.sightings, study.seasons, SOUTHERN_RIGHT_WHALE)
    assumptions = Assumptions(False, False, False, False, widened_in=(2004, 2008))
    fit = fit_population(catalogue, SOUTHERN_RIGHT_WHALE, assumptions).best
    found = numbers(fit, Bursts(wider=(4,), either=(8,), immigrants=()))
    growth = {it.name: it.estimate.estimate for it in found if it.variant == "study"}
    assert growth["trend"] < growth["trend_if_immigrants"] < growth["growth"] - 0.02


def test_a_new_place_with_animals_of_its_own_is_no_burst_and_no_growth():
    survey = Survey(hidden_share=0.45, widened_in=2006, wider_place="Bank", presence_otherwise=0.8)
    study = simulate_study(np.random.default_rng(1), 12, 60, survey=survey)
    catalogue = build_catalogue(study.sightings, study.seasons, SOUTHERN_RIGHT_WHALE)
    found = analyse_population(
        catalogue, SOUTHERN_RIGHT_WHALE, np.random.default_rng(1), **NO_PARTS
    )
    trend = found.estimates["population.trend", "study"]
    assert (catalogue.homes, found.bursts.left_out) == (2, ())
    assert trend.lower < study.truth.growth < trend.upper < trend.lower + 0.05
