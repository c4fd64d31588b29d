import pytest

from tohora.recapture.reading.inp_remarks import read_remarks


@pytest.mark.parametrize(
    "text",
    [
        "Group 1: a, Group 2: b\nTime intervals: 1 2 1",
        "Grupo 1: a, Grupo 2: b\nIntervalos: 1 2 1",
        "Groupe 1 = a; groupe 2 = b\nintervalles = 1, 2, 1",
        "Gruppe 1: a Gruppe 2: b\nZeitintervalle: 1 2 1",
    ],
)
def test_groups_and_intervals_in_several_languages(text):
    remarks = read_remarks(text)
    assert (remarks.names, remarks.intervals) == (["a", "b"], [1, 2, 1])


@pytest.mark.parametrize("text", ["Intervalos: 6 12 6 meses", "Intervalos de tiempo: 6 12 6"])
def test_intervals_that_may_not_be_years_are_left_to_be_asked(text):
    remarks = read_remarks(text)
    assert (remarks.intervals, remarks.uneven) == ([], text)
