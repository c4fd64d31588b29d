"""The table that holds every reported number."""

from tohora.tables.table import FLOAT, OPTIONAL_FLOAT, OPTIONAL_INT, TEXT, Table

ESTIMATES = Table(
    "estimates.csv",
    "Every reported number, unrounded, with its 95 % interval and the table that it comes from",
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
    },
    unique=("key", "variant"),
)
