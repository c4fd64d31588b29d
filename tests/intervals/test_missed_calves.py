import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import new_zealand
from thesis_values import INTERVALS, to_digits
from tohora.intervals.missed_calves import (
    CORRECTIONS,
    correct_intervals,
    seasons_without_calf,
    split_interval,
)
from tohora.intervals.summary import mean_interval


@pytest.mark.parametrize("correction", CORRECTIONS)
def test_the_corrected_means_match_table_3_2(correction):
    mean = mean_interval(correct_intervals(new_zealand.intervals(), correction)["years"])
    assert (mean.n, mean.estimate, mean.lower, mean.upper) == to_digits(INTERVALS[correction], 4)


@pytest.mark.parametrize(
    ("years", "correction", "parts"),
    [
        (5, "likely", [5]),
        (6, "likely", [3, 3]),
        (7, "likely", [3, 4]),
        (9, "likely", [3, 3, 3]),
        (3, "short", [3]),
        (4, "short", [2, 2]),
        (5, "short", [2, 3]),
        (6, "short", [3, 3]),
        (6, "shortest", [2, 2, 2]),
    ],
)
def test_splits(years, correction, parts):
    assert split_interval(years, correction) == parts


def test_a_half_rounds_down():
    assert split_interval(5, "likely", cycle_length=2, min_interval=1) == [2, 3]
    assert split_interval(7, "likely", cycle_length=2, min_interval=1) == [2, 2, 3]


@given(st.integers(0, 30), st.sampled_from(CORRECTIONS), st.integers(1, 4), st.floats(0, 3))
def test_parts_are_even_and_possible_and_add_up(extra, correction, shortest, longer):
    parts = split_interval(shortest + extra, correction, shortest + longer, shortest)
    assert sum(parts) == shortest + extra
    assert shortest <= min(parts) >= max(parts) - 1


def test_a_split_is_flagged_only_where_she_was_seen_without_a_calf():
    sightings = pd.DataFrame(
        [("A", 2003, "no"), ("B", 2003, ""), ("A", 2006, "no"), ("A", 2006, "yes")],
        columns=["individual", "season", "calf"],
    )
    intervals = pd.DataFrame({"individual": ["A", "B"], "first": 2000, "second": 2006})
    parts = correct_intervals(intervals, "likely", 3, 2, seasons_without_calf(sightings))
    assert parts.query("contradicted")[["individual", "second"]].to_numpy().tolist() == [
        ["A", 2003]
    ]
