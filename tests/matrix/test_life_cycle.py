import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

import new_zealand
import thesis_values as expected
from thesis_values import to_digits
from tohora.matrix.eigen import analyse
from tohora.matrix.life_cycle import (
    LIFE_CYCLES,
    VitalRates,
    fertility_matrix,
    growth_rate,
    projection_matrix,
)
from tohora.matrix.lifetime import lifetime
from tohora.matrix.transient import convergence, extreme_starts, years_to_settle
from tohora.matrix.transition import LifeHistory, transition_at, vital_rates

rate = st.sampled_from([0.0, 1.0]) | st.floats(0.01, 1)
cycles = st.sampled_from(LIFE_CYCLES)


@pytest.mark.parametrize("cycle", LIFE_CYCLES)
def test_lambda_and_gamma(cycle):
    rates = new_zealand.model(cycle).rates()
    assert growth_rate(rates, cycle) == to_digits(expected.LAMBDA[cycle], 6)
    assert rates.transition == to_digits(expected.TRANSITION[cycle], 6)


@pytest.mark.parametrize(("cycle", "age"), [("published", 9.67), ("age_consistent", 7.67)])
def test_the_published_cycle_delays_the_first_calf_by_two_years(cycle, age):
    def balance(x):
        return x**age - 0.98 * x ** (age - 1) - 0.5 * 28 / 88 * 0.914 * 0.98 ** (age - 1)

    growth = growth_rate(new_zealand.model(cycle).rates(), cycle)
    assert growth == pytest.approx(brentq(balance, 1, 2), abs=1e-10)


@pytest.mark.parametrize(("correction", "growth"), expected.LAMBDA_BY_INTERVAL.items())
def test_lambda_under_each_correction(correction, growth):
    model = new_zealand.model(calving_interval=88 / expected.INTERVALS[correction][0])
    assert growth_rate(model.rates()) == to_digits(growth, 5)


def test_the_long_run():
    rates = new_zealand.model().rates()
    matrix = projection_matrix(rates)
    found, life = analyse(matrix), lifetime(matrix, fertility_matrix(rates))
    assert found.stable_stage == to_digits(list(expected.STABLE.values()), 4)
    assert found.damping_ratio == to_digits(expected.DAMPING, 5)
    assert life.net_reproductive_rate == to_digits(expected.R0, 4)
    assert life.generation_time == to_digits(expected.GENERATION, 2)
    assert life.life_expectancy == pytest.approx([1 + 0.914 * 50, 50, 50])


def test_years_to_settle():
    table = convergence(projection_matrix(new_zealand.model().rates()), extreme_starts(), 100)
    for start, years in expected.SETTLING.items():
        assert years_to_settle(table.loc[table["start"] == start, "delta"].to_numpy()) == years
    assert years_to_settle(np.array([0.001, 0.2])) is None


def test_the_other_transition_methods():
    history, q = new_zealand.model().history, 0.98 / 1.05
    assert vital_rates(history, method="geometric").transition == 1 / 7.67
    fixed = vital_rates(history, method="fixed_lambda").transition
    assert fixed == pytest.approx((q**7.67 - q**6.67) / (q**7.67 - 1))


def test_the_gamma_in_the_thesis_text_is_that_of_age_7_74():
    """The thesis cuts digits off rather than rounding: it prints 0.100257 as 0.1002."""
    assert 0.0991 <= new_zealand.model(age_at_first_reproduction=7.74).rates().transition < 0.0992


@pytest.mark.parametrize("growth", [0.98, 0.98 + 1e-13, 0.98 - 1e-13])
def test_gamma_has_its_limit_where_survival_equals_lambda(growth):
    assert transition_at(0.98, growth, 8) == pytest.approx(1 / 8, abs=1e-11)


@given(st.builds(VitalRates, rate, rate, rate, rate, rate), cycles)
def test_the_quick_root_is_the_dominant_eigenvalue(rates, cycle):
    slow = analyse(projection_matrix(rates, cycle)).growth
    assert growth_rate(rates, cycle) == pytest.approx(slow, abs=1e-7)


@given(st.builds(LifeHistory, *[st.floats(0.2, 1)] * 3, st.floats(2, 40), st.floats(1, 20)), cycles)
def test_the_iterative_gamma_agrees_with_its_own_lambda(history, cycle):
    rates = vital_rates(history, cycle)
    years = history.age_at_first_reproduction - (cycle == "age_consistent")
    again = transition_at(history.juvenile_survival, growth_rate(rates, cycle), years)
    assert rates.transition == pytest.approx(again, rel=1e-6)
