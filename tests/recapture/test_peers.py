"""Results of marked, openCR, MARK and R2ucare on their standard examples."""

import pytest

from tohora.recapture.checks.gof import TESTS, fit_tests
from tohora.recapture.encounters import Encounters
from tohora.recapture.estimates import estimate_rates
from tohora.recapture.fitted import fit_model
from tohora.recapture.reading.read import read_histories


def assert_rates(fitted, **expected):
    levels = estimate_rates(fitted)
    for name, rows in expected.items():
        ours = [level.estimate for level in levels if level.name == name]
        rows = rows if isinstance(rows, list) else [rows]
        assert [each.estimate for each in ours] == pytest.approx(
            [r["estimate"] for r in rows], rel=1e-4
        )
        if "se" in rows[0]:
            assert [each.se for each in ours] == pytest.approx(
                [row["se"] for row in rows], rel=0.01
            )


def assert_cjs(fitted, peer):
    assert fitted.neg2loglik == pytest.approx(peer["neg2lnL"], abs=1e-3)
    assert fitted.parameters == peer["npar"]
    assert_rates(fitted, phi=peer["Phi"], p=peer["p"])


@pytest.mark.parametrize(
    "name", ["phi(.)p(.)", "phi(t)p(.)", "phi(.)p(t)", "phi(sex)p(.)", "phi(tsm2)p(.)"]
)
def test_dipper_cjs_matches_marked(dipper, peers, name):
    fitted = fit_model(dipper, f"cjs {name.replace('tsm2', 'tsm')}")
    assert_cjs(fitted, peers["dipper"]["cjs"][name])


def test_dipper_intervals_are_on_the_logit_scale_as_in_marked(dipper, peers):
    phi = estimate_rates(fit_model(dipper, "cjs phi(.) p(.)"))[0].estimate
    (peer,) = peers["dipper"]["cjs"]["phi(.)p(.)"]["Phi"]
    assert (phi.lower, phi.upper) == pytest.approx((peer["lcl"], peer["ucl"]), rel=1e-4)


def test_unequal_intervals_match_marked(outside, peers):
    data = read_histories(outside / "peers/dipper.csv", [1, 2, 1, 0.5, 1, 3]).data
    peer = peers["dipper"]["cjs"]["phi(.)p(.) made-up intervals 1,2,1,0.5,1,3"]
    assert_cjs(fit_model(data, "cjs phi(.) p(.)"), peer)


def test_the_dipper_inp_names_its_groups_in_a_comment(outside, peers):
    data = read_histories(outside / "peers/dipper.inp").data
    assert_cjs(fit_model(data, "cjs phi(sex) p(.)"), peers["dipper"]["cjs"]["phi(sex)p(.)"])


@pytest.mark.parametrize("name", ["phi(.)p(.)", "phi(.)p(t)"])
def test_dolphin_cjs_matches_marked_from_either_file(outside, dolphins, peers, name):
    gaps = [gap for surveys in (5, 5, 10, 5, 3) for gap in [1] + [0] * (surveys - 1)][1:]
    daily = read_histories(outside / "peers/sharkbay_dolphins.inp", gaps).data
    for data in (dolphins, daily):
        assert_cjs(fit_model(data, f"cjs {name}"), peers["sharkbay_dolphins"]["cjs"][name])


@pytest.mark.parametrize(
    ("entry", "rate"),
    [
        ("pradel_phi(.)p(.)lambda(.)", "lambda"),
        ("pradel_phi(.)p(.)gamma(.)", "gamma"),
        ("pradel_phi(.)p(.)f(.)_JSSAfCL", "f"),
    ],
)
def test_dipper_pradel_matches_opencr(dipper, peers, entry, rate):
    fitted, peer = fit_model(dipper, f"pradel phi(.) p(.) {rate}(.)"), peers["dipper"][entry]
    assert (fitted.neg2loglik, fitted.parameters) == pytest.approx((peer["neg2lnL"], 3), abs=1e-3)
    assert_rates(fitted, phi=peer["phi"], p=peer["p"])
    assert_rates(fitted, **{rate.replace("gamma", "seniority"): peer[rate]})
    # Each form implies the other two.
    assert_rates(fitted, seniority=peers["dipper"]["pradel_phi(.)p(.)gamma(.)"]["gamma"])
    assert_rates(fitted, **{"lambda": peers["dipper"]["pradel_crosscheck_JSSAlCL"]["lambda"]})


def test_dipper_popan_matches_marked_and_opencr(dipper, peers):
    fitted = fit_model(dipper, "popan phi(.) p(.) pent(t)")
    marked, opencr = peers["dipper"]["popan_marked"], peers["dipper"]["popan_openCR"]
    assert fitted.parameters == marked["npar"]
    assert_rates(fitted, phi=opencr["phi"], p=opencr["p"], N=opencr["superN"])
    assert_rates(fitted, N={"estimate": marked["N"], "se": marked["N_se"]})
    assert_rates(fitted, pent=[{"estimate": share} for share in marked["pent"]])


@pytest.mark.parametrize(
    ("kind", "emigration"), [("random", "gamma(.)"), ("markovian", "gamma''(.) gamma'(.)")]
)
def test_robust_design_matches_mark(outside, peers, kind, emigration):
    data, peer = read_histories(outside / "peers/robust.inp").data, peers["robust"][kind]
    assert data.animals == peers["robust"]["animals"]
    assert list(data.m_array.sighted) == peers["robust"]["caught_per_primary"]
    assert_rates(
        fit_model(data, f"robust S(.) p(.) {emigration}"),
        phi=peer["S"],
        p=peer["p"],
        N=[{"estimate": n, "se": se} for n, se in zip(peer["N"], peer["N_se"], strict=True)],
        **{name: peer.get(name) or peer["gamma"] for name in ("gamma_prime", "gamma_double_prime")},
    )


@pytest.mark.parametrize("which", ["pooled", "female", "male", "dolphins"])
def test_fit_tests_match_r2ucare(dipper, dolphins, peers, which):
    sexes = {group.name: Encounters(dipper.occasions, (group,)) for group in dipper.groups}
    data = {"pooled": dipper.by([]), "dolphins": dolphins, **sexes}[which]
    peer = {**peers["dipper"]["gof"], "dolphins": peers["sharkbay_dolphins"]["gof"]}[which]
    tests = fit_tests(data)
    assert data.m_array.next_seen[:-1, 1:].tolist() == peer["marray"]["m"]
    for test in TESTS:
        theirs, total = peer["test" + test.replace(".", "").lower()], tests.total(test)
        parts = [each.result.statistic for each in tests.components if each.test == test]
        assert parts == pytest.approx([float(row["stat"]) for row in theirs["details"]], abs=1e-6)
        assert (total.df, total.p) == pytest.approx((theirs["df"], theirs["p_val"]), abs=1e-8)
    assert tests.total("3.SR").z == pytest.approx(peer["test3sr"]["sign_test"])
    assert tests.ratio() == pytest.approx(peer["overall"]["stat"] / peer["overall"]["df"])
    assert tests.transients == (which == "dolphins")
