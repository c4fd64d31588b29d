"""Hidden Markov likelihoods of many long histories, which share the work of their common starts.

`hidden` serves small models, whose values may lie on a boundary of zero. This serves a large model
with positive values. It differentiates by their logs, and each such derivative is the expected
number of times that the value is used. Histories that begin alike, as all do before an animal is
first seen, are one node of a prefix tree until they part.

It is plain NumPy because compiling costs more than it saves: a fit of 1,000 animals took 2.6 s so,
and over 9 s with JAX or Numba.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tohora.arrays import Floats, Ints


@dataclass(frozen=True)
class Factor:
    """One factor of every event's probability."""

    table: Ints
    """Positions by (code, class, state)."""
    codes: Ints
    """By event."""

    @cached_property
    def members(self) -> Floats:
        """1 or 0 by (code, event)."""
        return np.eye(len(self.table))[:, self.codes]

    @cached_property
    def distinct(self) -> tuple[Ints, Floats]:
        """The table's distinct columns, and 1 or 0 by (class and state, such a column)."""
        flat = self.table.reshape(len(self.table), -1)
        columns, place = np.unique(flat, axis=1, return_inverse=True)
        return columns, np.eye(columns.shape[1])[place]


@dataclass(frozen=True)
class Moves:
    """The transitions that can happen. One comes before each occasion."""

    before: Ints
    after: Ints
    factors: Ints
    """Positions by (factor, occasion, move)."""


@dataclass(frozen=True)
class _Level:
    """The nodes of one occasion. Those of the occasion before come first, in the same order."""

    codes: Ints
    parents: Ints
    """For each further node, the one from which it branches."""

    @cached_property
    def by_event(self) -> tuple[Ints, Floats]:
        return _membership(self.codes)

    @cached_property
    def by_parent(self) -> tuple[Ints, Floats]:
        return _membership(self.parents)


def _membership(labels: Ints) -> tuple[Ints, Floats]:
    """The distinct labels, and 1 or 0 by (distinct label, item)."""
    distinct = np.unique(labels)
    return distinct, (distinct[:, None] == labels).astype(float)


@dataclass(frozen=True)
class _Tree:
    roots: int
    levels: list[_Level]
    leaves: Ints
    """Each history's node on the last occasion."""


@dataclass(frozen=True)
class TreeChain:
    """One way for histories to arise. A history's likelihood sums over its chains and classes."""

    start: Ints
    """Positions by (class, state), before the first move. A class lasts for life."""
    moves: Moves
    factors: Sequence[Factor]
    codes: Ints
    """The event by (occasion, history)."""
    last_factor: Ints
    """By history: the position of a further factor, which depends on no state."""
    histories: Ints
    """Which of the model's histories these are."""
    weights: Floats | float = 1.0
    """By history: a factor that is known."""

    @cached_property
    def events(self) -> int:
        """How many distinct events there are."""
        return int(self.codes.max()) + 1

    @cached_property
    def shared(self) -> _Tree:
        """The prefix tree."""
        node, nodes, levels = np.zeros(self.histories.size, dtype=np.int64), 1, []
        for codes in self.codes:
            pairs, place = np.unique(node * self.events + codes, return_inverse=True)
            parent, event = np.divmod(pairs, self.events)
            branches = np.diff(parent, prepend=-1) == 0
            row = np.where(branches, nodes + np.cumsum(branches) - 1, parent)
            levels.append(_Level(event[np.argsort(row)], parent[branches]))
            node, nodes = row[place], row.size
        return _Tree(1, levels, node)

    @cached_property
    def apart(self) -> _Tree:
        """A node for every history, for what is wanted of each alone."""
        levels = [_Level(codes, codes[:0]) for codes in self.codes]
        return _Tree(self.histories.size, levels, np.arange(self.histories.size))


