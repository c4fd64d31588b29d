import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tohora.calving_cycle.balance import steady_lambda
from tohora.estimate import Estimate
from tohora.growth_limits.balance import calving_rate_for, maximum_lambda
from tohora.growth_limits.plausibility import judge


def test_classic_bound_of_brandao_and_butterworth():
    assert math.log(maximum_lambda(0.5, 0.99, 5)) == pytest.approx(0.1256, abs=5e-5)


def test_right_whale_limits():
    assert maximum_lambda(0.35, 0.99, 6) == pytest.approx(1.0948, abs=5e-5)


@given(st.floats(0.5, 1), st.floats(0.01, 1), st.integers(2, 15), st.floats(0.05, 1))
def test_balance_equation_is_the_leslie_matrix_root(survival, calving_rate, age, first_year):
    leslie = np.diag(np.full(age - 1, survival), -1)
    leslie[-1, -1] = survival
    leslie[0, -1] = 0.5 * calving_rate * first_year
    assert steady_lambda(survival, calving_rate, age, first_year) == pytest.approx(
        np.linalg.eigvals(leslie).real.max()
    )


def test_draws_are_solved_each_alone():
    together = steady_lambda([0.9, 0.99], 0.3, [7.5, 9], 0.8)
    assert together.tolist() == [
        steady_lambda(0.9, 0.3, 7.5, 0.8),
        steady_lambda(0.99, 0.3, 9, 0.8),
    ]


def test_calving_rate_inverts_the_bound():
    assert maximum_lambda(calving_rate_for(1.118, 0.99, 6), 0.99, 6) == pytest.approx(1.118)


@pytest.mark.parametrize(
    ("growth", "verdict"),
    [
        (Estimate(1.118, lower=1.0, upper=1.2), "possible"),
        (Estimate(1.124, lower=1.1, upper=1.15), "above"),
        (Estimate(1.124), "above"),
        (Estimate(1.14, lower=1.12, upper=1.16), "clearly_above"),
    ],
)
def test_growth_against_the_humpback_maximum(growth, verdict):
    assert judge(growth, 1.118) == verdict
