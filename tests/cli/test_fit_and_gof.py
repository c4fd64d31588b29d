import json

import pytest
from typer.testing import CliRunner

from tohora.cli.app import app
from tohora.errors import UserError
from tohora.examples.create import EXAMPLES

FEMALES = EXAMPLES["east-australia"] / "data/recapture/females.csv"


def run(*args):
    result = CliRunner().invoke(app, list(map(str, args)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result


def test_fit_prints_the_contracts_json_and_warns_of_a_boundary():
    result = run(
        "fit", FEMALES, "--model", "pradel phi(.) p(t) lambda(.)", "--c-hat", 1.35, "--json"
    )
    printed = json.loads(result.stdout)
    rates = {each["name"]: each for each in printed["estimates"]}
    assert list(printed) == ["neg2loglik", "parameters", "estimates"]
    assert list(rates) == ["phi", "p", "lambda", "seniority"]
    assert rates["lambda"]["lower"] == pytest.approx(1.084, abs=5e-4)
    assert (rates["phi"]["estimate"], rates["phi"]["se"], rates["p"]["level"]) == (1, None, "2009")
    assert "on a boundary, and have no standard error: phi" in result.stderr


def test_fit_prints_no_number_for_a_confounded_rate(outside):
    lines = run("fit", outside / "peers/dipper.inp", "--model", "cjs phi(t) p(t)").stdout
    assert "11 parameters" in lines
    assert ["phi", "6", "confounded"] in [line.split() for line in lines.splitlines()]


def test_fit_takes_intervals(outside):
    options = ["--model", "cjs phi(.) p(.)", "--intervals", "1,2,1,0.5,1,3", "--json"]
    printed = json.loads(run("fit", outside / "peers/dipper.csv", *options).stdout)
    assert printed["neg2loglik"] == pytest.approx(716.977, abs=1e-3)


def test_fit_reads_a_season_matrix(outside):
    file = outside / "north-atlantic/sightings_NARW_1990-2024.csv"
    assert "761 animals, 35 occasions" in run("fit", file, "--model", "cjs phi(.) p(.)").stdout
    # The last year has no new whale, which would pass for an end of recruitment.
    assert "34 occasions" in run("fit", file, "--model", "pradel phi(.) p(.) lambda(.)").stdout


def test_gof_pools_groups_unless_asked(outside):
    file = outside / "peers/dipper.inp"
    pooled, apart = (
        json.loads(run("gof", file, "--json", *by).stdout) for by in ([], ["--by", "sex"])
    )
    assert pooled["3.SR"] == pytest.approx({"statistic": 1.771929, "df": 5, "p": 0.879716})
    assert (pooled["c_hat"], apart["3.SR"]["df"]) == pytest.approx((14.108044 / 12, 10))


def test_gof_on_an_m_array_says_what_it_skips():
    assert json.loads(run("gof", FEMALES, "--json").stdout)["3.SR"] is None
    words = " ".join(run("gof", FEMALES, "--median", "cjs phi(.) p(t)").stdout.split())
    assert "3.SR and 3.SM" in words
    assert "The median ĉ of cjs phi(.) p(t) is 1." in words


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--intervals", "1,x"], "not a list of numbers"),
        (["--intervals", "1,1"], "gives its own seasons"),
        (["--by", "sex"], "no groups by sex"),
        (["--c-hat", "nan"], "Give 1 or more"),
    ],
)
def test_a_faulty_option_is_a_users_mistake(options, words):
    with pytest.raises(UserError, match=words):
        run("fit", FEMALES, "--model", "cjs phi(.) p(.)", *options)


def test_fit_refuses_females_chosen_for_two_calves():
    (workbook,) = (EXAMPLES["new-zealand"] / "data/sightings").glob("*.xlsx")
    with pytest.raises(UserError, match="All 28 animals were seen with at least two calves"):
        run("fit", workbook, "--model", "cjs phi(.) p(.)")
