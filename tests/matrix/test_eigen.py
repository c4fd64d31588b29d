import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from tohora.errors import UserError
from tohora.matrix.eigen import analyse
from tohora.matrix.lifetime import lifetime

entries = st.sampled_from([0.0, 0.0, 1.0]) | st.floats(0.01, 3)
matrices = st.integers(1, 5).flatmap(lambda n: arrays(float, (n, n), elements=entries))


@pytest.mark.parametrize("name", ["whale", "tortoise_medhigh", "teasel"])
def test_matches_popbio(outside, name):
    peer = json.loads((outside / "peers/expected.json").read_text())["matrices"][name]
    ours, life = analyse(peer["A"]), lifetime(peer["A"], peer["F"])
    for key, value in {
        "lambda": ours.growth,
        "stable_stage": ours.stable_stage,
        "reproductive_value_v1_is_1": ours.reproductive_value,
        "damping_ratio_unrounded": ours.damping_ratio,
        "sensitivity": ours.sensitivity,
        "elasticity": ours.elasticity,
        "R0": life.net_reproductive_rate,
        "generation_time_logR0_over_loglambda": life.generation_time,
        "fundamental_matrix": life.fundamental_matrix,
    }.items():
        np.testing.assert_allclose(value, peer[key], rtol=1e-8, atol=1e-10, err_msg=key)


@given(matrices)
def test_any_non_negative_matrix_has_a_stable_stage(matrix):
    found = analyse(matrix)
    assert found.stable_stage.sum() == pytest.approx(1)
    assert matrix @ found.stable_stage == pytest.approx(found.growth * found.stable_stage, abs=1e-6)
    assert found.damping_ratio >= 1
    assert np.isnan(found.elasticity).all() or found.elasticity.sum() == pytest.approx(1)


def test_a_cyclic_matrix_takes_its_positive_root_and_never_damps():
    found = analyse([[0, 0, 16], [0.5, 0, 0], [0, 1, 0]])
    assert (found.growth, found.damping_ratio) == pytest.approx((2, 1))
    assert found.stable_stage == pytest.approx(np.array([8, 2, 1]) / 11)


def test_a_repeated_root_has_no_sensitivity():
    found = analyse([[0.9, 0], [0.1, 0.9]])
    assert found.growth == 0.9
    assert found.stable_stage == pytest.approx([0, 1], abs=1e-6)
    assert np.isnan(found.sensitivity).all()


def test_a_survival_of_1_gives_an_endless_life():
    births = np.array([[0, 0.2], [0, 0]])
    life = lifetime(births + np.array([[0, 0], [0.5, 1]]), births)
    assert np.isinf([*life.life_expectancy, life.net_reproductive_rate]).all()
    assert life.fundamental_matrix[0].tolist() == [1, 0]


def test_an_endless_stage_that_does_not_breed_leaves_r0_finite():
    births = np.array([[0, 2.0, 0], [0, 0, 0], [0, 0, 0]])
    life = lifetime(births + np.array([[0, 0, 0], [0.5, 0.5, 0], [0, 0.1, 1]]), births)
    assert life.net_reproductive_rate == pytest.approx(2)


def test_generation_time_has_its_limit_when_lambda_is_1():
    assert lifetime([[0, 2], [0.5, 0]], [[0, 2], [0, 0]]).generation_time == pytest.approx(2)


@pytest.mark.parametrize("matrix", [[[1, 2]], [[-1]], [[np.nan]], []])
def test_what_is_no_projection_matrix_is_refused(matrix):
    with pytest.raises(UserError):
        analyse(matrix)
