"""The prefix-tree engine, against a sum over every path."""

from itertools import product

import numpy as np
import pytest

from tohora.fitting.prefix_tree import Factor, Moves, TreeChain, TreeRecursion

VALUES, HISTORIES, OCCASIONS, EVENTS = 14, 7, 3, 2


def random_chain(rng, states, classes, histories):
    def positions(*shape):
        return rng.integers(VALUES, size=shape)

    before, after = np.divmod(rng.permutation(states**2)[: states**2 - 1], states)
    moves = Moves(before, after, positions(2, OCCASIONS, before.size))
    factors = [Factor(positions(3, classes, states), rng.integers(3, size=EVENTS)) for _ in "ab"]
    codes = rng.integers(EVENTS, size=(OCCASIONS, len(histories)))
    codes[:, :2], codes[0, 2] = 0, EVENTS - 1
    start, last = positions(classes, states), positions(len(histories))
    return TreeChain(start, moves, factors, codes, last, np.array(histories))


def by_paths(chains, values):
    """Each history's likelihood, and each chain's weight by (occasion, its history, state)."""
    likelihoods, weights = np.zeros(HISTORIES, dtype=values.dtype), []
    for chain in chains:
        classes, states = chain.start.shape
        moves = np.zeros((OCCASIONS, states, states), dtype=values.dtype)
        moves[:, chain.moves.before, chain.moves.after] = values[chain.moves.factors].prod(axis=0)
        weight = np.zeros((*chain.codes.shape, states), dtype=values.dtype)
        rows, steps = range(len(chain.histories)), [range(states)] * (OCCASIONS + 1)
        for row, kind, *path in product(rows, range(classes), *steps):
            probability = values[chain.start[kind, path[0]]] * values[chain.last_factor[row]]
            probability *= moves[range(OCCASIONS), path[:-1], path[1:]].prod()
            for factor in chain.factors:
                codes = factor.codes[chain.codes[:, row]]
                probability *= values[factor.table[codes, kind, path[1:]]].prod()
            likelihoods[chain.histories[row]] += probability
            weight[range(OCCASIONS), row, path[1:]] += probability
        weights.append(weight)
    return likelihoods, weights


@pytest.mark.parametrize("seed", range(3))
def test_likelihoods_uses_scores_and_states(seed):
    rng = np.random.default_rng(seed)
    chains = [random_chain(rng, 3, 2, [0, 1, 2, 4, 5, 6]), random_chain(rng, 2, 1, [1, 3, 4])]
    values, weights = rng.uniform(0.1, 1, VALUES), rng.normal(size=HISTORIES)
    likelihoods, states = by_paths(chains, values)
    steps = values * (1 + 1e-30j * np.eye(VALUES))
    by_log = np.array([by_paths(chains, step)[0].imag / 1e-30 for step in steps])

    shared, apart = (TreeRecursion(chains, HISTORIES, values, apart=it) for it in (False, True))
    assert chains[0].shared.levels[-1].codes.size < chains[0].histories.size
    for recursion in (shared, apart):
        uses, occupancy = recursion.uses(weights)
        assert recursion.likelihoods == pytest.approx(likelihoods)
        assert uses == pytest.approx(by_log @ weights)
        for at, chain in enumerate(chains):
            weighted = states[at] * weights[chain.histories, None]
            assert occupancy[at] == pytest.approx(weighted.sum(axis=1))
            assert apart.states(weights)[at] == pytest.approx(weighted)
    jacobian = rng.normal(size=(VALUES, 3)) * (np.arange(VALUES) > 1)[:, None]
    assert apart.scores(weights, jacobian) == pytest.approx((by_log * weights).T @ jacobian)
