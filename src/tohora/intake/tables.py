"""How the exports were read, what was wrong with them, and what became of each row."""

from tohora.tables.sightings import (
    ANIMALS,
    CALF_COUNTS,
    CAUSES,
    PLACE_EFFORT,
    POSITION,
    SEASONS,
    SIGHTINGS,
    UNIDENTIFIED,
    UNSURVEYED,
)
from tohora.tables.table import (
    BOOL,
    CATEGORY,
    COUNT,
    INT,
    OPTIONAL_FLOAT,
    OPTIONAL_INT,
    TEXT,
    Column,
    Table,
)

# What each shape of sheet holds.
SHAPES = {
    "sightings": "one row a sighting",
    "calvings": "one row a calving",
    "calving_years": "calving years by female",
    "sighting_years": "seasons seen by animal",
    "calving_matrix": "season matrix with calvings",
    "count_matrix": "season matrix of counts",
    "presence_matrix": "season matrix of 0 and 1",
    "catalogue": "one row an animal",
    "calf_counts": "calves counted in each season",
    "group_counts": "marked and unmarked animals counted in each group",
    "histories": "capture histories, for capture-recapture",
    "unread": "not read",
}

OUTCOMES = ("kept", "merged", "filtered", "rejected")

# What a row of an export can say of a sighting, and where it says so.
FIELDS = {name: it for name, it in SIGHTINGS.columns.items() if name != "corrections"}
FIELDS |= dict.fromkeys(("species", *POSITION), CATEGORY)
RECORDS = Table(
    "ingest/records.csv",
    "Every record in the exports, less duplicates, before corrections and filters",
    FIELDS
    # Where two exports cover the same days, records that differ only in their ID share an
    # `overlap` number. One that only the older or only the newer export has is `only_in` that.
    | {"overlap": COUNT, "only_in": Column("category", choices=("older", "newer", ""))},
    bulk=True,
)
LIVES = Table(
    "ingest/lives.csv",
    "Each row that tells of an animal's life, before corrections and filters",
    {**ANIMALS.columns, "species": CATEGORY, "location": CATEGORY}
    # A cause of death, as typed, has a row of its own, with the header that it stands under.
    | {"cause": CATEGORY, "column": CATEGORY},
    bulk=True,
)

WITHOUT_ID = Table(
    "ingest/unidentified.csv",
    "The animals that were recorded with no ID, before filters",
    {**UNIDENTIFIED.columns, "species": CATEGORY},
    bulk=True,
)

COUNTED_CALVES = Table(
    "ingest/calf_counts.csv", "The yearly calf counts, before filters", CALF_COUNTS.columns
)

UNSURVEYED_CELLS = Table(
    "ingest/unsurveyed.csv",
    "The cells of a matrix that are marked as not surveyed, before corrections and filters",
    UNSURVEYED.columns,
    bulk=True,
)

SHEETS = Table(
    "ingest/sheets.csv",
    "How each file and sheet was read",
    {
        "file": TEXT,
        "sheet": TEXT,
        "format": TEXT,
        "shape": Column("text", choices=tuple(SHAPES)),
        "header_row": OPTIONAL_INT,
        # The rows below the header that are not blank.
        "rows": COUNT,
        # False where each row of a matrix is an animal without a name.
        "has_ids": BOOL,
        "dates": TEXT,
        # Why it was not read, or which of several readings was taken.
        "note": TEXT,
    },
    unique=("file", "sheet"),
)

COLUMNS = Table(
    "ingest/columns.csv",
    "The field that each column became; none, if it was not used",
    {"file": TEXT, "sheet": TEXT, "letter": TEXT, "header": TEXT, "field": TEXT, "empty": BOOL},
)

FINDINGS = Table(
    "validation/findings.csv",
    "Everything found wrong or doubtful in the data, with its place and its remedy",
    {
        "severity": Column("category", choices=("error", "warning", "note")),
        "kind": CATEGORY,
        "file": CATEGORY,
        "sheet": CATEGORY,
        "row": OPTIONAL_INT,
        "column": CATEGORY,
        "value": CATEGORY,
        "problem": CATEGORY,
        "remedy": CATEGORY,
        # Settings that would resolve it, as one line of JSON.
        "config": CATEGORY,
        # What `tohora check` asks about it, with the possible answers, as one line of JSON.
        "question": CATEGORY,
    },
)

READING_FINDINGS = Table(
    "ingest/findings.csv", "The findings that arose in reading the exports", FINDINGS.columns
)

ACCOUNTING = Table(
    "validation/accounting.csv",
    "What became of the rows of each sheet",
    {
        "file": TEXT,
        "sheet": TEXT,
        "outcome": Column("text", choices=OUTCOMES),
        "reason": TEXT,
        "rows": COUNT,
    },
    unique=("file", "sheet", "outcome", "reason"),
)

SET_ASIDE = Table(
    "ingest/set_aside.csv", "The rows of each sheet that gave no record", ACCOUNTING.columns
)

FILTERS = Table(
    "validation/filters.csv",
    "Each filter in the order applied, and the records that it removed",
    {"rule": TEXT, "setting": TEXT, "records": COUNT},
)

CORRECTIONS = Table(
    "validation/corrections.csv",
    "Each row of data/corrections.csv, and the number of records that it touched",
    {
        "row": INT,
        "action": Column("text", choices=("merge", "drop", "change", "confirm")),
        "individual": TEXT,
        "season": OPTIONAL_INT,
        "date": TEXT,
        "field": TEXT,
        "value": TEXT,
        "reason": TEXT,
        "records": COUNT,
    },
)

EFFORT = Table(
    "validation/effort.csv",
    "Effort, sightings and animals in each season, computed from the kept records",
    {
        "season": INT,
        "surveyed": BOOL,
        # From data/effort.csv.
        "stated_effort": OPTIONAL_FLOAT,
        "days_with_records": OPTIONAL_INT,
        "sightings": COUNT,
        "individuals": COUNT,
        "new_individuals": COUNT,
        "catalogue": COUNT,
        # Seen with a calf, or recorded as an adult female, in this season or before.
        "mature_females": COUNT,
        "with_calf": COUNT,
    },
    unique=("season",),
)

# What ingest hands to validation, by the names of the fields of `tohora.intake.ingested.Ingested`.
INGESTED = {
    "records": RECORDS,
    "lives": LIVES,
    "unidentified": WITHOUT_ID,
    "calf_counts": COUNTED_CALVES,
    "unsurveyed": UNSURVEYED_CELLS,
    "sheets": SHEETS,
    "columns": COLUMNS,
    "set_aside": SET_ASIDE,
    "findings": READING_FINDINGS,
}

# What validation writes, by the names of the fields of `tohora.intake.validate.Validated`.
VALIDATED = {
    "sightings": SIGHTINGS,
    "seasons": SEASONS,
    "animals": ANIMALS,
    "causes": CAUSES,
    "unidentified": UNIDENTIFIED,
    "calf_counts": CALF_COUNTS,
    "unsurveyed": UNSURVEYED,
    "findings": FINDINGS,
    "accounting": ACCOUNTING,
    "filters": FILTERS,
    "corrections": CORRECTIONS,
    "effort": EFFORT,
    "place_effort": PLACE_EFFORT,
}
