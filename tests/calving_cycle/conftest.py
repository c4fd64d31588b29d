from importlib.resources import files
from pathlib import Path

import pytest

from tohora.calving_cycle.analysis import analyse
from tohora.calving_cycle.fits import fit_cycle
from tohora.intake.calving_tables import read_calving_tables


@pytest.fixture(scope="session")
def south_africa():
    """Tables 1 and 4 of Best et al. (2001)."""
    folder = Path(str(files("tohora.published")))
    return read_calving_tables(
        {
            "calvings": folder / "sa-calvings.csv",
            "pairs": folder / "sa-calving-pairs.csv",
            "ages": folder / "sa-first-calving-ages.csv",
        }
    )


@pytest.fixture(scope="session")
def analysis(south_africa):
    return analyse(south_africa)


@pytest.fixture(scope="session")
def free(south_africa):
    return fit_cycle(south_africa, "free", 5)
