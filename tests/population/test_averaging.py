import numpy as np
import pytest

from tohora.estimate import Z_95, Estimate
from tohora.population.analysis import average
from tohora.population.uncertainty import Result


def log_normal(median, sd):
    ends = median * np.exp([-Z_95 * sd, Z_95 * sd])
    return [Result("abundance", "2020", Estimate(median, median * sd, *ends, 9), "animals", 0.1)]


@pytest.mark.parametrize("weights", [(0.5, 0.5), (0.9, 0.1)])
def test_the_range_is_that_of_draws_from_the_mixture(weights):
    rng, size = np.random.default_rng(1), 400_000
    second = rng.random(size) < weights[1]
    draws = np.where(
        second, rng.lognormal(np.log(450), 0.12, size), rng.lognormal(np.log(300), 0.05, size)
    )
    (found,) = average([log_normal(300, 0.05), log_normal(450, 0.12)], np.array(weights))
    ends = found.estimate.lower, found.estimate.upper
    assert ends == pytest.approx(np.quantile(draws, [0.025, 0.975]), rel=0.003)
    assert found.estimate.estimate == pytest.approx(np.exp(np.log(draws).mean()), rel=0.002)
    assert found.estimate.se == pytest.approx(draws.std(), rel=0.03)


def test_models_that_agree_add_no_width():
    (own,) = alike = log_normal(300, 0.05)
    (found,) = average([alike, alike], np.array([0.7, 0.3]))
    assert vars(found.estimate) == pytest.approx(vars(own.estimate))
