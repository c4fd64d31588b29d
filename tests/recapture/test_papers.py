"""The east Australian humpbacks, and Carroll et al. (2013)."""

from dataclasses import replace

import numpy as np
import pytest

from tohora.examples.create import EXAMPLES
from tohora.recapture.checks import misclassification
from tohora.recapture.checks.contingency import yates
from tohora.recapture.encounters import Encounters, MArray
from tohora.recapture.estimates import mean_rate, total_superpopulation
from tohora.recapture.families.entry import entry_shares
from tohora.recapture.fitted import fit_model
from tohora.recapture.inference.abundance import simulate_alive
from tohora.recapture.inference.intervals import lognormal_interval, survival_to_recruitment
from tohora.recapture.inference.selection import rank_models
from tohora.recapture.reading.read import read_histories


def humpbacks(name):
    return read_histories(EXAMPLES["east-australia"] / f"data/recapture/{name}.csv").data


@pytest.fixture(scope="module")
def right_whales(outside):
    data = read_histories(outside / "nz-genetic/m-arrays.csv").data
    return {group.name: Encounters(data.occasions, (group,)) for group in data.groups}


def test_humpback_females_grow_with_survival_on_the_boundary():
    data = humpbacks("females")
    pradel = fit_model(data, "pradel phi(.) p(t) lambda(.)")
    growth = mean_rate(pradel, "lambda", c_hat=1.35)
    assert data.animals == 692
    assert growth.estimate == pytest.approx(1.10672, abs=5e-6)
    assert (growth.lower, growth.upper) == pytest.approx((1.084, 1.130), abs=5e-4)
    for fitted, count in ((pradel, 18), (fit_model(data, "cjs phi(.) p(t)"), 16)):
        survival = mean_rate(fitted, "phi")
        assert (survival.estimate, survival.se, survival.upper) == (1, None, 1)
        assert (fitted.fit.on_boundary, fitted.parameters) == (("phi",), count)


def test_the_profile_limit_of_a_boundary_is_where_a_fixed_rate_loses_3_84():
    data = humpbacks("females")
    free = fit_model(data, "cjs phi(.) p(t)")
    fixed = fit_model(data, f"cjs phi({mean_rate(free, 'phi', c_hat=1.35).lower}) p(t)")
    assert fixed.neg2loglik - free.neg2loglik == pytest.approx(3.8415 * 1.35, abs=2e-3)


def test_humpback_post_yearlings():
    data = humpbacks("post-yearlings")
    pradel = fit_model(data, "pradel phi(.) p(t) lambda(.)")
    assert (data.animals, data.occasions.labels[0]) == (765, "1995")
    assert mean_rate(pradel, "lambda").estimate == pytest.approx(1.12419, abs=5e-6)
    assert mean_rate(pradel, "phi").estimate == pytest.approx(0.94706, abs=5e-6)
    assert mean_rate(fit_model(data, "cjs phi(.) p(t)"), "phi").estimate == pytest.approx(
        0.9440, abs=5e-5
    )


@pytest.mark.parametrize(
    ("name", "gamma", "neg2loglik"),
    [("females", 0.90815, 3502.346), ("post-yearlings", 0.84033, 2652.271)],
)
def test_humpback_seniority(name, gamma, neg2loglik):
    fitted = fit_model(humpbacks(name), "pradel gamma(.) p(t)")
    seniority = mean_rate(fitted, "seniority")
    assert seniority.estimate == pytest.approx(gamma, abs=5e-6)
    assert fitted.neg2loglik == pytest.approx(neg2loglik, abs=5e-4)
    assert survival_to_recruitment(seniority).estimate == pytest.approx(
        gamma / (1 - gamma), rel=1e-4
    )


def test_right_whale_males(right_whales):
    models = ["popan phi(.) p(t, p1=p2) lambda(.)", "popan phi(.) p(1998) lambda(.)"]
    best, second = rank_models([fit_model(right_whales["male"], model) for model in models])
    size = total_superpopulation(best.fitted)
    assert size.estimate == pytest.approx(1006.5, abs=0.05)
    assert (size.lower, size.upper) == pytest.approx((794, 1276), abs=0.5)
    assert mean_rate(best.fitted, "lambda").estimate == pytest.approx(1.0716, abs=5e-5)
    assert mean_rate(best.fitted, "phi").estimate == pytest.approx(0.8211, abs=5e-5)
    assert total_superpopulation(second.fitted).estimate == pytest.approx(997.1, abs=0.05)
    assert second.aic - best.aic == pytest.approx(4.29, abs=0.005)


