"""The tables of the closed models."""

from tohora.tables.table import COUNT, FLOAT, INT, OPTIONAL_FLOAT, TEXT, Table

RESULTS = Table(
    "closed/results.csv",
    "Each result of the closed models, by its name and its season",
    {"name": TEXT, "variant": TEXT, "estimate": FLOAT}
    | dict.fromkeys(["se", "lower", "upper"], OPTIONAL_FLOAT),
    unique=("name", "variant"),
)
DISCOVERY = Table(
    "closed/discovery.csv",
    "The animals seen on each survey, calves apart, and how many had been identified by then",
    {"season": TEXT, "survey": INT, "seen": COUNT, "new": COUNT, "identified": COUNT},
    unique=("survey",),
)
