"""Likelihoods of histories with hidden states, and their exact gradients (Pradel 2005).

A model is a flat vector of `values`, such as probabilities of surviving or of being seen, and
chains whose tables hold positions in that vector. The engine knows nothing of what the states mean.

Nothing is rescaled, so a history's likelihood must stay above 1e-300: some hundreds of occasions.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod

import numpy as np

from tohora.arrays import Floats, Ints

ZERO, ONE = 0, 1
"""The positions of the two constants, with which every vector of values starts."""


class Positions:
    """Where each named array lies in a flat vector, from `first` on."""

    def __init__(self, shapes: Mapping[str, tuple[int, ...]], first: int = ONE + 1) -> None:
        self.of: dict[str, Ints] = {}
        for name, shape in shapes.items():
            self.of[name] = first + np.arange(prod(shape)).reshape(shape)
            first += prod(shape)
        self.size = first


@dataclass(frozen=True)
class Exits:
    """Histories that follow a `row` of a chain's codes, and end in one `state` on some `occasion`.

    The probability of that last event is the value at `position`. Many histories can so share one
    recursion, as in an m-array. No two may end in the same cell. The chain has one class.
    """

    row: Ints
    occasion: Ints
    state: Ints
    position: Ints
    histories: Ints


@dataclass(frozen=True)
class Chain:
    """One way for histories to arise. A history's likelihood sums over its chains and classes.

    A class, such as one part of a mixture, lasts for life. The tables need not be stochastic: a
    state that is never left can feed the others, as entry into a population does.
    """

    start: Ints
    """By (class, state)."""
    moves: Ints
    """By (step, state before, state after)."""
    events: Ints
    """By (factor, event, class, state). An event's probability is the product of its factors."""
    codes: Ints
    """The event by (occasion, history)."""
    histories: Ints
    """Which of the model's histories these are."""
    exits: Exits | None = None
    """Further histories, for the likelihoods and their gradient alone."""

    @cached_property
    def groups(self) -> list[tuple[Ints, Ints]]:
        """For each occasion, its distinct events, and each history's place among them."""
        return [np.unique(row, return_inverse=True) for row in self.codes]

    @cached_property
    def members(self) -> list[Floats]:
        """For each occasion, 1 or 0 by (distinct event, history)."""
        return [np.eye(len(events))[:, place] for events, place in self.groups]


class _Forward:
    """The forward recursion through one chain."""

    def __init__(self, chain: Chain, values: Floats) -> None:
        self.chain = chain
        # A stack of vectors adds an axis to every array, after that of the step or the factor.
        self.stack = values.shape[:-1]
        self.moves = np.moveaxis(values.take(chain.moves, axis=-1), -3, 0)
        self.factors = np.moveaxis(values.take(chain.events, axis=-1), -4, 0)
        self.events = self.factors.prod(axis=0)
        self.states = chain.start.shape[1]
        self.flat = (*self.stack, -1, self.states)
        shape = (*self.stack, len(chain.histories), *chain.start.shape)
        ahead = np.broadcast_to(values.take(chain.start[None], axis=-1), shape)
        # By occasion, then (history, class, state): before its event, and after.
        self.ahead, self.reached = [ahead], [ahead * self.events.take(chain.codes[0], axis=-3)]
        for moves, codes in zip(self.moves, chain.codes[1:], strict=True):
            ahead = (self.reached[-1].reshape(self.flat) @ moves).reshape(shape)
            self.ahead.append(ahead)
            self.reached.append(ahead * self.events.take(codes, axis=-3))
        self.likelihoods = self.reached[-1].sum(axis=(-2, -1))
        if exits := chain.exits:
            self.exit_cells = (..., exits.occasion, exits.row, 0, exits.state)
            self.before_exit = np.stack(self.ahead, axis=-4)[self.exit_cells]
            self.at_exit = values.take(exits.position, axis=-1)

    def backward(self, weights: Floats) -> Iterator[tuple[int, Floats, Floats]]:
        """Each occasion from the last, with the weight of all that follows: without its own
        event, and with it."""
        shape = self.reached[0].shape
        later = np.broadcast_to(weights[..., self.chain.histories, None, None], shape)
        if exits := self.chain.exits:
            leaving = np.zeros((*self.stack, len(self.reached), *shape[-3:]))
            leaving[self.exit_cells] = weights[..., exits.histories] * self.at_exit
        for occasion in reversed(range(len(self.reached))):
            onward = later * self.events.take(self.chain.codes[occasion], axis=-3)
            if exits:
                onward += leaving[..., occasion, :, :, :]
            yield occasion, later, onward
            if occasion:
                back = self.moves[occasion - 1].swapaxes(-1, -2)
                later = (onward.reshape(self.flat) @ back).reshape(shape)

    def other_factors(self) -> Floats:
        """For each factor of each event, the product of the rest."""
        others = np.ones_like(self.factors)
        for at in range(1, len(others)):
            others[at] = others[at - 1] * self.factors[at - 1]
        after = self.factors[-1]
        for at in reversed(range(len(others) - 1)):
            others[at] *= after
            after = after * self.factors[at]
        return others


class Recursion:
    """The `likelihoods` of `histories` histories at one vector of values.

    The methods differentiate Σ weights × likelihoods. With weights of count / likelihood that gives
    the gradient of ln L, and the expected number of histories in each state.

    The likelihoods and `gradient` also serve a stack of vectors (rows), with a row for each.
    """

    def __init__(self, chains: Sequence[Chain], histories: int, values: Floats) -> None:
        self._shape = values.shape
        self._passes = [_Forward(chain, values) for chain in chains]
        self.likelihoods = np.zeros((*values.shape[:-1], histories))
        for each in self._passes:
            self.likelihoods[..., each.chain.histories] += each.likelihoods
            if exits := each.chain.exits:
                self.likelihoods[..., exits.histories] += each.before_exit * each.at_exit

    def gradient(self, weights: Floats) -> tuple[Floats, list[Floats]]:
        """The gradient by value, and for each chain its occupancy by (occasion, state)."""
        gradient, occupancies = np.zeros(prod(self._shape)), []
        rows = np.arange(0, gradient.size, self._shape[-1])[:, None]
        for each in self._passes:
            chain, stack, states = each.chain, each.stack, each.states
            by_event, by_move = np.zeros_like(each.events), np.zeros_like(each.moves)
            occupancy = np.empty((len(chain.codes), *stack, states))
            for occasion, later, onward in each.backward(weights):
                events, members = chain.groups[occasion][0], chain.members[occasion]
                around = (each.ahead[occasion] * later).reshape(*stack, len(chain.histories), -1)
                derivatives = (members @ around).reshape(*stack, len(events), -1, states)
                by_event[..., events, :, :] += derivatives
                occupancy[occasion] = (derivatives * each.events.take(events, axis=-3)).sum(
                    (-3, -2)
                )
                if occasion:
                    before = each.reached[occasion - 1].reshape(each.flat)
                    by_move[occasion - 1] = before.swapaxes(-1, -2) @ onward.reshape(each.flat)
            parts = [
                (chain.start, onward.sum(axis=-3)),
                (chain.moves, np.moveaxis(by_move, 0, -3)),
                (chain.events, np.moveaxis(by_event * each.other_factors(), 0, -4)),
            ]
            if exits := chain.exits:
                parts.append((exits.position, weights[..., exits.histories] * each.before_exit))
            for places, derivatives in parts:
                cells = (rows + places.ravel()).ravel()
                gradient += np.bincount(cells, derivatives.ravel(), gradient.size)
            occupancies.append(occupancy)
        return gradient.reshape(self._shape), occupancies
