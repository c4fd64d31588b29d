"""How the exports are read, when a season starts, and which records are left out."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from tohora.config.section import Section
from tohora.config.values import Text, Texts, Year, Years, as_list

_MONTHS = "january february march april may june july august september october november december"


def _as_month(value: object) -> int:
    """A month's number, from that or from three letters or more of its English name."""
    text = str(value).strip().lower().rstrip(".")
    for number, name in enumerate(_MONTHS.split(), start=1):
        if text.lstrip("0") == str(number) or (len(text) >= 3 and name.startswith(text)):
            return number
    raise ValueError(
        f"{value} is not a month; list each one by its number from 1 to 12 or by its English name, "
        "as in [6, 7, 8] or [Jun, Jul, Aug]"
    )


Month = Annotated[
    int, Field(ge=1, le=12), BeforeValidator(_as_month, json_schema_input_type=int | str)
]
DateOrder = Literal["day_first", "month_first", "year_first"]
Stage = Literal[
    "calf",
    "juvenile",
    "adult",
    "with_calf",
    "without_calf",
    "doubtful_calf",
    "female",
    "male",
    "unknown",
]


class Columns(Section):
    """Headers that tohora does not know: one, or a list, for each field."""

    individual: Texts = ()
    """The animal's catalogue ID."""
    companions: Texts = ()
    """More columns of IDs: the animals that were seen with it."""
    seen: Texts = ()
    """Whether it was seen, in a table that also has rows for absences."""
    date: Texts = ()
    """The date of the sighting."""
    year: Texts = ()
    """The calendar year of the sighting."""
    month: Texts = ()
    """The month, as a number or a name."""
    day: Texts = ()
    """The day of the month."""
    season: Texts = ()
    """The season, such as 2008 or 2008/09."""
    first_seen: Texts = ()
    """The season in which the animal was first seen."""
    birth: Texts = ()
    """The year or date of the animal's birth."""
    death: Texts = ()
    """The year or date in which it was found or known to be dead."""
    cause: Texts = ()
    """The cause of its death."""
    first_calving: Texts = ()
    """The year or date of her first calving."""
    status: Texts = ()
    """Whether the animal was alive or dead at this sighting."""
    species: Texts = ()
    """The species."""
    sighting_year: Texts = ()
    """Columns that hold the seasons in which it was seen, as lists of years or as dates."""
    calving_year: Texts = ()
    """Columns that hold the seasons in which she had a calf."""
    calf: Texts = ()
    """Whether she was with her calf."""
    calf_id: Texts = ()
    """The ID of her calf. Any ID there means that she was with it."""
    age_class: Texts = ()
    """The age class or life stage."""
    role: Texts = ()
    """The animal's part in its group, such as mother or escort."""
    sex: Texts = ()
    """The sex."""
    mother: Texts = ()
    """For a calf, its mother's ID."""
    side: Texts = ()
    """The side that was photographed."""
    quality: Texts = ()
    """The photograph's quality grade."""
    distinctiveness: Texts = ()
    """How well the animal is marked: a grade, or whether it is marked at all."""
    group_size: Texts = ()
    """The number of animals in the group. It is used beside one of the next two."""
    marked_count: Texts = ()
    """The number of marked animals in the group."""
    unmarked_count: Texts = ()
    """The number of unmarked animals in the group."""
    location: Texts = ()
    """The place."""
    latitude: Texts = ()
    """The latitude, in decimal degrees, or in degrees and minutes with N or S."""
    longitude: Texts = ()
    """The longitude, written likewise."""
    ignore: Texts = ()
    """Columns to leave unread, although their headers look like a field's."""


class Codes(Section):
    """What the catalogue's own codes mean. These come before the codes that tohora knows."""

    calf: dict[Text, Literal["with_calf", "without_calf", "doubtful_calf", "unknown"]] = Field(
        default={}
    )
    """Codes in the calf column."""
    age_class: dict[Text, Stage] = Field(default={})
    """Codes in the age class column. `with_calf` is a mother with her calf; `calf` is the calf."""
    role: dict[Text, Stage] = Field(default={})
    """Codes in the role column, with the same meanings."""
    sex: dict[Text, Literal["female", "male", "unknown"]] = Field(default={})
    """Codes in the sex column."""
    side: dict[Text, Literal["left", "right", "both", "other", "unknown"]] = Field(default={})
    """Codes in the side column."""
    distinctiveness: dict[Text, Literal["marked", "unmarked", "unknown"]] = Field(default={})
    """Grades of distinctiveness. By default a grade is unmarked if most of its rows have no ID."""
    matrix: dict[
        Text, Literal["with_calf", "doubtful_calf", "calf", "seen", "not_seen", "not_surveyed"]
    ] = Field(default={})
    """Codes in the cells of a season matrix. `calf` is an animal in the season of its birth."""
    status: dict[Text, Literal["alive", "dead", "not_seen", "unknown"]] = Field(default={})
    """Codes in the column that says whether the animal was alive. `not_seen` is an animal that was
    looked for and not found."""
    seen: dict[Text, Literal["seen", "not_seen"]] = Field(default={})
    """Codes in the column that says whether it was seen."""
    species: dict[Text, Text] = Field(default={})
    """Codes in the species column, each with the species' name."""
    no_id: Texts = ()
    """Entries in the ID column that stand for an unmatched animal, such as 0 or 9999."""
    ditto: Texts = ()
    """Entries that stand for the cell above."""


