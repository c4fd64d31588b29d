import itertools

import pytest

from intake.exports import Reading


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Reads exports as a new study each time that it is called."""
    parent, numbers = tmp_path_factory.mktemp("studies"), itertools.count()
    return lambda exports, **config: Reading(parent / str(next(numbers)), exports, **config)
