"""Sound records that would still give a wrong answer without a word."""

import pytest

from studies import tohora

NUMBERED = "ID,Date,Calf\n" + "".join(f"HW-{n},2008-07-13,N\n" for n in range(10))


def test_a_remark_among_numbered_ids_is_pointed_out(read):
    reading = read({"a.csv": NUMBERED + "poor photo,2008-07-13,Y\npoor photo,2011-07-13,Y\n"})
    assert reading.kinds() == {"ID unlike the others": 1}
    assert reading.finding("ID unlike the others")["value"] == "poor photo"


def test_a_catalogue_of_names_is_not(read):
    assert (
        read({"a.csv": "ID,Date\nSalt,2008-07-13\nReef,2008-07-13\nW1,2008-07-13\n"}).kinds() == {}
    )


@pytest.mark.parametrize(
    ("revised", "disagree"),
    [
        ("A,2008-07-13,N\n", True),
        ("A,2008-07-20,N\n", False),
        ("A,2008-07-13,N\nA,2008-08-01,Y\n", False),
    ],
)
def test_an_old_export_that_keeps_a_withdrawn_calf(read, revised, disagree):
    reading = read(
        {"old.csv": "ID,Date,Calf\nA,2008-07-13,Y\n", "new.csv": "ID,Date,Calf\n" + revised}
    )
    assert ("files disagree on a calf" in reading.kinds()) == disagree


def test_every_animal_in_one_season_points_to_the_id_and_the_date(read):
    rows = [[f"W{n}", f"{2000 + n % 5}-07-{day}"] for n in range(20) for day in (13, 14)]
    found = read([["ID", "Date"], *rows]).finding("no resightings")
    assert (found["column"], '"Date" may be' in found["problem"]) == ("ID", True)


def test_calf_column_without_a_calving(read):
    rows = [[f"W{n % 12}", 2000 + n // 12, "N"] for n in range(36)]
    assert (
        read([["ID", "Year", "With calf"], *rows]).finding("no calvings")["column"] == "With calf"
    )


@pytest.mark.parametrize(("name", "asks"), [("B7", False), ("9999", True)])
def test_id_seen_far_more_than_the_others(read, name, asks):
    rows = [[f"W{n % 12}", 2000 + n // 12, ""] for n in range(36)]
    reading = read([["ID", "Year", "Photo"], *rows, *([name, 2001, n] for n in range(40))])
    assert (
        reading.finding("unclear reading" if asks else "ID seen far more than others")["value"]
        == name
    )
    assert (reading.answered() if asks else reading).size() == ((12, 36) if asks else (13, 76))


def test_mothers_in_a_column_of_unknown_name(read):
    reading = read({"a.csv": "ID,Date,Role\nA,2008-07-13,Escort\nB,2008-07-13,Mother\n"})
    assert reading.answered().values("individual", "calf") == [("A", "no"), ("B", "yes")]


@pytest.mark.parametrize(
    ("value", "kinds"), [("no", {"correction changes nothing": 1}), ("yes", {})]
)
def test_a_correction_names_its_season_as_the_effort_file_does(read, value, kinds):
    corrections = (
        f"action,individual,season,field,value,reason\nchange,HW-4,2008/09,calf,{value},Seen\n"
    )
    assert read({"a.csv": NUMBERED}, corrections=corrections).kinds() == kinds


def test_fit_reads_a_studys_export_with_its_seasons(tmp_path):
    rows = [
        f"W{whale},{year + late}-{'01' if late else '12'}-15"
        for whale in range(60)
        for year in range(2010, 2015)
        if (whale >> (year - 2010)) & 1
        for late in [whale // 7 % 2]
    ]
    export = tmp_path / "data/sightings/all.csv"
    export.parent.mkdir(parents=True)
    export.write_text("\n".join(["ID,Date", *rows]))
    command = ("fit", export, "--model", "cjs phi(.) p(.)")
    alone = tohora(*command)
    assert ("6 occasions" in alone, "season cut in two" in alone) == (True, True)
    (tmp_path / "config").mkdir()
    (tmp_path / "config/config.yaml").write_text("format_version: 1\nseason: {start_month: 7}\n")
    assert "5 occasions" in tohora(*command)