class _Pass:
    """The forward recursion through one chain. Its arrays are by (node, class and state)."""

    def __init__(self, chain: TreeChain, tree: _Tree, values: Floats) -> None:
        self.chain, self.tree = chain, tree
        self.states, width = chain.start.shape[1], chain.start.size
        events = np.ones((chain.events, width))
        for factor in chain.factors:
            events *= values.take(factor.table).reshape(-1, width).take(factor.codes, axis=0)
        self.events, self.probabilities = events, values.take(chain.moves.factors).prod(axis=0)
        self.moves = np.zeros((len(tree.levels), self.states, self.states))
        self.moves[:, chain.moves.before, chain.moves.after] = self.probabilities
        self.reached = [np.tile(values.take(chain.start).ravel(), (tree.roots, 1))]
        self.emissions = []
        for level, moves in zip(tree.levels, self.moves, strict=True):
            before, ahead = self.reached[-1], np.empty((level.codes.size, width))
            np.matmul(self.flat(before), moves, out=self.flat(ahead[: len(before)]))
            ahead[len(before) :] = ahead[level.parents]
            self.emissions.append(events.take(level.codes, axis=0))
            ahead *= self.emissions[-1]
            self.reached.append(ahead)
        self.last = values[chain.last_factor] * chain.weights
        self.likelihoods = self.reached[-1].sum(axis=1)[tree.leaves] * self.last

    def flat(self, array: Floats) -> Floats:
        return array.reshape(-1, self.states)

    def backward(self, weights: Floats) -> Iterator[tuple[int, Floats, Floats]]:
        """Each occasion from the last, with the weight of each of its nodes' states, and for each
        node of the occasion before, the weight of all that follows its move."""
        later = np.bincount(self.tree.leaves, weights[self.chain.histories] * self.last)[:, None]
        for occasion, level in reversed(list(enumerate(self.tree.levels))):
            onward, earlier = later * self.emissions[occasion], len(self.reached[occasion])
            if level.parents.size:
                parents, members = level.by_parent
                onward[parents] += members @ onward[earlier:]
            yield occasion, self.reached[occasion + 1] * later, onward[:earlier]
            later = (self.flat(onward[:earlier]) @ self.moves[occasion].T).reshape(earlier, -1)

    def uses(self, weights: Floats) -> tuple[list[tuple[Ints, Floats]], Floats]:
        chain, moves = self.chain, self.chain.moves
        by_event, by_move = np.zeros_like(self.events), np.empty_like(self.moves)
        occupancy = np.empty((len(by_move), chain.start.size))
        for occasion, posterior, onward in self.backward(weights):
            events, members = self.tree.levels[occasion].by_event
            by_event[events] += (summed := members @ posterior)
            occupancy[occasion] = summed.sum(axis=0)
            np.matmul(self.flat(self.reached[occasion]).T, self.flat(onward), out=by_move[occasion])
        flows = by_move[:, moves.before, moves.after] * self.probabilities
        parts = [
            (chain.start, self._started(onward).sum(axis=0)),
            (chain.last_factor, weights[chain.histories] * self.likelihoods),
            *((positions, flows) for positions in moves.factors),
            *((factor.table, factor.members @ by_event) for factor in chain.factors),
        ]
        return parts, occupancy.reshape(-1, *chain.start.shape).sum(axis=1)

    def _started(self, onward: Floats) -> Floats:
        before: Floats = self.flat(onward) @ self.moves[0].T
        return self.reached[0] * before.reshape(onward.shape)

    def scores(self, weights: Floats, jacobian: Floats) -> Floats:
        chain, moves, rows = self.chain, self.chain.moves, np.arange(self.tree.roots)
        varies = np.asarray(jacobian.any(axis=1))
        own = (weights[chain.histories] * self.likelihoods)[:, None] * jacobian[chain.last_factor]
        for occasion, posterior, onward in self.backward(weights):
            before, after = (
                each.reshape(rows.size, -1, self.states)
                for each in (self.reached[occasion], onward)
            )
            uses = [(before.mT @ after)[:, moves.before, moves.after]]
            derivatives = jacobian[moves.factors[:, occasion]].sum(axis=0)
            by_use = [derivatives * self.probabilities[occasion, :, None]]
            for factor in chain.factors:
                columns, members = factor.distinct
                codes, place = np.unique(factor.codes[chain.codes[occasion]], return_inverse=True)
                code, column = np.nonzero(varies[columns[codes]])
                uses.append((posterior @ members[:, column]) * (place[:, None] == code))
                by_use.append(jacobian[columns[codes[code], column]])
            own += np.hstack(uses) @ np.vstack(by_use)
        return np.asarray(own + self._started(onward) @ jacobian[chain.start.ravel()])


class TreeRecursion:
    """The `likelihoods` of `histories` histories at one vector of values.

    The methods differentiate Σ weights × likelihoods by the logs of the values. With weights of
    count / likelihood that is the gradient of ln L. `scores` and `states` need `apart=True`.
    """

    def __init__(
        self, chains: Sequence[TreeChain], histories: int, values: Floats, *, apart: bool = False
    ) -> None:
        self._size = values.size
        self._passes = [_Pass(c, c.apart if apart else c.shared, values) for c in chains]
        self.likelihoods = np.zeros(histories)
        for each in self._passes:
            self.likelihoods[each.chain.histories] += each.likelihoods

    def uses(self, weights: Floats) -> tuple[Floats, list[Floats]]:
        """The gradient by log value, and for each chain its occupancy by (occasion, state)."""
        uses, occupancy = np.zeros(self._size), []
        for each in self._passes:
            parts, states = each.uses(weights)
            occupancy.append(states)
            for positions, amounts in parts:
                np.add.at(uses, positions.ravel(), amounts.ravel())
        return uses, occupancy

    def scores(self, weights: Floats, jacobian: Floats) -> Floats:
        """Each history's gradient by parameter. `jacobian` is by (log value, parameter)."""
        scores = np.zeros((self.likelihoods.size, jacobian.shape[1]))
        for each in self._passes:
            scores[each.chain.histories] += each.scores(weights, jacobian)
        return scores

    def states(self, weights: Floats) -> list[Floats]:
        """For each chain, the weight of each state by (occasion, its history, state)."""
        return [
            np.array([p.reshape(len(p), -1, each.states).sum(axis=1) for _, p, _ in steps])[::-1]
            for each in self._passes
            for steps in [each.backward(weights)]
        ]
