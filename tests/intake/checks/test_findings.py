"""What stops a run, what only warns, and what each does to the records."""

import datetime
import io
import json
import zipfile

import pytest
import xlwt
import yaml

from intake.exports import HEADER, ROWS, write
from tohora.errors import UserError
from tohora.intake.formats.files import read_sheets
from tohora.intake.terminal import describe_findings, stop_on_findings, weighty_warnings


def test_finding_gives_file_sheet_row_column_value_and_remedy(read):
    sheet = [["Catalogue"], [], ["", "Whale", "Date", "Calf"], ["", "A", "2008-07-13", "perhaps"]]
    found = read({"old/a.xlsx": {"Winter": sheet}}).finding("unknown code")
    place = [found[name] for name in ("severity", "file", "sheet", "row", "column", "value")]
    assert place == ["error", "data/sightings/old/a.xlsx", "Winter", 4, "Calf", "perhaps"]
    assert "intake.codes.calf" in found["remedy"]


def test_all_faults_are_found_in_one_pass(read):
    reading = read(
        {
            "a.csv": "Thing,Date\nA,2008-07-13\n",
            "b.xlsx": b"PK\x03\x04 and no more",
            "c.csv": "ID,Date,Sex,Calf\nA,2008-07-13,2,N\nB,2008-07-13,M,Y\n,2008-07-14,,\n",
        },
        effort="season,days\n2008,many\n",
    )
    assert reading.kinds() == dict.fromkeys(
        [
            "missing column",
            "unreadable file",
            "unknown code",
            "bad value",
            "male with a calf",
            "no ID",
        ],
        1,
    )


@pytest.mark.parametrize(
    ("text", "kind", "words"),
    [
        ("Fluke,Date\nA,2008-07-13\n", "missing column", "No ID column"),
        ("ID,When\nA,2008-07-13\n", "missing column", '"When"'),
        ("A,2008-07-13\nB,2009-07-13\n", "missing column", "No ID and no date"),
        ("ID,Date\nA,soon\nB,later\nC,2008-07-13\n", "missing column", "No usable date"),
        ("Fluke,2008,2009\nA,1,0\n", "missing column", "No ID column"),
        ("season,sighted,1995,1996\n1994,52,7,8\n", "missing column", "No ID column"),
        ("Fluke,Born,Bred\nA,2008,2011\nB,2009,2012\n", "missing column", "No ID"),
        ("ID,Whale ID,Date\n1,A,2008-07-13\n", "ambiguous column", '"ID", "Whale ID"'),
        ("ID,Date,Date\nA,2008-07-13,2009-07-13\n", "ambiguous column", "the date column"),
        ("ID,Date\nA,2008-07-13\nDate,ID\n2009-07-13,B\n", "second table", "other headers"),
        ("ID,2008,2009\nA,1,M\n", "unknown code", "no known meaning"),
        ("ID,Calves,Calves\nA,2008,20x1\n", "bad value", "not a year"),
        ("ID,2008,2OO9,2010\nA,1,1,1\n", "bad value", "not a season"),
        ("ID,2008,2009,2010 (part)\nA,1,1,1\n", "bad value", "not a season"),
        ("ID,Year,Note\nA\x1b,2008,\n", "bad value", "damaged"),
        ("ID,Year,Calves\nA,2006,2008\n", "unknown code", "no known meaning"),
        ("ID,Year,Calf\nA,2006,no1\nB,2006,no1\n", "unknown code", "2 cells"),
        ("ID,Year\n9.85E+14,2008\n", "bad value", "rounded"),
        ("ID,Year\n,2008\n", "bad value", "No row gives a sighting"),
        ("ID,Date\nA,13/07/08\nB,07/14/08\nC,03/04/08\n", "day and month order", "07/14/08"),
    ],
)
def test_what_stops(read, text, kind, words):
    reading = read(text)
    assert reading.kinds("error") == {kind: 1}
    assert words in reading.finding(kind)["problem"]


