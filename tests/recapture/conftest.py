import json

import numpy as np
import pytest

from tohora.recapture.encounters import Encounters
from tohora.recapture.reading.read import read_histories


@pytest.fixture(scope="session")
def peers(outside):
    return json.loads((outside / "peers/expected.json").read_text("utf-8"))


@pytest.fixture(scope="session")
def dipper(outside):
    return read_histories(outside / "peers/dipper.csv").data


@pytest.fixture(scope="session")
def dolphins(outside):
    return read_histories(outside / "peers/sharkbay_dolphins_annual.csv").data


@pytest.fixture(scope="session")
def written():
    """Data from histories and their counts, as in `written({"101": 4, "110": 2})`."""

    def encounters(counts, seasons=None):
        seen = [[mark == "1" for mark in history] for history in counts]
        return Encounters.from_matrix(np.repeat(seen, list(counts.values()), axis=0), seasons)

    return encounters
