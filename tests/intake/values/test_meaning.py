"""What the records say: about calves, about duplicates, and in matrices."""

import pytest


@pytest.mark.parametrize(
    ("text", "calf"),
    [
        ("ID,Year\nA,2008\nB,2008\n", ["", ""]),
        ("ID,Year,Calf\nA,2008,\nB,2008,\n", ["", ""]),
        ("ID,Year,Calf\nA,2008,x\nB,2008,\nC,2008,NA\n", ["yes", "no", ""]),
        ("ID,Year,Calf\nA,2008,Y\nB,2008,\nC,2008,N\n", ["yes", "", "no"]),
        ("ID,Year,Calf name\nA,2008,Pip\nB,2008,\n", ["yes", "no"]),
        ("ID,Year,Mother\nA,2008,Y\nB,2008,N\n", ["yes", "no"]),
        ("ID,Year,Stage\nA,2008,adult\nB,2008,juvenile\n", ["", ""]),
        ("ID,2008,2009\nA,1,0\nB,0,1\n", ["", ""]),
        ("ID,2008,2009\nA,2,0\n", ["", ""]),
        ("ID,2008,2009\nA,C,0\nB,0,1\nC,C?,0\n", ["yes", "no", ""]),
    ],
)
def test_calf_is_no_only_where_the_source_says_so(read, text, calf):
    assert read(text).sightings["calf"].tolist() == calf


def test_calf_gives_its_mother_one_calving_traced_to_its_row(read):
    reading = read(
        "ID,Date,Age class,Mother,Photo\n"
        "K,2008-07-13,calf,m1,a\nK,2008-07-13,calf,M1,b\nK,2012-07-13,juvenile,M1,c\n"
        "unknown,2011-07-13,calf,M1,d\n"
    )
    hers = [row for row in reading.values("individual", "season", "calf", "row") if row[0] == "M1"]
    assert hers in ([("M1", 2008, "yes", row), ("M1", 2011, "yes", 5)] for row in (2, 3))
    assert (reading.fates(), reading.kinds()) == ({("kept", ""): 4}, {})


def test_mother_recorded_with_her_calf_is_not_added_again(read):
    reading = read("ID,Date,Calf,Age,Mother\nM,2008-07-13,Y,12,\nK,2008-07-13,N,0,M\n")
    assert reading.values("individual", "age_class", "row") == [("K", "calf", 3), ("M", "", 2)]


def test_mother_named_without_an_age_calves_only_in_the_first_season(read):
    reading = read("ID,Year,Mother\nK,2008,M\nK,2013,M\n")
    assert reading.values("individual", "season", "calf")[2:] == [("M", 2008, "yes")]
    assert reading.kinds() == {"taken as a calf": 1}


def test_only_rows_that_agree_in_every_cell_are_duplicates(read):
    reading = read(
        {
            "a.csv": "ID,Date,Lat\nA,2008-07-13 09:00,1.5\nA,2008-07-13 09:00,2.5\n"
            "A,2008-07-13 10:00,1.5\n",
            "b.csv": "lat;id;date\n1,5;a;13/7/2008 9:00:00\n1,5;B;13/7/2008\n",
        }
    )
    assert reading.fates() == {("kept", ""): 4, ("merged", "duplicate"): 1}
    assert "data/sightings/a.csv, row 2" in reading.finding("duplicate row")["problem"]


def test_matrix_keeps_the_column_of_each_record_and_ignores_totals(read):
    reading = read(
        "ID,Sex,Yr first seen,2008,2010,Total\nA,F,2005,2,0,2\nB,,2010,.,1,1\nC,M,,0,0,0\n"
        "Total,,,2,1,3\n"
    )
    assert reading.values("individual", "season", "sex", "row", "column") == [
        ("A", 2008, "female", 2, "2008"),
        ("A", 2008, "female", 2, "2008"),
        ("B", 2010, "", 3, "2010"),
    ]
    assert reading.fates() == {
        ("kept", ""): 2,
        ("rejected", "no sighting in the row"): 1,
        ("rejected", "total row"): 1,
    }


@pytest.mark.parametrize(
    "text",
    [
        "2008,2009\n1,0\n1,0\n1,1\n",
        "2008,2009\n1,0\n1,0\n1,1\n3,1\n",
        '"",2008,2009,total\n1,1,0,1\n2,1,0,1\n3,1,1,2\nTotal,3,1,4\n',
        "2008,2009\n1,0\n2008,2009\n1,0\n1,1\n",
    ],
)
def test_matrix_without_ids_has_an_animal_in_every_row(read, text):
    assert read(text).values("individual", "season") == [
        ("unnamed 1", 2008),
        ("unnamed 2", 2008),
        ("unnamed 3", 2008),
        ("unnamed 3", 2009),
    ]


def test_matrix_without_ids_beside_another_file_warns(read):
    reading = read({"a.csv": "2008,2009\n1,0\n", "b.csv": "ID,Year\nA,2008\n"})
    assert reading.kinds() == {"animals without IDs": 1}


def test_matrix_codes_and_unmatched_ids_can_be_configured(read):
    codes = {"matrix": {2: "with_calf", "B": "calf"}, "no_id": 0}
    reading = read("ID,2008,2011\nA,2,1\nK,B,0\n0,1,1\n", intake={"codes": codes})
    assert reading.values("individual", "calf", "age_class") == [
        ("A", "yes", ""),
        ("A", "no", ""),
        ("K", "no", "calf"),
    ]


def test_future_season_in_a_matrix_is_left_out(read):
    reading = read("ID,2008,2190\nA,1,1\nB,0,1\n")
    assert reading.values("individual", "season") == [("A", 2008)]
    assert reading.fates() == {("kept", ""): 1, ("rejected", "date in the future"): 1}


def test_ids_keep_their_zeros_and_marks(read):
    names = ["$a_1$", "007", "12E3", "7", "<b>x</b>", "=1+1"]
    assert read([["ID", "Year"], *([n, 2008] for n in names)]).values("individual") == [
        (name,) for name in names
    ]


def test_marks_between_thousands_are_no_decimals(read):
    reading = read("ID;Year\n1,000;2,000\n1000;2.001\n1;2 002\n")
    assert reading.values("individual", "season") == [("1", 2002), ("1000", 2000), ("1000", 2001)]


def test_two_matrix_columns_for_one_season_are_two_sightings(read):
    assert read("ID,2008,2008,2009*\nA,1,1,1\n").values("season") == [(2008,), (2008,), (2009,)]


def test_a_file_in_two_encodings_is_not_read_quietly(read):
    text = "ID,Year,Note\nĀā,2008,\x1b\nŌō,2008,".encode() + b"caf\xe9\n"
    reading = read(text)
    assert (reading.values("individual"), reading.kinds()) == ([], {"unreadable file": 1})


def test_date_beside_a_matrix_does_not_hide_its_seasons(read):
    assert read("ID,Date,2008,2009\nA,2020-01-01,1,C\n").values("season") == [(2008,), (2009,)]


def test_whale_named_like_a_header_is_a_whale(read):
    reading = read("ID,Date,Sex\nMum,2008-07-13,Female\n")
    assert (reading.values("individual"), reading.kinds()) == ([("Mum",)], {})