def test_sheet_of_dated_rows_is_never_taken_for_notes(read):
    sheets = {"a": [HEADER, *ROWS], "b": [["Fluke", "When"], *(row[:2] for row in ROWS)]}
    assert read({"a.xlsx": sheets}).finding("missing column")["sheet"] == "b"


@pytest.mark.parametrize(("cell", "shown"), [("#REF!", "#REF!"), ("=B2*2", "#FORMULA!")])
def test_spreadsheet_error_in_a_matrix_is_not_taken_for_an_absence(read, cell, shown):
    found = read({"a.xlsx": [["ID", 2008, 2009], ["A", 1, cell]]}).finding("unknown code")
    assert (found["row"], found["column"], found["value"]) == (2, "2009", shown)


def test_error_cell_of_an_old_workbook_is_not_taken_for_an_absence(read):
    book, saved = xlwt.Workbook(), io.BytesIO()
    book.add_sheet("Notes")
    sheet = book.add_sheet("Data")
    for top, row in enumerate([["ID", 2008, 2009], ["A", 1, 1], ["B", 1]], start=1):
        for left, cell in enumerate(row, start=1):
            sheet.write(top, left, cell)
    sheet.row(3).set_cell_error(3, "#REF!")
    book.save(saved)
    found = read({"a.xls": saved.getvalue()}).finding("unknown code")
    assert (found["row"], found["column"], found["value"]) == (4, "2009", "#REF!")


@pytest.mark.parametrize(
    ("attributes", "shown", "read_as"),
    [
        (
            'office:value-type="string" office:string-value="" x:value-type="error"',
            "#REF!",
            "#REF!",
        ),
        ("", None, "#FORMULA!"),
        ("", "", ""),
    ],
)
def test_formulas_of_an_ods_file_keep_their_places_among_repeats(
    tmp_path, attributes, shown, read_as
):
    """The cells are as LibreOffice writes an error and empty text, and as a script would."""
    paragraph = "" if shown is None else f"<text:p>{shown}</text:p>"
    one = '<table:table-cell office:value-type="float" office:value="1"/>'
    rows = (
        '<table:table-row table:number-rows-repeated="2" xmlns:x="urn:calcext">'
        '<table:table-cell table:number-columns-repeated="2"/>'
        f'<table:table-cell table:formula="of:=A1" table:number-columns-repeated="2" {attributes}>'
        f"{paragraph}</table:table-cell>{one}</table:table-row></table:table>"
    )
    path = tmp_path / "b.ods"
    with (
        zipfile.ZipFile(write(tmp_path / "a.ods", [["ID"]])) as plain,
        zipfile.ZipFile(path, "w") as changed,
    ):
        for name in plain.namelist():
            changed.writestr(name, plain.read(name).replace(b"</table:table>", rows.encode()))
    (sheet,) = read_sheets(path)
    assert [sheet.row(1), sheet.row(2)] == [["", "", read_as, read_as, "1"]] * 2


def test_corrections_among_the_exports_are_not_read_as_sightings(read):
    reading = read({"corrections.csv": "action,individual,season,reason\ndrop,A,2008,why\n"})
    assert "data/corrections.csv" in reading.finding("unreadable file")["remedy"]


def pasted(reading, *answers):
    """The config that the terminal offers, with the user's answers filled in."""
    lines = describe_findings(reading.findings).rpartition("\n\n")[2]
    for answer in answers:
        lines = lines.replace(": '?'", f": {answer}", 1)
    return yaml.safe_load(lines)


def test_unknown_codes_are_one_question_and_the_offered_lines_map_them(read):
    stages = ["M/C", "m/c", "M/C", "M", "M", "CALF?", "adult"]
    text = [["ID", "Year", "Stage"], *([f"W{i}", 2008, code] for i, code in enumerate(stages))]
    reading = read(text)
    (question,) = reading.questions()
    assert question.counts == {"M/C": 3, "M": 2, "CALF?": 1}
    assert question.meanings == {"M/C": "with_calf", "M": "?", "CALF?": "doubtful_calf"}
    with pytest.raises(ValueError, match="with_calf"):
        read(text, **pasted(reading))
    mapped = read(text, **pasted(reading, "male"))
    assert mapped.sightings["calf"].tolist() == ["yes", "yes", "yes", "no", "no", "", "no"]
    assert mapped.sightings["sex"].tolist() == ["", "", "", "male", "male", "", ""]
    assert mapped.kinds() == {"doubtful calf": 1}


