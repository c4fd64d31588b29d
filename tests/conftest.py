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

from studies import configure, set_cell, tohora  # noqa: E402

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """Start with the longest tests, so that no process is left alone with one at the end."""
    items.sort(key=lambda item: not item.get_closest_marker("early"))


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
def shared_run(tmp_path_factory):
    """A function `(name, prepare)` that gives a finished study, which no test may change.

    `prepare(folder)` makes the study. Each name is run once, however many processes the tests are
    spread over.
    """
    shared = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        shared = shared.parent

    def finished(name, prepare):
        study, done = shared / "Motu Maha ā" / name, shared / f"{name}.done"
        with FileLock(shared / f"{name}.lock"):
            if not done.exists():
                shutil.rmtree(study, ignore_errors=True)
                prepare(study)
                tohora("run", study, "--cores", 2)
                done.touch()
        return study

    return finished


@pytest.fixture(scope="session")
def example_run(shared_run):
    """A function from an example's name to its finished study, which no test may change."""

    def finished(example):
        def prepare(study):
            tohora("init", study, "--example", example)
            if example == "simulated":
                configure(study, calving_cycle={"refits": 200}, projection={"runs": 3000})
            elif example == "coast":
                cheap = {"calving_cycle": {"refits": 100}, "management": {"scenarios": {}}}
                models = {"models": ["cjs phi(prey) p(t)"]}
                configure(study, **cheap, projection={"runs": 1000}, recapture=models)

        return shared_run(example, prepare)

    return finished


@pytest.fixture(scope="session")
def nz_run(example_run):
    """The finished New Zealand study."""
    return example_run("new-zealand")


@pytest.fixture
def nz_copy(nz_run, tmp_path):
    """A copy of the finished New Zealand study, for a test to change."""
    return shutil.copytree(nz_run, tmp_path / "study")


@pytest.fixture(scope="session")
def nz_revised(shared_run):
    """The finished study with one more calf for AI06022, and a correction to its last season."""

    def prepare(study):
        tohora("init", study, "--example", "new-zealand")
        set_cell(study, "E2", "C")
        (study / "data/corrections.csv").write_text(
            "action,individual,season,field,value,reason\n"
            "change,AI06022,2012,season,2011,Wrong folder\n"
        )

    return shared_run("new-zealand-revised", prepare)
