import hashlib
import json
import shutil

import pytest

from new_zealand import WORKBOOK
from studies import set_cell, tohora
from tohora.audit.recompute import disagreements


def test_the_manifest_says_what_made_what_from_what(nz_run):
    manifest = json.loads((nz_run / "results/manifest.json").read_text())
    for path, digest in (manifest["inputs"] | manifest["outputs"]).items():
        assert hashlib.sha256((nz_run / path).read_bytes()).hexdigest() == digest
    assert manifest["jobs"]["ingest"]["inputs"] == [WORKBOOK]
    assert "results/intervals/intervals.csv" in manifest["jobs"]["corrections"]["inputs"]
    assert (manifest["seed"], manifest["config"]["projection"]["runs"]) == (1, 10_000)
    assert manifest["packages"]["numpy"]
    report = (nz_run / "results/report.html").read_text("utf-8")
    assert all(digest in report for digest in manifest["fingerprint"].values())
    assert 'id="figure-rule_graph"' in report


def test_no_result_names_the_folder_that_it_was_made_in(nz_run):
    for path in (nz_run / "results").rglob("*.*"):
        if path.is_file() and "logs" not in path.parts:
            assert b"Motu Maha" not in path.read_bytes(), path


def test_verify_names_what_changed_went_and_appeared(nz_copy):
    assert "match" in tohora("verify", nz_copy)
    set_cell(nz_copy, "E2", "C")
    (nz_copy / "data/effort.csv").unlink()
    (nz_copy / "data/sightings/2013.csv").write_text("ID,Date\n")
    (nz_copy / "data/sightings/~$open.xlsx").write_text("")
    (nz_copy / "results/report.html").write_text("edited")
    (nz_copy / "results/figures/life_cycle.png").unlink()
    (nz_copy / "results/mine.csv").write_text("")
    assert {
        tuple(line.split()) for line in tohora("verify", nz_copy, status=1).splitlines()[1:]
    } == {
        ("changed", WORKBOOK),
        ("gone", "data/effort.csv"),
        ("appeared", "data/sightings/2013.csv"),
        ("changed", "results/report.html"),
        ("gone", "results/figures/life_cycle.png"),
        ("appeared", "results/mine.csv"),
    }


def test_an_edited_manifest_is_noticed(nz_copy):
    path = nz_copy / "results/manifest.json"
    path.write_text(path.read_text().replace('"seed": 1', '"seed": 2'))
    assert "manifest.json" in tohora("verify", nz_copy, status=2)


def test_recomputed_numbers_are_compared(nz_run, tmp_path):
    (tmp_path / "results").mkdir()
    table = (nz_run / "results/estimates.csv").read_text("utf-8")
    lines = [line for line in table.splitlines() if not line.startswith("matrix.damping_ratio")]
    (tmp_path / "results/estimates.csv").write_text(
        "\n".join(lines).replace(",3.142857", ",3.14287", 1), "utf-8"
    )
    assert [line.partition(":")[0] for line in disagreements(nz_run, tmp_path)] == [
        "interval.mean observed",
        "matrix.damping_ratio",
    ]


@pytest.mark.slow
def test_an_archive_recomputes_far_from_its_study(nz_copy, tmp_path):
    tohora("freeze", nz_copy, "2012")
    archive = shutil.move(nz_copy / "frozen/2012.zip", tmp_path)
    shutil.rmtree(nz_copy)
    assert "estimates were reproduced" in tohora("verify", archive, "--recompute")
