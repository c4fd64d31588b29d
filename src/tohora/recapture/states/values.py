"""From a model's parameters to the engine's values, and their slopes back.

Arrays here are by (value, point, history), with one column for all histories unless a rate has an
individual covariate. Cells of a rate that are always equal share a value.
"""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import TypeAlias

import numpy as np
from scipy.sparse import csr_array

from tohora.arrays import Floats, Ints
from tohora.fitting.hidden import ONE, ZERO
from tohora.recapture.families.design import Design
from tohora.recapture.states.moves import Moves, probabilities
from tohora.recapture.states.pieces import distinct_rows

Back: TypeAlias = Callable[[Floats], Floats]


class _Rate:
    """A rate's distinct values, each raised to the `years` of its interval."""

    def __init__(self, design: Design, covariates: Mapping[str, Floats], years: Floats) -> None:
        powers = np.broadcast_to(years, design.shape).reshape(-1, 1)
        example, kind = distinct_rows(np.hstack([design.matrix, *design.slopes.values(), powers]))
        self.design, self.kind, self.size = design, kind.reshape(design.shape), example.size
        self.matrix = design.matrix[example]
        self.powers = None if (powers == 1).all() else powers[example, None]
        self.slopes = [
            (matrix[example], np.prod([covariates[name] for name in names], axis=0))
            for names, matrix in design.slopes.items()
        ]

    def at(self, points: Floats) -> tuple[Floats, Back]:
        linear = (self.matrix @ points.T)[..., None] + self.design.offset
        for matrix, covariate in self.slopes:
            linear = linear + (matrix @ points.T)[..., None] * covariate
        rate = self.design.from_link(linear)
        raised = rate if self.powers is None else rate**self.powers

        def back(derivative: Floats) -> Floats:
            if self.powers is not None:
                derivative = derivative * self.powers * raised / rate
            derivative = derivative * self.design.steepness(rate)
            gradient = derivative.sum(axis=-1).T @ self.matrix
            for matrix, covariate in self.slopes:
                gradient += (derivative @ covariate).T @ matrix
            return np.asarray(gradient)

        return raised, back


def _gathering(targets: Ints, size: int) -> Back:
    """A function that adds each row of an array into the row of its target."""
    rows = np.arange(targets.size)
    matrix = csr_array((np.ones(rows.size), (targets.ravel(), rows)), shape=(size, rows.size))
    return lambda a: np.asarray(matrix @ a.reshape(rows.size, -1)).reshape(size, *a.shape[-2:])


class Values:
    """The vector of values of some `designs`. Chains are written in the positions that it gives.

    `covariates` are standardised, by history.
    """

    def __init__(self, designs: Mapping[str, Design], covariates: Mapping[str, Floats]) -> None:
        self._designs, self._covariates = designs, covariates
        self._width = max(map(len, covariates.values()), default=1)
        self._blocks: dict[str, tuple[slice, Callable[[Floats], tuple[Floats, Back]]]] = {}
        self._products: dict[tuple[int, int], int] = {}
        self._size = ONE + 1

    def probability(self, name: str, years: Floats | None = None) -> tuple[Ints, Ints]:
        """The positions of a probability and of its complement, in the shape of its design."""
        rate = _Rate(self._designs[name], self._covariates, np.ones(1) if years is None else years)

        def at(points: Floats) -> tuple[Floats, Back]:
            value, back = rate.at(points)
            return np.concatenate([value, 1 - value]), lambda s: back(s[:size] - s[size:])

        size = rate.size
        first = self._add(name, 2 * size, at)
        return first + rate.kind, first + size + rate.kind

    def movement(self, name: str, moves: Moves) -> Ints:
        """The positions of the moves, by (group, class, from, to, time)."""
        rate, states = _Rate(self._designs[name], self._covariates, np.ones(1)), len(moves.states)
        groups, _, times = rate.design.shape
        kinds = rate.kind.reshape(groups, -1, states, states, times)
        # A move without parameters takes an extra kind, whose value is 0.
        rows = np.moveaxis(np.where(moves.free[..., None], kinds, rate.size), 3, -1)
        rests = np.broadcast_to(moves.remainder[:, None], rows.shape[:-1]).reshape(-1, 1)
        example, origin = distinct_rows(np.hstack([rows.reshape(-1, states), rests]))
        kind = rows.reshape(-1, states)[example].T
        rest = (np.arange(states) == rests[example]).T[..., None, None]
        gather = _gathering(kind, rate.size + 1)

        def at(points: Floats) -> tuple[Floats, Back]:
            value, back = rate.at(points)
            value = np.concatenate([value, np.zeros_like(value[:1])])
            found, undo = probabilities(value[kind], rest, odds=rate.design.link == "log")
            flat = found.reshape(-1, *found.shape[2:])
            return flat, lambda gradient: back(gather(undo(gradient.reshape(found.shape)))[:-1])

        first = self._add(name, kind.size, at)
        origin = origin.reshape(groups, -1, states, 1, times)
        places = first + example.size * np.arange(states)[:, None] + origin
        return np.where(moves.allowed[..., None], places, ZERO)

    def product(self, left: Ints, right: Ints) -> Ints:
        """The positions of the products of two values. Ask for these last."""
        pairs = np.broadcast(left, right)

        def position(one: int, other: int) -> int:
            if min(one, other) <= ONE:
                return one * other
            return self._products.setdefault((one, other), self._size + len(self._products))

        return np.array([position(*pair) for pair in pairs]).reshape(pairs.shape)

    def at(self, points: Floats, places: Mapping[str, slice]) -> tuple[Floats, Back]:
        """The values, and a function from slopes by value to the gradient by (point, parameter)."""
        values = np.empty((self._size + len(self._products), len(points), self._width))
        values[ZERO], values[ONE] = 0, 1
        backs = []
        for name, (block, at) in self._blocks.items():
            found, back = at(points[:, places[name]])
            values[block] = found
            if self._designs[name].parameters:
                backs.append((places[name], block, back, found.shape[-1] < self._width))
        if self._products:
            factors, gather = self._factors
            values[self._size :] = values[factors].prod(axis=0)

        def gradient(slopes: Floats) -> Floats:
            if self._products:
                slopes = slopes[: self._size] + gather(values[factors[::-1]] * slopes[self._size :])
            result = np.zeros_like(points)
            for place, block, back, shared in backs:
                own = slopes[block]
                result[:, place] = back(own.sum(axis=-1, keepdims=True) if shared else own)
            return result

        return values, gradient

    @cached_property
    def _factors(self) -> tuple[Ints, Back]:
        factors = np.array(list(self._products)).T
        return factors, _gathering(factors, self._size)

    def _add(self, name: str, size: int, at: Callable[[Floats], tuple[Floats, Back]]) -> int:
        assert not self._products
        first, self._size = self._size, self._size + size
        self._blocks[name] = slice(first, self._size), at
        return first
