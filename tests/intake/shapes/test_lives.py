"""Catalogues, carcasses, calf counts and the species column."""

from pathlib import Path

import pytest

from intake.exports import write
from tohora.hashes import hash_files
from tohora.intake.folder import find_side_file, side_file_names
from tohora.intake.study import Settings, read_files, read_study

CASES = Path(__file__).parents[1] / "cases"
SEEN = "ID,Year,Sex\nW1,2008,\nW1,2010,\nW2,2008,M\n"
EVENTS = ("birth", "death", "first_seen", "first_calving")


@pytest.mark.parametrize(
    "catalogue",
    [
        "ID,Birth year,Death year,First seen,First calving,Sex\nw 1,1990,2011,1995,2001,F\n",
        "Whale;Born;Died;Year first seen;Year of first calf;Gender\nW1;1990;2011;1995;2001;f\n",
        "ID,DOB,Date of death,First sighted,1st calving date,Sex\n"
        "W1,25/07/1990,03/04/2011,1995-08-01,1 Aug 2001,female\n",
        "ID,Year (birth),Year (death),Yr first seen,First calving year,Sex,Last seen\n"
        "W1,1990.0,2011,1995,2001,F,2010\n",
    ],
)
def test_catalogue_beside_sightings_adds_no_sighting(read, catalogue):
    for reading in (read({"a.csv": SEEN, "b.csv": catalogue}), read(SEEN, catalogue=catalogue)):
        assert reading.animals(*EVENTS, "sex") == [("W1", 1990, 2011, 1995, 2001, "female")]
        assert reading.values("season", "sex") == [
            (2008, "female"),
            (2010, "female"),
            (2008, "male"),
        ]
        assert (reading.kinds(), reading.validated.catalogue_only) == ({}, False)


@pytest.mark.parametrize("header", ["Year (birth)", "Birth year"])
def test_catalogue_alone_gives_its_births(read, header):
    reading = read((CASES / "life-table/census.csv").read_text().replace("Year (birth)", header))
    animals, gaps = reading.validated.animals, [b - a for _, a, b in reading.intervals()]
    assert (len(animals), reading.validated.catalogue_only, reading.kinds()) == (169, True, {})
    assert (reading.sightings["calf"] == "yes").sum() == 119
    assert sum(gaps) / len(gaps) == pytest.approx(5.107, abs=5e-4)
    assert sum(reading.fates().values()) == 169


def test_list_of_animals_without_sightings_or_births_stops(read):
    assert read("ID,Sex\nA,F\n").kinds() == {"missing column": 1}


def test_birth_in_a_list_of_calves_is_the_calving(read):
    reading = read("Mother,Calf ID,Birth year\nA,C01,2005\nA,C02,2008\n")
    assert (reading.intervals(), reading.animals()) == ([("A", 2005, 2008)], [])


def test_life_on_sighting_rows_makes_no_season(read):
    reading = read("ID,First seen,Born,Mother,Year\nA,1990,1989,M,2008\nB,2008,,,2009\n")
    assert reading.values("individual", "season") == [("A", 2008), ("B", 2008), ("B", 2009)]
    assert reading.animals("birth", "first_seen", "mother") == [
        ("A", 1989, 1990, "M"),
        ("B", None, 2008, ""),
    ]


@pytest.mark.parametrize(
    ("header", "alive", "dead"),
    [
        ("Encounter.livingStatus", "alive", "dead"),
        ("Dead?", "N", "Y"),
        ("Alive", "1", "0"),
        ("Dead/alive", "A", "D"),
        ("Condition", "thin", "Carcass"),
        ("Obs", "", "dead"),
    ],
)
def test_carcass_is_a_death_and_no_sighting(read, header, alive, dead):
    reading = read(f"ID,Year,{header}\nA,2008,{alive}\nA,2010,{dead}\nB,2009,{dead}\n")
    assert reading.values("individual", "season") == [("A", 2008)]
    assert reading.animals("death") == [("A", 2010), ("B", 2009)]
    assert (reading.fates(), reading.kinds()) == ({("kept", ""): 1, ("kept", "found dead"): 2}, {})


def test_fate_copied_to_every_row_is_no_carcass(read):
    reading = read("ID,Year,Status\nA,2004,dead\nA,2008,dead\nB,2008,alive\n")
    assert (len(reading.sightings), reading.kinds()) == (3, {"death without a year": 1})


