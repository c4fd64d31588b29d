import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def outside():
    """The folder of other people's files and other programs' results on them."""
    folder = os.environ.get("TOHORA_REFERENCE_DATA")
    if not folder:
        pytest.skip("TOHORA_REFERENCE_DATA is not set")
    return Path(folder).resolve(strict=True)
