from dataclasses import replace
from math import exp

import pandas as pd
import pytest

from tohora.answer.ladder import ABUNDANCE, GROWTH, INTERVAL, SURVIVAL, Grounds, climb
from tohora.estimate import Estimate
from tohora.matrix.job.lenders import rates_belong
from tohora.matrix.settings.section import Matrix

DEFAULT = Matrix().adult_survival.source
VALUES = {
    ("sightings.individuals", ""): 300,
    ("population.trend", "study"): 1.05,
    ("population.lambda", "study"): 1.01,
    ("population.newcomers", ""): 0,
    ("population.abundance", "999"): 300,
    ("population.abundance", "1000"): 400,
    ("population.survival", "adult"): 0.98,
    ("recapture.lambda", "pradel"): 1.08,
    ("recapture.abundance", ""): 350,
    ("recapture.survival", ""): 0.95,
    ("calving_cycle.growth_rate", "trend"): 0.07,
    ("calving_cycle.mean_interval", "trend"): 3.1,
    ("matrix.lambda", "published"): 1.04,
    ("interval.mean", "observed"): 4.0,
}


def grounds(without=(), changed=None, **fields):
    values = {key: value for key, value in VALUES.items() if not key[0].startswith(without)}
    estimates = {key: Estimate(value, 0.01) for key, value in (values | (changed or {})).items()}
    of_sightings = {"recapture_of_sightings": True, "cycle_of_sightings": True}
    return Grounds(estimates, matrix_cycle="published", **of_sightings, **fields)


@pytest.mark.parametrize(
    ("given", "rung", "growth"),
    [
        (grounds(model="trusted"), 1, 1.05),
        (grounds(model="trusted", changed={("population.newcomers", ""): 0.03}), 1, 1.05),
        (grounds(), 2, 1.08),
        (grounds(maximum_lambda=1.075), 2, exp(0.07)),
        (grounds(transients=True), 2, exp(0.07)),
        (grounds(model="unfit"), 3, 1.04),
        (replace(grounds(model="unfit"), recapture_of_sightings=False), 2, 1.08),
        (grounds(("population", "recapture")), 2, exp(0.07)),
        (grounds(model="uninformed"), 3, 1.04),
        (grounds(("population", "recapture", "calving_cycle")), 3, 1.04),
        (replace(grounds(model="uninformed"), matrix_cycle=""), 4, None),
        (grounds(changed={("sightings.individuals", ""): 12}), 4, None),
    ],
)
def test_growth_comes_from_the_highest_rung_that_can_be_believed(given, rung, growth):
    answer = climb(given)
    assert answer.rung == rung
    assert (answer.parts[GROWTH].estimate.estimate if GROWTH in answer.parts else None) == growth


def assuming(given, *keys):
    assumed = {key: replace(given.estimates[key], basis="assumed") for key in keys}
    return replace(given, estimates={**given.estimates, **assumed})


def test_each_of_the_model_s_results_stands_by_its_own_basis():
    given = assuming(grounds(model="uninformed"), ("population.survival", "adult"))
    parts = climb(given).parts
    assert parts[ABUNDANCE].source == ("population.abundance", "1000")
    assert SURVIVAL not in parts
    assert parts[INTERVAL].method == "calving_cycle"


@pytest.mark.parametrize(
    "given",
    [
        grounds(model="unfit"),
        assuming(grounds(model="uninformed"), ("population.abundance", "1000")),
        grounds(transients=True),
        grounds(changed={("sightings.seasons", ""): 9, ("recapture.resightings", ""): 12}),
    ],
)
def test_no_simpler_method_gives_a_number_that_the_records_speak_against(given):
    closed = {("closed.alive", "1000"): Estimate(4000, 900)}
    assert ABUNDANCE not in climb(replace(given, estimates={**given.estimates, **closed})).parts


def test_capture_recapture_gives_only_what_its_fit_tests_leave_standing():
    def methods(**found):
        parts = climb(grounds(("calving_cycle", "matrix"), **found)).parts
        return {part for part, choice in parts.items() if choice.method == "recapture"}

    assert methods() == {GROWTH, ABUNDANCE, SURVIVAL}
    assert methods(uneven_detection=True) == {GROWTH, SURVIVAL}
    assert methods(transients=True, survival_allows_transients=True) == {SURVIVAL}
    assert not methods(transients=True)


def test_calves_that_the_model_cannot_follow_cost_only_the_interval():
    assert set(climb(grounds(model="trusted", calving_misfit=True)).parts) == {
        GROWTH,
        ABUNDANCE,
        SURVIVAL,
    }


def test_the_raw_interval_is_an_answer_only_beside_the_rates_that_it_feeds():
    thin = grounds(("population", "recapture", "calving_cycle"))
    assert climb(thin).parts[INTERVAL].method == "intervals"
    assert not climb(replace(thin, matrix_cycle="")).parts


@pytest.mark.parametrize(
    ("borrowed", "source", "species", "belongs"),
    [
        (True, DEFAULT, "southern right whale", True),
        (True, DEFAULT, "North Atlantic right whale", False),
        (True, DEFAULT, "", False),
        (True, "North Atlantic right whales off Florida", "North Atlantic right whale", True),
        (True, "Southern right whales off Argentina", "North Atlantic right whale", False),
        (True, "Humpback whales off Maine", "southern right whale", False),
        (True, "Gray whales off California", "western gray whale", True),
        (True, "Gulf of Maine", "humpback whale", True),
        (True, "Gulf of Maine", "", False),
        (False, "", "", True),
    ],
)
def test_borrowed_rates_serve_only_their_species(borrowed, source, species, belongs):
    rows = [("adult_survival", borrowed, source), ("female_share", True, "right whales")]
    parameters = pd.DataFrame(rows, columns=["parameter", "borrowed", "source"])
    assert rates_belong(parameters, species) is belongs
