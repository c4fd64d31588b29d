from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tohora.calving_cycle import cycle
from tohora.calving_cycle.analysis import analyse
from tohora.calving_cycle.cautions import cautions
from tohora.calving_cycle.fits import fit_cycle
from tohora.calving_cycle.goodness import compare
from tohora.calving_cycle.records import CalvingRecords
from tohora.calving_cycle.selection import select_maximum, step_up
from tohora.errors import UnsupportedByData, UserError

PROBABILITIES = st.lists(st.floats(0.01, 1), min_size=1, max_size=7).map(
    lambda h: np.array(h) / sum(h)
)


def exact_records(probabilities, seasons=20, survival=0.97, growth=0.04, missed=()):
    """Pairs equal to their expected values, with 60 % of calvings recorded."""
    steps = np.arange(seasons)
    surveyed = ~np.isin(steps, missed)
    calvings = 60 * np.exp(growth * steps) * surveyed
    again = cycle.calving_again(np.array(probabilities, dtype=float), np.array(survival), seasons)
    pairs = np.triu(calvings[:, None] * again[steps - steps[:, None]] * 0.6 * surveyed, 1)
    return CalvingRecords(2000 + steps, surveyed, calvings, pairs)


def with_pairs(records, factor_at):
    return replace(records, pairs=records.pairs * factor_at(records.lags))


@pytest.mark.parametrize("kind", ["free", "trend", "joint"])
def test_gradient_and_likelihood_match_the_cell_by_cell_ones(south_africa, kind):
    fit = fit_cycle(south_africa, kind)
    model, point = fit.model, fit.fit.point * 0.97
    assert model.likelihood.gradient_error(point) < 1e-5
    cells = south_africa.lags >= 2
    observed, expected = south_africa.pairs[cells], model.expected_pairs(point)[cells]
    if kind == "joint":
        observed = np.append(observed, south_africa.known_ages.first_calvings)
        expected = np.append(expected, model.expected_first_calvings(point))
    assert model.loglik(point) == pytest.approx(observed @ np.log(expected) - expected.sum())


@pytest.mark.parametrize("kind", ["free", "trend"])
@pytest.mark.parametrize(
    ("probabilities", "shortest"),
    [
        ((0, 0.1, 0.7, 0.15, 0.05), 2),
        ((0.1, 0.6, 0.3, 0), 1),
        ((0, 0, 1, 0), 2),
        ((0, 0, 0.1, 0.2, 0.4, 0.2, 0.1), 3),
    ],
)
def test_exact_counts_give_back_the_rates(kind, probabilities, shortest):
    fit = fit_cycle(
        exact_records(probabilities, missed=(4, 11)), kind, len(probabilities), shortest
    )
    assert fit.model.probabilities(fit.fit.point) == pytest.approx(probabilities, abs=1e-4)
    assert fit.value("survival") == pytest.approx(0.97, abs=1e-5)
    assert fit.recording[[8, 11, 19]] == pytest.approx([0.6, 0, 0.6], abs=1e-3)


def test_pairs_closer_than_the_shortest_interval_have_no_terms(south_africa, free):
    yearlings = replace(south_africa, pairs=south_africa.pairs + np.eye(20, k=1))
    assert fit_cycle(yearlings, "free").loglik == pytest.approx(free.loglik)


def test_a_maximum_that_makes_a_seen_lag_impossible_is_left_out():
    selection = select_maximum(exact_records((0, 0, 0.5, 0.3, 0.2)), min_interval=3)
    assert (list(selection.fits), selection.chosen) == ([5, 6, 7], 5)


def test_stepping_stops_at_the_first_small_gain():
    assert step_up([4, 5, 6, 7], {4: 0, 5: 1.93, 6: 3.84, 7: 50}.get) == 5


def test_a_maximum_under_the_minimum_is_a_mistake(south_africa):
    with pytest.raises(UserError, match="max_interval is 2"):
        analyse(south_africa, min_interval=3, max_interval=2)


