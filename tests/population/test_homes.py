"""The population model with home classes and covariates."""

from dataclasses import replace

import numpy as np
import pytest

from tohora.population.analysis import analyse_population
from tohora.population.by_site import site_draws
from tohora.population.covariates import Covariate
from tohora.population.design import Design
from tohora.population.likelihood import PopulationLikelihood
from tohora.population.parts import Parts
from tohora.population.verdict import Trend
from tohora.simulation.coasts import NOISE_SD, PREY_SLOPES


def with_indices(study, catalogue):
    indices = study.covariates.reindex(catalogue.years)
    found = [Covariate(it, "calving", indices[it].to_numpy()) for it in ("prey", "wind")]
    return replace(catalogue, covariates=tuple(found))


def test_homes_that_differ_in_nothing_are_one_home(of_kind):
    """Each animal then has every home's intensity, and these add up to the plain model's."""
    _, catalogue, biology = of_kind("home_ranges")
    space, parts = catalogue.space, Parts(visitors=True, newcomers=True)
    alike = replace(space, exposure=np.ones_like(space.exposure), weights=space.weights * 0 + 1)
    designs = [Design(replace(catalogue, space=it), biology, parts) for it in (alike, None)]
    homes, plain = (PopulationLikelihood(it).evaluate(it.prior.mean)[0] for it in designs)
    assert catalogue.homes > 1
    assert homes == pytest.approx(plain, rel=1e-9)


@pytest.mark.parametrize("kind", ["survey_narrows", "yearly_prey"])
def test_the_gradient_is_exact(of_kind, kind):
    study, catalogue, biology = of_kind(kind)
    catalogue = catalogue if study.covariates is None else with_indices(study, catalogue)
    design, rng = Design(catalogue, biology, Parts(visitors=True)), np.random.default_rng(1)
    likelihood = PopulationLikelihood(design)
    point = design.prior.mean + rng.normal(0, 0.3, design.positions.size)
    step = rng.normal(0, 1e-6, point.size)
    change = likelihood.evaluate(point + step)[0] - likelihood.evaluate(point - step)[0]
    assert change / 2 == pytest.approx(likelihood.evaluate(point)[1] @ step, rel=1e-5)


@pytest.mark.long
@pytest.mark.parametrize("kind", ["survey_narrows", "survey_creeps", "two_communities"])
def test_a_survey_that_moves_gives_the_true_trend_and_sites_that_add_up(of_kind, kind):
    study, catalogue, biology = of_kind(kind)
    rng, true = np.random.default_rng(1), study.truth.abundance
    found = analyse_population(catalogue, biology, rng)
    series = [*Trend.of(found.estimates, catalogue.scope).series.values()]
    growth = (true[-1] / true[-len(series)]) ** (1 / (len(series) - 1))
    assert found.estimates["population.trend", "study"].estimate == pytest.approx(growth, abs=0.01)
    by_site = site_draws(found.ensemble, series, rng)[0]
    assert by_site.sum(axis=1) == pytest.approx([it.estimate for it in series])


def test_a_slope_is_recovered_though_a_season_lacks_its_value(of_kind):
    study, catalogue, biology = of_kind("yearly_prey")
    study.covariates.iloc[5] = np.nan
    catalogue = with_indices(study, catalogue)
    found = analyse_population(catalogue, biology, np.random.default_rng(1)).estimates
    prey, wind = (found["covariate.slope", f"calving:{it}"] for it in ("prey", "wind"))
    assert 0 < prey.lower < PREY_SLOPES["calving"] < prey.upper
    assert wind.lower < 0 < wind.upper
    explained = found["covariate.explained", "calving:prey"]
    of_prey = PREY_SLOPES["calving"] ** 2 * study.covariates["prey"].var()
    assert explained.estimate > 0.5
    assert explained.lower < of_prey / (of_prey + NOISE_SD**2) < explained.upper
    assert found["covariate.explained", "calving:wind"].estimate < 0.2
