"""The marked share, the grades and a backlog, from exports as teams keep them."""

import datetime

import pytest

from intake.exports import Reading
from tohora.identification.assessment import assess

DAYS = [datetime.date(2020, 7, day) for day in range(1, 11)]


@pytest.fixture
def assessed(tmp_path):
    def of(exports, **config):
        reading = Reading(tmp_path, exports, **config)
        assert reading.kinds("error") == {}
        return assess(reading.sightings, reading.validated.unidentified)

    return of


def photographs(marked, unmarked, no_id=""):
    """Three marked animals and two unmarked, on each of ten days."""
    return [
        [f"D{(3 * at + n) % 17}" if n < 3 else no_id, day, marked if n < 3 else unmarked]
        for at, day in enumerate(DAYS)
        for n in range(5)
    ]


@pytest.mark.parametrize(
    ("header", "marked", "unmarked", "no_id"),
    [
        ("Distinctiveness", "marked", "unmarked", ""),
        ("Distinctiveness", "D1", "D3", "NA"),
        ("Distinctiveness", "D3", "D1", ""),
        ("Mark class", 4, 0, ""),
        ("Marked", "Y", "N", ""),
        ("Marked", 1, 0, ""),
        ("Distinctiveness", "high", "clean", "TEMP1"),
        ("Observer", "A", "A", "unmarked"),
    ],
)
def test_the_share_is_read_from_any_scale(assessed, header, marked, unmarked, no_id):
    rows = [[*row, n] for n, row in enumerate(photographs(marked, unmarked, no_id))]
    found = assessed([["ID", "Date", header, "Frame"], *rows])
    assert found.marked.estimate.estimate == pytest.approx(0.6)


def test_rows_with_no_id_for_another_reason_and_poor_ones_say_nothing_of_it(assessed):
    rows = [[*row, "good"] for row in photographs("D1", "D3")]
    rows += [
        ["", day, grade, quality]
        for day in DAYS
        for grade, quality in (("", "good"), ("D3", "poor"))
    ]
    assert assessed(
        [["ID", "Date", "Distinctiveness", "Quality"], *rows]
    ).marked.estimate.estimate == pytest.approx(0.6)


def test_without_a_grade_there_is_no_share(assessed):
    assert assessed([["ID", "Date", "Group size"], *photographs(5, 5)]).marked is None


def test_a_second_copy_of_a_file_changes_neither_the_share_nor_its_doubt(tmp_path):
    rows = [["ID", "Date", "Marked"], *photographs("Y", "N")]
    readings = (
        Reading(tmp_path / "a", rows),
        Reading(tmp_path / "b", {"a.csv": rows, "b.csv": rows}),
    )
    one, two = (assess(it.sightings, it.validated.unidentified).marked.estimate for it in readings)
    assert one == two


def test_a_filter_applies_to_the_unmarked_too(assessed):
    rows = [[*row, "Bay"] for row in photographs("Y", "N")] + [
        ["", day, "N", "Sea"] for day in DAYS
    ]
    found = assessed([["ID", "Date", "Marked", "Site"], *rows], filters={"location": "Bay"})
    assert found.marked.estimate.estimate == pytest.approx(0.6)


@pytest.mark.parametrize(
    "counts",
    [
        {"Group size": 5, "Marked": 3},
        {"Group size": 5, "No. unmarked": 2},
        {"Marked animals": 3, "Unmarked animals": 2},
        {"Unmarked": 2},
    ],
)
def test_the_counts_of_a_group_are_taken_once(assessed, counts):
    rows = [[*row[:2], *counts.values()] for row in photographs("", "") if row[0]]
    found = assessed([["ID", "Date", *counts], *rows]).marked
    assert (found.basis, found.estimate.estimate) == ("groups", pytest.approx(0.6))
    assert found.seasons["animals"].sum() == 50


def test_the_counts_may_have_a_file_of_their_own(assessed):
    sightings = [["ID", "Date"], *(row[:2] for row in photographs("", "") if row[0])]
    groups = [["Date", "Group size", "Number marked"], *([day, 8, 6] for day in DAYS)]
    assert assessed({"a.csv": sightings, "groups.csv": groups}).marked.estimate.estimate == 0.75


def test_counts_that_do_not_add_up_are_left_out_with_a_warning(tmp_path):
    rows = [["D1", day, 5, 3] for day in DAYS] + [["D2", "2020-08-01", 2, 9]]
    reading = Reading(tmp_path, [["ID", "Date", "Group size", "Marked"], *rows])
    assert reading.kinds() == {"unusable count of a group": 1}
    assert reading.validated.unidentified["animals"].sum() == 50


@pytest.mark.parametrize(
    ("good", "fair", "poor"),
    [
        ("Excellent", "fair", "Very poor"),
        ("G", "F", "P"),
        ("Q1", "Q2", "Q3"),
        (5, 3, 1),
        ("A", "B", "C"),
    ],
)
def test_the_poor_grade_is_found_on_any_scale(assessed, good, fair, poor):
    rows = [
        [f"D{(at + n) % 9}", day, grade]
        for at, day in enumerate(DAYS)
        for n, grade in enumerate([good, fair, fair])
    ]
    rows += [[f"X{at}", day, poor] for at, day in enumerate(DAYS)]
    found = assessed([["ID", "Date", "Photo quality"], *rows])
    assert (found.poor, found.without_poor) == ((str(poor),), True)
