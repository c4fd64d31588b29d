"""Kinds of file that were misread or refused: each simulated case, and others of its kind."""

import datetime
from pathlib import Path

import pytest

from tohora.cli.histories import load_encounters
from tohora.intervals.calvings import find_calvings, find_intervals
from tohora.recapture.estimates import estimate_rates
from tohora.recapture.fitted import fit_model

CASES = Path(__file__).with_name("cases")
DAYS = [datetime.date(year, 7, day) for year in range(2008, 2012) for day in (3, 14, 25)]
ROWS = [[f"W{(7 * at + n) % 20}", day] for at, day in enumerate(DAYS) for n in range(4)]


@pytest.fixture
def case(read):
    def reading(name, **config):
        files = {it.name: it.read_bytes() for it in (CASES / name).rglob("*.*")}
        files.pop("config.yaml", None)
        return read(files, catalogue=files.pop("catalogue.csv", None), **config)

    return reading


@pytest.mark.parametrize(
    ("name", "size", "kinds"),
    [
        ("notes-with-commas", (61, 198), {}),
        ("short-year-headers", (125, 381), {}),
        ("wildbook-obis", (68, 319), {}),
        ("wildbook-withheld", (71, 299), {"encounters withheld": 1}),
        ("placeholder-date", (174, 960), {"placeholder for a date": 14}),
    ],
)
def test_read_without_a_question(case, name, size, kinds):
    reading = case(name)
    assert (reading.size(), reading.kinds()) == (size, kinds)


def test_the_withheld_encounters_are_counted(case):
    assert (
        "left 412 encounters" in case("wildbook-withheld").finding("encounters withheld")["problem"]
    )


def test_a_bare_year_is_its_season_whatever_date_stands_for_it(case, read):
    seasons = case("wildbook-year-only", season={"start_month": 5}).sightings["season"]
    assert (seasons.min(), seasons.nunique()) == (2010, 10)
    bare = [["W90", "2009-01-01"], ["W91", "2010-01-01"]]
    reading = read([["ID", "Date"], *ROWS, *bare], season={"start_month": 5})
    assert reading.values("individual", "season", "date")[-2:] == [
        ("W90", 2009, ""),
        ("W91", 2010, ""),
    ]


@pytest.mark.parametrize(
    "date",
    [
        "1970-01-01",
        "31/12/1969",
        "1960-01-01",
        "1980-01-06",
        "2000-01-01",
        "1950-01-01",
        "1900-01-01",
        "1899-12-30",
        "1904-01-01",
        "0001-01-01",
        "1753-01-01",
        "9999-12-31",
        "0",
    ],
)
def test_a_placeholder_of_any_epoch_is_no_survey(read, date):
    reading = read([["ID", "Date"], *ROWS, *[[f"W{n}", date] for n in range(6)]])
    assert set(reading.sightings["season"]) == {2008, 2009, 2010, 2011}
    assert list(reading.kinds("warning").values()) == [6]


def test_a_date_that_only_looks_like_a_placeholder_is_kept(read):
    summer = [["W1", day] for day in ("1999-12-20", "2000-01-01", "2000-01-09", "2001-01-01")]
    assert read([["ID", "Date"], *ROWS, *summer]).values("date").count(("",)) == 0
    old = [["ID", "Date"], *ROWS, ["W1", "1970-01-01"]]
    assert read(old, intake={"confirmed": ["1970-01-01"]}).sightings["season"].min() == 1970


def test_a_placeholder_is_no_year_of_birth(read):
    born = [["W1", "1970-01-01"], ["W2", "2001-07-09"], ["W3", "2003-08-02"]]
    reading = read([["ID", "Date"], *ROWS], catalogue=[["ID", "Birth date"], *born])
    assert reading.animals("birth") == [("W1", None), ("W2", 2001), ("W3", 2003)]


def test_two_catalogues_with_the_same_numbers_are_asked_about_and_kept_apart(case):
    reading = case("two-catalogues-same-numbers")
    assert reading.kinds("error") == {"IDs used twice": 1}
    apart, together = reading.answered(), reading.answered(1)
    assert (apart.size(), apart.kinds()) == ((209, 1158), {})
    assert "north:54" in set(apart.sightings["individual"])
    assert (together.size()[0], together.kinds("error")) == (127, {})


