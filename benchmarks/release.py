"""Whole runs beside those of an earlier revision, which git supplies, in the same environment.

The environment variable TOHORA_BASELINE names the revision. The default is the last release.
"""

import io
import os
import shutil
import subprocess
import sys
import tarfile
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from measurement import Measurement, best_time, ratio

from workflow import TOHORA, peak_megabytes, quietly

BASELINE = os.environ.get("TOHORA_BASELINE", "28f90b6")
CHECKOUT = Path(__file__).parents[1]
RUN = [*TOHORA, "--cores", "2"]
# Each study's folder in the reference data, with its exports and its other tables.
REAL = {
    "North Atlantic": ("north-atlantic", ["sightings.csv", "catalogue.csv"], ["calves.csv"]),
    "Gray whales": ("gray-whales", ["pcfa.txt"], []),
}


def init(study: Path, name: str) -> None:
    """Each revision makes its own study, since its config may have keys that the other lacks."""
    example = [] if name in REAL else ["--example", name]
    quietly([*TOHORA[:-1], "init", study.name, *example], study.parent)
    if name in REAL:
        folder, sightings, others = REAL[name]
        source = Path(os.environ["TOHORA_REFERENCE_DATA"], folder).resolve()
        for names, target in ((sightings, "data/sightings"), (others, "data")):
            for file in names:
                shutil.copyfile(source / file, study / target / file)


def beside(name: str, scratch: Path, baseline: Path) -> Iterator[Measurement]:
    """Memory is watched in a further run, since watching takes a core's time."""
    earlier, ours, watched = (scratch / f"{name} {it}" for it in ("before", "now", "watched"))
    with patch.dict(os.environ, PYTHONPATH=str(baseline / "src")):
        init(earlier, name)
        before = best_time(lambda: quietly(RUN, earlier), repeats=1)
    init(ours, name)
    shutil.copytree(ours, watched)
    now = best_time(lambda: quietly(RUN, ours), repeats=1)
    yield ratio(f"{name}, from no results / revision {BASELINE}", now, before, 0.75)
    yield Measurement("Its largest job", peak_megabytes(RUN, watched), 1000, "MB")


def measure() -> Iterator[Measurement]:
    with TemporaryDirectory() as folder:
        scratch, command = Path(folder), ["git", "archive", BASELINE]
        archive = subprocess.run(command, cwd=CHECKOUT, check=True, capture_output=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(baseline := scratch / "baseline", filter="data")
        for code in (baseline, CHECKOUT):
            quietly([sys.executable, "-m", "compileall", "-q", "src"], code)
        real = REAL if "TOHORA_REFERENCE_DATA" in os.environ else ()
        for name in ("new-zealand", "simulated", *real):
            yield from beside(name, scratch, baseline)
