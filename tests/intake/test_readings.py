"""More files that can be read in several ways, and their harmless look-alikes."""

import datetime
import zipfile

import openpyxl
import pytest
import xlwt

from intake.exports import write
from intake.habits import simulate
from tohora.growth_limits.reading.catch_tables import read_catches
from tohora.intake.formats.files import read_sheets
from tohora.intake.formats.looks import as_shown
from tohora.intake.questions import Unsettled

SIGHTINGS = simulate()


def animals(reading):
    return sorted(set(reading.sightings["individual"]))


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["101,102", "101", "102,103", "103"], ["101", "102", "103"]),
        (
            ["Salt and Reef", "Reef", "Salt + calf", "Big Mama", "Big Mama & Salt"],
            ["Big Mama", "Reef", "Salt"],
        ),
        (["A1|A2|unknown", "A2", "A1; A3?; 2 unid", "A1"], ["A1", "A2"]),
        (["HW 12", "HW 13", "HW 12, HW 14", "HW 14"], ["HW 12", "HW 13", "HW 14"]),
        (["08/12", "12/08", "08/13"], ["08/12", "08/13", "12/08"]),
        (["1,200", "1,201", "200"], ["1200", "1201", "200"]),
        (["Big Mama", "Big Ben", "Old Ben"], ["Big Ben", "Big Mama", "Old Ben"]),
    ],
)
def test_one_id_or_several(read, cells, expected):
    reading = read([["ID", "Year"], *([cell, 2000 + n] for n, cell in enumerate(cells))])
    assert (animals(reading), reading.questions()) == (expected, [])


@pytest.mark.parametrize("cells", [["A1, A2", "A3, A4"], ["A1/B7", "A1", "B7"]])
def test_lists_without_proof_are_asked_about(read, cells):
    asked = read([["ID", "Year"], *([cell, 2008] for cell in cells)])
    assert animals(asked.answered(1)) == sorted(cells)
    assert all(len(name) == 2 for name in animals(asked.answered(0)))


def test_calf_of_a_group_is_given_to_no_animal(read):
    reading = read(
        'ID,Year,Calf,Sex\n"A1, A2",2008,Y,F\nA1,2009,Y,F\n"A2, A1",2010,N,\nA2,2011,N,M\n'
    )
    assert reading.sightings["calf"].tolist() == ["", "yes", "no", "", "no", "no"]
    assert reading.kinds() == {"said of a group": 1}


def test_group_with_a_column_for_each_animal(read):
    reading = read("Year,Whale 1,Whale 2,Whale 3\n2008,A,B,\n2009,B,C,A\n")
    assert (reading.size(), reading.kinds()) == ((3, 5), {})


def test_seventy_codes_are_one_question_for_all_files(read):
    codes = [
        f"{word}{'?' * doubt} {n}"
        for word in ("MOM", "escort")
        for n in range(18)
        for doubt in (0, 1)
    ]
    rows = [["ID", "Year", "Stage"], *([f"W{n}", 2008, code] for n, code in enumerate(codes))]
    asked = read({"a.csv": rows[:40], "b.csv": rows[:1] + rows[40:]})
    assert len(asked.questions()[0].meanings) == 72
    assert (asked.answered().sightings["calf"] == "yes").sum() == 18


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Group type", lambda calf, n: "MC" if calf or n % 5 == 0 else "single"),
        ("Notes", lambda calf, n: "calf nearby"),
    ],
)
def test_column_about_the_group_beside_a_full_calf_column_asks_nothing(read, header, cell):
    rows = [[f"W{a}", day, "NY"[calf], cell(calf, n)] for n, (a, day, calf) in enumerate(SIGHTINGS)]
    assert read([["ID", "Date", "Calf", header], *rows]).kinds() == {}


def test_real_stages_and_lists_of_mothers_ask_nothing(read):
    rows = [[f"W{a}", day, "mother" if calf else "adult"] for a, day, calf in SIGHTINGS]
    for kept in (rows, [row for row in rows if row[2] == "mother" or int(row[0][1:]) % 3 == 0]):
        assert read([["ID", "Date", "Stage"], *kept]).kinds() == {}


def test_record_numbers_beside_ids(read):
    rows = [[n, f"W{a}", day] for n, (a, day, _) in enumerate(SIGHTINGS)]
    clear = read([["ID", "Whale", "Date"], *rows])
    assert (clear.size(), "never repeat" in clear.ingested.sheets["note"][0]) == (
        (45, len(rows)),
        True,
    )
    assert read([["ID", "Fluke", "Date"], *rows]).answered().size() == (45, len(rows))


def test_date_of_entry_is_not_the_date(read):
    rows = [[f"W{a}", f"2020-01-{a % 28 + 1:02}", day] for a, day, _ in SIGHTINGS]
    for reading in (
        read([["ID", "Date (entered)", "Sighting date"], *rows]),
        read([["ID", "Date", "Sighting date"], *rows]).answered(),
        read({"2020.csv": [["ID", "When"], *(row[::2] for row in rows)]}).answered(),
    ):
        assert reading.sightings["season"].nunique() == 10