@pytest.mark.parametrize(
    ("header", "north", "south", "asked"),
    [
        (["Site"], ["North"], ["South"], True),
        (["Site"], ["North"], ["north"], False),
        (["Lat", "Lon"], [-36.1, 174.2], [-46.5, 168.1], True),
        (["Site", "Lat", "Lon"], ["A", -36.1, 174.2], ["B", -36.2, 174.3], False),
    ],
)
def test_one_id_in_two_distant_places_on_one_day_is_evidence(read, header, north, south, asked):
    files = {
        name: [["ID", "Date", *header], *(row + place for row in ROWS)]
        for name, place in (("a.csv", north), ("b.csv", south))
    }
    assert ("IDs used twice" in read(files).kinds()) == asked


def test_each_team_s_yearly_files_stay_one_catalogue(read):
    def export(site, years, odd):
        rows = [it for it in ROWS if it[1].year in years]
        sexes = ["FM"[(int(it[0][1:]) + odd) % 2] for it in rows]
        return [
            ["ID", "Date", "Sex", "Site"],
            *([*a, b, site] for a, b in zip(rows, sexes, strict=True)),
        ]

    spans = {"early": (2008, 2009), "late": (2010, 2011)}
    teams = (("north", 0), ("south", 1))
    files = {
        f"{s}-{n}.csv": export(s, years, odd) for s, odd in teams for n, years in spans.items()
    }
    assert read(files).answered().size() == (40, 96)


@pytest.mark.parametrize(
    "note",
    [
        "One, two, three.\nFour, five, six, seven.\nEight, nine, ten.",
        "Met at 10:20; left; came back;\nthen; dived; for; long\tagain",
        'She said "calm", twice,\nW3, W4, W9 were near',
        "Long, " * 30_000 + "\nand longer, still, yes",
    ],
)
@pytest.mark.parametrize("at", [0, 2])
def test_a_valid_file_is_never_refused_for_its_notes(read, note, at):
    rows = [
        [*row[:at], note * (n % 3 == 2), *row[at:]]
        for n, row in enumerate(ROWS[: 48 if len(note) < 99 else 6])
    ]
    header = ["ID", "Date"]
    reading = read([[*header[:at], "Notes", *header[at:]], *rows])
    assert (len(reading.sightings), reading.kinds()) == (len(rows), {})


@pytest.mark.parametrize("name", ["histories.txt", "histories.csv", "histories.dat", "histories"])
def test_a_mark_file_is_known_by_its_content(read, tmp_path, name):
    content = (CASES / "mark-file-as-txt/histories.txt").read_bytes()
    (tmp_path / name).write_bytes(content)
    data = load_encounters(tmp_path / name, "", "", False)
    (phi, _) = estimate_rates(fit_model(data, "cjs phi(.) p(.)"))
    assert phi.estimate.estimate == pytest.approx(0.8325, abs=5e-5)
    assert read({name: content}).ingested.histories == [f"data/sightings/{name}"]


def test_a_table_is_known_by_its_content_too(read):
    assert read({"a.inp": "ID,Date\nW1,2008-07-03\nW1,2009-07-14\n"}).size() == (1, 2)
    histories = read([["id", "ch"], ["a", "1101"], ["b", "0110"]])
    assert (histories.shapes(), histories.kinds()) == (["histories"], {})
    assert read([["ID", "Date", "CH"], ["W1", "2008-07-03", "16"]]).size() == (1, 1)


@pytest.mark.parametrize("form", ["y{:02}", "Y_{:02}", "yr{:02}", "Year {:02}", "X{:02}", "'{:02}"])
def test_short_years_head_a_matrix_however_they_are_spelt(read, form):
    rows = [[form.format(year) for year in (98, 99, 0, 1)], [1, 0, 1, 1], [0, 1, 1, 0]]
    for step in (1, -1) if form[0].isalpha() else (1,):
        reading = read([row[::step] for row in rows])
        assert sorted(reading.sightings["season"]) == [1998, 1999, 2000, 2000, 2001]


