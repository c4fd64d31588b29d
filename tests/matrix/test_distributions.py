from dataclasses import replace

import numpy as np
import pytest

import new_zealand
from thesis_values import to_digits
from tohora.errors import UserError
from tohora.estimate import Estimate
from tohora.matrix.distributions import Distribution


def draw(distribution, bounds=(0, 1)):
    return distribution.draw(np.random.default_rng(1), 200_000, bounds)


@pytest.mark.parametrize("shape", ["normal", "beta"])
def test_mean_and_se(shape):
    values = draw(Distribution(0.6, shape, se=0.05))
    assert (values.mean(), values.std()) == pytest.approx((0.6, 0.05), rel=0.01)


def test_logit_normal_and_its_boundary():
    values = draw(Distribution(0.98, "logit_normal", logit_sd=0.5))
    assert (np.median(values), np.log(values / (1 - values)).std()) == pytest.approx(
        (0.98, 0.5), rel=0.01
    )
    assert set(draw(Distribution(1, "logit_normal", logit_sd=0.5))) == {1}


def test_a_normal_survival_never_passes_1():
    assert draw(Distribution(0.98, "normal", se=0.07)).max() <= 1


@pytest.mark.parametrize(
    ("estimate", "bounds"),
    [
        (Estimate(0.97, 0.02, 0.90, 0.99), (0, 1)),
        (Estimate(1.0, None, 0.96, 1.0), (0, 1)),
        (Estimate(1074, 130, 812, 1439), (0, np.inf)),
        (Estimate(0.2, None, 0.0, 0.5), (0, np.inf)),
    ],
)
def test_an_estimate_is_drawn_with_its_own_interval(estimate, bounds):
    values = draw(Distribution.from_estimate(estimate), bounds)
    wanted = [estimate.lower, estimate.estimate, estimate.upper]
    assert np.quantile(values, [0.025, 0.5, 0.975]) == pytest.approx(wanted, rel=0.005, abs=0.002)


def test_an_impossible_beta_is_refused():
    with pytest.raises(UserError, match=r"under 0\.14"):
        draw(Distribution(0.98, "beta", se=0.2))


def test_gamma_is_uniform_between_its_values_at_ages_9_and_7():
    draws = new_zealand.model().draw(np.random.default_rng(1), 100_000)
    gamma, ages = draws.rates.transition, draws.parameters["age_at_first_reproduction"]
    assert [gamma.min(), gamma.max()] == to_digits([0.08238, 0.11204], 5)
    assert gamma.mean() == pytest.approx((0.08238 + 0.11204) / 2, abs=1e-4)
    again = new_zealand.model(age_at_first_reproduction=ages[0]).rates().transition
    assert again == pytest.approx(gamma[0], abs=1e-6)


def test_joint_samples_keep_their_correlation_and_move_nothing_else():
    sample = np.linspace(0.9, 0.99, 50)
    model = replace(
        new_zealand.model(), joint={"adult_survival": sample, "calf_survival": sample - 0.1}
    )
    joint, apart = (m.draw(np.random.default_rng(1), 100) for m in (model, new_zealand.model()))
    assert joint.rates.adult_survival - joint.rates.calf_survival == pytest.approx(0.1)
    assert np.array_equal(joint.rates.fecundity, apart.rates.fecundity)
