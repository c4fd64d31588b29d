"""The tables of the areas, of residency and of the map."""

from tohora.tables.table import COUNT, FLOAT, INT, OPTIONAL_FLOAT, PROBABILITY, TEXT, Table

WHOLE = ""
"""In place of an area's name, for the whole study."""

NUMBERS = Table(
    "areas/abundance.csv",
    "The mean number of animals in each area in each season, with its 95 % range",
    {"area": TEXT, "season": INT, **dict.fromkeys(["estimate", "lower", "upper"], FLOAT)},
    unique=("area", "season"),
)
SHARED = Table(
    "areas/shared.csv",
    "The share of each area's users that also use each other area, and how many they are",
    {"area": TEXT, "other": TEXT, "share": PROBABILITY, "animals": FLOAT},
    unique=("area", "other"),
)
RESIDENCY = Table(
    "areas/residency.csv",
    "For each area, and first for the whole study: the animals seen, their mean days in a season "
    "and seasons, the share seen again in the next season, and the last season with a record",
    {"area": TEXT, "animals": COUNT, "days": OPTIONAL_FLOAT, "seasons": FLOAT}
    | {"return_rate": OPTIONAL_FLOAT, "last_season": INT},
    unique=("area",),
)
VISITS = Table(
    "areas/animals.csv",
    "Each animal's sightings in each area",
    {"individual": TEXT, "area": TEXT, "sightings": COUNT},
    bulk=True,
)
LAGS = Table(
    "areas/lagged_identification.csv",
    "The probability that an animal identified some days later is the same one, by the mean lag",
    {"area": TEXT, "days": FLOAT, "rate": PROBABILITY, "matches": COUNT},
)
CELLS = Table(
    "areas/cells.csv",
    "The map's cells, by their centres and height in degrees: days with a record, and sightings",
    {"first_season": INT, "last_season": INT}
    | dict.fromkeys(["latitude", "longitude", "size"], FLOAT)
    | {"days": COUNT, "sightings": COUNT},
)
LABELS = Table(
    "areas/labels.csv",
    "Where the map names each area",
    {"area": TEXT, "latitude": FLOAT, "longitude": FLOAT},
    unique=("area",),
)
