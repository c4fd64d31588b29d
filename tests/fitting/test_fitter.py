import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import xlogy

from tohora.fitting.likelihood import Likelihood, Parameter
from tohora.fitting.profile import profile_interval
from tohora.fitting.search import NotConverged, maximise, refit

CHI2 = 3.841458820694124


def binomial(hits, trials, names=("p",)):
    """Successes whose chance is the product of the parameters."""

    def objective(point):
        probability, misses = point.prod(), trials - hits
        gradient = hits / probability - (misses / (1 - probability) if misses else 0)
        return -xlogy(hits, probability) - xlogy(
            misses, 1 - probability
        ), -gradient * probability / point

    return Likelihood(objective, [Parameter(name, 0, 1) for name in names])


def multinomial(counts):
    """Shares as weights relative to the first."""
    counts = np.array(counts, dtype=float)

    def objective(point):
        total = 1 + point.sum()
        ratios = np.divide(counts[1:], point, out=np.zeros_like(point), where=counts[1:] > 0)
        value = counts.sum() * np.log(total) - xlogy(counts[1:], point).sum()
        return value, counts.sum() / total - ratios

    return Likelihood(objective, [Parameter(f"w{i}", 0) for i in range(1, counts.size)])


def binomial_limits(hits, trials, c_hat=1.0):
    def excess(p):
        best = hits / trials
        deviance = xlogy(hits, best / p) + xlogy(trials - hits, (1 - best) / (1 - p))
        return 2 * deviance - CHI2 * c_hat

    return brentq(excess, 1e-9, hits / trials), brentq(excess, hits / trials, 1 - 1e-9)


def test_binomial_estimate_and_error_match_the_closed_form():
    fit = maximise(binomial(30, 100), [[0.9]])
    assert fit.wald("p").estimate == pytest.approx(0.3, abs=1e-9)
    assert fit.wald("p", c_hat=2).se == pytest.approx(np.sqrt(2 * 0.3 * 0.7 / 100))
    assert (fit.rank, fit.confounded, fit.on_boundary, fit.agreeing) == (1, (), (), 2)


@pytest.mark.parametrize("c_hat", [1.0, 2.5])
def test_profile_matches_the_likelihood_ratio_limits(c_hat):
    found = profile_interval(maximise(binomial(3, 40), [[0.5]]), "p", c_hat)
    assert (found.lower, found.upper) == pytest.approx(binomial_limits(3, 40, c_hat), abs=2e-5)


def test_a_boundary_counts_and_has_a_one_sided_profile():
    fit = maximise(binomial(20, 20), [[0.5]])
    found = profile_interval(fit, "p")
    assert (fit.rank, fit.on_boundary) == (1, ("p",))
    assert (found.estimate, found.se, found.upper) == (1, None, 1)
    assert found.lower == pytest.approx(np.exp(-CHI2 / 40), abs=2e-5)


@pytest.mark.parametrize("start", [[0.5, 0.9], [1.0, 0.3]])
def test_confounded_parameters_are_named_and_their_product_is_estimable(start):
    fit = maximise(binomial(30, 100, ("phi", "p")), [start])
    assert (fit.rank, fit.confounded, fit.wald("phi")) == (1, ("phi", "p"), None)
    product = profile_interval(fit, np.prod)
    assert product.se == pytest.approx(np.sqrt(0.3 * 0.7 / 100), rel=1e-5)
    assert (product.lower, product.upper) == pytest.approx(binomial_limits(30, 100), abs=2e-5)


def test_a_simplex_with_an_empty_cell_and_a_derived_share():
    fit = maximise(multinomial([50, 0, 30, 20]), [[1, 1, 1]])
    assert fit.point == pytest.approx([0, 0.6, 0.4], abs=1e-8)
    assert (fit.rank, fit.on_boundary) == (3, ("w1",))
    share = profile_interval(fit, lambda w: w[1] / (1 + w.sum()))
    assert (share.lower, share.upper) == pytest.approx(binomial_limits(30, 100), abs=2e-5)


def test_restarts_leave_a_false_optimum():
    def two_wells(point):
        shallow, deep = (d * np.exp(-50 * (point - c) ** 2) for c, d in ((0.1, 1), (0.55, 3)))
        return -(shallow + deep).sum(), 100 * ((point - 0.1) * shallow + (point - 0.55) * deep)

    likelihood = Likelihood(two_wells, [Parameter("x", 0, 1)])
    assert refit(likelihood, [0.1]) == pytest.approx([0.1], abs=0.01)
    assert maximise(likelihood, [[0.1]], restarts=3).point == pytest.approx([0.55], abs=0.01)


def test_a_wrong_gradient_is_measured_and_never_reported_as_converged():
    wrong = Likelihood(lambda x: ((x**2).sum(), 2 * x + 1), [Parameter("x")])
    assert wrong.gradient_error(np.array([1.0])) > 0.1
    assert binomial(3, 9).gradient_error(np.array([0.6])) < 1e-7
    with pytest.raises(NotConverged):
        maximise(wrong, [[2.0]])


def test_an_end_that_the_data_do_not_set_is_none():
    def levelling(x):
        return (1 - 1 / x[0]) ** 2, 2 * (1 - 1 / x) / x**2

    found = profile_interval(maximise(Likelihood(levelling, [Parameter("n", 0)]), [[2.0]]), "n")
    assert found.upper is None
    assert found.lower == pytest.approx(1 / (1 + np.sqrt(CHI2 / 2)), abs=1e-4)
