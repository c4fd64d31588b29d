"""Intake as part of a run."""

import csv
import html

import openpyxl
import pytest

from intake.exports import write
from studies import estimates, reported, run_until, tohora

pytestmark = pytest.mark.slow
AWKWARD_IDS = ["=1+1", "<b>x</b>", "$a_1$", "$\\frac{$", "@SUM(A1)", "007"]


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def test_findings_outlast_a_stop_and_a_correction_reruns_validation(tmp_path):
    tohora("init", tmp_path)
    write(tmp_path / "data/sightings/a.csv", "ID,Year\n7,2008\n8,2009\n")
    write(tmp_path / "data/corrections.csv", "action,ID,into,reason\nmerge,9,7,rematched\n")
    assert "data/corrections.csv, row 2" in tohora("run", tmp_path, status=None)
    assert rows_of(tmp_path / "results/validation/findings.csv")[1][:2] == [
        "error",
        "bad correction",
    ]
    assert not (tmp_path / "results/validation/sightings.csv").exists()

    write(tmp_path / "data/corrections.csv", "action,ID,into,reason\nmerge,8,7,rematched\n")
    run_until(tmp_path, "validate")
    assert reported(tmp_path, "validate")["sightings.individuals", ""].estimate == 1
    assert len(rows_of(tmp_path / "results/validation/findings.csv")) == 1


def test_users_text_stays_text_in_every_output(tmp_path):
    tohora("init", tmp_path)
    rows = [
        [name, year, "Y"]
        for index, name in enumerate(AWKWARD_IDS)
        for year in (2001, 2001, 2003 + index)
    ]
    write(tmp_path / "data/sightings/=$(x) <i>{y}.csv", [["ID", "Year", "Calf"], *rows])
    tohora("run", tmp_path)
    results = tmp_path / "results"
    found = estimates(tmp_path)
    assert found["sightings.individuals", ""]["estimate"] == len(AWKWARD_IDS)
    assert found["sightings.records", ""]["estimate"] == 2 * len(AWKWARD_IDS)

    cells = {cell for path in results.rglob("*.csv") for row in rows_of(path) for cell in row}
    assert {"'=1+1", "<b>x</b>", "$a_1$", "007"} <= cells
    assert not [cell for cell in cells if cell.startswith(("=", "@"))]
    book = openpyxl.load_workbook(results / "tables.xlsx")
    kinds = {(cell.value, cell.data_type) for sheet in book for row in sheet for cell in row}
    assert {(name, "s") for name in AWKWARD_IDS} <= kinds
    assert "f" not in {kind for _, kind in kinds}
    report = (results / "report.html").read_text("utf-8")
    assert html.escape("<b>x</b>") in report
    assert "<b>x</b>" not in report
    assert "<i>{y}" not in report
    # Drawn as mathematics, the label would have no dollar sign, whose glyph is number 24.
    assert "DejaVuSans-24" in (results / "figures/calving-histories.svg").read_text("utf-8")