@pytest.mark.parametrize("header", ["Sex", "Age class", "Sex/Age"])
@pytest.mark.parametrize(
    "codes",
    [
        ["Female-Juvenile", "Male-Adult", "Female-Calf", "Unknown-Adult"],
        ["Juvenile female", "adult male", "calf female", "Adult (unknown)"],
    ],
)
def test_a_code_with_two_facts_keeps_both(read, header, codes):
    reading = read(
        [["ID", "Date", header], *([f"W{n}", DAYS[0], it] for n, it in enumerate(codes))]
    )
    assert reading.values("sex", "age_class") == [
        *[("female", "juvenile"), ("male", "adult"), ("female", "calf"), ("", "adult")]
    ]
    assert reading.kinds() == {}


def test_female_and_calf_alone_may_be_a_mother_so_is_asked(read):
    rows = [["W1", DAYS[0], "Female/calf"], ["W2", DAYS[0], "Adult female"]]
    assert read([["ID", "Date", "Age class"], *rows]).kinds() == {"unknown code": 1}


@pytest.mark.parametrize(
    "header",
    [
        "Calf",
        "Calf ID",
        "Mother",
        "Age class",
        "Species",
        "Month",
        "Day",
        "Year",
        "Season",
        "Side",
        "Death year",
        "Birth year",
        "Status",
        "Calf sighted",
        "Reproductive role",
        "Unmarked",
    ],
)
def test_an_empty_column_gives_no_warning(read, header):
    reading = read([["ID", "Date", header], *([*row, ""] for row in ROWS)])
    assert (reading.size(), reading.kinds()) == ((20, 48), {})


def test_an_empty_date_column_gives_way_to_the_year(read):
    reading = read([["ID", "Date", "Year", "Note"], *([a, "", b.year, b] for a, b in ROWS)])
    assert (len(reading.sightings), reading.kinds("warning")) == (48, {})


def test_calf_ids_tell_calves_apart_and_a_catalogue_gives_calvings(case):
    named = case("calf-ids-a-year-apart", species="bottlenose dolphin")
    assert (named.calvings(), set(named.kinds())) == ((247, 3.0), {"calves too close together"})
    listed = case("catalogue-mothers")
    calvings = find_calvings(listed.sightings, animals=listed.validated.animals)
    assert len(calvings) == 229
    assert find_intervals(calvings)["years"].mean() == pytest.approx(3.634, abs=5e-4)


def test_the_rows_of_two_calves_are_two_calvings_of_their_mother(read):
    rows = [["C1", "2008-07-03", "calf", "M1", ""], ["C2", "2009-07-03", "calf", "M1", ""]]
    own = [["M1", day, "", "", "Y"] for _, day, *_ in rows]
    for more in ([], own):
        reading = read([["ID", "Date", "Age class", "Mother", "Calf"], *rows, *more])
        assert reading.intervals() == [("M1", 2008, 2009)]


def test_a_table_under_any_extension_is_read_but_not_a_backup(read):
    text = "ID,Date\nW1,2008-07-03\nW1,2009-07-14\n"
    assert read({"export.dat": text}).size() == (1, 2)
    reading = read({"a.csv": text, "a.bak": text + "W2,2009-07-14\n", "plot.R": "x <- 1\n"})
    assert (reading.size(), reading.kinds()) == ((1, 2), {"not read": 2})


def test_a_placeholder_in_three_columns_or_in_a_file_of_its_own(read):
    parts = [[name, day.year, day.month, day.day] for name, day in ROWS]
    reading = read([["ID", "Year", "Month", "Day"], *parts, ["W1", 1970, 1, 1]])
    assert (reading.size(), reading.kinds()) == ((20, 48), {"placeholder for a date": 1})
    reading = read(
        {"a.csv": [["ID", "Date"], *ROWS], "b.csv": [["ID", "Date"], ["W1", "1970-01-01"]]}
    )
    assert (reading.size(), reading.kinds()) == ((20, 48), {"placeholder for a date": 1})


def test_unknown_side_codes_are_asked_about_only_if_they_divide_the_ids(read):
    header = ["ID", "Date", "Side"]
    apart = [[f"W{n}", day, "ID"[n % 2]] for n in range(20) for day in DAYS[:4]]
    assert read([header, *apart]).kinds() == {"unknown code": 1}
    mixed = [[f"W{n}", day, "ID"[at % 2]] for n in range(20) for at, day in enumerate(DAYS[:4])]
    assert read([header, *mixed]).kinds() == {}