@pytest.mark.parametrize("form", ["01/%m/%y", "%d-%m-%y", "%d-%b-%y"])
def test_year_last_is_not_doubted(read, form):
    reading = read(
        [
            ["ID", "Date (GMT)"],
            *([n, day.strftime(form)] for n, (_, day, _) in enumerate(SIGHTINGS)),
        ]
    )
    assert (set(reading.sightings["season"]), reading.questions()) == (set(range(2008, 2018)), [])


def test_day_and_month_in_a_season_that_spans_new_year(read):
    sheets = {"2008-09": [["ID", "Date"], ["A", "20 Dec"], ["A", "15/1"]]}
    dates = read({"a.xlsx": sheets}, season={"start_month": 7}).sightings["date"]
    assert dates.tolist() == ["2008-12-20", "2009-01-15"]
    assert read("ID,Year,Date\nA,2008,July 13\n").values("date") == [("2008-07-13",)]


def test_year_of_export_completes_no_date(read):
    reading = read({"export 2020.csv": "ID,Date\nA,2008-07-13\nB,2011-07-13\nC,13 Jul\n"})
    assert (reading.size(), reading.kinds()) == ((2, 2), {"unreadable date": 1})


@pytest.mark.parametrize(
    ("text", "dates"),
    [
        ("ID,2012,,2013\n,7 Jun,21 Jul,11 Jun\nA,1,0,1\n", ["2012-06-07", "2013-06-11"]),
        ("ID,X2012.06.07,X2013.06.11\nA,1,1\n", ["2012-06-07", "2013-06-11"]),
        ("ID,06/07/2012,06/21/2013,Total\nA,x,x,2\n", ["2012-06-07", "2013-06-21"]),
    ],
)
def test_matrix_of_survey_dates(read, text, dates):
    reading = read(text)
    assert (reading.sightings["date"].tolist(), reading.kinds()) == (dates, {})


def test_numbered_occasions_need_their_first_season(read):
    text = "ID,1,2,3\nA,1,0,1\n"
    assert "years in full" in read(text).finding("missing column")["remedy"]
    files = [{"file": "a.csv", "season": 1995}]
    assert read(text, intake={"files": files}).values("season") == [(1995,), (1997,)]


def test_header_over_two_rows_tells_the_mothers_id_from_the_whales(read):
    reading = read("Whale,Mother,Sighting,Age\nID,ID,year,class\nK1,M1,2008,calf\n")
    assert reading.values("individual", "calf") == [("K1", ""), ("M1", "yes")]


def test_whale_with_a_name_like_a_total(read):
    assert read("ID,2008,2009\nSalt,1,0\nReef,0,1\nAll Black,1,0\nTotal Eclipse,0,1\n").size() == (
        4,
        4,
    )


@pytest.mark.parametrize(
    ("rows", "asks"),
    [
        (["NA,NA,1,0", "NA,1,0,1", "1,0,0,1"], False),
        (["1,,0,1", "0,1,,1", "1,0,0,1"], False),
        (["1,NA,NA,1", "NA,1,NA,1", "1,1,1,NA"], False),
        (["1,NA,0,1", "0,1,0,1", "1,0,1,1"], True),
        (["1,-,,1", ",1,,1", "1,,1,1"], True),
    ],
)
def test_gaps_in_a_matrix(read, rows, asks):
    reading = read(
        "ID,2008,2009,2010,2011\n" + "".join(f"W{n},{it}\n" for n, it in enumerate(rows))
    )
    cells = (reading.answered() if asks else reading).validated.unsurveyed.to_numpy().tolist()
    assert (cells, bool(reading.questions())) == ([["W0", 2009]] * asks, asks)


def test_notes_over_several_lines_are_no_swallowed_rows(read):
    text = 'ID,Date,Lat,Notes\nA1,2008-07-13,5,"calm, clear\nleft, right"\nA2,2008-07-13,5,\n'
    assert read(text).size() == (2, 2)


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        ("1", "0000", "0001"),
        ("91.1", "0.00", "91.10"),
        ("7", '"W"000', "W007"),
        ("812", "00\\-000", "00-812"),
        ("12345", "000", None),
        ("91.123", "0.00", None),
        ("1200", "#,##0", None),
        ("39642", "yyyy-mm-dd", None),
    ],
)
def test_number_formats(value, code, shown):
    assert as_shown(value, code) == shown


STYLED = [(1, "0000", False), (91.1, "0.0", False), (91.1, "0.00", False), (5, "General", True)]


def styled_xlsx(path):
    book = openpyxl.Workbook()
    book.active.append(["ID", "Year"])
    for row, (value, code, struck) in enumerate(STYLED, start=2):
        book.active.append([value, 2008])
        book.active.cell(row, 1).number_format = code
        book.active.cell(row, 1).font = openpyxl.styles.Font(strike=struck)
    hidden = book.create_sheet("Old")
    hidden.append(["ID", "Year"])
    hidden.sheet_state = "veryHidden"
    book.save(path)


