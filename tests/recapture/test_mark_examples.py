"""MARK's example files through `tohora fit`, against marked 1.2.8 and direct computations."""

import json

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.special import expit
from typer.testing import CliRunner

from tohora.cli.app import app
from tohora.errors import UnsupportedByData, UserError
from tohora.recapture.fitted import build_structure
from tohora.recapture.model import parse_model
from tohora.recapture.reading.read import read_histories

BURNHAM = "burnham phi(.) p(.) r(.) fidelity(.)"
MULTISTATE = "multistate phi(state) p(state) psi(state)"


def run(*args):
    return CliRunner().invoke(app, list(map(str, args)), catch_exceptions=False).stdout


def fit(file, model, *options):
    printed = json.loads(run("fit", file, "--model", model, "--json", *options))
    found = {f"{e['name']} {e['level']}".strip(): e["estimate"] for e in printed["estimates"]}
    return printed, found


def test_multistate_matches_marked(outside):
    printed, found = fit(outside / "mark/mssurv.inp", MULTISTATE)
    expected = {"phi A": 0.689183, "phi B": 0.689183, "phi C": 0.686058}
    expected |= {"p A": 0.504711, "p B": 0.504711, "p C": 0.506079}
    expected |= {"psi A>B": 0.199345, "psi A>C": 0.198577, "psi C>A": 0.200379}
    assert printed["neg2loglik"] == pytest.approx(30443.7048, abs=1e-3)
    assert {name: found[name] for name in expected} == pytest.approx(expected, abs=1e-5)
    assert {each["interval"] for each in printed["estimates"]} == {"wald"}
    assert (printed["parameters"], printed["coefficients"]) == (12, [])


def test_the_last_rates_of_a_time_varying_multistate_model_are_confounded(outside):
    model = "multistate phi(state*t) p(state*t) psi(state*t)"
    printed, found = fit(outside / "mark/mssurv.inp", model)
    unknown = {name for name, value in found.items() if value is None}
    assert printed["parameters"] == 36 - 3
    assert {name.split()[0] + name[-1] for name in unknown} == {"phi3", "p4", "psi3"}


def test_live_and_dead_matches_the_direct_value(outside, tmp_path):
    rows = [line.split() for line in (outside / "mark/ld1.inp").read_text().splitlines() if line]
    (tmp_path / "second.inp").write_text("\n".join(f"{row[0]} {row[2]}" for row in rows))
    printed, found = fit(tmp_path / "second.inp", BURNHAM)
    expected = {"phi": 0.796712, "p": 0.512498, "r": 0.598869, "fidelity": 0.884319}
    assert printed["neg2loglik"] == pytest.approx(58842.2241, abs=1e-3)
    assert found == pytest.approx(expected, abs=1e-5)
    both = fit(outside / "mark/ld1.inp", BURNHAM.replace(".", "group"))[1]
    assert {name: both[f"{name} 2"] for name in expected} == pytest.approx(expected, abs=1e-5)


def test_losses_match_the_direct_value(outside):
    printed, found = fit(outside / "mark/capsid.inp", "cjs phi(.) p(.)")
    assert printed["neg2loglik"] == pytest.approx(4800.5726, abs=1e-3)
    assert found == pytest.approx({"phi": 0.783663, "p": 0.257606}, abs=1e-5)
    with pytest.raises(UnsupportedByData, match="lost on capture"):
        fit(outside / "mark/capsid.inp", "pradel phi(.) p(.) lambda(.)")


