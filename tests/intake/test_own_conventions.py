"""One simulated catalogue under other separators, marks and languages, and with look-alikes."""

import datetime
import random
from itertools import groupby

import pytest

from intake.habits import simulate

SIGHTINGS = [it for it in simulate(3) if it[0] <= 24]
MARKS = {(animal, day.year): calf for animal, day, calf in SIGHTINGS}
ANIMALS, YEARS = (sorted(set(it)) for it in zip(*MARKS, strict=True))
NAMED = "W{:03}".format


def settled(reading, asks):
    """The reading after the suggested answer, which is needed only where `asks` says so."""
    assert len(reading.questions()) == asks
    reading = reading.answered() if asks else reading
    assert (reading.questions(), reading.kinds("error")) == ([], {})
    return reading


def seasons(reading):
    return set(reading.values("individual", "season"))


def calvings(reading):
    return {it[:2] for it in reading.values("individual", "season", "calf") if it[2] == "yes"}


def truth(name=NAMED, *, calves=False):
    return {(name(animal), year) for (animal, year), calf in MARKS.items() if calf or not calves}


def groups(name=NAMED):
    rng = random.Random(2)
    for day, seen in groupby(SIGHTINGS, lambda it: it[1]):
        names = [name(animal) for animal, _, _ in seen]
        rng.shuffle(names)
        while names:
            size = rng.randint(1, 4)
            yield day, names[:size]
            del names[:size]


def matrix(with_calf="C", alone=1, absent=0):
    marks = {True: with_calf, False: alone, None: absent}
    rows = ([NAMED(it), *(marks[MARKS.get((it, year))] for year in YEARS)] for it in ANIMALS)
    return [["ID", *YEARS], *rows]


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("1{:02}".format, "-".join),
        ("HW-{}".format, "-".join),
        (NAMED, " • ".join),
        (NAMED, "".join),
        (NAMED, str),
        (NAMED, lambda names: "".join(f"{it};" for it in names)),
    ],
)
def test_list_separator_is_found_from_the_ids(read, name, cell):
    rows = [[day, cell(names)] for day, names in groups(name)]
    assert seasons(settled(read([["Date", "ID"], *rows]), False)) == truth(name)


@pytest.mark.parametrize(
    "name",
    [
        lambda n: f"{n // 3 + 1}{('', '-1', '-2')[n % 3]}",
        lambda n: f"T{n // 3}{('', 'A', 'A1')[n % 3]}",
        lambda n: f"{n % 5 + 1}-{n // 5 + 1}",
        lambda n: f"{n}{'LR'[n % 2]}",
    ],
)
def test_ids_made_of_parts_stay_whole(read, name):
    reading = read([["ID", "Date"], *([name(animal), day] for animal, day, _ in SIGHTINGS)])
    assert seasons(settled(reading, False)) == truth(name)


@pytest.mark.parametrize(
    ("header", "cells"),
    [(["ID", "", "", ""], list), (["ID", "Associates"], lambda it: [it[0], "; ".join(it[1:])])],
)
def test_more_columns_of_ids(read, header, cells):
    asked = read([["Date", *header], *([day, *cells(names)] for day, names in groups())])
    reading = settled(asked, "Associates" in header)
    assert (seasons(reading), reading.size()[1], reading.kinds()) == (truth(), len(SIGHTINGS), {})
    if "Associates" in header:
        assert (asked.answered(1).size(), asked.answered(1).questions()) == (asked.size(), [])


def test_all_the_sheets_of_a_file_show_how_its_ids_are_written(read):
    rows = [[day, ":".join(names)] for day, names in groups()]
    few = [["Date", "ID"], ["2019-07-13", "W001:W002"], ["2019-07-13", "W003*"]]
    reading = read({"a.xlsx": {"Old": [["Date", "ID"], *rows], "New": few}})
    assert seasons(settled(reading, True)) == truth() | {(NAMED(n), 2019) for n in (1, 2, 3)}


def test_few_ids_like_a_mothers_calves_are_never_split_unasked(read):
    for mark, asks in (("-", False), ("/", True)):
        names = ["1", "2", *(f"{mother}{mark}{calf}" for mother in "12" for calf in "12")]
        reading = read([["ID", "Year"], *([name, 2008] for name in names)])
        assert (reading.size()[0], len(reading.questions())) == (6, asks)


@pytest.mark.parametrize("header", ["ID,Year,Lactating", "Ballena,Año,Cría\nID,,presente"])
def test_calf_column_of_a_small_file(read, header):
    reading = settled(read(f"{header}\nA,2008,1\nA,2009,0\n"), True)
    assert calvings(reading) == {("A", 2008)}


def test_columns_that_only_look_as_if_they_mattered(read):
    rng = random.Random(5)
    columns = {
        "Father": lambda animal, day: NAMED(animal % 9 + 1),
        "Square": lambda animal, day: NAMED(rng.randint(1, 20)),
        "Associates": lambda animal, day: " ".join(NAMED(a) for a, d, _ in SIGHTINGS if d == day),
        "Biopsy": lambda animal, day: rng.choice("YN"),
        "Sea": lambda animal, day: rng.choice(["dead calm", "choppy"]),
        "Processed": lambda animal, day: datetime.date(2020 + day.day % 3, 1, 13),
        "Years seen": lambda animal, day: "2001, 2002",
    }
    rows = [[NAMED(a), day, *(it(a, day) for it in columns.values())] for a, day, _ in SIGHTINGS]
    reading = read([["ID", "Date", *columns], *rows])
    assert (seasons(reading), reading.kinds()) == (truth(), {})


