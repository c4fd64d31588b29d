"""The projector with a threat removed, against the simulator run without it."""

import numpy as np
import pytest

from tohora.matrix.females import Females
from tohora.matrix.hazard import Hazards
from tohora.population.analysis import analyse_population
from tohora.population.catalogue import build_catalogue
from tohora.population.draws import draw_posterior
from tohora.projection.future import Future
from tohora.projection.outcomes import around
from tohora.simulation.causes import Cause, Mortality
from tohora.simulation.study import simulate_study
from tohora.species import SOUTHERN_RIGHT_WHALE
from tohora.status.analysis import Evidence
from tohora.status.criteria import thresholds_met
from tohora.status.reading import read_thresholds

# Nets take 6 % a year, at every age alike.
MORTALITY = Mortality((Cause("Nets", added=0.06), Cause("Natural", share=1, human=False)))


@pytest.fixture(scope="module")
def fitted():
    study = simulate_study(np.random.default_rng(1), 14, 120, mortality=MORTALITY)
    catalogue = build_catalogue(study.sightings, study.seasons, SOUTHERN_RIGHT_WHALE)
    switches = dict.fromkeys(["visitors", "newcomers", "away", "seldom"], False)
    rng = np.random.default_rng(1)
    found = analyse_population(catalogue, SOUTHERN_RIGHT_WHALE, rng, **switches)
    return study, found, draw_posterior(found.ensemble, found.by_model, rng, pairs=200)


def test_removing_a_cause_gives_the_growth_of_the_population_run_without_it(fitted):
    study, _, posterior = fitted
    died = {cause: deaths.sum() for cause, deaths in study.truth.deaths.items()}
    left = np.full(len(posterior.start), died["Natural"] / sum(died.values()))
    growth = around(Hazards.of(Females(posterior.mean_rates("study"))).growth(left))
    spared = MORTALITY.scaled({"Nets": 0})
    alive = simulate_study(np.random.default_rng(1), 40, 120, mortality=spared).truth.abundance
    assert growth.lower < (alive[-1] / alive[9]) ** (1 / 30) < growth.upper
    assert growth.lower > study.truth.asymptotic_growth + 0.03


def test_the_status_chances_agree_with_a_count_over_other_runs_of_the_projector(fitted):
    _, found, posterior = fitted
    rng, future = np.random.default_rng(2), Future(posterior, "study", 1200)
    evidence = Evidence.of(posterior, found.results, 9, rng)
    met = thresholds_met(evidence.runs("study", 1200, 20, True, rng), read_thresholds())
    animals = future.project(100, np.random.default_rng(3))["animals"]
    left = animals[60] / animals[0]
    for name, kept in (("A3_vulnerable", 0.7), ("A3_endangered", 0.5)):
        assert 0.05 < met[name].mean() < 0.95
        assert met[name].mean() == pytest.approx((left <= kept).mean(), abs=0.04)
