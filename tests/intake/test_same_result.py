"""One catalogue, in every shape, format and spelling, gives the same intervals."""

import datetime

import pytest

from intake.exports import HEADER, INTERVALS, ROWS, SIGHTINGS, Reading, as_text, write

NAMES = sorted({name for name, _, _ in ROWS})
YEARS = list(range(1999, 2007))
CALVINGS = sorted({(name, date.year) for name, date, calf in ROWS if calf == "Y"})
CLEAN = [HEADER, *ROWS]


def history(name):
    seen = {date.year: calf for other, date, calf in ROWS if other == name}
    return [{"Y": "C", "N": 1, None: 0}[seen.get(year)] for year in YEARS]


def calving_years(name):
    years = [year for other, year in CALVINGS if other == name]
    first = min(date.year for other, date, _ in ROWS if other == name)
    return [name, first, *years, *[""] * (3 - len(years))]


def respelt(name=str, date=str, calf=str):
    return [HEADER, *([name(a), date(b), calf(c)] for a, b, c in ROWS)]


SHAPES = {
    "sightings": CLEAN,
    "calving_matrix": [["ID", *map(str, YEARS)], *([name, *history(name)] for name in NAMES)],
    "calving_years": [
        ["ID", "Yr first seen", "Calf 1", "Calf 2", "Calf 3"],
        *map(calving_years, NAMES),
    ],
    "calvings": [["ID", "CalvingYear"], *map(list, CALVINGS)],
}
OTHER_LAYOUTS = {
    "year and calf": [["ID", "Year", "Calf"], *([*calving, "Y"] for calving in CALVINGS)],
    "calf IDs": [["Mother", "Year", "Calf"], *([*it, f"K{it[1]}{it[0]}"] for it in CALVINGS)],
    "year, month, day": [
        ["Whale ID", "Year", "Month", "Day", "With calf?"],
        *([name, date.year, f"{date:%b}", date.day, calf] for name, date, calf in ROWS),
    ],
    "season labels": [
        ["ID", "Season", "Calf"],
        *([name, f"{d.year}/{(d.year + 1) % 100:02}", calf] for name, d, calf in ROWS[1:]),
    ],
    "listed years": [
        ["ID", "Calving years"],
        *([name, "; ".join(str(y) for n, y in CALVINGS if n == name)] for name in NAMES[:3]),
    ],
    "one header over the years": [
        ["ID", "First seen", "Calves", "", ""],
        *map(calving_years, NAMES),
    ],
    "matrix from R": [
        ["", *(f"X{year}" for year in YEARS)],
        *([name, *history(name)] for name in NAMES),
    ],
    "rows of the calves": [
        ["ID", "Year", "Age class", "Mother"],
        *([f"K{year}{name}", year, "calf", name] for name, year in CALVINGS),
    ],
    "Darwin Core": [
        ["id", "occurrenceID", "organismID", "eventDate", "sex", "lifeStage", "calf"],
        *([i, i, n, f"{d}T09:30:00Z", "female", "adult", c] for i, (n, d, c) in enumerate(ROWS)),
    ],
    "Wildbook": [
        ["MarkedIndividual.individualID", "Encounter.dateInMilliseconds", "Encounter.lifeStage"],
        *(
            [
                n,
                (d - datetime.date(1970, 1, 1)).days * 86_400_000,
                "mother" if c == "Y" else "adult",
            ]
            for n, d, c in ROWS
        ),
    ],
}


@pytest.mark.parametrize("suffix", ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "accdb"])
@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_in_every_format(read, shape, suffix):
    reading = read({f"a.{suffix}": SHAPES[shape]})
    assert reading.intervals() == INTERVALS
    assert reading.shapes() == [shape]
    assert reading.kinds() == {}


@pytest.mark.parametrize("layout", OTHER_LAYOUTS)
def test_other_layouts(read, layout):
    reading = read(OTHER_LAYOUTS[layout])
    assert reading.intervals() == INTERVALS
    assert reading.kinds() == {}