def test_offered_lines_settle_one_file_and_leave_the_others(read):
    exports = {"a [old].csv": "ID,Whale,Year\n1,A,2008\n", "b.csv": "ID,Year\nA,2009\n"}
    settled = read(exports, **pasted(read(exports), "Whale"))
    assert settled.values("individual", "season") == [("A", 2008), ("A", 2009)]


def test_file_settings_skip_a_sheet_and_give_a_season(read):
    sheets = {"keep": [["Fluke"], ["A"]], "draft": [["ID", "Year"], ["B", 2001]]}
    files = [
        {"file": "*.xlsx", "sheet": "keep", "season": 2008, "columns": {"individual": "fluke"}},
        {"file": "a.xlsx", "sheet": "Draft", "skip": True},
        {"file": "gone.csv", "skip": True},
    ]
    reading = read({"x/a.xlsx": sheets}, intake={"files": files})
    assert reading.values("individual", "season") == [("A", 2008)]
    assert reading.finding("unused setting")["value"] == "gone.csv"


OPEN_DATES = "ID,Date\nA,03/08/2008\nA,04/08/2008\n"


def test_open_date_order_stops_only_where_a_season_depends_on_it(read):
    harmless = read(OPEN_DATES)
    assert harmless.values("season", "date") == [(2008, ""), (2008, "")]
    assert harmless.kinds() == {"undecided dates": 1}
    stopped = read(OPEN_DATES, season={"start_month": 7})
    assert "date_order" in stopped.finding("day and month order")["remedy"]
    for order, season in (("day_first", 2008), ("month_first", 2007)):
        settled = read(OPEN_DATES, season={"start_month": 7}, **pasted(stopped, order))
        assert (set(settled.sightings["season"]), settled.kinds()) == ({season}, {})


def test_date_order_is_decided_for_each_file_from_all_its_sheets(read):
    def sheet(*dates):
        return [["ID", "Date"], *([f"W{date}", date] for date in dates)]

    exports = {
        "nz.xlsx": {"one": sheet("03/08/2008"), "two": sheet("25/08/2009")},
        "us.csv": sheet("03/08/2010", "08/25/2011"),
        "month.csv": "ID,Date,Month\nZ,03/08/2012,3\n",
    }
    dates = ["2008-08-03", "2009-08-25", "2010-03-08", "2011-08-25", "2012-03-08"]
    assert sorted(read(exports).sightings["date"]) == dates


def test_dates_half_converted_by_excel_are_noticed(read):
    days = [datetime.date(2008, day, 8) if day <= 12 else f"{day}/08/2008" for day in range(1, 20)]
    reading = read({"a.xlsx": [["ID", "Date"], *(["A", day] for day in days)]})
    assert "swapped" in reading.finding("undecided dates")["problem"]


def test_season_may_span_new_year(read):
    text = "ID,Date,Year,Calf\nA,2008-12-20,2008,Y\nA,2009-01-15,2009,Y\nA,2012-06-30,2011,Y\n"
    reading = read(text, season={"start_month": 7})
    assert (reading.intervals(), reading.kinds()) == ([("A", 2008, 2011)], {})
    offered = json.loads(read(text).finding("season cut in two")["config"])
    assert read(text, **offered).values("season")[:2] == [(2008,), (2008,)]


GOOD = "ID,Date,Year,Calf,Sex,Age class\nA1,2008-07-13,2008,Y,F,adult\n"


