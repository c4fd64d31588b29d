"""The hidden-state engine, against a sum over every path."""

from itertools import product

import numpy as np
import pytest

from tohora.fitting.hidden import ZERO, Chain, Positions, Recursion

VALUES, HISTORIES, OCCASIONS = 14, 5, 4


def random_chain(rng, states, classes, histories):
    def positions(*shape):
        return rng.integers(VALUES, size=shape)

    codes = rng.integers(3, size=(OCCASIONS, len(histories)))
    moves, events = positions(OCCASIONS - 1, states, states), positions(2, 3, classes, states)
    return Chain(positions(classes, states), moves, events, codes, np.array(histories))


def by_paths(chains, values):
    """Each history's likelihood, and each chain's weight by (occasion, its history, state)."""
    likelihoods, weights = np.zeros(HISTORIES, dtype=values.dtype), []
    for chain in chains:
        classes, states = chain.start.shape
        weight = np.zeros((*chain.codes.shape, states), dtype=values.dtype)
        paths = product(range(len(chain.histories)), range(classes), *[range(states)] * OCCASIONS)
        for row, kind, *path in paths:
            probability = values[chain.start[kind, path[0]]]
            probability *= values[chain.moves[range(OCCASIONS - 1), path[:-1], path[1:]]].prod()
            probability *= values[chain.events[:, chain.codes[:, row], kind, path]].prod()
            likelihoods[chain.histories[row]] += probability
            weight[range(OCCASIONS), row, path] += probability
        weights.append(weight)
    return likelihoods, weights


@pytest.mark.parametrize("seed", range(3))
def test_likelihoods_gradients_and_occupancy(seed):
    rng = np.random.default_rng(seed)
    chains = [random_chain(rng, 3, 2, [0, 1, 2, 4]), random_chain(rng, 2, 1, [1, 3, 4])]
    values, weights = np.append([0, 1], rng.random(VALUES - 2)), rng.normal(size=HISTORIES)
    likelihoods, states = by_paths(chains, values)
    steps = values + 1e-30j * np.eye(VALUES)
    derivatives = np.array([by_paths(chains, step)[0].imag / 1e-30 for step in steps])

    recursion = Recursion(chains, HISTORIES, values)
    gradient, occupancy = recursion.gradient(weights)
    assert recursion.likelihoods == pytest.approx(likelihoods)
    # The slope is exact even for a value of 0, as a fit that ends on a boundary needs.
    assert gradient == pytest.approx(derivatives @ weights)
    assert abs(gradient[ZERO]) > 0
    for at, chain in enumerate(chains):
        weighted = states[at] * weights[chain.histories, None]
        assert occupancy[at] == pytest.approx(weighted.sum(axis=1))


def test_positions_follow_the_constants_without_gaps():
    positions = Positions({"a": (2, 2), "b": (), "c": (3,)})
    assert [each.tolist() for each in positions.of.values()] == [[[2, 3], [4, 5]], 6, [7, 8, 9]]
    assert positions.size == 10
