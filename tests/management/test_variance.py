from dataclasses import replace

import numpy as np
import pytest

from tohora.management.variance import explained_share, variance_shares, with_survival_spread
from tohora.matrix.life_cycle import growth_rate


@pytest.mark.parametrize(("logit_sd", "share"), [(0.5, 0.74), (0.1, 0.15)])
def test_adult_survival_holds_most_of_the_variance_only_if_it_is_widely_spread(
    new_zealand, logit_sd, share
):
    draws = with_survival_spread(new_zealand, logit_sd).draw(np.random.default_rng(1), 200_000)
    shares = variance_shares(draws, "published")
    assert shares["adult_survival"].estimate == pytest.approx(share, abs=0.01)
    assert shares["female_share"].estimate == 0


def test_shares_match_the_variance_of_conditional_means_by_brute_force(new_zealand):
    draws = new_zealand.draw(np.random.default_rng(2), 100_000)
    others = new_zealand.draw(np.random.default_rng(3), 2000).rates
    shares = variance_shares(draws, "published")
    for name, rate in [("juvenile_survival",) * 2, ("age_at_first_reproduction", "transition")]:
        held = np.quantile(getattr(draws.rates, rate), (np.arange(500) + 0.5) / 500)
        means = growth_rate(replace(others, **{rate: held[:, None]})).mean(axis=1)
        brute = means.var() / growth_rate(draws.rates).var()
        assert shares[name].estimate == pytest.approx(brute, abs=4 * shares[name].se)


def test_correlated_causes_each_explain_their_squared_correlation_with_an_honest_se():
    generator = np.random.default_rng(4)
    found = []
    for _ in range(300):
        first, second = generator.multivariate_normal([0, 0], [[1, 0.5], [0.5, 1]], 1000).T
        found.append(explained_share(first, first + second))
    shares = np.array([share.estimate for share in found])
    assert shares.mean() == pytest.approx(0.75, abs=4 * shares.std() / np.sqrt(300))
    assert np.mean([share.se for share in found]) == pytest.approx(shares.std(), rel=0.15)


def test_a_new_spread_replaces_a_joint_sample_of_survival(new_zealand):
    model = replace(new_zealand, joint={"adult_survival": np.array([0.5, 0.6])})
    drawn = with_survival_spread(model, 0.1).draw(np.random.default_rng(5), 5000)
    survival = drawn.parameters["adult_survival"]
    assert np.log(survival / (1 - survival)).std() == pytest.approx(0.1, rel=0.05)