def styled_xls(path):
    book = xlwt.Workbook()
    sheet, hidden = book.add_sheet("Data"), book.add_sheet("Old")
    hidden.visibility = 1
    for page in (sheet, hidden):
        page.write(0, 0, "ID")
        page.write(0, 1, "Year")
    for row, (value, code, struck) in enumerate(STYLED, start=1):
        sheet.write(row, 0, value, xlwt.easyxf(f"font: struck_out {struck}", num_format_str=code))
        sheet.write(row, 1, 2008)
    book.save(path)


def styled_ods(path):
    from odf import opendocument, style, table, text

    book = opendocument.OpenDocumentSpreadsheet()
    stroke, unseen = (
        style.Style(name="s", family="table-cell"),
        style.Style(name="h", family="table"),
    )
    stroke.addElement(style.TextProperties(textlinethroughstyle="solid"))
    unseen.addElement(style.TableProperties(display="false"))
    book.automaticstyles.addElement(stroke)
    book.automaticstyles.addElement(unseen)
    rows = [[value, 2008] for value, _, _ in STYLED]
    for page, body in (
        (table.Table(name="Data"), rows),
        (table.Table(name="Old", stylename=unseen), []),
    ):
        for index, values in enumerate([["ID", "Year"], *body]):
            page.addElement(row := table.TableRow())
            for at, value in enumerate(values):
                _, code, struck = STYLED[index - 1] if index and not at else (0, "General", False)
                kind = {"valuetype": "float", "value": value} if index else {"valuetype": "string"}
                row.addElement(
                    cell := table.TableCell(**kind, **{"stylename": stroke} if struck else {})
                )
                cell.addElement(text.P(text=as_shown(str(value), code) or str(value)))
        book.spreadsheet.addElement(page)
    book.save(path)


@pytest.mark.parametrize("save", [styled_xlsx, styled_xls, styled_ods])
def test_what_a_workbook_shows(read, tmp_path, save):
    save(path := tmp_path / f"a.{save.__name__.removeprefix('styled_')}")
    reading = read({path.name: path.read_bytes()})
    assert animals(reading) == ["0001", "5", "91.1", "91.10"]
    assert reading.finding("unclear reading")["row"] == 5
    assert reading.finding("hidden sheet")["sheet"] == "Old"


@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        ("<x:c t='e' r='B1'><x:v>#REF!</x:v></x:c>", "#REF!"),
        ('<x:c\n t = "e">\n<x:v>#N/A</x:v></x:c>', "#N/A"),
        ('<x:c r="B1" t="str"><x:f>A1</x:f></x:c>', "#FORMULA!"),
        ('<x:c r="B1" t="str"><x:f>""</x:f><x:v/></x:c>', ""),
    ],
)
def test_error_cells_in_any_spelling_of_xml(tmp_path, cell, shown):
    xml = (
        '<x:worksheet xmlns:x="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
        f'<x:sheetData><x:row r="1"><x:c r="A1"><x:v>1</x:v></x:c>{cell}'
        '<x:c r="C1"><x:v>1</x:v></x:c></x:row></x:sheetData></x:worksheet>'
    )
    with (
        zipfile.ZipFile(write(tmp_path / "a.xlsx", [["ID"]])) as plain,
        zipfile.ZipFile(tmp_path / "b.xlsx", "w") as changed,
    ):
        for name in plain.namelist():
            changed.writestr(name, xml if name.endswith("sheet1.xml") else plain.read(name))
    assert read_sheets(tmp_path / "b.xlsx")[0].row(0) == ["1", shown, "1"]


def test_id_that_became_a_date(read):
    assert animals(read("ID,Year\n3-08,2008\nMar-08,2009\n14-08,2009\n")) == ["14-08", "3-08"]
    rows = [["ID", "Year"], ["A1", 2008], [datetime.date(2020, 3, 1), 2009]]
    assert "of its own" in read({"a.xlsx": rows}).finding("ID became a date")["problem"]


@pytest.mark.parametrize(
    ("text", "catch"),
    [
        ("Year,Catch (east),Catch (west)\n1950,1,2\n1951,,4\n", 7),
        ("Year;East;West;Total\n1950;1;2;3\n1951;0;4;4\n", 7),
        ("Year,Catch,Males,Boats\n1950,3,2,9\n1951,4,1,9\n", 7),
        ("Year,Catch,Catch (pelagic)\n1950,1,2\n1951,0,4\n", None),
        ("Year,NZ,Aus,Both\n1950,1,2,3\n1951,0,4,4\n", 7),
        ("Year,Catch,Factory ships,Latin America\n1950,1,2,0\n1951,0,3,1\n", None),
        ("Year,Albany,Cloates\n1950,1,2\n1951,0,4\n", None),
    ],
)
def test_catch_columns(tmp_path, text, catch):
    path, headers = write(tmp_path / "a.csv", text), ()
    if catch is None:
        with pytest.raises(Unsettled) as asked:
            read_catches(path)
        headers = asked.value.question.answer(0)["growth_limits"]["catch_columns"]["a.csv"]
    assert sum(read_catches(path, headers).values()) == 7
