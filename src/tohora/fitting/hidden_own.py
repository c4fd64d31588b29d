"""The chains of `hidden`, where each history has a vector of values of its own.

No table can then be shared, so the recursions run cell by cell over all histories at once, and
pass over the cells that hold `ZERO`.
"""

from collections.abc import Sequence
from functools import reduce
from operator import add

import numpy as np

from tohora.arrays import Floats
from tohora.fitting.hidden import ONE, ZERO, Chain


class OwnChain:
    """The cells of a chain with one class, one factor to an event, and consecutive histories."""

    def __init__(self, chain: Chain) -> None:
        (self.start,), (events,) = chain.start, chain.events
        self.histories = slice(chain.histories[0], chain.histories[-1] + 1)
        # For each step: the state before, the state after, and the position of that move.
        self.moves = [
            [(before, after, table[before, after]) for before, after in np.argwhere(table).tolist()]
            for table in chain.moves
        ]
        # For each occasion and state: each position, with 1 for the histories whose event it is.
        self.events = [
            [
                [(at, np.asarray(places.take(codes) == at, float)) for at in positions]
                for places in events[:, 0].T
                for positions in [sorted(set(places[used].tolist()) - {ZERO}) or [ONE]]
            ]
            for codes in chain.codes
            for used in [np.flatnonzero(np.bincount(codes))]
        ]


def _scaled(amount: Floats, values: Floats, position: int) -> Floats:
    return amount if position == ONE else amount * values[position]


def _by_state(terms: Sequence[tuple[int, Floats]], states: int) -> list[Floats]:
    """The sum of each state's terms."""
    own = [[term for at, term in terms if at == state] for state in range(states)]
    return [reduce(add, each) if each else np.zeros(1) for each in own]


class OwnRecursion:
    """As `Recursion`, for `values` by (position, point, history)."""

    def __init__(self, chains: Sequence[OwnChain], values: Floats) -> None:
        self._values = values
        self._passes = []
        self.likelihoods = np.zeros(values.shape[1:])
        for chain in chains:
            own = values[..., chain.histories]
            ahead, steps = [own[position] for position in chain.start], []
            for moves, cells in zip([*chain.moves, []], chain.events, strict=True):
                events = [reduce(add, [_scaled(on, own, at) for at, on in cell]) for cell in cells]
                reached = [
                    probability * event for probability, event in zip(ahead, events, strict=True)
                ]
                steps.append((ahead, events, reached))
                flows = [(after, _scaled(reached[before], own, at)) for before, after, at in moves]
                ahead = _by_state(flows, len(reached))
            self.likelihoods[:, chain.histories] += reduce(add, reached)
            self._passes.append((chain, steps))

    def gradient(self, weights: Floats) -> Floats:
        """The gradient of Σ weights × likelihoods by each value but the two constants."""
        gradient = np.zeros_like(self._values)
        for chain, steps in self._passes:
            own, derivatives = self._values[..., chain.histories], gradient[..., chain.histories]
            later = [weights[:, chain.histories]] * len(chain.start)
            for occasion in reversed(range(len(steps))):
                ahead, events, _ = steps[occasion]
                for state, cell in enumerate(chain.events[occasion]):
                    if varying := [(at, on) for at, on in cell if at != ONE]:
                        around = ahead[state] * later[state]
                        for at, on in varying:
                            derivatives[at] += around * on
                onward = [weight * event for weight, event in zip(later, events, strict=True)]
                if occasion:
                    moves, reached = chain.moves[occasion - 1], steps[occasion - 1][2]
                    for before, after, at in moves:
                        if at != ONE:
                            derivatives[at] += reached[before] * onward[after]
                    flows = [(old, _scaled(onward[new], own, at)) for old, new, at in moves]
                    later = _by_state(flows, len(onward))
            for state in np.flatnonzero(chain.start > ONE).tolist():
                derivatives[chain.start[state]] += onward[state]
        return gradient
