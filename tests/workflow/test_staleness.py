"""Only the stages that a change touches rerun, and nothing stale survives."""

import ast
import os
import shutil

import pytest

from new_zealand import CHECKOUT, WORKBOOK
from studies import (
    configure,
    reported,
    rules_in,
    run_until,
    set_cell,
    snakemake,
    stale_jobs,
    summary_of,
    tohora,
)
from tohora.intervals.tables import BOOTSTRAP_MEANS
from tohora.workflow.code import imported_by

ENDING = {"estimates", "workbook", "figures", "report", "audit"}


def test_a_config_value_reruns_only_what_uses_it(nz_copy):
    configure(nz_copy, bootstrap={"draws": 500})
    assert stale_jobs(nz_copy) == {"bootstrap", *ENDING}
    run_until(nz_copy, "ingest")
    assert not (nz_copy / "results/bootstrap").exists()
    assert not (nz_copy / "results/report.html").exists()
    assert (nz_copy / "results/outdated/report.html").exists()


def test_a_comment_or_a_touch_reruns_no_analysis(nz_copy):
    (nz_copy / WORKBOOK).touch()
    with (nz_copy / "config/config.yaml").open("a") as file:
        file.write("# a remark\n")
    assert stale_jobs(nz_copy) == {"audit"}
    assert "rule ingest" not in tohora("run", nz_copy, "--", "--dry-run")


def test_an_input_replaced_by_an_older_file_reruns_even_without_snakemakes_records(nz_copy):
    set_cell(nz_copy, "E2", "C")
    shutil.rmtree(nz_copy / ".snakemake")
    run_until(nz_copy, "intervals")
    assert reported(nz_copy, "intervals")["interval.mean", "observed"].n == 29
    assert not (nz_copy / "results/matrix").exists()


def test_an_edited_result_is_made_again(nz_copy):
    with (nz_copy / "results/perturbation/rates.csv").open("a") as file:
        file.write("x\n")
    assert stale_jobs(nz_copy) == {"perturbation", *ENDING}


def test_a_changed_module_reruns_the_stages_that_import_it(nz_copy, tmp_path):
    for name in ("src", "rules", "scripts"):
        shutil.copytree(CHECKOUT / name, tmp_path / "code" / name)
    shutil.copy(CHECKOUT / "Snakefile", tmp_path / "code")
    with (tmp_path / "code/src/tohora/intervals/reference.py").open("a") as file:
        file.write("# changed\n")
    environment = {**os.environ, "PYTHONPATH": str(tmp_path / "code/src")}
    assert stale_jobs(nz_copy, environment) == {"bootstrap", *ENDING}


def test_the_quick_search_for_imports_misses_none():
    for top, folder in ((CHECKOUT / "src", "tohora"), (CHECKOUT, "scripts")):
        for path in (top / folder).rglob("*.py"):
            modules = set()
            for node in ast.walk(ast.parse(path.read_text("utf-8"))):
                if isinstance(node, ast.Import):
                    modules |= {alias.name for alias in node.names}
                elif isinstance(node, ast.ImportFrom):
                    assert node.level == 0, f"{path} has a relative import"
                    modules |= {node.module, *(f"{node.module}.{a.name}" for a in node.names)}
            files = {module.replace(".", "/") + ".py" for module in modules}
            wanted = {file for file in files if (CHECKOUT / "src" / file).is_file()}
            assert wanted <= imported_by(path.relative_to(top).as_posix()), path


@pytest.mark.slow
def test_removing_a_seasons_file_reruns_what_used_it(nz_copy):
    extra = nz_copy / "data/sightings/2013.csv"
    extra.write_text("ID,Date,Calf\nAI10086,2013-08-01,yes\n")
    for intervals in (29, 28):
        run_until(nz_copy, "intervals")
        assert reported(nz_copy, "intervals")["interval.mean", "observed"].n == intervals
        extra.unlink(missing_ok=True)


def test_a_dry_run_sees_a_deleted_figure(nz_copy):
    (nz_copy / "results/figures/life_cycle.png").unlink()
    assert stale_jobs(nz_copy) == {"figures", "report", "audit"}


@pytest.mark.parametrize("records", [True, False])
def test_a_single_file_as_the_target_is_not_left_stale(nz_copy, records):
    configure(nz_copy, bootstrap={"draws": 500})
    if not records:
        shutil.rmtree(nz_copy / ".snakemake")
    assert rules_in(run_until(nz_copy, "-n", f"results/{BOOTSTRAP_MEANS.path}")) == {"bootstrap"}


def test_without_snakemakes_records_a_dry_run_is_still_true(nz_copy):
    shutil.rmtree(nz_copy / ".snakemake")
    assert stale_jobs(nz_copy) == set()
    effort = nz_copy / "data/effort.csv"
    effort.write_bytes(effort.read_bytes() + b"\n")
    os.utime(effort, (1e9, 1e9))
    stale = stale_jobs(nz_copy)
    assert {"validate", "intervals", "matrix", *ENDING} <= stale
    assert "ingest" not in stale


def test_snakemake_told_to_go_by_dates_alone_still_leaves_nothing_stale(nz_copy):
    configure(nz_copy, seed=2)
    run_until(nz_copy, "recapture", "--rerun-triggers", "mtime")
    assert summary_of(nz_copy, "recapture").provenance.settings["seed"] == 2
    assert not (nz_copy / "results/projection").exists()


def test_bare_snakemake_reruns_what_changed_or_else_stops_and_names_the_remedy(nz_copy):
    configure(nz_copy, bootstrap={"draws": 500})
    assert rules_in(snakemake(nz_copy, "-n")) == {"bootstrap", *ENDING}
    shutil.rmtree(nz_copy / ".snakemake")
    assert "`tohora run`" in snakemake(nz_copy, "-c2", status=None)
    assert not (nz_copy / "results/manifest.json").exists()
