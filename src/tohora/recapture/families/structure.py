"""A family's likelihood joined to the designs of its rates."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Protocol, TypeAlias

import numpy as np

from tohora.arrays import Floats
from tohora.fitting.likelihood import Likelihood, Objective
from tohora.recapture.families.design import Design

# Each array is points × groups × classes × times.
Rates: TypeAlias = Mapping[str, Floats]
# From the rates to ln L at each point, and its derivative by each rate.
Kernel: TypeAlias = Callable[[Rates], tuple[Floats, Rates]]


class Recursive(Protocol):
    """A likelihood that works from the designs themselves, and not from arrays of rates."""

    def objective(self, designs: Mapping[str, Design], places: Mapping[str, slice]) -> Objective:
        """−ln L and its gradient at a stack of points."""


@dataclass(frozen=True, eq=False)
class Structure:
    """One model on one data set. `guesses` are data-led values of the rates, and each of
    `other_guesses` changes some of them for a further search.

    `sample_size` is the n of AICc. `exact_ridges` is a kernel for the same model in which
    confounding is exact, where `kernel` blurs it.
    """

    designs: Mapping[str, Design]
    kernel: Kernel | Recursive
    guesses: Mapping[str, Floats | float]
    sample_size: float
    exact_ridges: Kernel | None = None
    other_guesses: Sequence[Mapping[str, Floats | float]] = ()

    @cached_property
    def places(self) -> dict[str, slice]:
        """Where each rate's parameters lie in a point."""
        ends = np.cumsum([len(design.parameters) for design in self.designs.values()])
        return dict(zip(self.designs, map(slice, [0, *ends], ends), strict=False))

    @cached_property
    def likelihood(self) -> Likelihood:
        parameters = [each for design in self.designs.values() for each in design.parameters]
        if callable(self.kernel):
            objective: Objective = partial(self._objective, self.kernel)
        else:
            objective = self.kernel.objective(self.designs, self.places)
        return Likelihood(objective, parameters, vectorised=True)

    @property
    def start(self) -> Floats:
        return self.point_near(self.guesses)

    @property
    def starts(self) -> list[Floats]:
        return [self.point_near({**self.guesses, **other}) for other in ({}, *self.other_guesses)]

    def point_near(self, rates: Mapping[str, Floats | float]) -> Floats:
        """The parameters that come closest to these rates."""
        return np.concatenate([d.start(rates[name]) for name, d in self.designs.items()])

    def rates(self, points: Floats) -> dict[str, Floats]:
        return {name: d.rate(points[:, self.places[name]]) for name, d in self.designs.items()}

    def _objective(self, kernel: Kernel, points: Floats) -> tuple[Floats, Floats]:
        rates = self.rates(points)
        loglik, derivatives = kernel(rates)
        gradients = []
        for name, design in self.designs.items():
            if design.parameters:
                gradient = derivatives[name]
                if gradient.shape[2] > design.shape[1]:
                    gradient = gradient.sum(axis=2, keepdims=True)
                gradients.append(design.chain(gradient, rates[name]))
        return -loglik, -np.hstack(gradients)


def log_terms(count: Floats, probability: Floats) -> tuple[Floats, Floats]:
    """Σ count · ln(probability) at each point, and count / probability. A zero count adds 0."""
    safe = np.where(count != 0, probability, 1.0)
    return (count * np.log(safe)).reshape(len(safe), -1).sum(axis=1), count / safe


def accumulate(added: Floats, carried: Floats) -> Floats:
    """Solve x[0] = added[0], x[j] = added[j] + carried[j − 1] · x[j − 1] along the last axis."""
    result, factors = added.T.copy(), carried.T
    for time in range(1, len(result)):
        result[time] += factors[time - 1] * result[time - 1]
    return result.T


def accumulate_back(added: Floats, carried: Floats) -> Floats:
    """Solve x[j] = added[j] + carried[j] · x[j + 1], from the last time to the first."""
    return accumulate(added[..., ::-1], carried[..., ::-1])[..., ::-1]