@pytest.mark.parametrize(
    ("row", "kind", "left"),
    [
        ("W1,2000,2009,,", "sighting after death", (2000, None, None, None)),
        ("W1,2009,,,", "life events disagree", (None, None, None, None)),
        ("W1,2000,,2009,", "life events disagree", (2000, None, None, None)),
        ("W1,2000,,,2000", "life events disagree", (2000, None, None, None)),
        ("W1,2000,,,\nW1,2001,2012,,", "life events disagree", (None, 2012, None, None)),
        ("W1,c. 2000,2010,,", "unreadable date", (None, 2010, None, None)),
    ],
)
def test_contradicted_fact_is_reported_and_unknown(read, row, kind, left):
    reading = read(SEEN, catalogue=f"ID,Birth,Death,First seen,First calving\n{row}\n")
    assert (reading.animals(*EVENTS), set(reading.kinds())) == ([("W1", *left)], {kind})


def test_sex_that_a_sighting_contradicts_is_unknown(read):
    reading = read(SEEN, catalogue="ID,Sex\nW2,F\n")
    assert (reading.animals("sex"), reading.kinds()) == ([("W2", "")], {"two sexes": 1})
    assert set(reading.sightings["sex"]) == {""}


def test_corrections_reach_the_catalogue(read):
    reading = read(
        SEEN,
        catalogue="ID,Birth,Death,Mother\nOld,1990,,\nK,2008,2012,Old\nGone,1991,,\n",
        corrections="action,ID,season,value,reason\nmerge,Old,,W1,a\ndrop,Gone,,,b\ndrop,K,2012,,c\n",
    )
    assert reading.animals("birth", "death", "mother") == [
        ("K", 2008, None, "W1"),
        ("W1", 1990, None, ""),
    ]


def test_calf_counts_are_read_in_either_folder(read):
    text = "Year,Tot.Calves,Known.Losses\n2008,6,1\n2009,,\n2010,0,0\nTotal,6,1\n"
    for reading in (read(SEEN, calves=text), read({"a.csv": SEEN, "noaa.csv": text})):
        assert reading.validated.calf_counts.to_numpy().tolist() == [[2008, 6, 2], [2010, 0, 4]]
        assert reading.kinds() == {}


@pytest.mark.parametrize(
    "text", ["year,count\n2008,some\n", "year,count\n2008,1\n2008,2\n", "ID,Year\nA,2008\n"]
)
def test_faulty_calf_counts_stop(read, text):
    errors = read(SEEN, calves=text).findings.query("severity == 'error'")
    assert errors["file"].tolist() == ["data/calves.csv"]


def test_species_column(read):
    one = "ID,Year,Species\nA,2008,Minke whale\nB,2008,minke  whale\nC,2008,\n"
    assert read(one).validated.species.lower() == "minke whale"
    assert read(SEEN).validated.species == ""
    two = one + "D,2008,Sei whale\n"
    assert "filters.species" in read(two).finding("species")["remedy"]
    chosen = read(two, filters={"species": "sei whale", "keep_unrecorded": False})
    assert (chosen.values("individual"), chosen.validated.species) == ([("D",)], "Sei whale")


@pytest.mark.parametrize(
    ("first", "second", "found"),
    [
        ("eastern gray whale", "E. robustus", "gray whale"),
        ("Western gray whale", "Sakhalin gray whale", "western gray whale"),
        ("Western gray whale", "gray whale", "western gray whale"),
    ],
)
def test_the_populations_of_a_species_are_one_species(read, first, second, found):
    text = f"ID,Year,Species\nA,2008,{first}\nB,2008,{second}\n"
    for name in ("gray whale", "western gray whale"):
        for config in ({}, {"species": name}, {"filters": {"species": name}}):
            reading = read(text, **config)
            assert (reading.size(), reading.kinds()) == ((2, 2), {})
            assert reading.validated.species == found


def test_side_file_in_capitals_is_read_and_hashed_under_its_own_name(tmp_path):
    write(tmp_path / "data/Sightings/a.csv", SEEN)
    effort = write(tmp_path / "data/Effort.CSV", "season,days\n2008,3\n2009,4\n2010,5\n")
    assert find_side_file(tmp_path, "effort") == effort
    assert read_study(tmp_path, Settings())[1].seasons["effort"].tolist() == [3, 4, 5]
    declared = ["data/sightings", *side_file_names("effort")]
    assert hash_files(tmp_path, declared) == hash_files(tmp_path, ["data"])


def test_north_atlantic_catalogue(outside):
    names = ("sightings", "catalogue", "calves")
    _, read = read_files([outside / "north-atlantic" / f"{it}.csv" for it in names], Settings())
    assert (len(read.sightings), len(read.animals), len(read.calf_counts)) == (10_564, 761, 46)
    assert read.animals["sex"].value_counts().to_dict() == {"male": 390, "female": 331, "": 40}
    assert read.findings.empty
