"""The doubt that is added for changes in survival that a smooth fit would hide."""

from dataclasses import replace

import numpy as np
import pytest

from tohora.population.catalogue import build_catalogue
from tohora.population.fit import Assumptions, fit_population
from tohora.population.numbers import numbers
from tohora.population.widening import Bursts
from tohora.simulation.study import simulate_study
from tohora.simulation.survey import Survey
from tohora.species import SOUTHERN_RIGHT_WHALE as WHALE

SEASONS = 14


@pytest.fixture(scope="module")
def study():
    return simulate_study(np.random.default_rng(1), SEASONS, 80, survey=Survey(detection=0.6))


def fit_of(study, dead_from=SEASONS):
    """With every seventh animal dead, and never found, from that season on."""
    rows = study.sightings
    is_gone = (rows["individual"].cat.codes % 7 == 0) & (rows["season"] >= 2000 + dead_from)
    catalogue = build_catalogue(rows[~is_gone], study.seasons, WHALE)
    return fit_population(catalogue, WHALE, Assumptions(False, False, False, False, ())).best


def abundance(fit, season):
    found = {it.key: it.estimate for it in numbers(fit, Bursts((), (), ()))}
    return found["population.abundance", str(2000 + season)]


def without(fit):
    return replace(fit, setbacks=fit.setbacks[:0])


def test_they_move_no_estimate_and_lower_the_last_limit_more_than_an_early_one(study):
    fit = fit_of(study)
    last, early = ([abundance(it, at) for it in (fit, without(fit))] for at in (SEASONS - 1, 4))
    assert last[0].estimate == last[1].estimate
    assert last[1].lower - last[0].lower > 3 * (early[1].lower - early[0].lower) >= 0
    assert last[1].lower - last[0].lower > last[0].upper - last[1].upper >= 0


def test_the_range_holds_a_die_off_that_came_too_lately_to_show(study):
    left = study.truth.abundance[-1] * 6 / 7
    fit = fit_of(study, dead_from=SEASONS - 1)
    found, smooth = (abundance(it, SEASONS - 1) for it in (fit, without(fit)))
    assert found.estimate > left
    assert found.lower < min(left, smooth.lower)


def test_a_lasting_step_in_survival_gains_weight_where_it_happened(study):
    rows = study.sightings
    lives_to = 2008 + rows["individual"].cat.codes.astype(int) % 12
    catalogue = build_catalogue(rows[rows["season"] < lives_to], study.seasons, WHALE)
    stepped = fit_population(catalogue, WHALE, Assumptions(False, False, False, False, ())).best
    steps = SEASONS - 2
    sizes = [np.linalg.norm(it.setbacks[1 : 1 + steps], axis=1) for it in (stepped, fit_of(study))]
    assert abs(2 + sizes[0].argmax() - 8) <= 1
    assert sizes[0].max() > sizes[1].max()
