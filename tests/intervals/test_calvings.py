import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import new_zealand
from thesis_values import CUMULATIVE, INTERVALS, to_digits
from tohora.errors import UnsupportedByData
from tohora.intervals.calvings import find_calvings, find_intervals
from tohora.intervals.summary import cumulative_means, mean_interval
from tohora.species import Biology, find_species


def seen(*rows, columns=("individual", "season", "calf")):
    return pd.DataFrame(rows, columns=list(columns))


def test_the_observed_mean_matches_table_3_2():
    mean = mean_interval(new_zealand.intervals()["years"])
    assert (mean.n, mean.estimate, mean.lower, mean.upper) == to_digits(INTERVALS["observed"], 4)


def test_the_cumulative_means_match_table_3_2():
    table = cumulative_means(new_zealand.intervals(), new_zealand.SEASONS).set_index("season")
    assert list(table.index) == [2010, 2011, 2012]
    for season, expected in CUMULATIVE.items():
        assert tuple(table.loc[season, ["n", "estimate"]]) == to_digits(expected, 3)


@pytest.mark.parametrize(("min_interval", "years"), [(2, [2, 3]), (1, [1, 1, 3])])
def test_a_calf_seen_again_as_a_yearling_is_no_calving(min_interval, years):
    records = seen(*[("A", season, "yes") for season in (2008, 2008, 2009, 2010, 2013)])
    calvings = find_calvings(records, min_interval)
    assert list(find_intervals(calvings)["years"]) == years
    assert list(calvings.query("yearling")["season"]) == ([2009] if min_interval == 2 else [])


def test_neither_a_male_nor_a_calf_calves():
    records = seen(
        ("bull", 2008, "yes", "", ""),
        ("bull", 2011, "no", "male", ""),
        ("calf", 2008, "yes", "", "calf"),
        ("cow", 2008, "yes", "female", ""),
        columns=("individual", "season", "calf", "sex", "age_class"),
    )
    assert list(find_calvings(records)["individual"]) == ["cow"]


def test_no_interval_is_a_reason_and_one_has_no_limits():
    with pytest.raises(UnsupportedByData, match="two calves"):
        mean_interval(find_intervals(find_calvings(seen(("A", 2008, "yes"))))["years"])
    assert mean_interval([3]).lower is None


@given(st.randoms(use_true_random=False))
def test_row_order_changes_nothing(random):
    shuffled = new_zealand.sightings().sample(frac=1, random_state=random.randrange(2**32))
    assert find_intervals(find_calvings(shuffled)).equals(new_zealand.intervals())


def histories(*texts):
    """C is with a calf, a lower-case letter with the calf of that ID, and - without one."""
    rows = [
        (f"F{female}", 2000 + at, "no" if mark == "-" else "yes", mark * mark.islower())
        for female, text in enumerate(texts)
        for at, mark in enumerate(text)
        if mark != "."
    ]
    return pd.DataFrame(rows, columns=["individual", "season", "calf", "calf_id"])


def births(rows, usual_stay=1):
    found = find_calvings(rows, 2, usual_stay).query("not yearling and individual == 'F0'")
    return (found["season"] - 2000).tolist()


@pytest.mark.parametrize(
    ("text", "usual_stay", "seasons"),
    [
        ("ab..c", 1, [0, 1, 4]),
        ("aaaaab", 1, [0, 5]),
        ("aC.C", 1, [0, 3]),
        ("CCC-CCCCCC", 3, [0, 4, 7]),
        ("CC.CCC-C-C", 3, [0, 3, 7, 9]),
        ("C.C-C..C", 3, [0, 2, 4, 7]),
    ],
)
def test_one_calf_is_one_calving_however_long_it_stays(text, usual_stay, seasons):
    assert births(histories(text), usual_stay) == seasons


def test_humpbacks_that_calve_in_successive_years_keep_every_calving():
    humpback, rows = find_species("humpback"), histories(*["-CC-CC-"] * 12)
    found = find_calvings(rows, humpback.min_interval, humpback.usual_stay)
    assert not found["yearling"].any()
    unknown = Biology()
    assert find_calvings(rows, unknown.min_interval, unknown.usual_stay)["yearling"].sum() == 24


def test_calves_that_follow_one_another_are_not_one_that_outstays_its_species():
    assert births(histories(*["-CCCCCCCCC"] * 12), usual_stay=3) == [1, 4, 7]
    assert births(histories(*["-CCCC-CCCC"] * 12), usual_stay=3) == [1, 6]


def test_many_mothers_show_for_how_long_calves_stay_whatever_the_species():
    assert births(histories(*["-CCCC-CCCC-"] * 12)) == [1, 6]
    assert births(histories(*["-C-C.C-"] * 12), usual_stay=3) == [1, 3, 5]
