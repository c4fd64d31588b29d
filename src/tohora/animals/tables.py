"""The tables of the animals."""

from tohora.tables.table import BOOL, COUNT, INT, OPTIONAL_INT, TEXT, Column, Table

_CHANCE = Column("float", optional=True, minimum=0, maximum=1)

STORIES = Table(
    "animals/animals.csv",
    "What is recorded of each animal, the probability that it is alive in the last season, and "
    "that she has a calf in the next",
    {"individual": TEXT, "sex": TEXT, "birth": OPTIONAL_INT, "mother": TEXT}
    | dict.fromkeys(["first_seen", "last_seen", "death"], OPTIONAL_INT)
    | {"seasons": COUNT, "days": OPTIONAL_INT, "areas": TEXT}
    | dict.fromkeys(["calves", "last_calf"], OPTIONAL_INT)
    | {"alive": _CHANCE, "calves_next": _CHANCE, "source": TEXT},
    unique=("individual",),
)
TIMELINES = Table(
    "animals/seasons.csv",
    "Each season in which an animal was seen, with its days, its places and its rows",
    {"individual": TEXT, "season": INT, "days": OPTIONAL_INT, "with_calf": BOOL}
    | {"places": TEXT, "source": TEXT},
    bulk=True,
)
RECHECK = Table(
    "animals/recheck.csv",
    "The records that are most likely to be wrong, the likeliest first",
    {"rank": COUNT, "individual": TEXT, "season": OPTIONAL_INT, "date": TEXT}
    | {"kind": TEXT, "reason": TEXT, "source": TEXT},
)