@pytest.mark.parametrize(
    ("row", "kind", "column", "added"),
    [
        ("a1,2008-07-13,2008,Y,F,adult", "duplicate row", "ID", None),
        ("NA,2009-07-13,2009,N,F,adult", "no ID", "ID", None),
        ("B,,,N,F,adult", "no date", "Date", None),
        ("B,2009-02-30,,N,F,adult", "unreadable date", "Date", None),
        ("B,2009-02-30,2009,N,F,adult", "unreadable date", "Date", ("B", 2009, "no")),
        ("B,n/a,2009,N,F,adult", "year but no date", "Date", ("B", 2009, "no")),
        ("B,2009-07-13,2011,N,F,adult", "year contradicts date", "Year", ("B", 2009, "no")),
        ("B,2190-07-13,,N,F,adult", "date in the future", "Date", None),
        ("B,2190-07-13,2009,N,F,adult", "date in the future", "Date", ("B", 2009, "no")),
        ("B,2009-07-13,2009,Y,M,adult", "male with a calf", "Calf", ("B", 2009, "")),
        ("B,2009-07-13,2009,Y,F,calf", "calf with a calf", "Calf", ("B", 2009, "")),
        ("B,2009-07-13,2009,Y?,F,adult", "doubtful calf", "Calf", ("B", 2009, "")),
        ("B,2009-07-13,2009,N,F,mother", "doubtful calf", "Calf", ("B", 2009, "")),
        ("A1,2009-07-13,2009,Y,F,adult", "calves too close together", "Calf", ("A1", 2009, "yes")),
        ("A1,2010-07-13,2010,N,F,calf", "calf seen before", "Age class", ("A1", 2010, "no")),
        ("B,2009-07-13,2009,N,F,adult,x", "row longer than header", "G", ("B", 2009, "no")),
    ],
)
def test_what_warns(read, row, kind, column, added):
    reading = read(f"{GOOD}{row}\n")
    found = reading.finding(kind)
    assert reading.kinds() == {kind: 1}
    assert (found["severity"], found["row"], found["column"]) == ("warning", 3, column)
    expected = [("A1", 2008, "yes"), *filter(None, [added])]
    assert reading.values("individual", "season", "calf") == expected
    assert sum(reading.fates().values()) == 2


def test_two_sexes_leave_the_sex_unknown_and_one_sex_fills_the_other_rows(read):
    reading = read("ID,Year,Sex\nA,2008,F\nA,2009,M\nB,2008,\nB,2009,f\n")
    assert reading.sightings["sex"].tolist() == ["", "", "female", "female"]
    assert reading.findings[["kind", "row"]].to_numpy().tolist() == [
        ["two sexes", n] for n in (2, 3)
    ]


def test_close_calvings_are_measured_from_the_last_that_stands(read):
    text = "ID,2008,2009,2010\nA,C,C,C\n"
    assert read(text).finding("calves too close together")["column"] == "2009"
    assert read(text, min_interval=1).kinds() == {}


def test_record_numbers_taken_for_ids_are_noticed(read):
    rows = [[number, f"W{number % 5}", 2008] for number in range(1, 41)]
    assert read([["ID", "Fluke", "Year"], *rows]).kinds() == {"no resightings": 1}


def test_unknown_calf_header_is_pointed_out(read):
    assert read("ID,Year,Calf obs\nA,2008,Y\n").answered().values("calf") == [("yes",)]
    assert read("ID,Year,No. calves\nA,2008,1\n").finding("not read")["column"] == "No. calves"


def test_warnings_can_be_made_fatal(read):
    findings = read(GOOD + ",2009-07-13\n").findings
    stop_on_findings(findings, warnings_fatal=False, remedy="")
    with pytest.raises(UserError, match=r"(?s)row 3.*warnings_fatal"):
        stop_on_findings(findings, warnings_fatal=True, remedy="")


def test_only_warnings_that_could_change_a_result_reach_the_first_page(read):
    routine = GOOD + ",2009-07-13\n"
    assert weighty_warnings(read(routine).findings) == ""
    summary = weighty_warnings(read(routine + "B,2009-07-13,,Y,M\n").findings)
    assert summary == "The data have 1 warning worth a look: male with a calf (1)."


def test_terminal_shows_only_the_first_few_of_a_kind(read):
    shown = describe_findings(read(GOOD + ",2009-07-13\n" * 50).findings)
    assert (shown.count("has no ID"), "47 more" in shown) == (3, True)
