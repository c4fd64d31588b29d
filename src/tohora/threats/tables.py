"""The tables of deaths by cause, and of the future without them."""

from tohora.management.tables import ANSWER_COLUMNS
from tohora.tables.table import CATEGORY, COUNT, FLOAT, Table

RELATIVE = "times today's number"
"""The unit of a future that starts from no measured number."""

TOLL = Table(
    "threats/toll.csv",
    "The least, likely and most deaths a year of each cause, and the chance of passing the limit",
    ANSWER_COLUMNS,
    unique=("measure", "variant"),
)
RELIEF = Table(
    "threats/relief.csv",
    "Growth and numbers with each threat halved or removed, and the cut that would stop a decline",
    ANSWER_COLUMNS,
    unique=("measure", "variant"),
)
FUTURES = Table(
    "threats/futures.csv",
    "The median and 95 % range of the numbers in each year ahead, under each scenario",
    {"scenario": CATEGORY, "year": COUNT, **dict.fromkeys(["median", "lower", "upper"], FLOAT)},
    unique=("scenario", "year"),
)
