import numpy as np
import pytest

from tohora.status.criteria import Runs, thresholds_met
from tohora.status.reading import read_thresholds

CATEGORIES = ("vulnerable", "endangered", "critically_endangered")


def steady(growth, mature=1e5, generation=20.0, before=1.0, seasons=0, ends=None, falling=True):
    """Runs that each change by one factor a year, after `seasons` of changing by `before`."""
    growth, years = np.atleast_1d(growth), np.arange(101)[:, None]
    ones, future = np.ones(growth.size), growth**years
    past = before ** np.arange(-seasons, 0.0)[:, None] * ones
    females = np.ones_like(future) * (years < (np.inf if ends is None else np.array(ends)))
    return thresholds_met(
        Runs(mature * ones, generation * ones, past, future, females, falling), read_thresholds()
    )


def worst(met, criterion):
    return [None, *(it for it in CATEGORIES if met[f"{criterion}_{it}"].all())][-1]


@pytest.mark.parametrize(
    ("left", "category"),
    [(0.71, None), (0.69, CATEGORIES[0]), (0.49, CATEGORIES[1]), (0.19, CATEGORIES[2])],
)
def test_a_reduction_is_over_three_generations_and_at_least_10_and_at_most_100_years(
    left, category
):
    for generation, years in [(20, 60), (2, 10), (50, 100)]:
        assert worst(steady(left ** (1 / years), generation=generation), "A3") == category


@pytest.mark.parametrize(
    ("mature", "category"), [(1000, None), (999, 0), (250, 0), (249, 1), (50, 1), (49, 2)]
)
def test_few_mature_animals_meet_d_whatever_their_growth(mature, category):
    met = steady(1.05, mature, falling=False)
    expected = None if category is None else CATEGORIES[category]
    assert worst(met, "D") == worst(met, "any") == expected
    assert worst(met, "C") is None


def test_right_whales_as_listed_in_2020_are_critically_endangered_by_any_decline():
    met = steady(0.999, mature=240, generation=35)
    assert [worst(met, it) for it in ("C2", "C1", "D", "A", "any")] == [
        CATEGORIES[2],
        None,
        CATEGORIES[1],
        None,
        CATEGORIES[2],
    ]


@pytest.mark.parametrize(
    ("mature", "fall", "years", "category"),
    [(9999, 0.1, 60, 0), (2499, 0.2, 40, 1), (249, 0.25, 20, 2)],
)
def test_c1_needs_both_the_number_and_the_fall(mature, fall, years, category):
    name = f"C1_{CATEGORIES[category]}"
    just, nearly = ((1 - fall + miss) ** (1 / years) for miss in (-0.001, 0.001))
    assert steady([just, nearly], mature)[name].tolist() == [True, False]
    assert not steady(just, mature + 1)[name].any()


def test_a_past_fall_counts_only_as_far_as_the_study_saw_it():
    short = steady(1.0, before=0.97, seasons=30)
    assert "A2_vulnerable" not in short
    assert (worst(short, "A3"), worst(short, "A4")) == (None, "endangered")
    assert worst(steady(1.0, before=0.97, seasons=60), "A2") == "critically_endangered"


def test_e_is_met_when_enough_runs_die_out_in_the_period():
    met = steady(np.ones(10), ends=[55, 99, *[np.inf] * 8])
    assert [met[f"E_{it}"].mean() for it in CATEGORIES] == [0.2, 0.2, 0.1]
    assert worst(met, "any") == "endangered"


def test_runs_that_drift_down_meet_no_criterion_of_decline_unless_the_trend_shows_one():
    met = steady(0.97, mature=240, ends=[50], falling=False)
    assert [worst(met, it) for it in ("C", "A", "any")] == [None, None, "endangered"]
    assert worst(met, "A3") == worst(met, "E") == "critically_endangered"
    assert worst(steady(1.0, before=0.97, seasons=60, falling=False), "A") == CATEGORIES[2]
