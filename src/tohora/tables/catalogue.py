"""Every table that this package declares."""

from importlib import import_module
from pkgutil import iter_modules

import tohora.tables
from tohora.tables.table import Table

# These work on tables and declare none. They would bring in pandas.
_NOT_DECLARATIONS = {"lines", "matrix_model", "store", "xlsx"}


def declared_tables() -> dict[str, Table]:
    """The tables by their path under `results/`."""
    names = {module.name for module in iter_modules(tohora.tables.__path__)} - _NOT_DECLARATIONS
    return {
        value.path: value
        for name in sorted(names)
        for value in vars(import_module(f"tohora.tables.{name}")).values()
        if isinstance(value, Table)
    }