def test_right_whale_females_and_the_recapture_that_table_2_moves(right_whales):
    data, model = right_whales["female"], "popan phi(0.99) p(t, 1995=1996) lambda(.)"
    fitted = fit_model(data, model)
    assert total_superpopulation(fitted).estimate == pytest.approx(1523.3, abs=0.05)
    assert mean_rate(fitted, "lambda").estimate == pytest.approx(1.0589, abs=5e-5)

    (group,) = data.groups
    moved = group.m_array.next_seen.copy()
    moved[[4, 5], [5, 6]] += [-1, 1]
    group = replace(group, m_array=MArray(group.m_array.sighted, moved))
    refitted = fit_model(replace(data, groups=(group,)), model)
    assert total_superpopulation(refitted).estimate == pytest.approx(1520.6, abs=0.05)


def test_the_sexes_combine_as_independent_estimates(outside, right_whales):
    both = read_histories(outside / "nz-genetic/m-arrays.csv").data
    total = total_superpopulation(fit_model(both, "popan phi(0.9) p(sex*t, 1=2) lambda(sex)"))
    model = "popan phi(0.9) p(t, 1=2) lambda(.)"
    parts = [total_superpopulation(fit_model(data, model)) for data in right_whales.values()]
    assert total.estimate == pytest.approx(sum(part.estimate for part in parts))
    assert total.se == pytest.approx(np.hypot(*(part.se for part in parts)), rel=1e-5)


def test_the_printed_intervals_of_the_sexes_give_the_printed_total():
    def se(size, lower, upper):
        return size * np.sqrt(np.expm1((np.log(upper / lower) / 2 / 1.96) ** 2))

    total = lognormal_interval(1162 + 1007, np.hypot(se(1162, 921, 1467), se(1007, 794, 1276)))
    assert (total.lower, total.upper) == pytest.approx((1836, 2563), abs=1)


def test_numbers_alive_follow_the_growth_curve_through_the_printed_numbers():
    gaps, rng = (
        np.diff([1995.0, 1996, 1997, 1998, 2006, 2007, 2008, 2009]),
        np.random.default_rng(1),
    )

    shares = entry_shares({"phi": np.full(7, 0.99), "lambda": np.full(7, 1.05)}, gaps)
    steady = simulate_alive(np.full(20_000, 1162.0), shares, 0.99**gaps, rng).mean(axis=0)
    assert steady / steady[0] == pytest.approx(1.05 ** np.cumsum([0, *gaps]), rel=2e-3)
    # The paper rounds λ, and 0.005 in λ moves the first number by 6 %.
    assert steady[[0, 3, 4, 7]] == pytest.approx([533, 610, 910, 1074], rel=0.03)


@pytest.mark.parametrize(
    ("hits", "totals", "printed"),
    [
        ((26, 23), (208, 308), 3.10),
        ((14, 9), (158, 150), 0.54),
        ((15, 8), (208, 308), 5.17),
        ((26, 7), (388, 314), 6.78),
    ],
)
def test_carrolls_comparisons_are_yates_corrected(hits, totals, printed):
    assert yates(hits, totals).statistic == pytest.approx(printed, abs=0.005)


@pytest.mark.parametrize(("tau", "biased"), [(0.09, True), (1, False)])
def test_the_bias_of_lambda_comes_with_tau_and_outlasts_a_large_sample(monkeypatch, tau, biased):
    monkeypatch.setitem(misclassification.TRUTH, "N", 200 * 1162)
    monkeypatch.setattr(misclassification, "_TAU", tau)
    monkeypatch.setattr(misclassification, "RECOGNISED", (1.0,))
    growth = misclassification.run_replicates(np.random.default_rng(1), 1).iloc[-1]
    assert growth["parameter"] == "lambda"
    assert growth["estimate"] == pytest.approx(1.065 if biased else 1.05, abs=0.007)


@pytest.mark.long
def test_unrecognised_breeders_bias_abundance_as_in_an_independent_simulation():
    replicates = misclassification.run_replicates(np.random.default_rng(1), 100)
    summary = misclassification.summarise(replicates).query("parameter == 'N'")
    bias = summary.set_index("recognised")["bias"]
    assert (summary["fitted"] == 100).all()
    assert list(bias[[1.0, 0.8, 0.4, 0.0]]) == pytest.approx([0.02, 0.03, 0.09, 0.15], abs=0.04)
