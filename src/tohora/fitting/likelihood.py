"""What a model hands to the fitter."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from tohora.arrays import Floats

Objective: TypeAlias = Callable[[Floats], tuple[Any, Floats]]
Quantity: TypeAlias = Callable[[Floats], Any]

_STEP = 1e-6


@dataclass(frozen=True)
class Parameter:
    """A named parameter with the range in which it may lie, ends included."""

    name: str
    lower: float = -np.inf
    upper: float = np.inf


@dataclass(frozen=True)
class Likelihood:
    """A negative log-likelihood with its exact gradient.

    `objective(point)` returns the value and the gradient. It is called only within the bounds, and
    may return inf or nan where the data are impossible. If `vectorised`, it takes a stack of points
    (rows) and returns a value and a gradient for each, so that a Hessian costs one call.

    Keep a parameter that may end on a boundary on its natural scale, with bounds: a logit can only
    approach one. Write a simplex as weights ≥ 0 relative to a share that cannot be 0, and a ≤ b as
    a = b · ratio, with the ratio in [0, 1].
    """

    objective: Objective
    parameters: Sequence[Parameter]
    vectorised: bool = False

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(parameter.name for parameter in self.parameters)

    @cached_property
    def lower(self) -> Floats:
        return np.array([parameter.lower for parameter in self.parameters], dtype=float)

    @cached_property
    def upper(self) -> Floats:
        return np.array([parameter.upper for parameter in self.parameters], dtype=float)

    def clip(self, points: Floats) -> Floats:
        """The nearest points within the bounds."""
        return np.minimum(np.maximum(points, self.lower), self.upper)

    def evaluate(self, points: Floats) -> tuple[Floats, Floats]:
        """The value and gradient at each row of `points`; an impossible point has the value inf."""
        with np.errstate(all="ignore"):
            if self.vectorised:
                values, gradients = self.objective(points)
            else:
                results = [self.objective(point) for point in points]
                values = np.array([value for value, _ in results], dtype=float)
                gradients = np.array([gradient for _, gradient in results], dtype=float)
            return np.where(np.isfinite(values + gradients.sum(axis=1)), values, np.inf), gradients

    def hessian(self, point: Floats, gradient: Floats | None = None) -> Floats:
        """Differences of the exact gradient: first order if it is given, otherwise second order."""
        if gradient is None:
            derivatives = self.differentiate(lambda points: self.evaluate(points)[1], point)
        else:
            steps = self.steps(point)
            derivatives = (self.evaluate(point + np.diag(steps))[1] - gradient) / steps[:, None]
        derivatives = np.where(np.isfinite(derivatives), derivatives, 0.0)
        return (derivatives + derivatives.T) / 2

    def differentiate(self, of_points: Callable[[Floats], Floats], point: Floats) -> Floats:
        """Three-point derivatives, one row a parameter, that never step outside the bounds."""
        near = self.steps(point)
        far = np.where(self.clip(point - near) == point - near, -near, 2 * near)
        values = of_points(np.vstack([point, point + np.diag(near), point + np.diag(far)]))
        to_near, to_far = np.split(values[1:] - values[0], 2)
        derivatives: Floats = (to_near.T * far / near - to_far.T * near / far) / (far - near)
        return derivatives.T

    def gradient_of(self, quantity: Quantity, point: Floats) -> Floats:
        """The numerical gradient of a quantity; for a vector of them, one row each."""
        return self.differentiate(lambda rows: np.array([quantity(row) for row in rows]), point).T

    def gradient_error(self, point: Floats) -> float:
        """The largest relative gap between the model's gradient and differences of its value.

        A model's tests should hold this under about 1e-5 at a point away from the optimum.
        """
        exact = self.evaluate(point[None])[1][0]
        numerical = self.differentiate(lambda points: self.evaluate(points)[0], point)
        return float(np.max(np.abs(exact - numerical) / (1 + np.abs(numerical))))

    def steps(self, point: Floats) -> Floats:
        """Small steps for differences, which lead away from a near upper bound."""
        steps = _STEP * np.maximum(np.abs(point), 0.1)
        return np.where(point + 2 * steps > self.upper, -steps, steps)
