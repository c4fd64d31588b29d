"""The simulated files in cases/: each gives its right result, or the question that leads to it."""

from pathlib import Path

import pytest

from tohora.cli.histories import load_encounters
from tohora.errors import UserError
from tohora.growth_limits.reading.catch_tables import read_catches
from tohora.intake.questions import Unsettled
from tohora.recapture.estimates import estimate_rates
from tohora.recapture.fitted import fit_model
from tohora.recapture.from_sightings import build_encounters, evenly_surveyed

CASES = Path(__file__).with_name("cases")


def file_of(case):
    if case.startswith("habits/"):
        return CASES / case
    (path,) = (it for it in (CASES / case).rglob("*.*") if it.stem not in ("config", "effort"))
    return path


@pytest.fixture
def case(read):
    return lambda name, **config: read({file_of(name).name: file_of(name).read_bytes()}, **config)


def survival(case, model="cjs phi(.) p(.)", groups="", live_dead=None):
    data = load_encounters(file_of(case), "", groups, False, live_dead)
    levels = estimate_rates(fit_model(data, model, []), 1)
    return data, [level.estimate.estimate for level in levels if level.name == "phi"]


@pytest.mark.parametrize(
    ("name", "size", "kinds"),
    [
        ("id-lists", (80, 352), set()),
        ("date-matrix", (77, 402), set()),
        ("habits/totals-row-matrix.csv", (3, 9), set()),
        ("habits/ditto-id.csv", (2, 5), set()),
        ("habits/id-became-date.xlsx", (2, 4), {"ID became a date"}),
        ("habits/two-headers-split.xlsx", (3, 6), set()),
        ("habits/sheet-year-day-month.xlsx", (2, 6), set()),
        ("habits/two-headers-matrix.xlsx", (3, 9), set()),
        ("habits/two-digit-matrix.csv", (2, 6), set()),
    ],
)
def test_read_without_a_question(case, name, size, kinds):
    reading = case(name)
    assert (reading.size(), set(reading.kinds())) == (size, kinds)


@pytest.mark.parametrize(
    ("name", "intervals"),
    [
        ("ditto-id.csv", [("Pepper", 2009, 2014), ("Salt", 2008, 2011), ("Salt", 2011, 2014)]),
        ("two-headers-split.xlsx", [("W01", 2008, 2011), ("W01", 2011, 2014), ("W02", 2009, 2012)]),
        ("sheet-year-day-month.xlsx", [("W01", 2008, 2011)]),
        ("two-headers-matrix.xlsx", [("W01", 2008, 2011)]),
        ("two-digit-matrix.csv", [("W01", 1998, 2001)]),
    ],
)
def test_habits_keep_their_calvings(case, name, intervals):
    assert case(f"habits/{name}").intervals() == intervals


@pytest.mark.parametrize(
    "name", ["default-species", "effort-growth", "juveniles-in-adult-survival", "tiny-bottleneck"]
)
def test_sound_files_raise_no_question(case, name):
    reading = case(name)
    assert (reading.questions(), reading.kinds("error")) == ([], {})


@pytest.mark.parametrize(
    ("name", "calvings"),
    [
        ("event-codes", (94, 3.630)),
        ("event-codes-partial", (110, 3.375)),
        ("plain-codes", (137, 3.425)),
    ],
)
def test_codes_for_mothers_are_asked_about(case, name, calvings):
    asked = case(name)
    answered = asked.answered()
    assert (len(asked.kinds("error")), answered.kinds(), answered.calvings()) == (1, {}, calvings)


def test_two_may_be_a_count_after_all(case):
    asked = case("plain-codes")
    assert [asked.answered(choice).size()[1] for choice in (0, 1)] == [472, 609]


def test_unnamed_calves_count_and_doubtful_entries_are_reported(case):
    reading = case("calving-list-doubtful")
    assert reading.calvings() == (151, 3.121)
    assert reading.kinds() == {"doubtful calf": 6, "unreadable date": 10}


def test_stray_quotation_mark_is_named(case):
    problem = case("quoted-note").finding("unreadable file")["problem"]
    assert ("quotation mark" in problem, "line 68" in problem) == (True, True)


def test_data_in_the_first_row(case):
    asked = case("data-row-as-header")
    assert "Row 1 is data" in asked.finding("missing column")["problem"]
    named = {"columns": {"individual": "W000", "date": "2010-05-30"}}
    assert asked.answered().size() == case("data-row-as-header", intake=named).size() == (59, 226)


