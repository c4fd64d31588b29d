"""Every table that this package declares."""

from functools import cache

from tohora.tables import estimates, sightings
from tohora.tables.table import Table
from tohora.topics import modules_like


@cache
def declared_tables() -> dict[str, Table]:
    """The tables by their path under `results/`."""
    return {
        value.path: value
        for module in (estimates, sightings, *modules_like("*/tables.py"))
        for value in vars(module).values()
        if isinstance(value, Table)
    }
