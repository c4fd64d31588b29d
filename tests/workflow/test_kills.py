"""A run killed at any moment leaves nothing half-written, and the next one recovers."""

import os
import random
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

from new_zealand import WORKBOOK
from studies import COMMAND, result_bytes, tohora
from tohora.workflow.layout import PARTIAL, summary_path

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL")]
STAGES = [
    *["ingest", "validate", "intervals", "corrections", "bootstrap", "matrix", "projection"],
    *["perturbation", "estimates", "figures", "report"],
]


def wait_for(condition, run):
    while not condition():
        assert run.poll() is None, "the run ended before the moment to kill it"
        time.sleep(0.002)


def kill_during(study, stage, chance):
    """Start a run, and kill it while `stage` is at work, or just as it has written its files."""
    scratch, summary = study / PARTIAL / stage, study / summary_path(stage)
    log = study / "results/logs/snakemake.log"
    # Stages finish in no fixed order, and this one has to be still to do.
    for path in (summary, log):
        path.unlink(missing_ok=True)
    run = subprocess.Popen(
        [*COMMAND, "run", study, "--cores", "1"], stdout=subprocess.DEVNULL, start_new_session=True
    )
    wait_for(log.exists, run)
    if chance.random() < 0.5:
        wait_for(lambda: scratch.exists() or summary.exists(), run)
        time.sleep(chance.uniform(0, 0.02 if stage == "report" else 0.4))
    else:
        wait_for(lambda: summary.exists() or any(scratch.glob("*")), run)
    if chance.random() < 0.7:
        os.killpg(run.pid, signal.SIGKILL)
    else:
        # The command and Snakemake die, and their job lives on for a while.
        for process in [*psutil.Process(run.pid).children(), run]:
            process.kill()
    run.wait()
    while any(started_by(run, process) for process in psutil.process_iter()):
        time.sleep(0.05)


def started_by(run, process):
    with suppress(psutil.NoSuchProcess, ProcessLookupError):
        return os.getsid(process.pid) == run.pid and process.status() != psutil.STATUS_ZOMBIE
    return False


@pytest.mark.early
@pytest.mark.parametrize("update", [False, True], ids=["first run", "new data"])
def test_kills(nz_run, nz_revised, tmp_path, update):
    study, clean = tmp_path / "study", result_bytes(nz_run)
    if update:
        shutil.copytree(nz_revised, study)
        shutil.copyfile(nz_run / WORKBOOK, study / WORKBOOK)
        (study / "data/corrections.csv").unlink()
    else:
        tohora("init", study, "--example", "new-zealand")
    chance = random.Random(update)
    for stage in STAGES:
        kill_during(study, stage, chance)
        for name, content in result_bytes(study).items():
            if not name.startswith((".partial/", "outdated/")):
                assert content == clean[name], f"{name} is stale or half-written"
    tohora("run", study)
    assert result_bytes(study) == clean
    tohora("verify", study)