def serial(date, zero=datetime.date(1899, 12, 30)):
    return (date - zero).days


WITH_DEPTH = [[*HEADER, "Depth"], *([*row, f"{i},5"] for i, row in enumerate(ROWS))]
DATE_FORMATS = [
    *("%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m-%d-%y", "%Y/%m/%d", "%Y%m%d", "%d-%b-%y", "%d%b%Y"),
    *("%d %B %Y", "%B %d, %Y", "%A, %d %B %Y", "%Y-%m-%d 14:05:00", "%Y-%m-%dT23:59:59+12:00"),
    *("%m/%d/%Y 2:05:00 PM", "%d/%m/%Y 0:00:00", "%Y:%m:%d 08:00:00"),
]
TEXT_SPELLINGS = {
    **{
        encoding: as_text(CLEAN).encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-32", "cp1252")
    },
    "CRLF": as_text(CLEAN, ending="\r\n"),
    "CR": as_text(CLEAN, ending="\r"),
    "semicolons and decimal commas": as_text(WITH_DEPTH, ";"),
    "bars": as_text(CLEAN, "|"),
    "spaces": as_text(CLEAN, " "),
    "separator line": "sep=;\n" + as_text(CLEAN, ";"),
    "titles": [["Whales, all seasons"], ["Date:", "2024-03-01"], [], *CLEAN],
    "blank rows and columns": [row for a, b, c in CLEAN for row in (["", a, "", b, c, ""], [" "])],
    "total row": [*CLEAN, ["Total", "", 8]],
    "total row without an ID": [*CLEAN, ["", "TOTAL:", 8]],
    "header repeated": [*CLEAN[:5], HEADER, *CLEAN[5:]],
    "header case and spacing": [[" whale_Id ", "DATE (dd/mm/yyyy)", "calf  present"], *ROWS],
    "ID case and spacing": [
        HEADER,
        *(
            [f" {a[0].lower()} {a[1:]}\xa0" if i in (5, 8) else a, b, c]
            for i, (a, b, c) in enumerate(ROWS)
        ),
    ],
    "IDs as numbers": respelt(name=lambda name: name.replace("101", "101.0")),
    "one-digit days": respelt(date=lambda date: f"{date.day}/{date.month}/{date.year}"),
    **{form: respelt(date=lambda date, form=form: date.strftime(form)) for form in DATE_FORMATS},
    **{
        f"{yes} and {no or 'blank'}": respelt(calf={"Y": yes, "N": no}.get)
        for yes, no in [
            ("yes", "No"),
            ("TRUE", "FALSE"),
            (1, 0),
            (-1, 0),
            ("x", ""),
            ("1.0", "0.0"),
        ]
    },
}
WORKBOOK_SPELLINGS = {
    "serial dates": respelt(date=serial),
    "serial dates with times": respelt(date=lambda date: serial(date) + 0.75),
    "real and text dates": respelt(date=lambda d: d if d.month == 7 else f"{d:%d/%m/%Y}"),
    "real numbers and booleans": respelt(
        name=lambda name: 101 if name == "101" else name, date=lambda d: d, calf="Y".__eq__
    ),
    "note sheets": {
        "Read me": [["Exported", datetime.date(2024, 3, 1)], ["ID", "the catalogue number"]],
        "Sightings": CLEAN,
        "Summary": [["Year", "Whales"], [1999, 2], [2001, 2]],
        "Sheet3": [],
        "Thanks": [["To the crew of the boat"]],
    },
}


@pytest.mark.parametrize("spelling", [*TEXT_SPELLINGS, *WORKBOOK_SPELLINGS])
def test_every_spelling(read, spelling):
    if spelling in TEXT_SPELLINGS:
        reading = read(TEXT_SPELLINGS[spelling])
    else:
        reading = read({"a.xlsx": WORKBOOK_SPELLINGS[spelling]})
    assert reading.values("individual", "date", "calf") == SIGHTINGS
    assert reading.kinds() == ({"guessed code page": 1} if spelling == "cp1252" else {})


