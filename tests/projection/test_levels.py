from dataclasses import replace

import numpy as np
import pytest

import new_zealand
from thesis_values import PROJECTIONS, check_projection, check_stated_se
from tohora.estimate import Estimate
from tohora.matrix.distributions import Distribution
from tohora.matrix.life_cycle import LIFE_CYCLES, VITAL_RATES, growth_rate, projection_matrix
from tohora.projection.levels import project_levels
from tohora.projection.runs import YearlyNoise, project, yearly_rates


def projections(model, **options):
    return {run.level: run for run in project_levels(model, np.random.default_rng(1), **options)}


def test_the_four_levels_of_yearly_variation():
    found = projections(new_zealand.model())
    assert list(found) == list(PROJECTIONS)
    for level, runs in found.items():
        check_projection(
            level, Estimate.from_draws(runs.growth), Estimate.from_draws(runs.totals[-1])
        )


def test_the_stated_se_at_face_value():
    runs = projections(new_zealand.model().at_face_value(), yearly_sds=[0])["0"]
    check_stated_se(Estimate.from_draws(runs.growth))


def test_noise_on_survival_lowers_growth_and_noise_on_every_rate_does_not():
    def fall(noise):
        found = projections(new_zealand.model(), yearly_sds=[0, 1], noise=noise)
        return 100 * (found["0"].growth.mean() - found["1"].growth.mean())

    assert fall(YearlyNoise()) == pytest.approx(1.45, abs=0.05)
    assert fall(YearlyNoise(VITAL_RATES)) < 0.1


@pytest.mark.parametrize("cycle", LIFE_CYCLES)
def test_with_nothing_uncertain_a_run_grows_at_lambda_from_1(cycle):
    model = new_zealand.model(cycle)
    fixed = {
        name: Distribution(d.value) for name, d in model.parameters.items() if name != "abundance"
    }
    runs = projections(replace(model, parameters=fixed), runs=2, yearly_sds=[0])["0"]
    assert runs.totals[:, 0] == pytest.approx(growth_rate(model.rates(), cycle) ** np.arange(31))


@pytest.mark.parametrize("cycle", LIFE_CYCLES)
def test_runs_are_products_of_the_yearly_matrices(cycle):
    rates, start = new_zealand.model(cycle).rates(), np.array([1.0, 2.0, 3.0])
    noise = YearlyNoise(VITAL_RATES).draw(np.random.default_rng(1), 10, 1)
    numbers = start
    for year in noise[:, :, 0]:
        logits = [np.log(x / (1 - x)) for x in vars(rates).values()] + 0.5 * year
        numbers = projection_matrix(type(rates)(*1 / (1 + np.exp(-logits))), cycle) @ numbers
    assert project(rates, start, noise, 0.5, cycle, VITAL_RATES)[-1, 0] == pytest.approx(
        numbers.sum()
    )


def test_a_survival_of_1_stays_1_and_shared_noise_is_shared():
    rates = new_zealand.model(calf_survival=1).rates()
    noise = YearlyNoise(shared=True).draw(np.random.default_rng(1), 3, 5)
    for year in yearly_rates(rates, noise, 1.0):
        assert set(year.calf_survival) == {1}
        assert np.array_equal(year.juvenile_survival, year.adult_survival)
        assert year.adult_survival.std() > 0


def test_the_models_own_yearly_sd_is_one_more_level():
    model = new_zealand.model()
    model = replace(model, parameters={**model.parameters, "yearly_sd": Distribution(0.5)})
    found = projections(model, runs=50)
    assert np.array_equal(found["study"].growth, found["0.5"].growth)
