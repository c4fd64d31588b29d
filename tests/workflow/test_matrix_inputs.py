"""The matrix with parameters other than New Zealand's."""

import json

import pytest

from studies import configure, estimates, reported, run_until, tohora
from tohora.report.text import plain

pytestmark = pytest.mark.slow


def test_a_declining_population_reads_as_declining_and_without_an_abundance_is_relative(nz_copy):
    configure(nz_copy, matrix={"adult_survival": 0.8, "abundance": None})
    tohora("run", nz_copy)
    document = json.loads((nz_copy / "results/document.json").read_text("utf-8"))
    summary = plain(
        json.dumps(document["findings"] + document["further_findings"], ensure_ascii=False)
    )
    assert "the population is declining" in summary
    assert "numbers fall" in summary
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
