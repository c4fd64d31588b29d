import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tohora.errors import UnsupportedByData, UserError
from tohora.growth_limits.balance import maximum_lambda
from tohora.growth_limits.life_history import LifeHistory
from tohora.growth_limits.recovery import Variant, project, solve_recovery

REFERENCE = LifeHistory(5, 5, 0.1, 0.5, 0.03, 0.03)
EVERYTHING = LifeHistory(5, 9.5, 0.15, 0.5, 0.02, 0.03, mu=3, m_old_extra=0.02, a2=30, a3=40)
YEARS = np.arange(1900, 2001)


@given(st.floats(10, 1e6), st.sampled_from([REFERENCE, EVERYTHING]))
def test_without_catches_the_population_stays_at_capacity(capacity, life):
    abundance = project(Variant(life, 4, 2000, 1), {}, np.array([capacity]), YEARS)
    np.testing.assert_allclose(abundance, capacity, rtol=1e-10)


def test_without_catches_the_capacity_is_the_target():
    assert solve_recovery(Variant(REFERENCE, 4, 1999, 5000), {1900: 0}).capacity == pytest.approx(
        5000
    )


def test_a_tiny_population_grows_at_the_maximum_rate():
    variant = Variant(EVERYTHING, 1, 2000, 1, k_multiplier=100, k_change=(1900, 1901))
    abundance = project(variant, {1900: 0.99}, np.array([1.0]), np.arange(1900, 1951))[0]
    assert math.log(abundance[-1] / abundance[-2]) == pytest.approx(
        EVERYTHING.maximum_growth_rate(), abs=5e-4
    )


def test_a_known_capacity_is_found_again():
    catches = dict.fromkeys(range(1920, 1950), 500)
    truth = project(Variant(EVERYTHING, 3, 1960, 1), catches, np.array([9000.0]), YEARS)[0]
    found = solve_recovery(Variant(EVERYTHING, 3, 1960, truth[60]), catches, 1900, 2000)
    assert found.capacity == pytest.approx(9000, rel=1e-7)
    np.testing.assert_allclose(found.abundance, truth, rtol=1e-6)


def test_capacity_changes_from_its_own_year_even_before_the_first_catch():
    variant = Variant(REFERENCE, 4, 1999, 5000, k_multiplier=2)
    late = solve_recovery(variant, {1950: 100})
    assert late.capacity == pytest.approx(solve_recovery(variant, {1900: 0, 1950: 100}).capacity)


def test_a_catch_above_the_whales_available_is_infeasible():
    abundance = project(Variant(REFERENCE, 4, 2000, 1), {1950: 950}, np.array([1e3, 2e3]), YEARS)
    assert np.isnan(abundance[0, 51:]).all()
    assert not np.isnan(abundance[1]).any()


@pytest.mark.parametrize("catch_year", [1950, 1999, 2005])
def test_an_unreachable_target_names_the_age_at_first_capture(catch_year):
    with pytest.raises(UnsupportedByData, match=r"No capacity.*age at first capture \(20\)"):
        solve_recovery(Variant(REFERENCE, 20, 1999, 500), {catch_year: 5000})


def test_an_age_at_first_capture_of_one_is_not_blamed():
    with pytest.raises(UnsupportedByData, match="recovers faster than the target"):
        solve_recovery(Variant(REFERENCE, 1, 2009, 100), {1840: 20_000})


def test_rates_that_need_calves_to_outlive_yearlings_are_refused():
    life = replace(REFERENCE, m_min=0.045, m_max=0.045)
    with pytest.raises(UnsupportedByData, match="no equilibrium with M0 ≥ M1"):
        solve_recovery(Variant(life, 4, 1999, 5000), {1950: 10})


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        ({"rho_min": 0.6}, "rho_min ≤ rho_max"),
        ({"a_mat_max": 4}, "a_mat_min ≤ a_mat_max"),
        ({"m_min": math.nan}, "m_min ≤ m_max"),
        ({"mu": 0}, "0 < mu"),
        ({"m_old_extra": 0.1}, "a2 < a3"),
    ],
)
def test_rates_out_of_range_name_the_rule(change, rule):
    with pytest.raises(UserError, match=rule):
        replace(REFERENCE, **change)


def test_a_period_outside_the_trajectory_is_refused():
    recovery = solve_recovery(Variant(REFERENCE, 4, 1999, 5000), {1950: 10})
    with pytest.raises(UserError, match="from 1950 to 1999"):
        recovery.growth_rate(1990, 2005)


def test_life_history_at_the_limits_reaches_the_classic_bound():
    life = LifeHistory.at_limits(0.35, 0.99, 6)
    life.require_equilibrium()
    assert life.calf_mortality == pytest.approx(life.m_max)
    assert math.exp(life.maximum_growth_rate()) == pytest.approx(
        maximum_lambda(0.35, 0.99, 6), abs=1e-4
    )
