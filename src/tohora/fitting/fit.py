"""A maximum of the likelihood, and what its curvature says about the parameters."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from tohora.arrays import Bools, Floats
from tohora.estimate import Z_95, Estimate
from tohora.fitting.likelihood import Likelihood, Quantity
from tohora.fitting.newton import Descent, curvature_scale, pressing

# Eigenvalues of the unit-diagonal Hessian: rounding leaves a true zero near 1e-8.
_FLAT = 1e-6
_SADDLE = -1e-4
# The share of a quantity's gradient that may lie along a ridge before it counts as confounded.
_ALONG_RIDGE = 1e-3


@dataclass(frozen=True, eq=False)
class Fit:
    """The fitted parameters, in the likelihood's order.

    `covariance` is the generalised inverse of the observed information, with parameters that press
    on a bound held there. The columns of `ridges` are the directions in which the likelihood is
    flat, in units of 1 / `scale`. Of the `searches` made, `agreeing` reached this maximum.
    """

    likelihood: Likelihood
    point: Floats
    loglik: float
    covariance: Floats
    ridges: Floats
    scale: Floats
    is_maximum: bool
    searches: int = 1
    agreeing: int = 1

    @classmethod
    def at(cls, likelihood: Likelihood, end: Descent) -> Self:
        """Examine the end of a search."""
        point, size = end.point, end.point.size
        hessian = likelihood.hessian(point)
        scale = curvature_scale(hessian, point)
        gradient = likelihood.evaluate(point[None])[1][0]
        # A ridge can end on a bound, so a parameter that merely rests there is still examined.
        free = ~pressing(likelihood, point, gradient / scale, force=1e-5)
        roots, free_axes = np.linalg.eigh((hessian / np.outer(scale, scale))[np.ix_(free, free)])
        axes = np.zeros((size, roots.size))
        axes[free] = free_axes
        curved = roots > _FLAT
        spread = axes[:, curved] / scale[:, None] / np.sqrt(roots[curved])
        inside = (likelihood.lower < point) & (point < likelihood.upper)
        inner = np.linalg.eigvalsh((hessian / np.outer(scale, scale))[np.ix_(inside, inside)])
        return cls(
            likelihood,
            point,
            loglik=-end.value,
            covariance=spread @ spread.T,
            ridges=axes[:, ~curved],
            scale=scale,
            is_maximum=end.converged and not (inner < _SADDLE).any(),
        )

    @property
    def values(self) -> dict[str, float]:
        """The parameters by name, confounded ones included."""
        return dict(zip(self.likelihood.names, self.point.tolist(), strict=True))

    @property
    def rank(self) -> int:
        """The number of estimable parameters. One on a boundary counts."""
        return int(self.point.size - self.ridges.shape[1])

    @property
    def confounded(self) -> tuple[str, ...]:
        """The parameters that the data cannot tell apart."""
        return self._named(~self.estimable(np.eye(self.point.size)))

    @property
    def on_boundary(self) -> tuple[str, ...]:
        """The estimable parameters that lie on a bound."""
        at_bound = (self.point <= self.likelihood.lower) | (self.point >= self.likelihood.upper)
        return self._named(at_bound & self.estimable(np.eye(self.point.size)))

    def estimable(self, gradients: Floats) -> Bools:
        """Whether each quantity, given by a row of its gradient, is constant along every ridge."""
        scaled = gradients / self.scale
        along = np.linalg.norm(scaled @ self.ridges, axis=-1)
        constant: Bools = along <= _ALONG_RIDGE * np.linalg.norm(scaled, axis=-1)
        return constant

    def standard_errors(self, gradients: Floats, c_hat: float = 1.0) -> Floats:
        """Delta-method errors of the quantities whose gradients are the rows."""
        variances = np.sum((gradients @ self.covariance) * gradients, axis=-1)
        errors: Floats = np.sqrt(c_hat * np.maximum(variances, 0))
        return errors

    def quantity(self, of: str | Quantity) -> tuple[Quantity, Quantity]:
        """A parameter's name, or a function of the point, as a function with its gradient."""
        if not isinstance(of, str):
            return of, lambda point: self.likelihood.gradient_of(of, point)
        index = self.likelihood.names.index(of)
        unit = np.eye(self.point.size)[index]
        return lambda point: point[index], lambda point: unit

    def wald(self, of: str | Quantity, c_hat: float = 1.0) -> Estimate | None:
        """A parameter, or a function of the point, with its SE and a symmetric 95 % interval.

        None if it is confounded. On a boundary it has neither SE nor interval: profile it.
        """
        function, derivative = self.quantity(of)
        value, gradient = float(function(self.point)), derivative(self.point)
        if not self.estimable(gradient):
            return None
        se = float(self.standard_errors(gradient, c_hat))
        if se <= 1e-9 * max(abs(value), 1e-3) or of in self.on_boundary:
            return Estimate(value)
        return Estimate(value, se, value - Z_95 * se, value + Z_95 * se)

    def _named(self, chosen: Bools) -> tuple[str, ...]:
        return tuple(self.likelihood.names[index] for index in np.flatnonzero(chosen))
