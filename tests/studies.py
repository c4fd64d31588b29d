"""Running whole studies through the installed command, as a user does."""

import csv
import os
import re
import subprocess
import sys

import openpyxl
import yaml

import warm
from tohora.estimate import Estimate
from tohora.summaries import load_summary
from tohora.workflow.layout import WORKFLOW, summary_path

# The command in a new Python, for a test that signals it or gives it a terminal.
COMMAND = [sys.executable, "-m", "tohora"]


def tohora(*args, status=0, cwd=None, env=None):
    """Run the command and return all that it printed. `status=None` accepts any failure.

    With an `env`, it and its jobs start in a new Python, and not in a `warm` one.
    """
    return _printed(["tohora", *args], status, cwd, env)


def _printed(module_and_args, status, cwd, env):
    done = subprocess.run(
        [sys.executable if env else warm.python(), "-m", *map(str, module_and_args)],
        cwd=cwd,
        env=env,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        check=False,
    )
    assert "Traceback" not in done.stdout, done.stdout
    assert done.returncode != 0 if status is None else done.returncode == status, done.stdout
    return done.stdout


def run_until(study, *stages):
    """Run only these stages and what they need, which is much quicker than a whole report."""
    return tohora("run", study, "--", *stages)


def estimates(study):
    """The rows of `estimates.csv` by (key, variant), with their numbers as floats."""
    with (study / "results/estimates.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        for name in ("estimate", "se", "lower", "upper", "n"):
            row[name] = float(row[name]) if row[name] else None
    return {(row["key"], row["variant"]): row for row in rows}


def configure(study, /, **sections):
    """Set keys in the study's config, as in `configure(study, projection={"runs": 100})`."""
    path = study / "config/config.yaml"
    config = yaml.safe_load(path.read_text("utf-8"))
    for name, value in sections.items():
        config[name] = {**(config.get(name) or {}), **value} if isinstance(value, dict) else value
    path.write_text(yaml.safe_dump(config, allow_unicode=True, sort_keys=False), "utf-8")


def result_bytes(study):
    """Every result file's bytes by its path. The logs, which hold times, are no results."""
    top = study / "results"
    files = (path for path in top.rglob("*") if path.is_file())
    named = {path.relative_to(top).as_posix(): path for path in files}
    return {name: path.read_bytes() for name, path in named.items() if not name.startswith("logs/")}


def summary_of(study, stage):
    return load_summary(study / summary_path(stage))


def reported(study, stage):
    """One stage's estimates by (key, variant)."""
    rows = summary_of(study, stage).estimates
    return {(row["key"], row["variant"]): Estimate.from_row(row) for row in rows}


def snakemake(study, *args, status=0, env=None, snakefile=WORKFLOW / "Snakefile"):
    """Run Snakemake itself in a study, and return all that it printed."""
    return _printed(["snakemake", "--snakefile", snakefile, *args], status, study, env)


def rules_in(printed):
    """The rules of the jobs in Snakemake's output."""
    return set(re.findall(r"^(?:local)?rule (\S+):$", printed, re.MULTILINE)) - {"all"}


def stale_jobs(study, env=None):
    """The jobs that a dry run says are to do."""
    return rules_in(tohora("run", study, "--", "--dry-run", env=env))


def set_cell(study, cell, value):
    """Change the New Zealand workbook, and leave it with an older date than it had."""
    path = study / "data/sightings/nz-calving-histories.xlsx"
    workbook = openpyxl.load_workbook(path)
    workbook["Histories"][cell] = value
    workbook.save(path)
    os.utime(path, (1e9, 1e9))