def test_wildbook_names_with_two_ids(case):
    asked = case("wildbook-one-name-many-ids")
    assert "22 names" in asked.finding("ambiguous column")["problem"]
    assert [asked.answered(choice).size()[0] for choice in (0, 1)] == [68, 90]
    assert asked.answered(1).kinds() == {}


def test_wildbook_latest_stage(case):
    asked = case("wildbook-last-stage")
    assert asked.finding("unclear reading")["column"] == "Encounter.lifeStage"
    assert (asked.answered().intervals(), asked.answered(1).kinds("error")) == ([], {})


@pytest.mark.parametrize(
    ("name", "seasons"),
    [
        ("sheet-year-contradicts-dates.xlsx", [2008, 2009, 2011]),
        ("two-digit-year-first.csv", [2012, 2013, 2015, 2016]),
    ],
)
def test_years_in_doubt(case, name, seasons):
    asked = case(f"habits/{name}")
    answered = asked.answered()
    assert len(asked.kinds("error")) == 1
    assert (sorted(set(answered.sightings["season"])), answered.kinds()) == (seasons, {})


@pytest.mark.parametrize(
    ("name", "words", "before", "after"),
    [
        ("struck-row.xlsx", "struck", (3, 7), (3, 6)),
        ("hidden-stale-copy.xlsx", "adds 1 record,", (4, 7), (3, 6)),
        ("id-first-row.xlsx", "first row of each", (3, 3), (3, 6)),
    ],
)
def test_doubts_about_many_of_the_records_are_questions(case, name, words, before, after):
    warned = case(f"habits/{name}")
    assert (warned.size(), warned.kinds("error")) == (before, {"unclear reading": 1})
    assert words in warned.finding("unclear reading")["problem"]
    assert (warned.answered().size(), warned.answered().kinds()) == (after, {})
    assert (warned.answered(1).size(), warned.answered(1).questions()) == (before, [])


@pytest.mark.parametrize(
    ("name", "options", "occasions", "phi"),
    [
        ("headerless-histories", {}, 8, [0.8456]),
        ("first-seen-column", {}, 8, [0.902]),
        ("carcass", {}, 10, [0.823]),
        ("inp-covariate-as-animals", {"groups": "all"}, 7, [0.8613]),
        ("inp-group-names", {"model": "cjs phi(sex) p(sex)"}, 8, [0.9067, 0.7935]),
        ("inp-intervals-comment", {}, 8, [0.9053]),
        ("ldld", {"live_dead": True}, 7, [0.794]),
    ],
)
def test_survival(name, options, occasions, phi):
    data, found = survival(name, **options)
    assert (len(data.occasions), found) == (occasions, pytest.approx(phi, abs=5e-4))


@pytest.mark.parametrize(
    ("name", "words"),
    [("inp-covariate-as-animals", "1 covariate: 84 animals"), ("ldld", "live-dead")],
)
def test_mark_files_that_ask(name, words):
    with pytest.raises(UserError, match=words):
        survival(name)


def test_site_that_was_not_surveyed(case):
    asked = case("matrix-not-surveyed-cells")
    assert '"Site"' in asked.finding("unclear reading")["problem"]
    assert asked.answered(1).validated.unsurveyed.empty
    read = asked.answered().validated
    assert {name[0] for name in read.unsurveyed["individual"]} == {"S"}
    assert set(read.unsurveyed["season"]) == set(range(2011, 2020)) - {2016}
    sightings, seasons, (note,) = evenly_surveyed(read.sightings, read.seasons, read.unsurveyed)
    assert ({name[0] for name in sightings["individual"]}, "95 animals" in note) == ({"N"}, True)
    fitted = fit_model(build_encounters(sightings, seasons), "cjs phi(.) p(.)", [])
    phi = estimate_rates(fitted, 1)[0].estimate
    assert abs(phi.estimate - 0.90) < phi.se


def test_catches_by_region():
    path = file_of("wide-catches")
    with pytest.raises(Unsettled) as asked:
        read_catches(path)
    answers = [it.config["growth_limits"]["catch_columns"] for it in asked.value.question.options]
    assert [sum(read_catches(path, it[path.name]).values()) for it in answers] == [8056, 1082]
