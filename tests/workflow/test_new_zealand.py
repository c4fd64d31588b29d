"""The thesis's numbers, once through the whole workflow."""

import json
import re

import openpyxl
import pytest

import thesis_values as expected
from studies import estimates, reported, run_until, set_cell, tohora
from thesis_values import to_digits
from tohora.estimate import Estimate
from tohora.report.text import spans


@pytest.fixture(scope="module")
def found(nz_run):
    return {key: Estimate.from_row(row) for key, row in estimates(nz_run).items()}


def values(found, key, variants):
    return {variant: found[key, variant].estimate for variant in variants}


def test_the_output_contract(nz_run, found):
    header = (nz_run / "results/estimates.csv").read_text("utf-8").splitlines()[0]
    assert header == "key,variant,estimate,se,lower,upper,n,unit,source,basis"
    assert all((nz_run / "results" / row["source"]).is_file() for row in estimates(nz_run).values())
    assert found["sightings.individuals", ""].estimate == 28
    assert found["interval.mean", "observed"].estimate == 88 / 28


def test_intervals(found):
    for variant, wanted in expected.INTERVALS.items():
        mean = found["interval.mean", variant]
        assert (mean.n, mean.estimate, mean.lower, mean.upper) == to_digits(wanted, 4)
    for season, wanted in expected.CUMULATIVE.items():
        mean = found["interval.cumulative_mean", str(season)]
        assert (mean.n, mean.estimate) == to_digits(wanted, 3)
    for sample in expected.BOOTSTRAP:
        expected.check_bootstrap(sample, found["bootstrap.mean", sample])
    assert found["bootstrap.mean", "reference_matched"].estimate == to_digits(expected.MATCHED, 3)


@pytest.mark.parametrize(
    ("key", "wanted", "digits"),
    [
        ("matrix.lambda", expected.LAMBDA, 6),
        ("matrix.transition", {"": expected.TRANSITION["published"]}, 6),
        ("matrix.lambda_by_interval", expected.LAMBDA_BY_INTERVAL, 5),
        ("matrix.stable_stage", expected.STABLE, 4),
        ("matrix.damping_ratio", {"": expected.DAMPING}, 5),
        ("matrix.net_reproductive_rate", {"": expected.R0}, 4),
        ("matrix.generation_time", {"": expected.GENERATION}, 2),
        ("matrix.years_to_settle", expected.SETTLING, 0),
        ("perturbation.sensitivity", {k: v[0] for k, v in expected.PERTURBATION.items()}, 4),
        ("perturbation.elasticity", {k: v[1] for k, v in expected.PERTURBATION.items()}, 4),
        ("perturbation.entry_elasticity", expected.ENTRY_ELASTICITY, 4),
    ],
)
def test_the_matrix(found, key, wanted, digits):
    assert values(found, key, wanted) == to_digits(wanted, digits)


def test_projections(found):
    for level in expected.PROJECTIONS:
        growth, females = found["projection.lambda", level], found["projection.abundance", level]
        expected.check_projection(level, growth, females)
    expected.check_stated_se(found["projection.lambda_stated_se", ""])


def test_what_selected_females_cannot_support_is_skipped_with_that_reason(nz_run, found):
    assert not [key for key, _ in found if key.startswith(("recapture.", "calving_cycle."))]
    skipped = json.loads((nz_run / "results/document.json").read_text("utf-8"))["skipped"]
    assert any("two calves" in reason for reason in skipped)


def test_every_marked_number_in_the_report_has_its_row_and_every_figure_its_files(nz_run, found):
    text = (nz_run / "results/document.json").read_text("utf-8")
    keys = {key for event, kind, key in spans(text) if (event, kind) == ("open", "number")}
    assert len(keys) > 80
    assert keys <= {f"{key} {variant}".strip() for key, variant in found}
    names = re.findall(r'id="figure-([^"]+)"', (nz_run / "results/report.html").read_text("utf-8"))
    assert len(names) >= 16
    files = {path.name for path in (nz_run / "results/figures").glob("[!.]*")}
    assert files == {f"{name}.{kind}" for name in names for kind in ("png", "svg")} | {
        "contents.txt"
    }


def test_the_workbook_holds_the_tables_as_numbers(nz_run, found):
    workbook = openpyxl.load_workbook(nz_run / "results/tables.xlsx")
    rows = {(row[0], row[1] or ""): row[2] for row in list(workbook["estimates"].values)[1:]}
    assert rows == pytest.approx({key: value.estimate for key, value in found.items()}, rel=1e-14)
    assert workbook["intervals"].max_row == 29


@pytest.mark.slow
def test_one_changed_calf_moves_the_interval_lambda_and_the_projections(nz_copy, found):
    set_cell(nz_copy, "E2", "C")
    run_until(nz_copy, "projection")
    assert reported(nz_copy, "intervals")["interval.mean", "observed"].estimate == 88 / 29
    growth = reported(nz_copy, "matrix")["matrix.lambda", "published"].estimate
    assert growth == to_digits(expected.LAMBDA_BY_INTERVAL["likely"], 5)
    key = ("projection.abundance", "0")
    assert reported(nz_copy, "projection")[key].estimate > 1.03 * found[key].estimate


def test_a_second_run_has_nothing_to_do(nz_copy):
    assert "Nothing has changed" in tohora("run", nz_copy)
    assert "Nothing to be done" in tohora("run", nz_copy, "--", "all")