@pytest.mark.parametrize(
    ("terms", "neg2loglik", "marked"),
    [
        ("mass", 10145.8829, [0.267691, 0.138872]),
        ("mass*mass", 10114.3030, [0.374640, 0.151370, -0.120679]),
    ],
)
def test_covariates_give_markeds_likelihood_and_a_higher_maximum(
    outside, terms, neg2loglik, marked
):
    """marked's −2 ln L is ours at its coefficients, but those are not at the maximum."""
    file, model = outside / "mark/indcov1.inp", f"cjs phi({terms}) p(.)"
    data = read_histories(file, covariates=["mass", "mass2"]).data
    (histories,), (mean, sd) = data.histories, data.spread_of("mass")
    seen, z = histories.seen, (histories.covariates["mass"] - 110) / 25
    first, last, again = seen.argmax(1), 7 - seen[:, ::-1].argmax(1), seen.sum(1) - 1

    def deviance(point):
        phi, p, chi = expit(np.polyval(point[-2::-1], z)), expit(point[-1]), np.ones(z.size)
        for t in range(7):
            chi = np.where(t < 7 - last, 1 - phi + phi * (1 - p) * chi, chi)
        return (
            -2
            * np.log(
                phi ** (last - first) * p**again * (1 - p) ** (last - first - again) * chi
            ).sum()
        )

    # marked's p is on record for the linear model alone.
    logit_p = 0.855302 if terms == "mass" else minimize(lambda x: deviance([*marked, *x]), 0.85).x
    ours = np.polynomial.Polynomial(marked)(np.polynomial.Polynomial([mean - 110, sd]) / 25).coef
    likelihood = build_structure(parse_model(model), data).likelihood
    assert 2 * likelihood.evaluate(np.append(ours, logit_p)[None])[0][0] == pytest.approx(
        neg2loglik, abs=1e-3
    )

    best = minimize(deviance, [*marked, 0.85])
    printed, _ = fit(file, model, "--covariates", "mass,mass2")
    *by_mass, intercept_of_p = (each["estimate"] for each in printed["coefficients"])
    by_z = np.polynomial.Polynomial(by_mass)(np.polynomial.Polynomial([110, 25])).coef
    assert printed["neg2loglik"] == pytest.approx(best.fun, abs=1e-4)
    assert printed["neg2loglik"] < neg2loglik - 0.25
    assert [*by_z, intercept_of_p] == pytest.approx(best.x, abs=1e-4)


def test_the_table_labels_intervals_and_shows_coefficients(outside):
    options = ["--model", "cjs phi(Mass) p(.)", "--covariates", "mass,mass2"]
    lines = [
        line.split() for line in run("fit", outside / "mark/indcov1.inp", *options).splitlines()
    ]
    assert lines[-2][:3] + lines[-2][-1:] == ["phi", "Mass", "0.00478", "Wald"]


def test_a_utf_16_file_with_one_state_gives_its_stated_truth(outside):
    assert fit(outside / "mark/MSJS.inp", MULTISTATE)[1] == pytest.approx(
        {"phi B": 0.9, "p B": 0.5}, abs=0.006
    )


def test_gof_gives_the_multistate_tests(outside):
    printed = json.loads(run("gof", outside / "mark/ms_gof.inp", "--json"))
    assert list(printed) == ["3.SR", "3.SM", "2.CT", "2.CL", "WBWA", "c_hat"]
    assert printed["WBWA"]["df"] > 0


@pytest.mark.parametrize(
    ("name", "model", "options", "words"),
    [
        ("blckduck", BURNHAM, [], "known-fate"),
        ("blckduck", "cjs phi(.) p(.)", [], "known-fate"),
        ("ld1", "cjs phi(.) p(.)", [], "live-dead"),
        ("indcov1", "cjs phi(mass) p(.)", [], "--covariates"),
        ("indcov1", "cjs phi(mass) p(.)", ["--covariates", "mass"], "Name every covariate"),
        ("indcov1", "pradel phi(a) p(.) f(.)", ["--covariates", "a,b"], "never seen"),
        ("mssurv", "multistate phi(.) p(.) psi(state, A>D=0)", [], "no state D"),
        ("mssurv", "multistate phi(.) p(.) psi(state, A>B=0)", [], "impossible"),
        ("mssurv", "cjs phi(state) p(.)", [], "of multistate"),
        ("capsid", MULTISTATE, [], "two or more states"),
        ("capsid", BURNHAM, [], "a live and a dead mark"),
    ],
)
def test_a_file_and_a_model_that_do_not_suit_are_refused(outside, name, model, options, words):
    with pytest.raises((UserError, UnsupportedByData), match=words):
        fit(outside / f"mark/{name}.inp", model, *options)
