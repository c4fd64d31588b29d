"""The matrix with parameters other than New Zealand's."""

import json

import pandas as pd
import pytest

from studies import configure, estimates, reported, run_until, summary_of, tohora
from tohora.report.text import plain

pytestmark = pytest.mark.slow


def test_a_declining_population_reads_as_declining_and_without_an_abundance_is_relative(nz_copy):
    configure(nz_copy, matrix={"adult_survival": 0.8, "abundance": None})
    tohora("run", nz_copy)
    document = json.loads((nz_copy / "results/document.json").read_text("utf-8"))
    summary = plain(
        json.dumps(document["findings"] + document["further_findings"], ensure_ascii=False)
    )
    assert "If the given rates hold, the population would be declining" in summary
    assert "numbers would fall" in summary
    assert "is growing" not in summary
    row = estimates(nz_copy)["projection.abundance", "0"]
    assert (row["unit"], row["upper"] < 1) == ("times today's number", True)


def test_a_survival_of_exactly_1_and_a_users_own_reference(nz_copy):
    (nz_copy / "data/ours.csv").write_text("interval,count\n3,10\n6,10\n12,99\n")
    configure(
        nz_copy,
        matrix={"adult_survival": 1},
        bootstrap={
            "reference": "data/ours.csv",
            "reference_seasons": [1991, 2010],
            "resample": "females",
        },
    )
    run_until(nz_copy, "bootstrap", "projection", "perturbation")
    means = reported(nz_copy, "bootstrap")
    assert means["bootstrap.mean", "reference"].estimate == 4.5
    matched = (3 * 4 / 17 + 6 * 1 / 14) / (4 / 17 + 1 / 14)
    assert means["bootstrap.mean", "reference_matched"].estimate == pytest.approx(matched)
    matrix = reported(nz_copy, "matrix")
    growth = matrix["matrix.lambda", "published"].estimate
    assert growth**8.67 * (growth - 1) == pytest.approx(0.5 * 28 / 88 * 0.914 * 0.98**7.67)
    assert ("matrix.life_expectancy", "adult") not in matrix


@pytest.mark.early
def test_a_fitted_study_looks_ahead_on_its_own_rates(example_run):
    study = example_run("simulated")
    found = {key: row["estimate"] for key, row in estimates(study).items()}
    growth = found["population.lambda", "study"]
    assert summary_of(study, "matrix").rates_from == "population"
    assert found["matrix.lambda", "age_consistent"] == pytest.approx(growth)
    assert not {("matrix.lambda", "published"), ("projection.lambda", "0")} & found.keys()
    assert found["perturbation.lambda_range", "fecundity"] == pytest.approx(growth)
    assert found["management.bearable_share", "all"] == pytest.approx(1 - 1 / growth)
    assert found["projection.lambda", "study"] == pytest.approx(growth, abs=0.003)
    today = pd.read_csv(study / "results/projection/forecast.csv").iloc[0]
    alive = found["population.abundance", str(today["season"])]
    assert today["median"] == pytest.approx(alive, rel=0.005)
    assert 0.9 < found["management.pbr", ""] / (alive * 0.068 / 2 * 0.1) < 1
    document = json.loads((study / "results/document.json").read_text("utf-8"))
    assert [each["rank"] for each in document["findings"]] == [1, 2, 3, 4, 5]
    assert "published life cycle" not in json.dumps(document["sections"])


def test_the_killer_whale_matrix_through_the_config_matches_popbio(nz_copy, outside):
    peer = json.loads((outside / "peers/expected.json").read_text("utf-8"))["matrices"]["whale"]
    stages = ["yearling", "juvenile", "mature", "old"]
    cycle = {"stages": stages, "rates": {}, "survival": {}, "births": {}}
    places = [(i, j) for i in range(4) for j in range(4) if peer["A"][i][j]]
    for i, j in places:
        cycle["rates"][f"a{i}{j}"] = peer["A"][i][j]
        part = cycle["births" if peer["F"][i][j] else "survival"]
        part.setdefault(stages[j], {})[stages[i]] = f"a{i}{j}"
    config = {"format_version": 1, "species": {"name": "southern right whale"}}
    (nz_copy / "config/config.yaml").write_text(json.dumps(config))
    configure(nz_copy, matrix={"own_life_cycle": cycle}, projection={"runs": 100})
    run_until(nz_copy, "projection", "perturbation")
    expected = {
        ("matrix.lambda", "own"): peer["lambda"],
        ("projection.lambda", "0"): peer["lambda"],
        ("matrix.damping_ratio", ""): peer["damping_ratio_unrounded"],
        ("matrix.net_reproductive_rate", ""): peer["R0"],
        ("matrix.generation_time", ""): peer["generation_time_logR0_over_loglambda"],
    }
    for at, stage in enumerate(stages):
        expected["matrix.stable_stage", stage] = peer["stable_stage"][at]
        expected["matrix.reproductive_value", stage] = peer["reproductive_value_v1_is_1"][at]
        expected["matrix.life_expectancy", stage] = sum(r[at] for r in peer["fundamental_matrix"])
    for i, j in places:
        for name in ("sensitivity", "elasticity"):
            expected[f"perturbation.{name}", f"a{i}{j}"] = peer[name][i][j]
            expected[f"perturbation.entry_{name}", f"{stages[j]}_to_{stages[i]}"] = peer[name][i][j]
    found = {
        k: v
        for s in ("matrix", "projection", "perturbation")
        for k, v in reported(nz_copy, s).items()
    }
    assert {key: found[key].estimate for key in expected} == pytest.approx(expected, abs=1e-8)
