"""The cleaned records that every analysis starts from."""

from tohora.tables.table import BOOL, CATEGORY, COUNT, INT, OPTIONAL_INT, Column, Table

SIGHTINGS = Table(
    "validation/sightings.csv",
    "Every kept sighting, with the file, sheet and row that it came from",
    {
        "individual": CATEGORY,
        # The calendar year in which the season starts.
        "season": INT,
        # YYYY-MM-DD, or empty when only the season is known.
        "date": CATEGORY,
        # Was she with her calf? Empty when the source does not say.
        "calf": Column("category", choices=("yes", "no", "")),
        "age_class": Column("category", choices=("calf", "juvenile", "adult", "")),
        "sex": Column("category", choices=("female", "male", "")),
        # For a calf, its mother's ID.
        "mother": CATEGORY,
        "side": CATEGORY,
        "quality": CATEGORY,
        "location": CATEGORY,
        # Relative to the study folder, with forward slashes.
        "file": CATEGORY,
        "sheet": CATEGORY,
        # As Excel numbers it, from 1.
        "row": INT,
        # The header of the cell, in shapes where one row holds several sightings.
        "column": CATEGORY,
        # The rows of data/corrections.csv that changed this record, separated by spaces.
        "corrections": CATEGORY,
        # The ID of the calf that she was with, where the source names it.
        "calf_id": CATEGORY,
        # "marked", "unmarked", or the catalogue's own grade.
        "distinctiveness": CATEGORY,
        # In decimal degrees, north and east.
        "latitude": Column("float", optional=True, minimum=-90, maximum=90),
        "longitude": Column("float", optional=True, minimum=-180, maximum=180),
    },
)

POSITION = ("latitude", "longitude")

UNIDENTIFIED = Table(
    "validation/unidentified.csv",
    "The animals that were recorded with no ID: on a row of their own, or in the count of a group",
    {
        name: SIGHTINGS.columns[name]
        for name in ("season", "date", "age_class", "side", "quality", "location")
    }
    | {
        "distinctiveness": CATEGORY,
        # The number counted in a group. A row of its own counts as much as an identified row of
        # its sheet does, which is less than 1 where some of those are duplicates.
        "animals": Column("float", minimum=0),
        "in_group": BOOL,
        "file": CATEGORY,
        "sheet": CATEGORY,
        "row": INT,
    },
)

SEASONS = Table(
    "validation/seasons.csv",
    "Each season from the first to the last, whether it was surveyed, and with what effort",
    {
        "season": INT,
        "surveyed": BOOL,
        # From data/effort.csv, or else the number of days with a record, where there are dates.
        "effort": Column("float", optional=True, minimum=0),
    },
    unique=("season",),
)

PLACE_EFFORT = Table(
    "validation/place_effort.csv",
    "The effort at each place in each season, where data/effort.csv gives it",
    {"season": INT, "location": CATEGORY, "effort": Column("float", minimum=0)},
)

UNSURVEYED = Table(
    "validation/unsurveyed.csv",
    "The surveyed seasons in which an animal could not be seen, as where its own site was missed",
    {"individual": CATEGORY, "season": INT},
    unique=("individual", "season"),
)

ANIMALS = Table(
    "validation/animals.csv",
    "What a catalogue or a carcass says of each animal's life, with the row that says it",
    {
        "individual": CATEGORY,
        "sex": Column("category", choices=("female", "male", "")),
        # Seasons, each empty where unknown. `death` is that in which it was found or known dead.
        **dict.fromkeys(["birth", "death", "first_seen", "first_calving"], OPTIONAL_INT),
        "mother": CATEGORY,
        "file": CATEGORY,
        "sheet": CATEGORY,
        "row": INT,
    },
    unique=("individual",),
)

CAUSES = Table(
    "validation/causes.csv",
    "Each cause of death that a catalogue or a carcass gives, in the team's own words",
    {
        "individual": CATEGORY,
        "cause": CATEGORY,
        # The last season in which the animal was seen alive, if there is one.
        "last_seen": OPTIONAL_INT,
        "file": CATEGORY,
        "sheet": CATEGORY,
        "row": INT,
        "column": CATEGORY,
    },
)

CALF_COUNTS = Table(
    "validation/calf_counts.csv",
    "The calves counted in each season, from data/calves.csv",
    {"season": INT, "calves": COUNT, "row": INT},
    unique=("season",),
)
