"""The table that holds every reported number."""

from tohora.estimate import BASES
from tohora.tables.table import FLOAT, OPTIONAL_FLOAT, OPTIONAL_INT, TEXT, Column, Table

ESTIMATES = Table(
    "estimates.csv",
    "Every reported number, unrounded, with its 95 % interval, its source table and its basis",
    {
        "key": TEXT,
        "variant": TEXT,
        "estimate": FLOAT,
        "se": OPTIONAL_FLOAT,
        "lower": OPTIONAL_FLOAT,
        "upper": OPTIONAL_FLOAT,
        "n": OPTIONAL_INT,
        "unit": TEXT,
        "source": TEXT,
        "basis": Column("text", choices=BASES),
    },
    unique=("key", "variant"),
)
