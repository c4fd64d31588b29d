"""What a user of Snakemake does by habit works here, and looking changes nothing."""

import json
import re
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest

from new_zealand import CHECKOUT
from studies import (
    configure,
    reported,
    result_bytes,
    rules_in,
    set_cell,
    snakemake,
    stale_jobs,
    summary_of,
    tohora,
)
from tohora.audit.verify import is_current
from tohora.summaries import ValidationSummary
from tohora.workflow.job import Job
from tohora.workflow.snakefile import memory, minutes


def with_patch(study, patch, *args):
    """Run Snakemake after some Python that stands in for another system."""
    start = f"{patch}\nfrom snakemake.cli import main\nmain()"
    command = [sys.executable, "-c", start, "-s", CHECKOUT / "Snakefile", "-c1", *args]
    return subprocess.run(command, cwd=study, capture_output=True, text=True)


@pytest.mark.slow
def test_looking_at_a_stale_study_changes_nothing(nz_copy):
    before = result_bytes(nz_copy)
    set_cell(nz_copy, "E2", "C")
    for option, shown in [("--dag", "digraph"), ("--summary", "ingest"), ("--unlock", "Unlock")]:
        assert shown in snakemake(nz_copy, option)
    assert "No rule to produce" in snakemake(nz_copy, "-c1", "projecton", status=None)
    notes = re.findall(r"^    \* (.*):$", snakemake(nz_copy, "--lint", status=1), re.MULTILINE)
    # As a param, the path of Python would rerun a study that is taken to another computer.
    assert not [it for it in notes if not re.search("conda|variable sys ", it)]
    configure(nz_copy, sed=2)
    assert "Did you mean `seed`?" in snakemake(nz_copy, "--list", status=2)
    assert result_bytes(nz_copy) == before


def test_touch_loses_nothing_and_does_not_deceive_the_command(nz_copy):
    before = result_bytes(nz_copy)
    configure(nz_copy, bootstrap={"draws": 500})
    snakemake(nz_copy, "-c1", "--touch")
    assert result_bytes(nz_copy) == before
    assert "bootstrap" in stale_jobs(nz_copy)


def test_a_mistake_in_config_options_is_named(nz_copy):
    printed = snakemake(nz_copy, "-n", "--config", "projection={run: 5}", status=2)
    assert "--config or --configfile: projection.run" in printed
    assert "Did you mean `runs`?" in printed


@pytest.mark.slow
def test_config_options_are_used_and_recorded_and_last_for_one_run(nz_copy):
    (nz_copy / "mine.yaml").write_text("projection: {runs: 700}")
    tohora("run", nz_copy, "--", "--configfile", "mine.yaml", "--config", "projection={years: 9}")
    assert reported(nz_copy, "projection")["projection.lambda", "0"].n == 700
    manifest = json.loads((nz_copy / "results/manifest.json").read_text())
    assert manifest["overrides"] == {"projection": {"runs": 700, "years": "9"}}
    assert manifest["config"]["projection"]["years"] == 9
    assert '"runs": 700' in tohora("verify", nz_copy)
    assert "Put those settings in that file" in tohora("freeze", nz_copy, "2012", status=2)
    assert not is_current(nz_copy)
    assert "projection" in stale_jobs(nz_copy)


def test_as_a_module_with_a_prefix(nz_run, tmp_path):
    study = shutil.copytree(nz_run, tmp_path / "whales")
    (tmp_path / "Snakefile").write_text(
        f"module tohora:\n    snakefile: {(CHECKOUT / 'Snakefile').as_posix()!r}\n"
        "    config: {'bootstrap': {'draws': 500}}\n    prefix: 'whales'\n"
        "use rule * from tohora as whales_*\n"
    )
    printed = snakemake(tmp_path, "whales_bootstrap", "-fc1", snakefile=tmp_path / "Snakefile")
    assert rules_in(printed) == {"whales_bootstrap"}
    assert summary_of(study, "bootstrap").provenance.settings["bootstrap"]["draws"] == 500
    assert not (tmp_path / "results").exists()


def test_chunks_and_scenarios_have_rules_of_their_own_for_resources(nz_copy):
    scenarios = {"low": {"projection": {"years": 5}}}
    configure(nz_copy, projection={"runs": 150_000}, scenarios=scenarios)
    asked = "projection_chunk:runtime=120", "low_projection:runtime=90"
    printed = snakemake(nz_copy, "-n", "--set-resources", *asked)
    minutes = re.findall(r"^rule (\S*projection\S*):.*?runtime=([^,]+)", printed, re.M | re.S)
    assert minutes.count(("projection_chunk", "120")) == 2
    assert ("low_projection", "90") in minutes


def test_time_and_memory_grow_with_the_input_and_the_attempt():
    def asked(megabytes, attempt):
        files = SimpleNamespace(size_mb=megabytes)
        return [resource(None, files, attempt) for resource in (memory(500), minutes(10))]

    assert (asked(0, 1), asked(0, 2), asked(10, 1)) == ([500, 10], [1000, 20], [700, 20])


def test_a_script_reaches_only_what_its_rule_names(nz_run, monkeypatch):
    monkeypatch.chdir(nz_run)
    job = Job(summary_of(nz_run, "intervals").provenance)
    assert job.input("validation/seasons.csv").exists()
    with pytest.raises(LookupError, match="matrix/model"):
        job.input("matrix/model.csv")
    with pytest.raises(LookupError, match="seed"):
        job.setting("seed")
    with pytest.raises(ValueError, match="specie"):
        job.summary(ValidationSummary).specie = "humpback"


def test_jobs_find_the_study_from_any_working_directory(nz_copy, tmp_path):
    elsewhere = tmp_path / "Windows"
    elsewhere.mkdir()
    configure(nz_copy, seed=2)
    patch = f"from snakemake.shell import shell\nshell.prefix('cd \"{elsewhere}\" && ')"
    done = with_patch(nz_copy, patch, "recapture")
    assert done.returncode == 0, done.stderr
    assert summary_of(nz_copy, "recapture").provenance.settings["seed"] == 2
    assert not list(elsewhere.iterdir())


HELD_BY_EXCEL = """
import pathlib
def held(path, mode="r", *args, opened=pathlib.Path.open, **named):
    if path.name == "tables.xlsx" and "+" in mode:
        raise PermissionError(13, "Permission denied", str(path))
    return opened(path, mode, *args, **named)
pathlib.Path.open = held
"""


def test_a_workbook_open_in_excel_stops_the_run_before_anything_is_lost(nz_copy):
    before = result_bytes(nz_copy)
    set_cell(nz_copy, "E2", "C")
    done = with_patch(nz_copy, HELD_BY_EXCEL)
    assert done.returncode == 2
    assert "tables.xlsx cannot be replaced" in done.stderr
    assert "Traceback" not in done.stderr
    assert result_bytes(nz_copy) == before
