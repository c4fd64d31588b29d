import pytest

from tohora.calving_cycle.analysis import analyse
from tohora.calving_cycle.fits import fit_cycle
from tohora.calving_cycle.folder import find_calving_tables
from tohora.calving_cycle.reading import read_calving_tables
from tohora.examples.create import EXAMPLES


@pytest.fixture(scope="session")
def south_africa():
    """Tables 1 and 4 of Best et al. (2001)."""
    return read_calving_tables(find_calving_tables(EXAMPLES["south-africa"]))


@pytest.fixture(scope="session")
def analysis(south_africa):
    return analyse(south_africa)


@pytest.fixture(scope="session")
def free(south_africa):
    return fit_cycle(south_africa, "free", 5)
