"""A reading is tested against what it implies, and every file and column is accounted for."""

import datetime
import random
from pathlib import Path

import pytest

from intake.exports import Reading, write
from studies import tohora
from tohora.cli.own_tables import check_tables
from tohora.config.edit import combine
from tohora.config.root import Config
from tohora.deaths.causes import known_cause
from tohora.intake.study import Settings, read_study
from tohora.inventory import unread_files
from tohora.species import find_species

CASES = Path(__file__).with_name("cases")
MERGES = "action,individual,value,reason\n" + "".join(
    f"merge,X0{n},K0{n},One whale\n" for n in (15, 22, 44)
)


def files_of(case):
    return {path.name: path.read_bytes() for path in (CASES / case).iterdir()}


def survey(days=40, animals=60, seed=1):
    """Rows of an ID and a date, in which each animal is seen on a fifth of the days."""
    chance = random.Random(seed)
    return [
        [f"W{animal:03}", datetime.date(2010 + day // 5, 6, 13 + day % 5)]
        for day in range(days)
        for animal in range(animals)
        if chance.random() < 0.2
    ]


@pytest.mark.parametrize(
    ("case", "size"),
    [("revised-overlap", (86, 672)), ("serial-in-trip", (241, 354)), ("looked-for", (60, 305))],
)
def test_one_question_leads_to_the_right_size(read, case, size):
    reading = read(files_of(case))
    assert reading.kinds("error") == {"unclear reading": 1}
    answered = reading.answered()
    assert (answered.size(), answered.kinds("error")) == (size, {})


def test_after_a_merge_the_repeated_rows_count_once(read):
    reading = read(files_of("revised-overlap"), corrections=MERGES)
    assert (reading.size(), reading.kinds("error")) == ((86, 672), {})
    assert reading.fates()["merged", "revised in a newer export"] == 9


@pytest.mark.parametrize(("choice", "size"), [(1, (86, 672)), (2, (89, 681))])
def test_the_other_answers_about_a_revision(read, choice, size):
    answered = read(files_of("revised-overlap")).answered(choice)
    assert (answered.size(), answered.kinds("error")) == (size, {})


def test_a_revision_is_seen_in_bare_ids_and_dates_and_over_three_exports(read):
    rows = survey()
    before = [[name.replace("W007", "T1"), day] for name, day in rows]
    exports = {
        f"{name}.csv": [["ID", "Date"], *(row for row in own if row[1].year <= last)]
        for name, own, last in (("a", before, 2014), ("b", before, 2016), ("c", rows, 2017))
    }
    answered = read(exports).answered()
    assert answered.config["intake"]["merged_ids"] == {"T1": "W007"}
    assert answered.size() == (60, len(rows))


def test_two_teams_on_the_same_days_are_no_revision(read):
    exports = {f"{seed}.csv": [["ID", "Date"], *survey(seed=seed)] for seed in (1, 2)}
    assert not read(exports).questions()


@pytest.mark.parametrize(("case", "size"), [("ids-run-on", (60, 144)), ("darwin-core", (54, 198))])
def test_read_rightly_with_no_question(read, case, size):
    reading = read(files_of(case))
    assert (reading.size(), reading.kinds()) == (size, {})


def test_a_nameless_column_is_listed_and_can_be_named_though_another_has_its_letter(read):
    rows = [["ID", "Date", "D", ""], ["A1", "2010-06-13", "x", "B2"], ["B2", "2011-06-13", "y", ""]]
    columns = read(rows).ingested.columns
    assert columns[columns["field"] == ""]["letter"].tolist() == ["C", "D"]
    named = read(rows, intake={"columns": {"companions": "column D"}})
    assert (named.size(), named.kinds()) == ((2, 3), {})


@pytest.mark.parametrize("labels", [range(1, 99), "ABCDEFGHIJKLMNOPQRSTVWXYZ"])
def test_ids_that_count_each_days_animals_are_asked_about_with_no_sexes(read, labels):
    days = [day for _, day in survey()]
    rows = [[labels[days[:at].count(day)], day] for at, day in enumerate(days)]
    (question,) = read([["ID", "Date"], *rows]).questions()
    assert question.suggested is None


@pytest.mark.parametrize(
    ("header", "seen", "absent"),
    [
        ("Check", "ok", "zz"),
        ("Condition", "Alive", "Not located"),
        ("Obs", "1", "0"),
        ("R", "x", ""),
    ],
)
def test_a_column_that_would_explain_why_nobody_is_missed(read, header, seen, absent):
    chance = random.Random(2)
    rows = [
        [f"W{n}", f"{year}-06-13", seen if year == 2010 or chance.random() < 0.6 else absent]
        for n in range(30)
        for year in range(2010, 2016)
    ]
    answered = read([["ID", "Date", header], *rows]).answered()
    assert answered.size() == (30, sum(row[2] == seen for row in rows))


def test_graded_animals_that_all_have_ids_are_asked_about(read):
    reading = read(files_of("faint-marks"))
    (question,) = reading.questions()
    assert question.meanings == {"1": "unmarked", "2": "unmarked", "3": "marked", "4": "marked"}
    assert not reading.answered().questions()
    assert not read(files_of("faint-marks"), share_stated=True).questions()


@pytest.mark.parametrize(
    ("case", "held"),
    [
        ("surveys-as-years", "234 animals on 28 occasions"),
        ("numbered-occasions", "55 animals on 5 occasions from 1 to 5. Its rows give 110"),
        ("spaced-states", "200 animals on 10 occasions"),
    ],
)
def test_histories_are_asked_what_their_occasions_are(read, case, held):
    reading, given = read(files_of(case)), {"format_version": 1}
    _, (fault,) = check_tables(reading.folder, Config(**given), reading.ingested.histories)
    combine(given, fault.question.answer(0))
    contents, faults = check_tables(reading.folder, Config(**given), reading.ingested.histories)
    assert not faults
    assert held in "".join(contents.values())


@pytest.mark.parametrize(
    "words", ["Shark drumline", "Entrapment in ice", "Tag infection", "Rope swing", "Orca show"]
)
def test_a_known_word_in_a_longer_phrase_is_no_cause(words):
    assert known_cause(words) is None


@pytest.mark.parametrize(
    ("name", "species"),
    [
        ("Megaptera novaeangliae (Borowski, 1781)", "humpback whale"),
        ("Eubalaena australis Desmoulins, 1822", "southern right whale"),
        ("Tursiops truncatus gephyreus Lahille, 1908", "bottlenose dolphin"),
        ("Sousa chinensis (Osbeck, 1765)", "Sousa chinensis"),
        ("Southern right whale dolphin", "Southern right whale dolphin"),
    ],
)
def test_an_author_or_a_subspecies_leaves_the_species(name, species):
    assert find_species(name).name == species


@pytest.mark.parametrize("year", [2109, 1918, 20015])
@pytest.mark.parametrize(("table", "header"), [("calves", "Calves"), ("effort", "Days")])
def test_a_mistyped_year_in_a_table_of_seasons(read, table, header, year):
    rows = [["Year", header], [2015, 3], [2016, 4], [year, 5], [2017, 2]]
    reading = read([["ID", "Date"], *survey()], **{table: rows})
    assert reading.finding("bad value")["row"] == 4


def test_a_year_with_five_digits_is_no_serial_date(read):
    lives = [["ID", "Birth year"], ["W001", 1999], ["W002", 20015], ["W003", 2001]]
    reading = read([["ID", "Date"], *survey()], catalogue=lives)
    assert reading.animals("birth") == [("W001", 1999), ("W002", None), ("W003", 2001)]
    assert reading.finding("unreadable date")["value"] == "20015"


def test_every_file_and_column_that_is_not_read_is_named(tmp_path):
    strays = ["death.csv", "2019.xlsx", "sighting/a.csv", "README.md", "sightings/fin.jpg"]
    for name in strays:
        write(tmp_path / "data" / name, b"x")
    Reading(tmp_path, [["ID", "Date"], *survey(5)], effort=[["Year", "Boat"], [2010, "Kea"]])
    unread = unread_files(tmp_path, Config(format_version=1))
    meant = ["data/deaths.csv", "data/sightings/2019.xlsx", "data/sightings/a.csv", "", ""]
    assert unread == {f"data/{name}": it for name, it in zip(strays, meant, strict=True)}
    findings = read_study(tmp_path, Settings(), unread)[1].findings
    assert set(findings["file"]) == {*unread, "data/effort.csv"}
    assert (findings["severity"] == "warning").sum() == 3


def test_accents_in_a_code_page_are_shown_and_can_be_put_right(read):
    reading = read(files_of("place-in-two-code-pages"))
    finding = reading.finding("guessed code page")
    assert finding["value"] == "Kvarneriæ"
    assert "intake.encoding" in finding["remedy"]
    stated = read(files_of("place-in-two-code-pages"), intake={"encoding": "cp1250"})
    assert (set(stated.sightings["location"]), stated.kinds()) == ({"Kvarnerić"}, {})


def test_one_row_in_another_encoding_makes_no_new_animal(read):
    text = "ID,Date\nZoé,2010-06-13\nAnn,2010-06-13\n".encode() + "Zoé,2011-06-13".encode("cp1252")
    assert read({"a.csv": text}).kinds("error") == {"unclear reading": 1}


def test_wildbooks_sex_and_viewpoint(read):
    header = ["Name0.value", "Encounter.year", "IndividualSummary.sex", "Annotation0.ViewPoint"]
    reading = read([header, ["A1", 2010, "female", "left"], ["B2", 2011, "male", "right"]])
    assert reading.values("sex", "side") == [("female", "left"), ("male", "right")]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_an_overlong_cell_is_refused_by_its_place(read, suffix):
    rows = [["ID", "Date", "Notes"], ["A1", "2010-06-13", "n" * 30_000], ["B2", "2010-06-13", ""]]
    assert read({f"a.{suffix}": rows}).size() == (2, 2)
    rows[2][0] = "B2" * 16_000
    assert (
        "Cell A3 holds 32,000" in read({f"a.{suffix}": rows}).finding("unreadable file")["problem"]
    )


def daily_files(rows, header=("ID", "Date", "Sex")):
    days = sorted({row[1] for row in rows})
    return {
        f"trip-{n:02}.csv": [list(header), *(row for row in rows if row[1] == day)]
        for n, day in enumerate(days)
    }


def test_many_files_read_as_one_keep_their_own_rows(read, monkeypatch):
    files = daily_files([[*row, "F"] for row in survey()])
    files["trip-07.csv"] += [["", "2011-06-15", "F"], files["trip-03.csv"][1]]
    joined = read(files)
    monkeypatch.setattr("tohora.intake.layout.batches.MANY_FILES", 1000)
    apart = read(files)
    for table in ("sightings", "findings", "accounting"):
        ours, theirs = (getattr(it.validated, table).astype(str) for it in (joined, apart))
        assert ours.equals(theirs), table


def test_one_answer_settles_many_files(read):
    files = daily_files(
        [[*row, "x" * (row[0] > "W030")] for row in survey()], ("ID", "Date", "Baby")
    )
    answered = read(files).answered()
    assert [entry["file"] for entry in answered.config["intake"]["files"]] == ["trip-*.csv"]
    assert (answered.sightings["calf"] == "yes").any()


def test_many_files_have_one_summary(read):
    folder = read(daily_files([[*row, "F"] for row in survey()])).folder
    printed = tohora("check", folder / "data/sightings")
    assert printed.count("one row a sighting") == 1
    assert "and 39 more like it" in printed


def test_ids_that_differ_by_zeros_are_asked_about_where_they_are_many(read):
    rows = [[name.replace("W00", "W") if day.year > 2014 else name, day] for name, day in survey()]
    assert read([["ID", "Date"], *rows]).answered().size() == (60, len(rows))
