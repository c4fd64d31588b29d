import os
import shutil
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import settings

# As in a job. Threads that wait on each other's small matrices slow every other test.
for library in ("OPENBLAS", "OMP", "MKL"):
    os.environ[f"{library}_NUM_THREADS"] = "1"

pytest.register_assert_rewrite("studies", "thesis_values")

from studies import configure, tohora  # noqa: E402

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def outside():
    """The folder of other people's files and other programs' results on them."""
    folder = os.environ.get("TOHORA_REFERENCE_DATA")
    if not folder:
        beside = Path(__file__).parents[2] / "shared/outside"
        assert not (os.environ.get("CI") and beside.is_dir()), "CI must use the reference data"
        pytest.skip("TOHORA_REFERENCE_DATA is not set")
    return Path(folder).resolve(strict=True)


@pytest.fixture(scope="session")
def example_run(tmp_path_factory):
    """A function from an example's name to its finished study, which no test may change.

    Each example is run once, however many processes the tests are spread over.
    """
    shared = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        shared = shared.parent

    def finished(example):
        study = shared / "Motu Maha ā" / example
        with FileLock(shared / f"{example}.lock"):
            if not (study / "results/manifest.json").exists():
                shutil.rmtree(study, ignore_errors=True)
                tohora("init", study, "--example", example)
                if example == "simulated":
                    configure(study, calving_cycle={"refits": 200}, projection={"runs": 3000})
                tohora("run", study, "--cores", 2)
        return study

    return finished


@pytest.fixture(scope="session")
def nz_run(example_run):
    """The finished New Zealand study."""
    return example_run("new-zealand")


@pytest.fixture
def nz_copy(nz_run, tmp_path):
    """A copy of the finished New Zealand study, for a test to change."""
    return shutil.copytree(nz_run, tmp_path / "study")
