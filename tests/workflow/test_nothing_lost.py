"""tohora removes only what it wrote, and a run that cannot go on leaves no report as current."""

import os
import subprocess
import sys
import time

import pytest

from new_zealand import WORKBOOK
from studies import COMMAND, configure, result_bytes, set_cell, tohora
from tohora.audit.verify import is_current

pytestmark = pytest.mark.slow


def test_a_users_file_in_every_folder_outlasts_a_failed_run_and_a_rerun(nz_copy):
    results = nz_copy / "results"
    for name in ("outdated", "scenarios", "recapture/mark"):
        (results / name).mkdir(exist_ok=True)
    folders = [results, *(it for it in results.rglob("*") if it.is_dir() and it.name[0] != ".")]
    mine = [it / name for it in folders for name in ("mine.png", "mine.json", "mine.csv")]
    for path in mine:
        path.write_text("mine")

    broken = nz_copy / "data/sightings/broken.csv"
    broken.write_text("Colour,Size\nred,3\n")
    assert "no current report" in tohora("run", nz_copy, status=None)
    assert all(path.read_text() == "mine" for path in mine)

    broken.unlink()
    set_cell(nz_copy, "E2", "C")
    tohora("run", nz_copy)
    assert all(path.read_text() == "mine" for path in mine)
    assert is_current(nz_copy)


def test_an_export_that_is_replaced_during_a_run_leaves_no_report_in_place(nz_copy):
    configure(nz_copy, bootstrap={"draws": 500})
    (log := nz_copy / "results/logs/bootstrap.log").unlink()
    run = subprocess.Popen([*COMMAND, "run", nz_copy], stdout=subprocess.DEVNULL, stderr=-1)
    while not log.exists():
        assert run.poll() is None
        time.sleep(0.01)
    set_cell(nz_copy, "E2", "C")
    assert b"no current report" in run.communicate()[1]
    assert not list(nz_copy.glob("results/*.html"))
    assert (nz_copy / "results/outdated/report.html").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="limits the size of files")
@pytest.mark.parametrize(
    "command", [["run"], ["freeze", "2012"], ["init", "new"], ["simulate", "new"]]
)
def test_a_full_disk_gets_a_plain_message_and_damages_nothing(nz_copy, command):
    import resource

    before, export = result_bytes(nz_copy), (nz_copy / WORKBOOK).read_bytes()
    if command == ["run"]:
        configure(nz_copy, bootstrap={"draws": 500})
    done = subprocess.run(
        [*COMMAND, *command],
        cwd=nz_copy,
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
    )
    assert done.returncode
    assert "Traceback" not in done.stderr
    assert "disk" in done.stderr
    assert (nz_copy / WORKBOOK).read_bytes() == export
    assert not list(nz_copy.glob("frozen/*"))
    assert not list(nz_copy.glob("new/config/*"))
    assert set(result_bytes(nz_copy).values()) <= set(before.values())