@pytest.mark.parametrize(
    ("endings", "calves"), [(("", " (with calf)"), True), (("", "*"), False), ("LR", False)]
)
def test_remark_after_an_id(read, endings, calves):
    asked = read([["ID", "Date"], *([NAMED(a) + endings[c], day] for a, day, c in SIGHTINGS)])
    reading = settled(asked, True)
    assert seasons(reading) == truth()
    assert calvings(reading) == (truth(calves=True) if calves else set())
    assert asked.answered(1).size() == asked.size()


@pytest.mark.parametrize(("mark", "asks"), [('- " -', False), ("igual", True), ("-", True)])
def test_own_ditto_marks(read, mark, asks):
    rows = [
        [mark if index else NAMED(animal), day]
        for animal, own in groupby(sorted(SIGHTINGS), lambda it: it[0])
        for index, (_, day, _) in enumerate(own)
    ]
    assert seasons(settled(read([["ID", "Date"], *rows]), asks)) == truth()


def test_summary_rows_under_any_label(read):
    header, *rows = matrix(1)
    halves = rows[:12], rows[12:]
    sums = [[sum(column) for column in list(zip(*half, strict=True))[1:]] for half in halves]
    blocks = [header, *halves[0], ["Hembras", *sums[0]], *halves[1], ["Machos", *sums[1]]]
    assert seasons(settled(read(blocks), False)) == truth()
    asked = read([*matrix(), ["Boat days", *range(11, 11 + len(YEARS))]])
    assert seasons(settled(asked, True)) == truth()
    assert asked.answered(1).size()[0] == len(ANIMALS) + 1
    assert read("ID,Year\nW1,2008\nTotal 2008,2008\n2008 Total,2008\n").size() == (1, 1)


@pytest.mark.parametrize("mark", ["x", 9, -1, "ns"])
def test_own_mark_for_a_site_without_a_survey(read, mark):
    header, *rows = matrix()
    rows = [[*row[:-2], mark, mark, "S"] for row in rows[:8]] + [[*row, "N"] for row in rows[8:]]
    reading = settled(read([[*header, "Area"], *rows]), True)
    gaps = {(row[0], year) for row in rows[:8] for year in YEARS[-2:]}
    assert seasons(reading) == truth() - gaps
    assert {*map(tuple, reading.validated.unsurveyed[["individual", "season"]].to_numpy())} == gaps


def test_sites_with_their_own_marks_for_seen(read):
    rows = [[*row, "S"] for row in matrix("x", "x")[1:9]] + [[*row, "N"] for row in matrix(1)[9:]]
    assert seasons(settled(read([["ID", *YEARS, "Area"], *rows]), False)) == truth()


@pytest.mark.parametrize("marks", [("Y", "N", ""), (1, 2, 0)])
def test_matrix_whose_first_mark_is_the_calf(read, marks):
    reading = settled(read(matrix(*marks)), True)
    assert (seasons(reading), calvings(reading)) == (truth(), truth(calves=True))


@pytest.mark.parametrize("header", ["Seen", "Det"])
def test_rows_for_absences(read, header):
    rows = [[NAMED(it), year, int((it, year) in MARKS)] for it in ANIMALS for year in YEARS]
    reading = settled(read([["ID", "Year", header], *rows]), True)
    assert seasons(reading) == truth()
    assert reading.fates()["rejected", "not seen"] == len(rows) - len(MARKS)


def test_years_seen_beside_calving_years(read):
    def listing(animal, wanted):
        return ", ".join(str(year) for year in YEARS if MARKS.get((animal, year)) in wanted)

    rows = [[NAMED(it), listing(it, (True, False)), listing(it, (True,))] for it in ANIMALS]
    reading = settled(read([["ID", "Years seen", "Calving years"], *rows]), False)
    assert reading.size()[1] == len(MARKS)
    assert (seasons(reading), calvings(reading)) == (truth(), truth(calves=True))


@pytest.mark.parametrize(("alive", "dead"), [("A", "D"), ("viva", "varada muerta")])
def test_own_codes_for_a_carcass(read, alive, dead):
    rows = [[NAMED(animal), day, alive] for animal, day, _ in SIGHTINGS]
    reading = settled(read([["ID", "Date", "Type"], *rows, ["W001", "2018-07-13", dead]]), True)
    assert (seasons(reading), reading.animals("death")) == (truth(), [("W001", 2018)])


def test_year_of_the_animal_beside_the_date_of_the_sighting(read):
    rows = [[NAMED(animal), 1980 + animal, day] for animal, day, _ in SIGHTINGS]
    assert seasons(settled(read([["ID", "Year", "Encountered"], *rows]), True)) == truth()


@pytest.mark.parametrize(("title", "asks"), [("Temporada {}", False), ("SRW{}", True)])
def test_sheets_with_a_year_in_their_names(read, title, asks):
    sheets = {title.format(year): [["ID", "Day", "Month"], ["A", 13, 7]] for year in (2008, 2011)}
    reading = settled(read({"a.xlsx": sheets}), asks)
    assert reading.values("date") == [("2008-07-13",), ("2011-07-13",)]


def test_headers_and_dates_in_other_languages(read):
    text = "ID,Day,Kalb\nA,13.VII.2008,ja\nA,13 lug 2009,nein\nA,2010年7月13日,nein\n"
    assert settled(read(text), True).values("date", "calf") == [
        ("2008-07-13", "yes"),
        ("2009-07-13", "no"),
        ("2010-07-13", "no"),
    ]
    reading = read("ID,Año 2008,,Año 2009,\n,Visto,Cría,Visto,Cría\nA,1,1,1,0\n")
    assert reading.values("season", "calf") == [(2008, "yes"), (2009, "no")]