@pytest.mark.parametrize(
    ("seasons", "missed", "pairs", "enough"),
    [
        (10, [3, 5], 201, True),
        (10, [], 199, False),
        (9, [], 900, False),
        (10, [3, 5, 6], 900, False),
        (15, [3, 5], 101, True),
        (14, [], 101, False),
        (30, [], 99, False),
    ],
)
def test_threshold(seasons, missed, pairs, enough):
    records = exact_records((0, 0.1, 0.8, 0.1), seasons, missed=missed)
    records = replace(records, pairs=records.pairs * pairs / records.pairs.sum())
    if enough:
        assert analyse(records).why_no_joint.endswith("This study has 0.")
    else:
        with pytest.raises(
            UnsupportedByData, match=f"200 over 10 seasons.*This study has {pairs},"
        ):
            analyse(records)


def test_surveys_in_every_second_year_are_refused():
    with pytest.raises(UnsupportedByData, match="3 years apart"):
        analyse(exact_records((0, 0.03, 0.85, 0.08, 0.04), 30, missed=range(1, 30, 2)))


@given(PROBABILITIES)
def test_in_the_long_run_a_female_calves_once_a_mean_interval(probabilities):
    one = np.array(1.0)
    rate = 1 / cycle.mean_interval(probabilities, one)
    assert cycle.calving_again(probabilities, one, 2000)[-840:].mean() == pytest.approx(
        rate, rel=0.01
    )
    assert cycle.calving_rate(probabilities, np.array(0.9), np.log(0.9)) == pytest.approx(rate)


@given(PROBABILITIES, st.floats(0.5, 0.99), st.floats(0, 0.1))
def test_calving_rate_is_equation_a17(probabilities, survival, growth):
    z = survival * np.exp(-growth)
    expected = (1 - z) / (1 - probabilities @ z ** np.arange(1, probabilities.size + 1))
    assert cycle.calving_rate(probabilities, np.array(survival), np.array(growth)) == pytest.approx(
        expected
    )


def test_first_records_follow_simulated_females():
    generator = np.random.default_rng(0)
    probabilities, ages = np.array([0, 0.3, 0.7]), np.arange(3, 10)
    recording = np.array([1, 1, 1, 0.5, 0.2, 0, 1.4, 0.4, 0.3, 0.6])
    calved_by = np.array([0.4, 0.7, 1, 1, 1, 1, 1])
    size = 200_000
    born = generator.integers(3, size=size)
    age, first = generator.choice([3, 4, 5], size, p=[0.4, 0.3, 0.3]), np.zeros(size, dtype=int)
    for _ in range(4):
        probability = np.append(recording, np.zeros(20))[born + age]
        first = np.where((first == 0) & (generator.random(size) < probability), age, first)
        age = age + generator.choice([2, 3], size, p=[0.3, 0.7])
    marked = np.bincount(born, minlength=10).astype(float)
    expected = cycle.first_records(probabilities, recording, calved_by, ages, marked)
    assert (np.abs(np.bincount(first)[3:] - expected) < 4 * np.sqrt(expected)).all()


def test_classes_are_pooled_until_they_expect_five():
    fit = compare(np.arange(5), np.array([12, 1, 2, 9, 3]), np.array([10, 2, 4, 7, 1]), 1)
    assert (fit.statistic, fit.df) == (pytest.approx(4 / 10 + 9 / 6 + 16 / 8), 2)
    assert fit.p == pytest.approx(np.exp(-fit.statistic / 2))


@pytest.mark.parametrize(
    ("records", "caution"),
    [
        (exact_records((0, 0, 0.2, 0.1, 0.1, 0.2, 0.2, 0.1, 0.1), 30), "may be longer still"),
        (exact_records((0, 0.1, 0.5, 0.1, 0, 0, 0.3), 30), "7 fits better"),
        (exact_records((0, 0.1, 0.8, 0.1), survival=1.02), "boundary at 1"),
        (with_pairs(exact_records((0, 0.1, 0.8, 0.1)), lambda lags: 2), "above 1 in most seasons"),
        (
            with_pairs(exact_records((0, 0.1, 0.8, 0.1)), lambda lags: 1 + (lags == 9)),
            "fits the pairs of calvings poorly",
        ),
    ],
)
def test_cautions(records, caution):
    assert caution in " ".join(cautions(analyse(records)))