@pytest.mark.parametrize("suffix", ["xlsx", "xls"])
@pytest.mark.parametrize("as_numbers", [False, True])
def test_workbook_that_counts_from_1904(tmp_path, suffix, as_numbers):
    rows = respelt(date=lambda d: serial(d, datetime.date(1904, 1, 1))) if as_numbers else CLEAN
    write(tmp_path / "data" / "sightings" / f"a.{suffix}", rows, mac=True)
    assert Reading(tmp_path, {}).values("individual", "date", "calf") == SIGHTINGS


def test_serial_dates_in_text_take_their_system_from_the_year_or_the_config(read):
    mac = [[name, serial(d, datetime.date(1904, 1, 1)), calf, d.year] for name, d, calf in ROWS]
    with_year = read([[*HEADER, "Year"], *mac])
    alone = [HEADER, *(row[:3] for row in mac)]
    for reading in (with_year, read(alone, intake={"date_system": 1904})):
        assert (reading.intervals(), reading.kinds()) == (INTERVALS, {})
    assert "1995" in read(alone).finding("undecided dates")["problem"]


def test_one_sheet_a_season_with_changing_headers(read):
    headers = [["ID", "Calf"], ["Whale no.", "With calf"]]
    sheets = {
        f"Season {year}": [
            headers[year % 2],
            *sorted({(n, c) for n, d, c in ROWS if d.year == year}),
        ]
        for year in sorted({date.year for _, date, _ in ROWS})
    }
    assert read({"a.xlsx": sheets}).intervals() == INTERVALS


def test_files_that_lie_beside_the_data_are_passed_over(read):
    litter = dict.fromkeys(["~$a.xlsx", ".DS_Store", "old/Thumbs.db", "map.pdf"], b"\x00\x01")
    reading = read({"old/a.csv": CLEAN, "README.txt": "Made in 2024, by us.", **litter})
    assert (reading.intervals(), reading.kinds()) == (INTERVALS, {})


def test_format_is_told_by_content(read, tmp_path):
    workbook = write(tmp_path / "a.xlsx", CLEAN).read_bytes()
    for exports in ({"a.csv": workbook}, {"a.xls": workbook}, {"a.xls": as_text(CLEAN, "\t")}):
        assert read(exports).intervals() == INTERVALS


def test_id_merged_down_over_rows_belongs_to_each(tmp_path):
    import openpyxl

    path = write(tmp_path / "data" / "sightings" / "a.xlsx", CLEAN)
    book = openpyxl.load_workbook(path)
    book.active.merge_cells("A2:A6")
    book.save(path)
    assert Reading(tmp_path, {}).intervals() == INTERVALS


def test_access_database_with_other_tables_and_true_booleans(read):
    tables = {
        "tblSightings": respelt(date=lambda date: date, calf="Y".__eq__),
        "tblBoats": [["Boat", "Length"], ["Polaris", "21"]],
    }
    assert read({"a.accdb": tables}).values("individual", "date", "calf") == SIGHTINGS


def test_another_code_page_is_shown_and_can_be_named(read):
    names = ["Белуха", "Матильда", "Снежинка", "Звёздочка"]
    text = as_text([["ID", "Year"], *([name, 2008] for name in names)])
    assert "intake.encoding" in read(text.encode("cp1251")).findings["remedy"].iloc[0]
    stated = read(text.encode("cp1251"), intake={"encoding": "cp1251"})
    assert sorted(stated.sightings["individual"]) == sorted(names)
    named = read("ID,Year\nTohorā,2008\n".encode("cp1257"), intake={"encoding": "cp1257"})
    assert (named.values("individual"), named.kinds()) == ([("Tohorā",)], {})
