"""Movement between states: which moves there are, and probabilities that sum to 1.

Each state has a remainder, the move that takes what the others leave. It is staying, unless that
is barred. Where every other move has a parameter of its own, that is its share of what the moves
before it leave, so that 0 and 1 are reached exactly. Otherwise the link is MARK's multinomial
logit, and a move's value is its odds against the remainder.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from tohora.arrays import Bools, Floats, Ints
from tohora.errors import UserError
from tohora.recapture.model import Formula


@dataclass(frozen=True)
class Moves:
    """The moves that are `allowed`, by (from, to)."""

    states: Sequence[str]
    allowed: Bools

    @classmethod
    def of(cls, formula: Formula, states: Sequence[str]) -> Self:
        """The moves of a formula for psi."""
        allowed = np.ones((len(states),) * 2, dtype=bool)
        if formula.fixed is not None:
            allowed = np.eye(len(states), dtype=bool)
        for move in formula.barred:
            if unknown := [state for state in move if state not in states]:
                raise UserError(
                    f"The move {'>'.join(move)} is fixed, but there is no state {unknown[0]}.",
                    f"The states are {', '.join(states)}.",
                )
            allowed[states.index(move[0]), states.index(move[1])] = False
        if stuck := [state for state, row in zip(states, allowed, strict=True) if not row.any()]:
            raise UserError(
                f"An animal in the state {stuck[0]} can neither stay nor move.",
                "Leave one of its moves free.",
            )
        return cls(states, allowed)

    @property
    def remainder(self) -> Ints:
        """For each state, where its remainder leads."""
        last = len(self.states) - 1 - self.allowed[:, ::-1].argmax(axis=1)
        return np.where(self.allowed.diagonal(), np.arange(len(self.states)), last)

    @property
    def free(self) -> Bools:
        """The moves that have parameters."""
        return np.asarray(self.allowed & (np.arange(len(self.states)) != self.remainder[:, None]))


def probabilities(
    values: Floats, rest: Bools, odds: bool
) -> tuple[Floats, Callable[[Floats], Floats]]:
    """The probability of each move (first axis), and a function that takes slopes back to `values`.

    `rest` marks the remainders. Their values, like those of barred moves, are 0.
    """
    if odds:
        total = 1 + values.sum(axis=0)
        found = (values + rest) / total
        return found, lambda derivatives: (derivatives - (derivatives * found).sum(axis=0)) / total
    left = np.cumprod(np.concatenate([np.ones_like(values[:1]), 1 - values]), axis=0)

    def back(derivatives: Floats) -> Floats:
        later, result = (derivatives * rest).sum(axis=0), np.empty_like(derivatives)
        for move in reversed(range(len(values))):
            result[move] = left[move] * (derivatives[move] - later)
            later = later + values[move] * (derivatives[move] - later)
        return result

    return left[:-1] * values + rest * left[-1], back


def values_for(wanted: Floats, moves: Moves, odds: bool) -> Floats:
    """The inverse of `probabilities`, for positive weights by (from, to)."""
    wanted = wanted * moves.allowed
    free = wanted * moves.free
    rest = (wanted - free).sum(axis=1, keepdims=True)
    left = rest if odds else rest + np.cumsum(free[:, ::-1], axis=1)[:, ::-1]
    return np.where(moves.free, free / left, 0.5)