class Reading(Section):
    """Settings that hold for all files, or for some."""

    columns: Columns = Columns()
    """Headers that tohora does not know."""
    codes: Codes = Codes()
    """Codes that tohora does not know."""
    date_order: DateOrder | None = None
    """How to read a date such as 03/04/08. By default the file's other dates decide."""
    year_from: Literal["dates", "elsewhere"] | None = None
    """Whether a date's own year holds, or the one in a year column or the name of the sheet."""
    header: bool = True
    """Whether the table has a header. Without one, its columns are named A, B, C and so on."""
    id_lists: bool | None = None
    """Whether a cell of the ID column may list several animals. By default the cells decide."""
    id_remarks: bool | None = None
    """Whether brackets, an asterisk or a side after an ID are a remark, and no part of it."""
    counts: bool = False
    """Whether the numbers in a matrix count sightings, even where they look like codes."""
    fill_down: Texts = ()
    """Columns in which a blank cell means the same as the cell above."""
    struck_out: Literal["read", "skip"] | None = None
    """What to do with struck-through rows and cells. By default they are read, with a warning."""
    confirmed: Texts = ()
    """Columns, IDs, dates and hidden sheets that are read rightly, although they look odd."""
    date_system: Literal[1900, 1904] | None = None
    """The year from which dates stored as plain numbers count. A workbook states its own."""
    encoding: str | None = None
    """The code page of text files that are not Unicode, such as cp1250. The default is cp1252."""

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            "a".encode(name or "utf-8")
        except LookupError:
            raise ValueError(f"{name} is not an encoding; try one such as cp1252") from None
        return name


class FileReading(Reading):
    """Settings for some files or sheets. They come before the general ones."""

    file: Text
    """The file's name, or its path under data/sightings. `*` stands for any text."""
    sheet: Text | None = None
    """The sheet or Access table. By default, all of them."""
    skip: bool = False
    """Leave it unread."""
    season: Year | None = None
    """The season of its rows, where they give no year; or that of the first column of a matrix
    whose columns are numbered or have no header."""
    revised: bool | None = None
    """Whether a newer export revises this one. If so, on the days that both cover, the rows that
    only this one has are left out."""
    catalogue: Text | None = None
    """A name for the catalogue whose IDs it uses, where several catalogues use the same IDs for
    different animals. Its ID 54 becomes `NAME:54`. With `""`, its IDs are those of all files."""


class Limits(Section):
    """Larger files are refused before they can exhaust the memory."""

    rows: int = Field(default=10_000_000, ge=1)
    """The most rows in one sheet, and the most sightings that one sheet may give."""
    columns: int = Field(default=2_000, ge=1)
    """The most columns in one sheet."""
    cells: int = Field(default=300_000_000, ge=1)
    """The most rows times columns in one sheet."""
    characters: int = Field(default=2_000, ge=1)
    """The longest cell in a column that is read. Any other may be 100 times as long."""
    megabytes: int = Field(default=2_000, ge=1)
    """The largest file, measured after unpacking if it is a workbook."""


class Intake(Reading):
    """How the files in data/sightings are read."""

    files: tuple[FileReading, ...] = ()
    """Settings for single files or sheets. Where two entries match, the later comes first."""
    merged_ids: dict[Text, Text] = Field(default={})
    """IDs that a newer export has replaced, each with the ID that is kept. Each acts as a `merge`
    in data/corrections.csv does."""
    warnings_fatal: bool = False
    """Stop at warnings as well as at errors."""
    limits: Limits = Limits()
    """Limits on the size of a file."""


class Season(Section):
    """The year of field work. A season is named for the calendar year in which it starts."""

    start_month: int = Field(default=1, ge=1, le=12)
    """The month in which a season starts. With 7, January 2009 belongs to season 2008."""


class Filters(Section):
    """Which records the analyses use. By default, all."""

    side: Literal["left", "right"] | None = None
    """Keep only records that show this side, or both sides."""
    quality: Texts = ()
    """Keep only these quality grades."""
    location: Texts = ()
    """Keep only these places."""
    species: Texts = ()
    """Keep only this species, under any of these names."""
    months: Annotated[tuple[Month, ...], BeforeValidator(as_list)] = ()
    """Keep only records dated in these months, given as numbers or as English names."""
    keep_unrecorded: bool = True
    """Keep a record that lacks the side, quality, place, species or date that a filter needs."""
    first_season: Year | None = None
    """Leave out earlier seasons."""
    last_season: Year | None = None
    """Leave out later seasons."""
    exclude_seasons: Years = ()
    """Leave out these seasons, and take them as not surveyed."""

    @model_validator(mode="after")
    def _seasons_in_order(self) -> Self:
        if self.first_season and self.last_season and self.first_season > self.last_season:
            raise ValueError("first_season is after last_season; swap them")
        return self


SECTIONS = {"season": Season, "intake": Intake, "filters": Filters}
