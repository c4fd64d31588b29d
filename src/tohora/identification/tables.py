"""The table of the marked share."""

from tohora.tables.table import FLOAT, INT, PROBABILITY, Table

MARKED_SHARE = Table(
    "validation/marked_share.csv",
    "The marked share in each season, and the number of independent animals that it is worth",
    {"season": INT, "share": PROBABILITY, "animals": FLOAT},
    unique=("season",),
)
